import type { Place } from '../problem';
import type { ResultFormat } from '../stylesheet/output-definitions';
import type { Rewrite } from '../stylesheet/rewrite';
import type { LoadedText } from '../xml';
import type { Documents } from '../xml/documents';
import type { PassSupplier } from './passes';
import type { Notation } from './runtime/notation';

/** An XSLT processor, as it describes itself. Nothing above asks for its name. */
export interface Engine {
  /** For the log, such as `SaxonJS 2.7.0`. */
  readonly description: string;
  /** Whether its runs heed `Steering.guarded`. */
  readonly takesGuards?: boolean;
  /** Whether it can call extension functions that the user supplies. */
  readonly callsExtensions?: boolean;
  /** Whether a large stylesheet takes it so long that compiling only a part of one pays. It must then report marks. */
  readonly compilesSlowly?: boolean;
  /**
   * Whether a paused pass can run the code of the stylesheets that started it. If not, its runs must heed `Moment.pass`,
   * so that those can be inspected in another run.
   */
  readonly callsAcrossPasses?: boolean;
  /** How to write probes for it. */
  notation(stylesheet: { isLarge: boolean; isPass?: boolean }): Notation;
  /** What every stylesheet of a launch needs before this engine can run it on these documents. */
  rewrites(documents: Documents): Rewrite[];
  /** Rejects with an `EngineError` for a static error, or with the reason of `signal`. */
  compile(modules: ModuleText[], options: CompileOptions): Promise<Executable>;
  /** A compiled stylesheet by its `cacheKey`, while the cache has it. */
  recall?(cacheKey: string): Promise<Executable | undefined>;
  /** A hint that a compile is likely to be wanted soon. */
  prepareCompiler?(): void;
  /** Gives up the threads and processes that it keeps warm. */
  dispose(): Promise<void>;
}

/** What the engine is to find at a URI. The main module comes first. */
export interface ModuleText {
  uri: string;
  text: string;
  /** Set for the main module of a package that the stylesheet may use. */
  package?: { name: string; version: string };
}

/** The URIs of the modules that we add start like this. */
export const OWN_MODULES = 'file:///xslt-dap/';

export interface CompileOptions {
  signal: AbortSignal;
  resources: Resources;
  /** Called unless the stylesheet comes from a cache. */
  onCompile(): void;
  /** For what the engine's compiler says about the stylesheet. */
  onWarning?(warning: Failure): void;
  warn(message: string): void;
  /** Set for a stylesheet that only ever runs inside another. Its executable need not be able to `start`. */
  pass?: { checksAssertions: boolean };
}

export interface Executable {
  /** Absent unless it is cached, and depends on nothing but its modules. */
  readonly cacheKey?: string;
  /** What a run on the same engine needs to start it as a pass. Nothing else looks into it. */
  readonly code?: unknown;
  start(setup: RunSetup, steering: Steering, listener: RunListener): Run;
  /** A hint that another run may be wanted soon. */
  prepareSpare(): void;
}

/** An `xsl:message` whose error code is this and a number is no message, but a mark that the run reports. */
export const MARK_CODE = 'Q{urn:xslt-dap:probe}mark';

export type ReadDocument = { text: string; uri: string } & Partial<LoadedText>;

/** The engine's way to the outside. All throw a `Problem`. */
export interface Resources {
  /** An XML document, as text that needs no DTD. */
  readXml(uri: string): ReadDocument;
  /** A file as `unparsed-text()` sees it, for an engine that can be made to ask. */
  readText?(uri: string, encoding?: string): string;
  /** Answers `xsltDapCall(name, argument)` in one of our XSLT modules. */
  call(name: string, argument: string): string | undefined;
}

/** All that decides a run. Two runs with one setup pass the same probes. */
export interface RunSetup {
  sourceUri?: string;
  /** XPath by `Q{uri}name`. */
  params: Record<string, string>;
  initialTemplate?: string;
  initialMode?: string;
  baseOutputUri: string;
  /** `current-dateTime()` in milliseconds, and the seed of random numbers. */
  clock: number;
  /** `ProbeFlag`s by probe. */
  probeFlags: Uint8Array;
  /** Whether to report every probe passed, with its time. */
  record?: boolean;
  /** Whether the run goes on after a mark. Otherwise it can only be killed. */
  passesMarks?: boolean;
  hostModule?: HostModule;
  resources: Resources;
  /** Without it, every pass runs as it is. */
  passes?: PassSupplier;
  /** The highest strand of the main program. */
  strands?: number;
}

/** JavaScript that a dialect needs on the engine's own thread. Only SaxonJS has such a thread. */
export interface HostModule {
  /** A compiled module that exports `install`, which is an `InstallHostModule`. */
  file: string;
  /** Plain data for `install`. */
  data: unknown;
  /** Called on the main thread after the engine's thread was ended from outside, perhaps in the middle of a call. */
  threadKilled(threadId: number): void;
}

/** Defines the globals that a rewritten stylesheet calls, for one run. Gives what to call when that is over. */
export type InstallHostModule<Data> = (data: Data, engine: EngineHost) => () => void;

/** What the engine's thread lends to a `HostModule`. */
export interface EngineHost {
  /** Counts the requests answered at stops. It is 0 while the run itself goes on. */
  inspection(): number;
  /** Has this run replaced by a replay before it goes on. */
  disturb(): void;
  print(text: string, place: Place): void;
  parseFragment(xml: string): unknown;
  /** An XPath error to throw. If it ends the run, `place` is where. */
  error(message: string, code: string, place?: Place): Error;
}

export const ProbeFlag = {
  /** An `xsl:message` or `xsl:assert`. */
  message: 1,
  /** Running it early, for a value that is computed only once, would change the run. */
  effect: 2,
  /** It calls code outside the stylesheet. */
  extension: 4,
  /** It stands inside an `xsl:message` or `xsl:assert`. */
  inMessage: 8,
} as const;

/** One passing of a probe. It names the same point in every run with the same setup. */
export interface Moment {
  /** The probes of all programs of a run are numbered in one row, so this also names the program. */
  probe: number;
  /** Strand and frames together; see `STRAND_SPAN`. */
  depth: number;
  /** The probes passed in the main strand, this one included. */
  tick: number;
  /** In another strand, its probes passed since that tick; else 0. */
  offset: number;
  /** Set for the point just before the pass with this `Invocation.number` starts. The other fields are then -1. */
  pass?: number;
}

/** Where to pause. The host decides this alone, so that a probe costs no round trip. */
export interface Steering {
  probes: readonly number[];
  /** Those of `probes` where the run need not pause if it keeps a guard for them, and that gives false. */
  guarded?: readonly number[];
  everywhere?: boolean;
  /** At this depth or less in the same strand, or anywhere in the main strand if that is another. */
  maxDepth?: number;
  at?: Moment;
}

/** A run pauses at any probe with more frames than this, which the debugger takes for endless recursion. */
export const MAX_FRAMES = 100_000;

export interface Run {
  /** Takes effect at once, also while running. */
  steer(steering: Steering): void;
  resume(): void;
  /** Sends JSON to the runtime of a paused run; `answered` follows. Meanwhile probes and messages are muted. */
  ask(request: string): void;
  /** The latest moments, oldest first, while paused or after the end. Older ones may be missing. */
  trail(): Promise<Moment[]>;
  /** No event follows. */
  kill(): Promise<void>;
}

export interface RunListener {
  /** `strands` are those that began since the last event that told of any. */
  paused(moment: Moment, strands: number[]): void;
  /** `disturbed`: a value that is computed only once was computed now, and its effects were swallowed. */
  answered(reply: string, strands: number[], disturbed: boolean): void;
  effect(effect: Effect): void;
  /** Once for each mark that the run or a request reaches. */
  reached?(mark: number): void;
  /** The run cannot go on, and can only be killed. A new one gets further once `recovery` has resolved. */
  interrupted?(recovery: Promise<void>): void;
  /** With `record`: probe, depth and microseconds of each probe passed, in threes. Time spent paused is left out. */
  recorded(events: Float64Array): void;
  ended(ending: Ending): void;
}

export type Effect =
  | { kind: 'message'; text: string; moment?: Moment }
  /** `isFromInspection`: an expression typed at a pause caused it, and a replay will not. */
  | { kind: 'trace'; text: string; place?: Place; isFromInspection?: boolean }
  /** It can come any number of times, as the engine decides how often it warns. */
  | { kind: 'warning'; warning: Failure }
  | { kind: 'document'; uri: string; text: string; encoding: string; format?: ResultFormat };

/** Without an error, `result` is absent where a result document took the principal result's place. */
export interface Ending {
  result?: string;
  /** The result's encoding, where the engine tells it. */
  encoding?: string;
  format?: ResultFormat;
  error?: Failure;
}

export interface Failure {
  code?: string;
  message: string;
  /** The module's URI, or only the end of it. */
  module?: string;
  /** Where the start tag ends. For a dynamic error it can be that of an earlier or enclosing instruction. */
  line?: number;
  /** Where it is known for certain, as in a script. The last probe passed is then the one to show. */
  place?: Place;
  /** The engine's process has died, which ends the launch even at a pause. */
  isFatal?: boolean;
}

/** The message of a `Failure` for a full stack. */
export const STACK_OVERFLOW = 'Too many nested calls: the recursion seems endless';

export class EngineError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

/** W3C codes go by their local name. */
export function errorCode(name: string): string {
  return name.replace(/^(Q\{(http:\/\/www\.w3\.org\/2005\/xqt-errors)?\}|err:)/, '');
}

/** UTF-8, in a spelling that marks the places in a result where the real encoding's name belongs. */
export const STAND_IN_ENCODING = 'uTf-8';
