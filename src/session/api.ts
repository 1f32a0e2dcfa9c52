import type { ExceptionFilter, LaunchConfig } from '../launch/config';
import type { Place } from '../problem';
import type { Output } from '../program/log';
import type { EmptyStep } from '../questions/explain/explain';
import type { Origin } from '../questions/origin/trace';
import type { OutputSoFar } from '../questions/output/output';
import type { FunctionBreakpointRequest, LineBreakpointRequest } from '../transformation/breakpoints/breakpoint';
import type { Check } from '../transformation/check';
import type { Completion, Frame, Page, Scope, Value, Variable } from '../transformation/inspection/views';
import type { ExceptionDetails, Motion, Stop } from '../transformation/stepping/stop';

export interface BreakpointStatus {
  id: number;
  verified: boolean;
  /** With `line` and `column`: where the breakpoint is bound, or else where it was asked for. */
  file?: string;
  line?: number;
  column?: number;
  /** Why it is not verified. */
  message?: string;
}

export interface StoppedEvent {
  reason: Stop['reason'];
  place: Place;
  breakpointIds: number[];
  /** For an exception, its code and message. Otherwise, why the values of a copy may not be its build's. */
  text?: string;
}

export interface Progress {
  id: number;
  phase: 'start' | 'update' | 'end';
  message: string;
}

export interface EvaluateOptions {
  frameId?: number;
  signal?: AbortSignal;
  /** An empty answer for the `console` comes with a hint. One for the `clipboard` is the value in full. */
  purpose?: 'console' | 'clipboard';
}

/** The answer in the console. */
export interface Evaluated extends Value {
  /** For a command, what its question has given. */
  data?: unknown;
  /** Set if a command has left the stop. `stopped` follows, but never in the same turn of the event loop. */
  hasMoved?: boolean;
}

export interface SessionEvents {
  stopped: [StoppedEvent];
  output: [Output];
  progress: [Progress];
  breakpoint: [BreakpointStatus];
  /** A program has been loaded. `files` are the modules of all programs so far. */
  loaded: [files: string[]];
  /** A file was written: the `output` file (principal) or a result document. */
  wrote: [{ file: string; principal: boolean }];
  /** A module is no longer what the run has read. From then on, places are those of its new text. */
  changed: [file: string];
  /** A file has been saved at a stop, so the places of its frames may have moved. */
  moved: [];
  /** With `reload`: a file has been saved, and is being compiled. The run is still at its stop. */
  reloading: [];
  /** The new run has taken the place of the stopped one. `stopped` follows, unless it ends on its way there. */
  reloaded: [];
  /** What a schema has found, or how each test has come out. It comes before the result. */
  checked: [checks: Check[]];
  /** SaxonJS has begun a compile that would take Java much less time. */
  longCompile: [];
  /** With `staysAfterEnd`, in place of `exited`: the launch has ended, and its last run is kept for `revisit`. */
  finished: [status: number];
  /** The last event of a launch. The status is 0 to 3, or a build's own. Not sent for a run that `restart` replaces. */
  exited: [status: number];
}

/**
 * All that a front end can ask. A request that makes no sense now (not stopped, a stale id, a bad
 * expression) throws or rejects with a `Problem`. Breakpoints and filters may be set at any time.
 */
export interface SessionApi {
  on<Name extends keyof SessionEvents>(name: Name, listener: (...args: SessionEvents[Name]) => void): unknown;

  /** Starts to prepare and compile, and returns at once. Failures arrive as `output`, then `exited`. */
  launch(config: LaunchConfig): void;
  /** Lets the run begin. It may come before `launch`. */
  configurationDone(): void;
  /** Reads every file again and runs from the start, keeping the breakpoints. */
  restart(config?: LaunchConfig): void;
  /** After `finished`, stops at the start of that run, on the same inputs, so that it can be asked about. */
  revisit(): void;
  /** Ends the compile or the run; `exited` follows. */
  terminate(): Promise<void>;
  /** Ends every thread and process. No event follows. */
  dispose(): Promise<void>;

  setBreakpoints(file: string, requests: LineBreakpointRequest[]): BreakpointStatus[];
  setFunctionBreakpoints(requests: FunctionBreakpointRequest[]): BreakpointStatus[];
  setExceptionFilters(filters: ExceptionFilter[]): void;
  breakpointLocations(file: string, line: number, endLine: number): Place[];
  /** Gives the text of a module with unsaved edits. Without a text, the file on disk counts again. */
  edited(file: string, text: string | undefined): void;
  loadedSources(): string[];
  /** The text of a stylesheet that the run has generated; see `generatedFile`. */
  generatedSource(file: string): string;

  /** These three return at once, and `stopped` never comes in the same turn of the event loop. */
  resume(motion: Motion): void;
  restartFrame(frameId: number): void;
  pause(): void;

  stack(page?: Page): Promise<{ frames: Frame[]; total: number }>;
  scopes(frameId: number): Promise<Scope[]>;
  variables(reference: number, page?: Page & { filter?: 'indexed' | 'named' }): Promise<Variable[]>;
  /** Finds where a node stands in the user's files. */
  locate(locationReference: number): Promise<Place>;
  /** Evaluates XPath or runs a console command, in the top frame unless another is named. */
  evaluate(expression: string, options?: EvaluateOptions): Promise<Evaluated>;
  /** Does what `:set` does, for a row of a scope. */
  setVariable(reference: number, name: string, xpath: string, signal?: AbortSignal): Promise<Evaluated>;
  completions(textBeforeCursor: string, frameId?: number): Completion[];
  /** `failing` has lines on the part of the expression that fails, and on the items that it fails for. */
  exceptionInfo(signal?: AbortSignal): Promise<ExceptionDetails & { failing: string[] }>;
  /** Finds what wrote the character at this UTF-16 offset of the principal result. The run must be stopped. */
  originAt(offset: number): Promise<Origin | undefined>;
  outputSoFar(): Promise<OutputSoFar>;
  /** The principal result that the stopped run will give. There is none if it fails. */
  finalResult(): Promise<string | undefined>;
  /** The first step in the expressions of a frame's instruction that selects nothing, if any. */
  emptyStep(frameId?: number, signal?: AbortSignal): Promise<EmptyStep | undefined>;
}
