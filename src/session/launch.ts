import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';
import type { Ending, Moment } from '../engine/engine';
import type { Inputs } from '../inputs/inputs';
import type { LaunchConfig } from '../launch/config';
import type { LauncherServices } from '../launchers/launcher';
import { launcherFor } from '../launchers/launchers';
import type { Place } from '../problem';
import { Problem, unlessProblem } from '../problem';
import { Log } from '../program/log';
import { Places } from '../program/places';
import type { ComparedRun } from '../questions/diff/diff';
import type { QuestionContext, Rows } from '../questions/question';
import type { Bindings } from '../transformation/breakpoints/bindings';
import type { StackFrame } from '../transformation/inspection/frame';
import type { StopView } from '../transformation/inspection/stop-view';
import type { Driver } from '../transformation/stepping/driver';
import { momentOf, type Stop } from '../transformation/stepping/stop';
import type { Original, Transformation } from '../transformation/transformation';
import { fileAmong, fileKey, missingFileAmong } from '../xml';
import { IN_MEMORY } from '../xml/catalog/redirections';
import type { CommandContext } from './commands';
import type { RunSurroundings } from './debugged-run';
import { DebuggedRun } from './debugged-run';
import { Edits } from './edits';
import { asProblem, ErrorReports } from './error-reports';
import { ProgressLine } from './progress-line';
import type { Recorder } from './recorder';
import type { ReturnPoint } from './return-point';
import type { SessionState, Succession } from './session-state';
import { Targets } from './targets';
import { TypedExpressions } from './typed-expressions';

/** The longest that the copy of a running transformation gets to catch up with it, before a pause takes effect. */
const CATCH_UP_MS = 1000;

/** The exit status of a run that has ended well, and has found a failed assertion or test. */
const FOUND_SOMETHING = 3;

/** One launch: it debugs each transformation that its launcher yields, and ends with an exit status. */
export class Launch {
  readonly log: Log;
  stop?: Stop & { view: StopView };
  readonly targets: Targets;
  readonly typed: TypedExpressions;
  readonly edits = new Edits({
    changed: (file, isUnsaved) => this.announceEdit(file, isUnsaved),
    renewed: (file) => this.targets.retranslate(file),
  });
  readonly places = new Places(this.edits);
  private readonly announced = new Set<string>();
  private running?: DebuggedRun;
  private recorder?: Recorder;
  private readonly ending = new AbortController();
  private readonly progress: ProgressLine;
  private leaveStop: (next: Promise<Stop | Ending | Problem>) => void = () => undefined;
  private readonly hitTotals = new Map<number, number>();
  private onStopRequests?: () => void;
  private wantsPause = false;
  private isReplaced = false;
  private readonly errors: ErrorReports;
  /** The run that has ended last, if the launch stays for it. */
  private ended?: DebuggedRun;
  private onRevisit?: () => void;
  private returning?: ReturnPoint;
  private readonly missingFiles: string[] = [];

  constructor(
    readonly config: LaunchConfig,
    private readonly host: SessionState,
    private readonly editLoop?: AbortSignal,
    /** It is set until this launch has taken over. */
    private succession?: Succession,
  ) {
    const { places } = this;
    const write: Log['write'] = (output) => this.isOver || host.events.emit('output', output);
    this.log = new Log(config.logLevel, config.cwd, write, places.outward);
    this.errors = new ErrorReports(this.log);
    this.progress = new ProgressLine(host.nextId, (progress) => this.isOver || host.events.emit('progress', progress));
    this.typed = new TypedExpressions(host.breakpoints);
    const onBound = (): void => this.running?.driver.refresh();
    this.targets = new Targets({ ...host, config, places, log: this.log, signal: this.ending.signal, onBound });
    void this.runAll().catch((error: unknown) => this.fail(error));
  }

  get isOver(): boolean {
    return this.ending.signal.aborted;
  }

  /** Takes up the session's breakpoints and filters as they are now, also while the run goes on. */
  refresh(): void {
    this.edits.check();
    this.targets.bind();
    this.onStopRequests?.();
  }

  /** Leaves the current stop. `motion` takes the run to the next stop or to its end. */
  move(motion: (driver: Driver, from: Stop) => Promise<Stop | Ending | Problem>): void {
    const from = this.stop as Stop;
    this.stop = undefined;
    this.leaveStop(motion((this.running as DebuggedRun).driver, from));
  }

  /** Leaves the current stop for a moment of its run, or of a changed transformation that takes its place. */
  moveTo(moment: Moment, transformation?: Transformation): void {
    const left = this.running as DebuggedRun;
    this.stop?.pause.end();
    if (transformation) {
      left.execution.close();
      this.targets.watch(transformation);
      this.running = this.assemble(transformation, left);
      this.host.kept.turnOver(this.compared(transformation));
    }
    this.move((driver) => driver.goTo(moment));
  }

  get rows(): Rows | undefined {
    return this.running?.rows;
  }

  get runs(): CommandContext['runs'] {
    return { earlier: this.host.kept.earlier, current: this.compared((this.running as DebuggedRun).transformation) };
  }

  /** The current stop, for a later launch to go back to. There is none if the run leaves it meanwhile. */
  async returnPoint(): Promise<ReturnPoint | undefined> {
    const { stop, running } = this;
    const { returnPointOf } = await import('./return-point.js');
    return stop && running && returnPointOf(stop, running, this.ending.signal).catch(unlessProblem);
  }

  revisit(): void {
    if (!this.onRevisit || this.isOver) throw new Problem('No finished run is kept');
    this.onRevisit();
    this.onRevisit = undefined;
  }

  pause(): void {
    if (this.stop) return;
    this.wantsPause = true;
    this.running?.driver.requestPause();
    this.onStopRequests?.();
  }

  /** Asks a question, such as `:origin`, that may need side runs or a compile. Those are ended with the launch. */
  inquire<Answer>(
    question: (context: QuestionContext) => Promise<Answer>,
    frame: StackFrame,
    cancel?: AbortSignal,
    hasOwnPlaces = false,
  ): Promise<Answer> {
    const signal = AbortSignal.any([this.ending.signal, ...(cancel ? [cancel] : [])]);
    this.edits.check();
    const { stop, running } = this;
    if (!stop || !running) throw new Problem('The transformation is not stopped');
    const time = { moment: momentOf(stop), hasFailed: stop.fatal !== undefined };
    const readPlace = (text: string): Place =>
      this.targets.readPlace(
        text,
        running.transformation.documents.loaded().flatMap(({ files }) => files),
      );
    const offerRows = (rows: Rows): void => {
      running.rows = rows;
    };
    return question({ frame, ...time, log: this.log, signal, readPlace, offerRows })
      .then((answer) => (hasOwnPlaces ? answer : this.places.outwardIn(answer)))
      .finally(() => this.progress.end());
  }

  /** Ends the launch and its runs. Without a status no `exited` is sent, not even one that an earlier call still owes. */
  async end(status?: number): Promise<void> {
    this.isReplaced ||= status === undefined;
    if (this.isOver) return;
    if (!this.isReplaced) this.log.listReads();
    this.progress.end();
    this.ending.abort(new Problem('The launch was ended'));
    this.stop?.pause.end();
    this.stop = undefined;
    // The launcher, which waits for the stop to end, now gets to clean up.
    this.leaveStop(Promise.resolve(this.ending.signal.reason));
    const [isRecorded] = await Promise.all([
      this.isReplaced ? this.recorder?.write() : this.recorder?.finish(),
      nextTurn(),
    ]);
    if (status !== undefined && !this.isReplaced)
      this.host.events.emit('exited', isRecorded === false ? status || 1 : status);
  }

  private async runAll(): Promise<void> {
    const { config, host, log } = this;
    const subject =
      config.command?.join(' ') ??
      log.path(
        config.replay ?? config.stylesheet ?? config.xml ?? config.ditaOt?.input ?? config.ditaOt?.project ?? '',
      );
    if (!this.succession) log.at('log', `Starting ${subject}`);
    const services = this.launcherHost();
    host.engines.prepareFor(config);
    if (config.record) {
      const { Recorder } = await import('./recorder.js');
      this.recorder = new Recorder(
        config,
        services,
        new Log(config.logLevel, config.cwd, (output) => host.events.emit('output', output)),
      );
    }
    const transformations = launcherFor(config)(config, services);
    let status = 0;
    try {
      let next = await transformations.next();
      for (; !next.done; next = await transformations.next()) {
        this.progress.end();
        await host.configured;
        if (this.succession) await this.takeOver(this.succession);
        if (next.value.original) await this.debugCopy(next.value, next.value.original);
        else status = Math.max(status, await this.debug(next.value));
      }
      status = next.value ?? status;
      while (this.ended) status = await this.stayFor(this.ended, status);
      await this.end(status);
    } finally {
      await transformations.return(undefined);
    }
  }

  /** Tells of the end, waits for `revisit`, and then debugs the transformation again from its start. */
  private async stayFor(ended: DebuggedRun, status: number): Promise<number> {
    const isRecorded = await this.recorder?.finish();
    await new Promise<void>((resolve) => {
      this.onRevisit = resolve;
      this.host.events.emit('finished', isRecorded === false ? status || 1 : status);
    });
    this.hitTotals.clear();
    return this.debug(ended.transformation, ended);
  }

  private async takeOver(succession: Succession): Promise<void> {
    this.returning = await succession.takeOver();
    this.ending.signal.throwIfAborted();
    this.succession = undefined;
    this.targets.rebind();
  }

  private launcherHost(): LauncherServices {
    const { host, log } = this;
    return {
      signal: this.ending.signal,
      editLoop: this.editLoop,
      follow: (file, bytes) => this.edits.follow(file, bytes, false),
      engines: host.engines,
      input: host.input,
      log: (message) => log.at('log', message),
      read: (name) => log.read(name),
      trace: (message) => log.at('trace', message),
      warn: (message, place) => log.warn(message, place),
      print: log.write,
      progress: (message) => this.progress.show(message),
      endProgress: () => this.progress.end(),
      longCompile: () => void this.host.events.emit('longCompile'),
      reading: (request, engine) => {
        this.recorder?.begin(request, engine);
        if (this.config.debug && (!request.inputs.isSealed || this.config.isOwnRecording)) this.follow(request.inputs);
      },
      link: (link) => {
        this.places.setLauncherLinks([link]);
        this.targets.retranslate();
      },
      preparing: (transformation) => this.targets.watch(transformation),
      configured: host.configured,
      stopRequests: () => ({ breakpoints: host.breakpoints.all, filters: host.filters, wantsPause: this.wantsPause }),
      onStopRequests: (listener) => {
        this.onStopRequests = listener;
      },
      explainUnloaded: (explain) => this.targets.explainUnloadedBy(explain),
      typedExpressions: () => this.typed.all,
    };
  }

  /** Follows the user's edits of each file that a transformation reads. */
  private follow(inputs: Inputs): void {
    inputs.onUsed = (question, input) => {
      const read = fileAmong(question, input);
      if (read?.[0].includes(IN_MEMORY)) return;
      // A DITA-OT launch has read the authors' files long before it uses them.
      if (read) this.edits.follow(...read, !inputs.isSealed && !this.config.ditaOt);
      else if (this.succession) this.missingFiles.push(...missingFileAmong(question, input));
    };
    for (const [question, input] of inputs.used) inputs.onUsed(question, input);
  }

  /** Debugs a transformation and delivers its result. Gives its exit status. `revisited` is its run that has ended. */
  private async debug(transformation: Transformation, revisited?: DebuggedRun): Promise<number> {
    const ending = await this.runToEnd(transformation, revisited);
    const running = this.running as DebuggedRun;
    if (this.host.staysAfterEnd && this.config.debug) this.ended = running;
    const { outputs, reports } = running;
    const hasReports = await reports.write(this.ending.signal);
    const checks = ending instanceof Problem ? undefined : await running.reportChecks(ending);
    if (checks) this.host.events.emit('checked', this.places.outwardIn(checks));
    this.leave();
    if (ending instanceof Problem) return this.errors.reportFailure(ending);
    outputs.result(ending);
    if (!hasReports) return 1;
    return checks?.some(({ status }) => status === 'failed') ? FOUND_SOMETHING : 0;
  }

  private leave(transformation = this.running?.transformation): void {
    this.running?.execution.close();
    this.running = undefined;
    this.host.kept.release(transformation);
    this.targets.remember();
  }

  /** Debugs a copy. Whatever goes wrong with it is for its original to judge, as the build is unharmed. */
  private async debugCopy(transformation: Transformation, original: Original): Promise<void> {
    const ending = await this.runToEnd(transformation).catch((error: unknown) => {
      this.ending.signal.throwIfAborted();
      return asProblem(error);
    });
    const { transformation: last = transformation, outputs } = this.running ?? {};
    this.leave(last);
    if (!last.altered)
      return original.copyEnded(ending instanceof Problem ? ending : undefined, this.errors.latest === ending);
    if (ending instanceof Problem) this.errors.report(ending);
    else outputs?.result(ending);
    // The build is judged by the run that it really had.
    const { problem } = await (await import('../questions/whole-run/whole-run.js')).WholeRun.of(
      last.altered.base,
      this.ending.signal,
    );
    await original.copyEnded(problem, false);
  }

  /** Takes one transformation from stop to stop until it ends. */
  private async runToEnd(transformation: Transformation, revisited?: DebuggedRun): Promise<Ending | Problem> {
    this.ending.signal.throwIfAborted();
    if (this.config.debug && !transformation.original) this.host.kept.keep(this.compared(transformation));
    this.log.listFewReads();
    let next =
      (this.returning && (await this.comeBack(this.returning, transformation))) ??
      (await this.start(transformation, revisited));
    while ('pause' in next) next = await this.stopAt(next, this.running as DebuggedRun);
    this.ending.signal.throwIfAborted();
    this.targets.bindFinally();
    await this.running?.noteOutcome(next, this.recorder, this.host.breakpoints.all.length > 0);
    return next;
  }

  /** Gives nothing if the stop to go back to was in another transformation. */
  private async comeBack(
    point: ReturnPoint,
    transformation: Transformation,
  ): Promise<Stop | Ending | Problem | undefined> {
    const { subjectOf, returnTo } = await import('./return-point.js');
    if (point.subject !== subjectOf(transformation)) return undefined;
    this.returning = undefined;
    const newRun = (): DebuggedRun => {
      this.running = this.assemble(transformation);
      return this.running;
    };
    const { places, log, config, ending } = this;
    return returnTo(point.waypoints, { transformation, places, log, cwd: config.cwd, signal: ending.signal, newRun });
  }

  private start(transformation: Transformation, revisited?: DebuggedRun): Promise<Stop | Ending | Problem> {
    this.running = this.assemble(transformation, revisited);
    const { driver } = this.running;
    if (revisited) return driver.start(true);
    const { stopsOnEntry = () => this.config.stopOnEntry, runningMs } = transformation.original ?? {};
    const pause = (): void => void (this.wantsPause && driver.requestPause());
    if (runningMs === undefined) pause();
    else
      delay(Math.min(runningMs, CATCH_UP_MS), undefined, { signal: transformation.signal }).then(
        pause,
        () => undefined,
      );
    return driver.start(stopsOnEntry());
  }

  private compared(transformation: Transformation): ComparedRun {
    const outward = <Data>(data: Data): Data => {
      this.edits.check();
      return this.places.outwardIn(data);
    };
    return { transformation, outward };
  }

  private assemble(transformation: Transformation, replaced?: DebuggedRun): DebuggedRun {
    const { config, host, log, hitTotals } = this;
    const around: RunSurroundings = {
      config,
      log,
      signal: this.ending.signal,
      settings: {
        breakpoints: this.targets.bindings as Bindings,
        filters: host.filters,
        hitTotals,
        stopsOnceForElement: config.sourceStops === 'once',
      },
      nextId: host.nextId,
      wrote: (file, principal) => void host.events.emit('wrote', { file, principal }),
      report: (problem) => this.errors.report(problem),
      places: this.places,
    };
    const run = new DebuggedRun(transformation, around, replaced);
    if (!transformation.original) run.execution.onFatal = (problem) => void this.fail(problem);
    return run;
  }

  /** Shows a stop, and gives what the user's next move leads to. */
  private async stopAt(stop: Stop, running: DebuggedRun): Promise<Stop | Ending | Problem> {
    const { transformation, driver, reports } = running;
    const { pause, reason, breakpointIds = [], exception, fatal } = stop;
    this.ending.signal.throwIfAborted();
    this.wantsPause = false;
    const view = running.viewOf(pause);
    const { place } = pause.errorOrigin ?? pause.topFrame;
    this.log.listReads();
    this.edits.check();
    if (fatal) {
      this.errors.report(fatal);
      await reports.write(this.ending.signal);
      await running.noteOutcome(fatal, this.recorder, this.host.breakpoints.all.length > 0);
      // A build has more to record, but any other launch may stay at this stop for as long as it lasts.
      if (!transformation.original) await this.recorder?.write();
    }
    // Of a build's many transformations, the one to compare with is the one that the user has looked at.
    if (transformation.original && !running.hasStopped) this.host.kept.keep(this.compared(transformation));
    running.hasStopped = true;
    this.log.at('trace', `Stopped at ${this.log.where(place)} (${reason})`, place);
    if (this.log.shows('traceall')) await driver.tracer.traceStop(view);
    // Wait a turn, so that a front end can answer the request that led here before it hears of the stop.
    await nextTurn();
    this.ending.signal.throwIfAborted();
    return new Promise((resolve) => {
      this.leaveStop = resolve;
      this.stop = { ...stop, view };
      const text = exception ? `${exception.code} ${exception.message}` : transformation.original?.caveat;
      this.host.events.emit('stopped', { reason, place: this.places.outward(place), breakpointIds, text });
      transformation.executable.prepareSpare();
    });
  }

  private announceEdit(file: string, isUnsaved: boolean): void {
    if (this.stop && !isUnsaved) this.host.events.emit('moved');
    const isModule = this.targets.files.some((module) => fileKey(module) === fileKey(file));
    if (!isModule || this.announced.has(file) || this.editLoop) return;
    this.announced.add(file);
    const text = `Warning: ${this.log.path(file)} has changed. This run goes on with the old text; restart to use the new one`;
    this.log.write({ category: 'console', text, isWarning: true });
    if (!this.isOver) this.host.events.emit('changed', file);
  }

  private async fail(error: unknown): Promise<void> {
    if (this.isOver) return;
    const problem = asProblem(error);
    if (this.succession) {
      this.errors.report(problem);
      this.succession.failed(this.missingFiles);
      return this.end();
    }
    const status = this.errors.reportFailure(problem);
    const { code, message } = problem;
    // An error before the run, as in a compile, is worth a recording too.
    if (status === 1 && !this.running)
      await this.recorder?.add({ messages: [], documents: {}, error: { code, message } });
    await this.end(status);
  }
}
