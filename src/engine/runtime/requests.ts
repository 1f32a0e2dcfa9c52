/** XPath that gives `function($stylesheet, $arguments)`. A run compiles it once per `key`, and needs the rest only then. */
export interface Code {
  key: string;
  xpath?: string;
  /** Prefix and URI. */
  namespaces?: [string, string][];
  default?: string;
  base?: string;
}

/** Where there are several packages: whose globals, functions and keys are meant, and which frame asks for them. */
export interface Home {
  package: number;
  frame: number;
}

/** How to get a value in a paused run. It holds nothing of one run, so it also works after a replay. */
export type ValueReference =
  /** In the layer `up` steps out from a frame's innermost one, or in its call record if `up` is -1. */
  | { kind: 'slot'; frame: number; up: number; slot: number }
  /** -1 is the global context item. */
  | { kind: 'global'; index: number; home?: Home }
  /** The items that the run started by applying templates to. */
  | { kind: 'selection' }
  | { kind: 'integer'; value: number }
  | { kind: 'strings'; values: string[] }
  | { kind: 'member'; of: ValueReference; index: number }
  /** With `keep`, it is computed once in a pause. */
  | { kind: 'computed'; code: Code; arguments: ValueReference[]; keep?: string; home?: Home };

export interface Description {
  /** An atomic type, a node kind, `sequence`, `map`, `array`, `function` or `item`. */
  kind: string;
  text?: string;
  hasMoreText?: boolean;
  /** For a node: whether its document was read from a file, or it says where it came from. */
  isInFile?: boolean;
  name?: string;
  uri?: string;
  /** The number of members. */
  size?: number;
  first?: Member[];
  /** The kinds of item in a sequence. */
  kinds?: string[];
  attributes?: [name: string, value: string][];
  /** The name of the first child element. */
  child?: string;
}

export type Member = [value: Description, key?: Description];

/** How one run of a program was started: the main one by the launch, and a pass by `fn:transform`. */
export interface Invocation {
  /** 0 for the main program. Each run of a pass has another, the same in every replay. */
  number: number;
  firstProbe: number;
  /** The depth of the calling frame, from which the frames of this run count on. */
  depth: number;
  /** The number of the calling probe, where the calling frame is known. */
  probe?: number;
  /** What this run adds to the strands of its globals, keys and accumulators. */
  strandShift: number;
  hasContextItem: boolean;
  initialMode?: string | null;
  /** The names of the stylesheet parameters that it was given. */
  params: string[];
}

/**
 * Each request with its answer. Every request also has a `level`: 0 asks the program in which the run has paused, 1 the
 * one that started that as a pass, and so on.
 */
export interface Requests {
  /** From the asked program outwards. For the main program, only the first three fields are given. */
  invocations: [object, Invocation[]];
  /** The probe that called each of `count` frames, or `NO_CALLER`. */
  callers: [{ frame: number; count: number }, number[]];
  describe: [{ valueRef: ValueReference; length: number }, Description];
  members: [{ valueRef: ValueReference; length: number; start: number; count: number }, Member[]];
  /** For a value that JSON can hold. */
  json: [{ valueRef: ValueReference }, unknown];
}

export type Reply = { value: unknown } | { error: [uri: string, localName: string, description: string | null] };
