import type { LaunchConfig } from '../launch/config';
import type { Place } from '../problem';

export interface BreakpointOptions {
  /** XPath, taken for its effective boolean value. */
  condition?: string;
  /** `3`, `>=3` or `%2`. */
  hitCondition?: string;
}

export interface LineBreakpointRequest extends BreakpointOptions {
  line: number;
  column?: number;
  /** Text with `{xpath}` parts, logged instead of stopping. */
  logMessage?: string;
}

export interface FunctionBreakpointRequest extends BreakpointOptions {
  /** A template or function name, `match=PATTERN` or `mode=NAME`. */
  name: string;
}

export interface BreakpointStatus {
  id: number;
  verified: boolean;
  /** Where it is bound, or else where it was asked for. */
  file?: string;
  line?: number;
  column?: number;
  /** Why it is not verified. */
  message?: string;
}

export type ExceptionFilter = 'uncaught' | 'caught' | 'message';
export type Motion = 'continue' | 'over' | 'in' | 'out' | 'back' | 'reverseContinue';

export interface Stop {
  reason: 'entry' | 'step' | 'breakpoint' | 'function breakpoint' | 'pause' | 'exception' | 'restart';
  place: Place;
  breakpointIds: number[];
  /** For an exception, its code and message. */
  text?: string;
}

export interface Frame {
  /** Ends on resume, like every reference. */
  id: number;
  name: string;
  place: Place;
}

export interface Scope {
  name: 'Context' | 'Locals' | 'Tunnel' | 'Globals';
  reference: number;
  expensive: boolean;
}

export interface Value {
  text: string;
  /** The XDM type, such as `element(p)` or `xs:integer+`. */
  type?: string;
  /** For `variables`; 0 where there is nothing to open. */
  reference: number;
  /** Set where the value has so many members that clients should page through them. */
  indexedCount?: number;
  namedCount?: number;
  /** For `locate`; set for a node that comes from a file. */
  locationReference?: number;
}

export interface Variable extends Value {
  name: string;
  evaluateName?: string;
}

export interface Page {
  start?: number;
  /** Absent or 0: all. */
  count?: number;
}

export interface Completion {
  label: string;
  kind: 'variable' | 'function' | 'keyword';
  /** How many characters before the cursor it replaces. */
  replaces: number;
}

export interface ExceptionDetails {
  code: string;
  message: string;
  filter: ExceptionFilter;
}

export interface Output {
  /** `stdout` carries the result and nothing else. */
  category: 'console' | 'stderr' | 'stdout';
  text: string;
  place?: Place;
  /** With `stdout`: the result in the encoding that `xsl:output` asks for. */
  bytes?: Uint8Array;
}

export interface Progress {
  id: number;
  phase: 'start' | 'update' | 'end';
  message: string;
}

/** The instruction that wrote one stretch of the result. */
export interface Origin {
  stack: { name: string; place: Place }[];
  /** The context node's path and place. */
  source?: { path: string; place?: Place };
}

export interface SessionEvents {
  stopped: [Stop];
  output: [Output];
  progress: [Progress];
  breakpoint: [BreakpointStatus];
  /** The stylesheet's modules are known. */
  loaded: [files: string[]];
  /** A file was written: the `output` file (principal) or a result document. */
  wrote: [{ file: string; principal: boolean }];
  /** The last event of a launch. Not sent for a run that `restart` replaces. */
  exited: [status: 0 | 1 | 2];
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
  /** Ends the compile or the run; `exited` follows. */
  terminate(): Promise<void>;
  /** Ends every thread and process. No event follows. */
  dispose(): Promise<void>;

  setBreakpoints(file: string, requests: LineBreakpointRequest[]): BreakpointStatus[];
  setFunctionBreakpoints(requests: FunctionBreakpointRequest[]): BreakpointStatus[];
  setExceptionFilters(filters: ExceptionFilter[]): void;
  breakpointLocations(file: string, line: number, endLine: number): Place[];
  loadedSources(): string[];

  /** These three return at once, and `stopped` never comes in the same turn of the event loop. */
  resume(motion: Motion): void;
  restartFrame(frameId: number): void;
  pause(): void;

  stack(page?: Page): Promise<{ frames: Frame[]; total: number }>;
  scopes(frameId: number): Promise<Scope[]>;
  variables(reference: number, page?: Page & { filter?: 'indexed' | 'named' }): Promise<Variable[]>;
  /** Where a node stands in the user's files. */
  locate(locationReference: number): Promise<Place>;
  /** XPath or a console command, in the top frame unless another is named. */
  evaluate(expression: string, options?: { frameId?: number; signal?: AbortSignal }): Promise<Value>;
  completions(textBeforeCursor: string, frameId?: number): Completion[];
  exceptionInfo(): ExceptionDetails;
  /** Who wrote the character at this UTF-16 offset of the principal result. Needs a stop. */
  originAt(offset: number): Promise<Origin | undefined>;
}
