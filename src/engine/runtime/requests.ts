/**
 * XPath that gives `function($stylesheet, $arguments)`. A run compiles it once per `key`, so later requests can leave
 * out the other fields.
 */
export interface Code {
  key: string;
  xpath?: string;
  /** The namespace bindings, each a prefix and a URI. */
  namespaces?: [string, string][];
  default?: string;
  base?: string;
}

/**
 * In a stylesheet with several packages: the package whose globals, functions and keys are meant, and the frame that
 * asks for them.
 */
export interface Home {
  package: number;
  frame: number;
}

/** How to get a value in a paused run. It holds nothing of one run, so it also works after a replay. */
export type ValueReference =
  /** A slot of the layer `up` steps out from a frame's innermost one, or of its call record if `up` is -1. */
  | { kind: 'slot'; frame: number; up: number; slot: number }
  /** A global by its index in `ProbeTable.globals`. The index -1 means the global context item. */
  | { kind: 'global'; index: number; home?: Home }
  /** The initial match selection: the items that the run first applied templates to. */
  | { kind: 'selection' }
  | { kind: 'integer'; value: number }
  | { kind: 'strings'; values: string[] }
  | { kind: 'member'; of: ValueReference; index: number }
  /** The result of calling `code`. With `keep`, it is computed once per pause and kept under that key. */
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
  /** The first few attributes, less a toolkit's stamps. For a document, these and the name are its first element's. */
  attributes?: [name: string, value: string][];
  attributeCount?: number;
  content?: 'none' | 'text' | 'elements';
  /** For a document: whether text or elements stand before its first element, and after it. */
  hasSiblings?: boolean[];
  /** How many text nodes are not among the members, as they are only the white space between elements. */
  blanks?: number;
}

export type Member = [value: Description, key?: Description];

/** How one run of a program was started: the main one by the launch, and a pass by `fn:transform`. */
export interface Invocation {
  /** The main program is 0. Each invocation of a pass has a number of its own, the same in every replay. */
  number: number;
  firstProbe: number;
  /** The depth of the calling frame, from which the frames of this invocation count on. */
  depth: number;
  /** The number of the calling probe, where the calling frame is known. */
  probe?: number;
  /** What this invocation adds to the strand numbers of its globals, keys and accumulators, to keep them its own. */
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
  /** The invocations from the asked one outwards. For the main program, only the first three fields are given. */
  invocations: [object, Invocation[]];
  /** The probe that called each of `count` frames, or `NO_CALLER`. */
  callers: [{ frame: number; count: number }, number[]];
  describe: [{ valueRef: ValueReference; length: number }, Description];
  members: [{ valueRef: ValueReference; length: number; start: number; count: number }, Member[]];
  /** The value itself, which must be one that JSON can hold. */
  json: [{ valueRef: ValueReference }, unknown];
}

export type Reply = { value: unknown } | { error: [uri: string, localName: string, description: string | null] };
