import { type Ending, MAX_FRAMES, type Moment, type Steering } from '../../engine/engine';
import { framesOf, STRAND_SPAN } from '../../engine/runtime/depth';
import type { Problem } from '../../problem';
import type { Log } from '../../program/log';
import type { ExceptionDetails, ExceptionFilter, Motion, Stop } from '../../session/api';
import type { Breakpoint, Breakpoints } from '../../session/breakpoints';
import { Hits, momentKey } from '../breakpoints/hits';
import type { StackFrame } from '../inspection/frame';
import { type Debuggee, Pause } from '../inspection/pause';
import type { StopView } from '../inspection/stop-view';
import { endlessRecursion } from './endless-recursion';
import { type Examined, Failures } from './failures';
import { History } from './history';
import { isStepBackTarget, Step } from './step';
import { Tracer } from './tracer';

export interface Stopped {
  pause: Pause;
  reason: Stop['reason'];
  breakpointIds?: number[];
  exception?: ExceptionDetails;
  /** The error that ends the run when it goes on. */
  fatal?: Problem;
}

export type Outcome = Stopped | { ending: Ending } | { failed: Problem };

/** What the user has asked for, which can change at any time. */
export interface StopSettings {
  breakpoints: Breakpoints;
  filters: Set<ExceptionFilter>;
}

/** Takes a transformation from one stop to the next. */
export class Driver {
  readonly tracer: Tracer;
  private readonly hits: Hits;
  private readonly history: History;
  private readonly failures: Failures;
  private readonly catches: number[];
  private readonly shownCatches = new Set<number | string>();
  private step?: Step;
  private wantsPause = false;
  private isGoingForward = false;

  constructor(
    private readonly debuggee: Debuggee,
    private readonly settings: StopSettings,
    private readonly log: Log,
    private readonly inspect: (pause: Pause) => StopView,
  ) {
    const { table } = debuggee.prepared.program;
    this.tracer = new Tracer(table, log);
    this.hits = new Hits(settings.breakpoints, log);
    this.history = new History(debuggee, settings.breakpoints, this.hits);
    this.failures = new Failures(debuggee, log);
    this.catches = table.probes.flatMap(({ element }, id) => (element === 'xsl:catch' ? id : []));
  }

  start(stopsOnEntry: boolean): Promise<Outcome> {
    return this.forward(stopsOnEntry ? Step.anywhere : undefined, 'entry');
  }

  async move(from: Stopped, motion: Motion): Promise<Outcome> {
    const { pause } = from;
    const step = motion === 'over' ? await Step.over(pause) : motion === 'out' ? Step.out(pause) : Step.anywhere;
    pause.end();
    if (motion === 'back') {
      const { moment, isFound } = await this.history.backTo(isStepBackTarget(pause));
      return this.stopAt(moment, isFound ? 'step' : 'entry');
    }
    if (motion === 'reverseContinue') {
      const { moment, stoppers } = await this.history.backToBreakpoint(pause.moment);
      return stoppers.length > 0 ? hit(new Pause(this.debuggee, moment), stoppers) : this.stopAt(moment, 'entry');
    }
    return from.fatal ? { failed: from.fatal } : this.forward(motion === 'continue' ? undefined : step, 'step');
  }

  async restartFrame({ pause, depth, declaration }: StackFrame): Promise<Outcome> {
    pause.end();
    // Each accumulator rule has an entry of its own.
    const isEntry = ({ probe }: Moment): boolean =>
      probe === declaration.entry ||
      (declaration.kind === 'accumulator' && pause.table.probes[probe]?.kind === 'entry');
    const { moment } = await this.history.backTo((each) => each.depth === depth && isEntry(each), true);
    return this.stopAt(moment, 'restart');
  }

  requestPause(): void {
    this.wantsPause = true;
    this.refresh();
  }

  /** Lets a run that is under way know what the user wants now. */
  refresh(): void {
    if (this.isGoingForward) this.debuggee.execution.steer(this.steering());
  }

  private steering(): Steering {
    const { breakpoints, filters } = this.settings;
    this.debuggee.execution.haltsAtMessages = filters.has('message');
    const others = new Set([...this.tracer.probes, ...(filters.has('caught') ? this.catches : [])]);
    const guarded = this.hits.guards.probes.filter((probe) => !others.has(probe));
    const steering: Steering = { probes: [...breakpoints.probes, ...others], guarded, ...this.step?.steering };
    if (this.tracer.wantsMainStrand) steering.maxDepth = Math.max(steering.maxDepth ?? 0, STRAND_SPAN - 1);
    return this.wantsPause ? { ...steering, everywhere: true } : steering;
  }

  private async forward(step: Step | undefined, stepReason: Stop['reason']): Promise<Outcome> {
    this.step = step;
    this.isGoingForward = true;
    const { execution, onDemand } = this.debuggee;
    if (
      execution.begunByInspections.size > 0 &&
      onDemand.canPass(execution.begunByInspections, this.settings.breakpoints.probes)
    ) {
      execution.undoInspections();
    }
    try {
      for (;;) {
        const halt = await this.debuggee.execution.proceed(() => this.steering());
        if (halt.kind === 'message') return await this.stopAtMessage(halt.moment, halt.text);
        if (halt.kind === 'ended') {
          const { error } = halt.ending;
          if (error)
            return this.failed(await this.failures.examineEnding(error, this.settings.filters.has('uncaught')));
          if (this.tracer.hasWaitingGlobals) await this.traceLastGlobals();
          return halt;
        }
        const pause = new Pause(this.debuggee, halt.moment);
        const outcome = await this.judge(pause, stepReason);
        if (outcome) return outcome;
        pause.end();
      }
    } finally {
      this.isGoingForward = false;
      this.wantsPause = false;
    }
  }

  /** Nothing if the run is to go on. */
  private async judge(pause: Pause, stepReason: Stop['reason']): Promise<Outcome | undefined> {
    const { moment, table } = pause;
    if (framesOf(moment.depth) > MAX_FRAMES) {
      return this.failed({ problem: endlessRecursion(await this.debuggee.execution.trail(), table, this.log), pause });
    }
    if (this.log.shows('traceall')) await this.tracer.tracePause(this.inspect(pause));
    if (
      this.settings.filters.has('caught') &&
      this.catches.includes(moment.probe) &&
      !this.shownCatches.has(momentKey(moment))
    ) {
      this.shownCatches.add(momentKey(moment));
      const examined = await this.failures.examineCaught(pause);
      return exception(examined.pause as Pause, examined.problem, 'caught');
    }
    const stoppers = await this.hits.stoppersAt(pause);
    if (stoppers.length > 0 && !(this.step && stepReason === 'entry')) return hit(pause, stoppers);
    if (this.wantsPause) return { pause, reason: 'pause' };
    return (await this.step?.endsAt(pause)) ? { pause, reason: stepReason } : undefined;
  }

  /** For globals that the very last instruction was the first to use. */
  private async traceLastGlobals(): Promise<void> {
    const { execution } = this.debuggee;
    const last = (await execution.trail(true)).findLast(({ offset }) => offset === 0);
    if (!last) return;
    await execution.rewind(last);
    await this.tracer.traceGlobals(this.inspect(new Pause(this.debuggee, last)));
  }

  private failed({ problem, pause }: Examined): Outcome {
    if (!pause || !this.settings.filters.has('uncaught')) return { failed: problem };
    return { ...exception(pause, problem, 'uncaught'), fatal: problem };
  }

  private async stopAtMessage(moment: Moment, text: string): Promise<Stopped> {
    await this.debuggee.execution.rewind(moment);
    return exception(new Pause(this.debuggee, moment), { code: 'xsl:message', message: text }, 'message');
  }

  private stopAt(moment: Moment, reason: Stop['reason']): Stopped {
    return { pause: new Pause(this.debuggee, moment), reason };
  }
}

function hit(pause: Pause, stoppers: Breakpoint[]): Stopped {
  const reason = stoppers.some(({ file }) => file !== undefined) ? 'breakpoint' : 'function breakpoint';
  return { pause, reason, breakpointIds: stoppers.map(({ id }) => id) };
}

function exception(
  pause: Pause,
  { code = 'error', message }: { code?: string; message: string },
  filter: ExceptionFilter,
): Stopped {
  return { pause, reason: 'exception', exception: { code, message, filter } };
}
