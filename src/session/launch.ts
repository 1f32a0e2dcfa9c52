import type { EventEmitter } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { LaunchConfig } from '../launch/config';
import type { DitaLaunch } from '../launchers/dita';
import type { Engines } from '../launchers/file/engines';
import { type Prepared, prepare } from '../launchers/file/launcher';
import { displayPath, Problem } from '../problem';
import type { Program } from '../program/build';
import { Log } from '../program/log';
import { Binder } from '../transformation/breakpoints/binder';
import { SourceBinder } from '../transformation/breakpoints/source-binder';
import { Expressions } from '../transformation/inspection/expressions';
import type { StackFrame } from '../transformation/inspection/frame';
import { NodePlaces } from '../transformation/inspection/node-places';
import { OnDemand } from '../transformation/inspection/on-demand';
import type { Pause } from '../transformation/inspection/pause';
import { RuntimeClient } from '../transformation/inspection/runtime-client';
import { StopView } from '../transformation/inspection/stop-view';
import { Execution } from '../transformation/replay/execution';
import { Driver, type Outcome, type Stopped, type StopSettings } from '../transformation/stepping/driver';
import type { Documents } from '../xml/documents';
import type { SessionEvents } from './api';
import type { CommandContext } from './commands';
import { Outputs } from './outputs';
import { Reports } from './reports';

/** What outlives a launch. */
export interface LaunchHost extends StopSettings {
  events: Pick<EventEmitter<SessionEvents>, 'emit'>;
  engines: Engines;
  configured: Promise<void>;
  nextId(): number;
}

interface Running {
  prepared: Prepared;
  execution: Execution;
  driver: Driver;
  outputs: Outputs;
  places: NodePlaces;
  reports: Reports;
}

/** One launch, from reading the stylesheet to the exit status. */
export class Launch {
  readonly log: Log;
  files: string[] = [];
  stop?: Stopped & { view: StopView };
  running?: Running;
  private readonly ending = new AbortController();
  private progressId?: number;
  private wantsPause = false;
  private reported?: Problem;

  constructor(
    private readonly config: LaunchConfig,
    private readonly host: LaunchHost,
  ) {
    this.log = new Log(config.logLevel, config.cwd, (output) => this.isOver || host.events.emit('output', output));
    void this.follow(this.start());
  }

  get isOver(): boolean {
    return this.ending.signal.aborted;
  }

  /** Leaves the current stop. */
  move(motion: (driver: Driver, from: Stopped) => Promise<Outcome>): void {
    const from = this.stop as Stopped;
    this.stop = undefined;
    void this.follow(motion((this.running as Running).driver, from));
  }

  pause(): void {
    this.wantsPause = true;
    if (!this.stop) this.running?.driver.requestPause();
  }

  /** For a question that may take side runs or a compile. They end with the launch. */
  inquire<Answer>(
    question: (context: CommandContext) => Promise<Answer>,
    frame: StackFrame,
    cancel?: AbortSignal,
  ): Promise<Answer> {
    const signal = AbortSignal.any([this.ending.signal, ...(cancel ? [cancel] : [])]);
    const { places } = this.running as Running;
    return question({ frame, places, log: this.log, signal }).finally(() => this.endProgress());
  }

  /** With a status, `exited` follows. */
  async end(status?: 0 | 1 | 2): Promise<void> {
    if (this.isOver) return;
    this.endProgress();
    this.ending.abort(new Problem('The launch was ended'));
    this.stop?.pause.end();
    this.stop = undefined;
    for (const rewrite of this.running?.prepared.rewrites ?? []) rewrite.dispose?.();
    await this.running?.execution.close();
    if (status !== undefined) this.host.events.emit('exited', status);
  }

  private async start(): Promise<Outcome> {
    const { config, host, log } = this;
    log.at('log', `Starting ${displayPath(config.stylesheet ?? config.xml ?? config.ditaOt?.input ?? '', config.cwd)}`);
    const prepared = await prepare(config, {
      signal: this.ending.signal,
      engines: host.engines,
      log: (message) => log.at('log', message),
      trace: (message) => log.at('trace', message),
      warn: (message, place) => log.warn(message, place),
      progress: (message) => this.showProgress(message),
      endProgress: () => this.endProgress(),
      instrumented: (program, dita, documents) => this.bind(program, dita, documents),
    }).finally(() => this.endProgress());
    await host.configured;
    this.ending.signal.throwIfAborted();
    this.running = this.assemble(prepared);
    this.running.execution.onFatal = (problem) => void this.follow(Promise.reject(problem));
    if (this.wantsPause) this.running.driver.requestPause();
    return this.running.driver.start(config.stopOnEntry);
  }

  private assemble(prepared: Prepared): Running {
    const { host, log } = this;
    const { table } = prepared.program;
    const outputs = new Outputs(prepared, log, (file, principal) => host.events.emit('wrote', { file, principal }));
    const reports = new Reports(prepared, log);
    const execution = new Execution(
      prepared.compiled,
      { ...prepared.setup, record: reports.wantsEvents },
      {
        effect: (effect) => outputs.effect(effect),
        recorded: (events, isUntouched) => reports.recorded(events, isUntouched),
      },
    );
    const debuggee = {
      prepared,
      execution,
      client: new RuntimeClient(execution),
      expressions: new Expressions(prepared),
      onDemand: new OnDemand(table, prepared.setup.params),
    };
    const driver = new Driver(debuggee, host, log, (pause) => this.inspect(pause));
    return { prepared, execution, driver, outputs, reports, places: new NodePlaces(prepared.documents.loader) };
  }

  private inspect(pause: Pause): StopView {
    return new StopView(pause, (this.running as Running).places, this.host.nextId);
  }

  private bind({ outline, table }: Program, dita: DitaLaunch | undefined, documents: Documents): void {
    const { breakpoints, events } = this.host;
    this.files = [...new Set(outline.modules.map(({ file }) => file))];
    events.emit('loaded', this.files);
    const binder = new Binder(
      table,
      this.files,
      (file) => dita?.explainUnloaded(file),
      new SourceBinder(table, documents),
    );
    const bindAll = (): void => {
      for (const status of breakpoints.bindAll(this.config.debug ? binder : 'This launch runs without debugging')) {
        events.emit('breakpoint', status);
      }
      this.running?.driver.refresh();
    };
    bindAll();
    documents.onLoaded = () => {
      if (!this.isOver && breakpoints.all.some(({ file }) => file && !binder.isModule(file))) bindAll();
    };
    for (const file of this.config.debug && this.log.shows('trace') ? this.files : []) {
      const lines = new Set(binder.locations(file, 1, Number.POSITIVE_INFINITY).map(({ line }) => line));
      this.log.at('trace', `Instrumented lines of ${displayPath(file, this.config.cwd)}: ${[...lines].join(', ')}`);
    }
  }

  private async follow(next: Promise<Outcome>): Promise<void> {
    try {
      const outcome = await next;
      if (this.isOver) return;
      if ('pause' in outcome) return await this.halt(outcome);
      const hasReports = await this.running?.reports.write(this.ending.signal);
      if ('failed' in outcome) throw outcome.failed;
      this.running?.outputs.result(outcome.ending);
      await this.end(hasReports ? 0 : 1);
    } catch (error) {
      const problem = error instanceof Problem ? error : internalError(error);
      this.report(problem);
      this.log.at('log', 'Finished with an error');
      await this.end(problem.blame === 'configuration' ? 2 : 1);
    }
  }

  private async halt(stopped: Stopped): Promise<void> {
    const { pause, reason, breakpointIds = [], exception, fatal } = stopped;
    const view = this.inspect(pause);
    const { place } = pause.topFrame.probe;
    if (fatal) this.report(fatal);
    if (fatal) await this.running?.reports.write(this.ending.signal);
    this.log.at('trace', `Stopped at ${this.log.where(place)} (${reason})`, place);
    if (this.log.shows('traceall')) await this.running?.driver.tracer.traceStop(view);
    // Lets a front end answer the request that led here first.
    await nextTurn();
    if (this.isOver) return;
    this.stop = { ...stopped, view };
    const text = exception && `${exception.code} ${exception.message}`;
    this.host.events.emit('stopped', { reason, place, breakpointIds, text });
    this.running?.prepared.compiled.prepareSpare();
  }

  /** An error that the user has stepped back from is not reported again. */
  private report(problem: Problem): void {
    if (this.reported?.describe() !== problem.describe()) this.log.error(problem);
    this.reported = problem;
  }

  private showProgress(message: string): void {
    if (this.isOver) return;
    const phase = this.progressId === undefined ? 'start' : 'update';
    this.progressId ??= this.host.nextId();
    this.host.events.emit('progress', { id: this.progressId, phase, message });
  }

  private endProgress(): void {
    if (this.progressId !== undefined)
      this.host.events.emit('progress', { id: this.progressId, phase: 'end', message: '' });
    this.progressId = undefined;
  }
}

function internalError(error: unknown): Problem {
  return new Problem(`Internal error in xslt-dap: ${error instanceof Error ? error.stack : error}`);
}
