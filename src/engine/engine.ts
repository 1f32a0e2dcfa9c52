import type { Place } from '../problem';
import { messageOf, Problem } from '../problem';
import type { ResultFormat } from '../stylesheet/output-definitions';
import type { Rewrite } from '../stylesheet/rewrite';
import type { LoadedText } from '../xml';
import type { Documents } from '../xml/documents';
import type { PassSupplier } from './passes';
import type { Notation } from './runtime/notation';

/** An XSLT processor. Code that uses an engine goes by the abilities declared here, never by its name. */
export interface Engine {
  /** The engine's name and version for the log, such as `SaxonJS 2.7.0`. */
  readonly description: string;
  /** Whether it can call extension functions that the user supplies. */
  readonly callsExtensions?: boolean;
  /** Whether it compiles a large stylesheet so slowly that a partial build pays. Its runs must then report marks. */
  readonly compilesSlowly?: boolean;
  /**
   * Whether a paused pass can run the code of the stylesheets that started it. If not, its runs must heed `Moment.pass`,
   * so that those can be inspected in another run.
   */
  readonly callsAcrossPasses?: boolean;
  /** Whether its thread runs JavaScript. Only then does it take a `HostModule`, and are computations quick. */
  readonly runsJavaScript?: boolean;
  /** Whether it has EXSLT of its own. */
  readonly hasExslt?: boolean;
  /** Mends the answers in which it breaks the specification in a version 1.0 module. */
  readonly corrections?: Rewrite;
  /** The jars and folders in which `classpath:` URIs and further catalogs are found. */
  readonly classpath?: string[];
  /** How to write probes for it. */
  notation(stylesheet: { isLarge: boolean; isPass?: boolean }): Notation;
  /** The rewrites that every stylesheet of a launch needs before this engine can run it on these documents. */
  rewrites(documents: Documents): Rewrite[];
  /** Compiles a stylesheet. Rejects with an `EngineError` for a static error, or with the reason of `signal`. */
  compile(modules: ModuleText[], options: CompileOptions): Promise<Executable>;
  /** A compiled stylesheet by its `cacheKey`, while the cache has it. */
  recall?(cacheKey: string): Promise<Executable | undefined>;
  /** A hint that a compile is likely to be wanted soon. */
  prepareCompiler?(): void;
  /** Gives up the threads and processes that it keeps warm. */
  dispose(): Promise<void>;
}

/** The text that the engine is to find at a module's URI. In a list of these, the main module comes first. */
export interface ModuleText {
  uri: string;
  text: string;
  /** Set for the main module of a package that the stylesheet may use. */
  package?: { name: string; version: string };
}

/** The URIs of the modules that we add start like this. */
export const OWN_MODULES = 'file:///xslt-dap/';

export interface CompileOptions {
  /** Aborts when the transformation is disposed of. The engine then lets go of all that it keeps for these `resources`. */
  signal: AbortSignal;
  resources: Resources;
  /** Called when a real compile starts, and so not for a stylesheet that comes from a cache. */
  onCompile(): void;
  /** Called for each warning that the engine's compiler gives about the stylesheet. */
  onWarning?(warning: Failure): void;
  warn(message: string): void;
  /** Set for a stylesheet that only ever runs inside another. Its executable need not be able to `start`. */
  pass?: { checksAssertions: boolean };
}

export interface Executable {
  /** The key for `Engine.recall`. It is set only if the executable is cached and depends on nothing but its modules. */
  readonly cacheKey?: string;
  /** What a run on the same engine needs to start this as a pass. It is opaque to everything else. */
  readonly code?: unknown;
  start(setup: RunSetup, steering: Steering, listener: RunListener): Run;
  /** A hint that another run may be wanted soon. */
  prepareSpare(): void;
}

/**
 * An `xsl:message` whose error code is this followed by a number is a *mark*, which goes to `RunListener.reached` and
 * not to the user. A partial build uses marks to learn which code a run reaches.
 */
export const MARK_CODE = 'Q{urn:xslt-dap:probe}mark';

export type ReadDocument = { text: string; uri: string } & Partial<LoadedText>;

/** How the engine reads files and calls our services. Each method throws a `Problem` on failure. */
export interface Resources {
  /** An XML document, as text that needs no DTD. */
  readXml(uri: string): ReadDocument;
  /** A file as `unparsed-text()` sees it, for an engine that can be made to ask. */
  readText(uri: string, encoding?: string): string;
  /** Answers `xsltDapCall(name, argument)` in one of our XSLT modules, or a `HostModule`. */
  call(name: string, argument: string): string | undefined | Promise<string>;
  /** An input that is no file; see `Inputs`. `own` is the engine's answer, which counts if none is known. */
  input(question: string, own?: string): Promise<string>;
  /** Set for the copy of a transformation in a build, whose source, parameters and documents are such inputs. */
  isCopy?: boolean;
  /** Set where the inputs are a recording's. The engine must then read no file that they name, and cache nothing. */
  isReplay?: boolean;
  /** Set where the engine must run no script or class that a stylesheet names. It completes "…, because". */
  seal?: string;
}

/** What an engine is told of an error that one of its `Resources` has thrown. */
export function refusalOf(error: unknown): { message: string; code?: string } {
  if (!(error instanceof Problem)) return { message: messageOf(error) };
  return { message: new Problem(error.message, { place: error.place }).describe(), code: error.code };
}

/** Everything that determines a run. Two runs with the same setup pass the same probes. */
export interface RunSetup {
  sourceUri?: string;
  /** Set if the source is JSON, to its text. The run then starts on the parsed value. */
  sourceJson?: string;
  /** The values of the stylesheet parameters as XPath, by `Q{uri}name`. */
  params: Record<string, string>;
  /** Those of the static parameters, which the compile has seen already. */
  staticParams?: Record<string, string>;
  initialTemplate?: string;
  initialMode?: string;
  baseOutputUri: string;
  /** `current-dateTime()` in milliseconds, and the seed of random numbers. */
  clock: number;
  /** The `ProbeFlag` bits of each probe of the main program. */
  probeFlags: Uint8Array;
  /** Whether to report every probe passed, with its time. */
  logsProbes?: boolean;
  /** Set for a program that may compute in another order than the user's, and so must not call an extension function. */
  onlyReadsInputs?: boolean;
  /** Whether `Resources.input` must have all answers of extension functions by the run's end, as for a recording. */
  handsOverAnswers?: boolean;
  /** Whether the run goes on after a mark. Otherwise it can only be killed. */
  passesMarks?: boolean;
  /**
   * The key of an `unmatched` effect. The run passes `PackageScope.builtInProbe` there, and is good for nothing else
   * from then on.
   */
  showsUnmatched?: string;
  hostModule?: HostModule;
  /** The path of a JavaScript module that exports `computations`, which are the dialect's `Computations`. */
  computations?: string;
  resources: Resources;
  /** Supplies the compiled passes. Without it, the engine runs every pass as written, without probes. */
  passes?: PassSupplier;
  /** The highest strand of the main program. */
  strands?: number;
  /** How the original was started; see `Resources.isCopy`. */
  copy?: {
    /** False if the original started with a function, or applied templates to anything but one item. */
    startsWithOneTemplate: boolean;
    /** The `Q{uri}name`s of the parameters that the first template gets, other than by the tunnel. */
    templateParams: string[];
    /** The original's `current-dateTime()`, with its time zone. */
    clock: string;
  };
}

/** JavaScript that a dialect needs on the engine's own thread; see `Engine.runsJavaScript`. */
export interface HostModule {
  /** The path of a JavaScript module that exports `install`, which is an `InstallHostModule`. */
  file: string;
  /** Plain data for `install`. */
  data: unknown;
}

/** Defines the globals that a rewritten stylesheet calls, for one run. */
export type InstallHostModule<Data> = (data: Data, engine: EngineHost) => void;

/** What the engine's thread lends to a `HostModule`. */
export interface EngineHost {
  /** See `RunSetup.onlyReadsInputs`. */
  onlyReadsInputs: boolean;
  /** Waits for `Resources.call`. */
  call(name: string, argument: string): string;
  /** A number that tells one inspection from the next. It is 0 while the run itself goes on. */
  inspection(): number;
  /** Has this run replaced by a replay before it goes on. */
  disturb(): void;
  print(text: string, place?: Place): void;
  parseFragment(xml: string): unknown;
  /** Makes an XPath error to throw. If it ends the run, it is reported at `place`. */
  error(message: string, code: string, place?: Place): Error;
}

export const ProbeFlag = {
  /** An `xsl:message` or `xsl:assert`. */
  message: 1,
  /**
   * The instruction has an effect, so an inspection that runs it early, for a value that is computed only once, would
   * change the run.
   */
  effect: 2,
  /** The instruction calls code outside the stylesheet. */
  extension: 4,
  /** The instruction stands inside an `xsl:message` or `xsl:assert`. */
  inMessage: 8,
  /** An `xsl:assert`. */
  assertion: 16,
  /** An `xsl:next-match` or the like. If a built-in rule follows, its node was not unmatched. */
  delegates: 32,
} as const;

/** One passing of a probe. It names the same point in every run with the same setup. */
export interface Moment {
  /** The probe's number. All programs of a run share one sequence of numbers, so this also names the program. */
  probe: number;
  /** Strand and frames together; see `STRAND_SPAN`. */
  depth: number;
  /** How many probes have been passed in the main strand, this one included. */
  tick: number;
  /** In the main strand, 0. In another strand, how many of its probes have been passed since that tick. */
  offset: number;
  /** Set for the point just before the pass with this `Invocation.number` starts. The other fields are then -1. */
  pass?: number;
}

export const momentKey = ({ tick, offset, depth }: Moment): number | string =>
  offset ? `${tick} ${depth} ${offset}` : tick;

/**
 * A *guard* is a function of a layer that a request has left with the run, under the key `guard` and a number. If it gives
 * false the run goes on, and if it gives strings the run reports them and goes on. Otherwise, or if it fails, the run pauses.
 */
export interface GuardedProbe {
  probe: number;
  guard: number;
}

/** Where to pause. The host decides this alone, so that a probe costs no round trip. */
export interface Steering {
  probes: readonly number[];
  /** Those of `probes` at which the run need not pause if it holds their guard, and that lets it go on. */
  guarded?: readonly GuardedProbe[];
  everywhere?: boolean;
  /** Pause at this depth or less in the same strand. If that is not the main strand, also anywhere in the main one. */
  maxDepth?: number;
  at?: Moment;
  /** Keep in the trail only the moments at which this `maxDepth` would pause, so that it reaches further back. */
  trailDepth?: number;
  /** Pause beyond this many frames. An engine that is quick to get to `MAX_FRAMES` need not. */
  maxFrames?: number;
}

/** A run pauses at any probe with more frames than this, which the debugger takes for endless recursion. */
export const MAX_FRAMES = 100_000;

export const TRAIL_LENGTH = 2 ** 16;

export interface Run {
  /** Changes where to pause. It takes effect at once, even while the run goes on. */
  steer(steering: Steering): void;
  resume(): void;
  /** Sends JSON to the runtime of a paused run; `answered` follows. Meanwhile probes and messages are muted. */
  ask(request: string): void;
  /** The latest moments, oldest first, while paused or after the end. There are at most `TRAIL_LENGTH`. */
  trail(): Promise<Moment[]>;
  /** Ends the run. The listener gets no further event. */
  kill(): Promise<void>;
}

export interface RunListener {
  /**
   * The run has paused. `strands` are those that have begun since the last `paused` or `answered`. `disturbed` is as in
   * `answered`, for the probe's guard.
   */
  paused(moment: Moment, strands: number[], disturbed?: boolean): void;
  /**
   * The reply to `Run.ask`. `disturbed` means that the request computed a value that is computed only once, and its
   * effects were swallowed.
   */
  answered(reply: string, strands: number[], disturbed: boolean): void;
  /** A guard has given these strings, and the run has gone on. */
  passed?(moment: Moment, replies: string[]): void;
  effect(effect: Effect): void;
  /** Called once for each mark that the run or a request reaches; see `MARK_CODE`. */
  reached?(mark: number): void;
  /** The run cannot go on, and can only be killed. A new one gets further once `recovery` has resolved. */
  interrupted?(recovery: Promise<void>): void;
  /**
   * With `RunSetup.logsProbes`: three numbers for each probe passed, namely the probe, its depth and the time in
   * microseconds. Time spent paused is left out.
   */
  recorded(events: Float64Array): void;
  ended(ending: Ending): void;
}

export type Effect =
  | { kind: 'message'; text: string; moment?: Moment }
  /** `isFromInspection` means that an expression typed at a pause caused the trace, so a replay will not repeat it. */
  | { kind: 'trace'; text: string; place?: Place; isFromInspection?: boolean }
  /** A warning can come any number of times, as the engine decides how often it warns. */
  | { kind: 'warning'; warning: Failure }
  /** The run's first element of one name and mode, which `key` holds, that only a built-in rule takes. Each run tells it anew. */
  | { kind: 'unmatched'; key: string }
  /** A built-in rule has copied text of such an element. Each run tells it once for each name. */
  | { kind: 'leaked'; name: string }
  | { kind: 'document'; uri: string; text: string; encoding: string; format?: ResultFormat };

/** How a run ended. `result` is absent after an error, or where a result document took the principal result's place. */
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
  /**
   * The line on which the start tag ends. For a dynamic error it can be that of an earlier or enclosing instruction.
   */
  line?: number;
  /** Set where `line` can be any number, as SaxonJS's is for XPath in an element that starts on its parent's line. */
  isLineLoose?: boolean;
  /** The XPath that a static error is in. */
  expression?: string;
  /** The place, if it is known for certain, as in a script. The last probe passed is then the one to show. */
  place?: Place;
  /** The engine's process has died, which ends the launch even at a pause. */
  isFatal?: boolean;
  /** Set where a replay, to look for the error's place, would only fill the memory again. */
  isOutOfMemory?: boolean;
  /** The further static errors of the same compile. */
  others?: Failure[];
}

/** The code of the `Failure` that ends a run which needs what its inputs lack, such as an answer that a build never got. */
export const DIVERGED = 'Q{urn:xslt-dap:probe}diverged';

/** The message of a `Failure` for a full stack. */
export const STACK_OVERFLOW = 'Too many nested calls: the recursion seems endless';

export class EngineError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

/** Shortens an error's name for display: a W3C code goes by its local name alone. */
export function errorCode(name: string): string {
  return name.replace(/^(Q\{(http:\/\/www\.w3\.org\/2005\/xqt-errors)?\}|err:)/, '');
}

/** UTF-8, in a spelling that marks the places in a result where the real encoding's name belongs. */
export const STAND_IN_ENCODING = 'uTf-8';
