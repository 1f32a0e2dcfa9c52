import type { EventEmitter } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Ending } from '../engine/engine';
import type { LaunchConfig } from '../launch/config';
import type { Engines } from '../launchers/engines';
import { launcherFor } from '../launchers/launchers';
import { Problem } from '../problem';
import { Log } from '../program/log';
import type { QuestionContext } from '../questions/question';
import { Bindings } from '../transformation/breakpoints/bindings';
import type { Breakpoint, Target } from '../transformation/breakpoints/breakpoint';
import { Debuggees } from '../transformation/inspection/debuggee';
import type { StackFrame } from '../transformation/inspection/frame';
import { NodePlaces } from '../transformation/inspection/node-places';
import type { Pause } from '../transformation/inspection/pause';
import { StopView } from '../transformation/inspection/stop-view';
import { Execution } from '../transformation/replay/execution';
import { Driver } from '../transformation/stepping/driver';
import type { ExceptionFilter, Stop } from '../transformation/stepping/stop';
import type { Transformation } from '../transformation/transformation';
import type { SessionEvents } from './api';
import type { Breakpoints } from './breakpoints';
import { Outputs } from './outputs';
import { ProgressLine } from './progress-line';
import { Reports } from './reports';

/** What the session lends to a launch. All of it outlives the launch. */
export interface LaunchHost {
  events: Pick<EventEmitter<SessionEvents>, 'emit'>;
  engines: Engines;
  breakpoints: Breakpoints;
  filters: Set<ExceptionFilter>;
  configured: Promise<void>;
  nextId(): number;
}

export const NOT_LOADED: Target = { reason: 'The stylesheet is not loaded yet' };

/** The transformation that is under way, with the tools for it. */
interface Running {
  transformation: Transformation;
  debuggees: Debuggees;
  driver: Driver;
  outputs: Outputs;
  places: NodePlaces;
  reports: Reports;
}

/** One launch: it debugs each transformation that its launcher yields, and ends with an exit status. */
export class Launch {
  readonly log: Log;
  /** The files of the modules of all programs loaded so far. */
  files: string[] = [];
  /** The text of each module that a run has generated, by its name in `files`. */
  readonly generated = new Map<string, string>();
  stop?: Stop & { view: StopView };
  /** The breakpoints as bound in the current transformation. It is set once that has loaded a program. */
  bindings?: Bindings;
  private running?: Running;
  private readonly ending = new AbortController();
  private readonly progress: ProgressLine;
  private leaveStop: (next: Promise<Stop | Ending | Problem>) => void = () => undefined;
  private wantsPause = false;
  private isReplaced = false;
  private reported?: Problem;

  constructor(
    private readonly config: LaunchConfig,
    private readonly host: LaunchHost,
  ) {
    this.log = new Log(config.logLevel, config.cwd, (output) => this.isOver || host.events.emit('output', output));
    this.progress = new ProgressLine(host.nextId, (progress) => this.isOver || host.events.emit('progress', progress));
    void this.runAll().catch((error: unknown) => this.fail(error));
  }

  get isOver(): boolean {
    return this.ending.signal.aborted;
  }

  targetOf(breakpoint: Breakpoint): Target {
    if (!this.bindings) return NOT_LOADED;
    return this.config.debug ? this.bindings.targetOf(breakpoint) : { reason: 'This launch runs without debugging' };
  }

  /** Takes up the session's breakpoints and filters as they are now, also while the run goes on. */
  refresh(): void {
    if (this.config.debug) this.bindings?.bind(this.host.breakpoints.all);
    this.running?.driver.refresh();
  }

  /** Leaves the current stop. `motion` takes the run to the next stop or to its end. */
  move(motion: (driver: Driver, from: Stop) => Promise<Stop | Ending | Problem>): void {
    const from = this.stop as Stop;
    this.stop = undefined;
    this.leaveStop(motion((this.running as Running).driver, from));
  }

  pause(): void {
    if (!this.running) this.wantsPause = true;
    else if (!this.stop) this.running.driver.requestPause();
  }

  /** Asks a question, such as `:origin`, that may need side runs or a compile. Those are ended with the launch. */
  inquire<Answer>(
    question: (context: QuestionContext) => Promise<Answer>,
    frame: StackFrame,
    cancel?: AbortSignal,
  ): Promise<Answer> {
    const signal = AbortSignal.any([this.ending.signal, ...(cancel ? [cancel] : [])]);
    const { places } = this.running as Running;
    return question({ frame, places, log: this.log, signal }).finally(() => this.progress.end());
  }

  /** Ends the launch and its runs. Without a status no `exited` is sent, not even one that an earlier call still owes. */
  async end(status?: 0 | 1 | 2): Promise<void> {
    this.isReplaced ||= status === undefined;
    if (this.isOver) return;
    this.progress.end();
    this.ending.abort(new Problem('The launch was ended'));
    this.stop?.pause.end();
    this.stop = undefined;
    await this.running?.debuggees.close();
    if (status !== undefined && !this.isReplaced) this.host.events.emit('exited', status);
  }

  private async runAll(): Promise<void> {
    const { config, host, log } = this;
    log.at('log', `Starting ${log.path(config.stylesheet ?? config.xml ?? config.ditaOt?.input ?? '')}`);
    const transformations = launcherFor(config)(config, {
      signal: this.ending.signal,
      engines: host.engines,
      log: (message) => log.at('log', message),
      trace: (message) => log.at('trace', message),
      warn: (message, place) => log.warn(message, place),
      progress: (message) => this.progress.show(message),
      endProgress: () => this.progress.end(),
      preparing: (transformation) => this.watch(transformation),
    });
    let hasReports = true;
    for await (const transformation of transformations) {
      this.progress.end();
      await host.configured;
      hasReports = (await this.debug(transformation)) && hasReports;
    }
    await this.end(hasReports ? 0 : 1);
  }

  /**
   * Takes one transformation from stop to stop until it ends. Returns false if a profile or coverage report could not
   * be written. Throws the `Problem` if the transformation fails.
   */
  private async debug(transformation: Transformation): Promise<boolean> {
    await this.running?.debuggees.close();
    this.ending.signal.throwIfAborted();
    this.running = this.assemble(transformation);
    const { driver, outputs, reports } = this.running;
    if (this.wantsPause) driver.requestPause();
    this.wantsPause = false;
    let next = await driver.start(this.config.stopOnEntry);
    while ('pause' in next) next = await this.stopAt(next, this.running);
    this.ending.signal.throwIfAborted();
    this.bindFinally();
    const hasReports = await reports.write(this.ending.signal);
    if (next instanceof Problem) throw next;
    outputs.result(next);
    return hasReports;
  }

  private assemble(transformation: Transformation): Running {
    const { config, host, log } = this;
    const wrote = (file: string, principal: boolean): void => void host.events.emit('wrote', { file, principal });
    const outputs = new Outputs(transformation, log, wrote, (problem) => this.report(problem));
    const reports = new Reports(transformation, config, log);
    const execution = new Execution(
      transformation.executable,
      { ...transformation.setup, record: reports.wantsEvents },
      {
        effect: (effect) => outputs.effect(effect),
        recorded: (events, isUntouched) => reports.recorded(events, isUntouched),
      },
    );
    execution.onFatal = (problem) => void this.fail(problem);
    const places = new NodePlaces(transformation.documents.loader, transformation.sourceMap);
    const settings = { breakpoints: this.bindings as Bindings, filters: host.filters };
    const debuggees = new Debuggees(transformation, execution);
    const driver = new Driver(debuggees, settings, log, (pause) => this.viewOf(pause));
    return { transformation, debuggees, driver, outputs, reports, places };
  }

  private viewOf(pause: Pause): StopView {
    return new StopView(pause, (this.running as Running).places, this.host.nextId);
  }

  /** Binds the breakpoints anew whenever the transformation loads a program or a document. */
  private watch(transformation: Pick<Transformation, 'programs' | 'documents' | 'sourceMap'>): void {
    const { breakpoints, events } = this.host;
    const bindings = new Bindings(transformation);
    transformation.programs.onLoaded = ({ outline, generatedText }) => {
      if (this.isOver) return;
      if (generatedText) this.generated.set(outline.modules[0]?.file ?? '', generatedText);
      const files = [...new Set(outline.modules.map(({ file }) => file))];
      this.files = [...new Set([...this.files, ...files])];
      events.emit('loaded', this.files);
      this.bindings = bindings;
      this.rebind();
      for (const file of this.config.debug && this.log.shows('trace') ? files : []) {
        const lines = new Set(bindings.locations(file, 1, Number.POSITIVE_INFINITY).map(({ line }) => line));
        this.log.at('trace', `Instrumented lines of ${this.log.path(file)}: ${[...lines].join(', ')}`);
      }
    };
    transformation.documents.onLoaded = () => {
      if (!this.isOver && breakpoints.all.some(({ file }) => file && !bindings.isModule(file))) this.rebind();
    };
  }

  private rebind(): void {
    this.refresh();
    for (const status of this.host.breakpoints.tellChanges()) this.host.events.emit('breakpoint', status);
  }

  /** Binds once more after the run, so that a breakpoint that was waiting for a pass says that it was never loaded. */
  private bindFinally(): void {
    (this.bindings as Bindings).isFinal = true;
    this.rebind();
  }

  /** Shows a stop, and gives what the user's next move leads to. */
  private async stopAt(stop: Stop, { transformation, driver, reports }: Running): Promise<Stop | Ending | Problem> {
    const { pause, reason, breakpointIds = [], exception, fatal } = stop;
    this.ending.signal.throwIfAborted();
    const view = this.viewOf(pause);
    const { place } = pause.topFrame.probe;
    if (fatal) this.report(fatal);
    if (fatal) await reports.write(this.ending.signal);
    this.log.at('trace', `Stopped at ${this.log.where(place)} (${reason})`, place);
    if (this.log.shows('traceall')) await driver.tracer.traceStop(view);
    // Wait a turn, so that a front end can answer the request that led here before it hears of the stop.
    await nextTurn();
    this.ending.signal.throwIfAborted();
    return new Promise((resolve) => {
      this.leaveStop = resolve;
      this.stop = { ...stop, view };
      const text = exception && `${exception.code} ${exception.message}`;
      this.host.events.emit('stopped', { reason, place, breakpointIds, text });
      transformation.executable.prepareSpare();
    });
  }

  private async fail(error: unknown): Promise<void> {
    const problem = error instanceof Problem ? error : internalError(error);
    this.report(problem);
    this.log.at('log', 'Finished with an error');
    await this.end(problem.blame === 'configuration' ? 2 : 1);
  }

  /** Logs an error, unless it repeats the last one, as when the user steps back from an error and meets it again. */
  private report(problem: Problem): void {
    if (this.reported?.describe() !== problem.describe()) this.log.error(problem);
    this.reported = problem;
  }
}

function internalError(error: unknown): Problem {
  return new Problem(`Internal error in xslt-dap: ${error instanceof Error ? error.stack : error}`);
}
