import type { GuardedProbe } from '../../engine/engine';
import { type Effect, type Ending, MAX_FRAMES, type Moment, momentKey, type Steering } from '../../engine/engine';
import type { Execution } from '../../engine/execution';
import { framesOf, STRAND_SPAN } from '../../engine/runtime/depth';
import type { ProbeTable } from '../../instrument/probe-table';
import type { ExceptionFilter } from '../../launch/config';
import type { Problem } from '../../problem';
import type { Log } from '../../program/log';
import type { Programs } from '../../program/programs';
import type { Breakpoint } from '../breakpoints/breakpoint';
import { Hits } from '../breakpoints/hits';
import { Renderings } from '../breakpoints/renderings';
import { findingText, isMeantByAuthor } from '../inspection/authored-frame';
import { Debuggees } from '../inspection/debuggee';
import type { StackFrame } from '../inspection/frame';
import type { Pause } from '../inspection/pause';
import type { StopView } from '../inspection/stop-view';
import { EXIT_CHECK_FRAMES, endlessRecursion, SUSPECT_FRAMES, warnOfDeepRecursion } from './endless-recursion';
import { type Examined, Failures } from './failures';
import { History } from './history';
import { whyNoExit } from './recursion-exits';
import { Step, stepBackTarget } from './step';
import type { Goal } from './stop';
import { type Motion, momentOf, type Stop, type StopSettings } from './stop';
import { Tracer } from './tracer';
import { stopAtUnmatched } from './unmatched';

/**
 * Takes a transformation from one stop to the next. Each move gives that stop, or the run's ending, or the error that
 * ended it.
 */
export class Driver {
  readonly tracer: Tracer;
  private readonly execution: Execution;
  private readonly programs: Programs;
  private readonly hits: Hits;
  private readonly history: History;
  private readonly failures: Failures;
  private readonly shownCatches = new Set<number | string>();
  private readonly shownUnmatched = new Set<string>();
  /** The further run that shows the latest stop at an unmatched element. */
  private atUnmatched?: Execution;
  /** The probes at which a check has failed, as of so many programs. */
  private findings = { programs: 0, probes: [] as number[] };
  private step?: Step;
  private goal?: Goal;
  /** The numbers of frames beyond which the run is yet to pause, for `checkDepth`. */
  private depthChecks = [EXIT_CHECK_FRAMES, SUSPECT_FRAMES];
  private wantsPause = false;
  private isGoingForward = false;

  constructor(
    private readonly debuggees: Debuggees,
    private readonly settings: StopSettings,
    private readonly log: Log,
    private readonly viewOf: (pause: Pause) => StopView,
  ) {
    this.execution = debuggees.execution;
    this.programs = debuggees.transformation.programs;
    this.tracer = new Tracer(this.programs, log);
    this.hits = new Hits(
      settings.breakpoints,
      settings.hitTotals,
      log,
      settings.stopsOnceForElement ? new Renderings(settings.breakpoints) : undefined,
    );
    this.history = new History(debuggees, settings.breakpoints, this.hits);
    this.failures = new Failures(debuggees, log);
    this.execution.onPassed = (moment, replies) => this.tracer.tracePassing(moment, replies);
    this.execution.pausesAt = (effect) => this.stopsAt(effect);
  }

  start(stopsOnEntry: boolean): Promise<Stop | Ending | Problem> {
    return this.forward(stopsOnEntry ? Step.anywhere : undefined, 'entry');
  }

  /** Like `start`, but only the goal, an error or a request to pause stops the run. */
  seek(goal: Goal): Promise<Stop | Ending | Problem> {
    this.goal = goal;
    return this.forward(undefined, 'reload').finally(() => {
      this.goal = undefined;
    });
  }

  async move(from: Stop, motion: Motion): Promise<Stop | Ending | Problem> {
    const { pause } = from;
    // The stop that is left here has answered any earlier request to pause.
    this.wantsPause = false;
    const now = momentOf(from);
    if (!now && (motion === 'back' || motion === 'reverseContinue')) return from;
    const step = motion === 'over' || motion === 'out' ? await Step[motion](pause) : Step.anywhere;
    pause.end();
    if (motion === 'back') {
      const { moment, isFound } = await this.history.backTo(stepBackTarget(pause), from.between !== undefined);
      return this.stopAt(moment, isFound ? 'step' : 'entry');
    }
    if (motion === 'reverseContinue') {
      const { moment, stoppers } = await this.history.backToBreakpoint(now as Moment, from.between !== undefined);
      return stoppers.length > 0 ? hit(await this.debuggees.pauseAt(moment), stoppers) : this.stopAt(moment, 'entry');
    }
    this.undoInspectionsAtBreakpoints(pause);
    return from.fatal ?? this.forward(motion === 'continue' ? undefined : step, 'step');
  }

  async restartFrame(frame: StackFrame): Promise<Stop | Ending | Problem> {
    const { pause, declaration } = frame;
    const depth = frame.depth - (frame.isExpression ? 1 : 0);
    this.wantsPause = false;
    pause.end();
    const outermost = frame.authorship.shownFor(declaration.place)?.name;
    // Each accumulator rule has an entry of its own.
    const isEntry = (moment: Moment): boolean => {
      const probe = this.programs.probe(moment.probe);
      if (probe.in !== declaration) return false;
      // The frame of generated code starts with the outermost construct of the author's in it.
      const { role, name } = frame.authorship.shownFor(probe.place) ?? {};
      if (outermost) return role === 'start' && name === outermost;
      return probe.id === declaration.entry || probe.kind === 'entry';
    };
    const target = { fits: (each: Moment): boolean => each.depth === depth && isEntry(each), maxDepth: depth };
    const { moment } = await this.history.backTo(target, true);
    return this.stopAt(moment, 'restart');
  }

  /** Goes to any moment of the run, past all breakpoints. */
  async goTo(moment: Moment): Promise<Stop> {
    this.wantsPause = false;
    await this.execution.goTo(moment);
    return this.stopAt(moment, 'goto');
  }

  requestPause(): void {
    this.wantsPause = true;
    this.refresh();
  }

  /** Lets a run that is under way know what the user wants now. */
  refresh(): void {
    if (this.isGoingForward) this.execution.steer(this.steering());
  }

  /**
   * Has the run replaced if an inspection has computed code with a breakpoint in it. The run would not compute that
   * again, and so would miss the breakpoint.
   */
  private undoInspectionsAtBreakpoints(from: Pause): void {
    const begun = [...this.execution.begunByInspections];
    const wouldMiss = ({ debuggee: { onDemand, program }, invocation }: Pause): boolean =>
      onDemand.canPass(
        new Set(begun.map((strand) => strand - invocation.strandShift)),
        this.settings.breakpoints.probes.map((probe) => probe - program.firstProbe),
      );
    if (begun.length > 0 && from.chain.some(wouldMiss)) this.execution.undoInspections();
  }

  private steering(): Steering {
    const { breakpoints, filters } = this.settings;
    const traced = this.tracer.probes;
    const others = [
      ...(filters.has('caught') ? this.programs.select(catchesIn) : []),
      ...(filters.has('assertion') ? this.findingProbes() : []),
      ...(this.step?.onlyAt?.() ?? []),
    ];
    // A guard answers for one reason to pause, so a probe that has two reasons gets none.
    const guarded = [
      ...except(this.hits.guards.probes, traced, others),
      ...except(this.tracer.watches.probes, breakpoints.probes, others),
    ];
    const steering: Steering = {
      probes: this.goal ? this.programs.select(this.goal.probes) : breakpoints.probes.concat(traced, others),
      guarded: this.goal ? [] : guarded,
      maxFrames: this.depthChecks[0],
      ...this.step?.steering,
    };
    if (this.tracer.wantsMainStrand) steering.maxDepth = Math.max(steering.maxDepth ?? 0, STRAND_SPAN - 1);
    return this.wantsPause ? { ...steering, everywhere: true } : steering;
  }

  private findingProbes(): number[] {
    const { programs } = this;
    if (this.findings.programs !== programs.all.length)
      this.findings = {
        programs: programs.all.length,
        probes: programs.selectAuthored(({ role }) => role === 'finding'),
      };
    return this.findings.probes;
  }

  private async forward(step: Step | undefined, stepReason: Stop['reason']): Promise<Stop | Ending | Problem> {
    this.step = step;
    this.isGoingForward = true;
    try {
      for (;;) {
        const arrival = await this.execution.proceed(() => this.steering());
        if (arrival.kind === 'effect') {
          const stop = await this.stopAtEffect(arrival.effect);
          if (stop) return stop;
          continue;
        }
        if (arrival.kind === 'ended') {
          const { error } = arrival.ending;
          if (error)
            return await this.failed(await this.failures.examineEnding(error, this.settings.filters.has('uncaught')));
          if (this.tracer.hasWaitingGlobals) await this.traceLastGlobals();
          return arrival.ending;
        }
        const pause = await this.debuggees.pauseAt(arrival.moment);
        const stop = await this.judge(pause, stepReason);
        if (stop) return stop;
        pause.end();
      }
    } finally {
      this.isGoingForward = false;
    }
  }

  /** Decides whether a pause is a stop for the user. Returns undefined if the run is to go on. */
  private async judge(pause: Pause, stepReason: Stop['reason']): Promise<Stop | Problem | undefined> {
    const { moment } = pause;
    const endless = await this.checkDepth(pause);
    if (endless) return this.failed({ problem: endless, pause });
    if (this.goal && this.wantsPause) return { pause, reason: 'pause' };
    if (this.goal) return (await this.goal.accepts(pause)) ? { pause, reason: stepReason } : undefined;
    if (this.log.shows('traceall')) await this.tracer.tracePause(this.viewOf(pause));
    if (
      this.settings.filters.has('caught') &&
      this.programs.probe(moment.probe).element === 'xsl:catch' &&
      !this.shownCatches.has(momentKey(moment))
    ) {
      this.shownCatches.add(momentKey(moment));
      const examined = await this.failures.examineCaught(pause);
      return exception(examined.pause as Pause, examined.problem, 'caught');
    }
    const frame = pause.topFrame;
    const { finding, id, name } = (this.settings.filters.has('assertion') && frame.authored) || {};
    if (finding)
      return exception(
        pause,
        { code: id ?? name?.split(' ')[0] ?? 'assertion', message: await findingText(finding, frame) },
        'assertion',
      );
    const stoppers = await this.hits.stoppersAt(pause);
    if (stoppers.length > 0 && !(this.step && stepReason === 'entry')) return hit(pause, stoppers);
    if (this.wantsPause) return { pause, reason: 'pause' };
    if (!(await this.step?.endsAt(pause))) return undefined;
    if (frame.authorship.isStop(frame.probe.place) && (await isMeantByAuthor(frame)))
      return { pause, reason: stepReason };
    if (!this.step?.onlyAt) this.step = Step.toShown(this.programs);
    return undefined;
  }

  /** Gives the error for an endless recursion, or warns once of a deep one. */
  private async checkDepth(pause: Pause): Promise<Problem | undefined> {
    const { execution, programs, log } = this;
    const frames = framesOf(pause.moment.depth);
    if (frames > MAX_FRAMES) return endlessRecursion(await execution.trail(), programs, log);
    // An engine that has paused deeper down does not heed `maxFrames`, and so needs neither check.
    const check = this.depthChecks.find((each) => each === frames - 1);
    if (check === SUSPECT_FRAMES) warnOfDeepRecursion(await execution.trail(), programs, log);
    if (check === EXIT_CHECK_FRAMES && !this.debuggees.transformation.callsExtensions) {
      const why = await whyNoExit(pause);
      if (why) return endlessRecursion(await execution.trail(), programs, log, why);
    }
    this.depthChecks = this.depthChecks.filter((each) => each >= frames);
    return undefined;
  }

  /** Logs the globals that the very last instruction was the first to use, as no pause has followed them. */
  private async traceLastGlobals(): Promise<void> {
    const { execution } = this;
    const last = (await execution.trail(true)).findLast(
      ({ probe, offset }) => offset === 0 && this.programs.programOf(probe) === this.programs.main,
    );
    if (!last) return;
    await execution.rewind(last);
    await this.tracer.traceGlobals(this.viewOf(await this.debuggees.pauseAt(last)));
  }

  private async failed({ problem: own, pause }: Examined): Promise<Stop | Problem> {
    const { original } = this.debuggees.transformation;
    const problem = original ? await original.confirm(own) : own;
    if (!problem || !pause || !this.settings.filters.has('uncaught')) return problem ?? own;
    return { ...exception(pause, problem, 'uncaught'), fatal: problem };
  }

  private stopsAt(effect: Effect): boolean {
    const filters = this.isGoingForward && !this.goal ? this.settings.filters : new Set();
    if (effect.kind === 'message') return filters.has('message') && effect.moment !== undefined;
    return effect.kind === 'unmatched' && filters.has('unmatched') && !this.shownUnmatched.has(effect.key);
  }

  private async stopAtEffect(effect: Effect): Promise<Stop | undefined> {
    if (effect.kind === 'unmatched') {
      this.shownUnmatched.add(effect.key);
      this.atUnmatched?.close();
      this.atUnmatched = this.execution.sibling({ showsUnmatched: effect.key });
      return stopAtUnmatched(
        effect.key,
        this.debuggees,
        new Debuggees(this.debuggees.transformation, this.atUnmatched),
      );
    }
    if (effect.kind !== 'message' || !effect.moment) return undefined;
    await this.execution.rewind(effect.moment);
    const message = this.debuggees.transformation.sourceMap.readableMessage(effect.text);
    return exception(await this.debuggees.pauseAt(effect.moment), { code: 'xsl:message', message }, 'message');
  }

  private async stopAt(moment: Moment, reason: Stop['reason']): Promise<Stop> {
    return { pause: await this.debuggees.pauseAt(moment), reason };
  }
}

function except(guarded: GuardedProbe[], ...probes: number[][]): GuardedProbe[] {
  const excepted = new Set(guarded.length > 0 ? probes.flat() : []);
  return guarded.filter(({ probe }) => !excepted.has(probe));
}

function catchesIn({ probes }: ProbeTable): number[] {
  return probes.flatMap(({ element }, id) => (element === 'xsl:catch' ? id : []));
}

function hit(pause: Pause, stoppers: Breakpoint[]): Stop {
  const reason = stoppers.some(({ file }) => file !== undefined) ? 'breakpoint' : 'function breakpoint';
  return { pause, reason, breakpointIds: stoppers.map(({ id }) => id) };
}

function exception(
  pause: Pause,
  { code = 'error', message }: { code?: string; message: string },
  filter: ExceptionFilter,
): Stop {
  return { pause, reason: 'exception', exception: { code, message, filter } };
}
