import { type Moment, momentKey, TRAIL_LENGTH } from '../../engine/engine';
import { Diverged } from '../../engine/execution';
import type { Bindings } from '../breakpoints/bindings';
import type { Breakpoint } from '../breakpoints/breakpoint';
import type { Hits } from '../breakpoints/hits';
import type { Debuggees } from '../inspection/debuggee';

export interface PastTarget {
  fits(moment: Moment): boolean;
  /** Set if every moment that fits is within this depth, as `isWithin` has it. */
  maxDepth?: number;
}

/** Moves to earlier moments. Each method leaves the execution at the moment that it gives. */
export class History {
  constructor(
    private readonly debuggees: Debuggees,
    private readonly breakpoints: Bindings,
    private readonly hits: Hits,
  ) {}

  /** Goes to the latest moment that fits, or else to the very first. The current one counts only with `inclusive`. */
  async backTo({ fits, maxDepth }: PastTarget, inclusive = false): Promise<{ moment: Moment; isFound: boolean }> {
    const { execution } = this.debuggees;
    const latest = await execution.trail();
    let found = latest.slice(0, inclusive ? undefined : -1).findLast(fits);
    for (let trail = latest; !found && trail.length === TRAIL_LENGTH; found = trail.findLast(fits)) {
      trail = await execution.trailAt(trail[0] as Moment, maxDepth);
    }
    const { programs } = this.debuggees.transformation;
    const first = latest.find(({ probe }) => programs.authorship.isStop(programs.probe(probe).place)) ?? latest[0];
    const moment = found ?? (latest.length < TRAIL_LENGTH ? (first as Moment) : await this.firstMoment());
    if (moment !== latest.at(-1)) await execution.rewind(moment);
    return { moment, isFound: found !== undefined };
  }

  /**
   * Goes to the latest breakpoint hit before `now`, or else to the start. It scans forward from the start, because a
   * condition can only be tested with the run at its hit. A hit at `now` counts only with `inclusive`.
   */
  async backToBreakpoint(now: Moment, inclusive: boolean): Promise<{ moment: Moment; stoppers: Breakpoint[] }> {
    const { execution } = this.debuggees;
    await execution.rewind(undefined);
    let latest: { moment: Moment; stoppers: Breakpoint[] } | undefined;
    for (;;) {
      const arrival = await execution.proceed(() => ({
        probes: this.breakpoints.probes,
        guarded: this.hits.guards.probes,
        at: now,
        everywhere: !latest,
      }));
      if (arrival.kind !== 'paused') throw new Diverged();
      const { moment } = arrival;
      const { programs } = this.debuggees.transformation;
      if (programs.authorship.isStop(programs.probe(moment.probe).place)) latest ??= { moment, stoppers: [] };
      const isNow = momentKey(moment) === momentKey(now);
      if (isNow && !inclusive) break;
      const pause = await this.debuggees.pauseAt(moment);
      const stoppers = await this.hits.stoppersAt(pause);
      pause.end();
      if (stoppers.length > 0) latest = { moment, stoppers };
      if (isNow) break;
    }
    latest ??= { moment: now, stoppers: [] };
    await execution.rewind(latest.moment);
    return latest;
  }

  private async firstMoment(): Promise<Moment> {
    const { execution } = this.debuggees;
    await execution.rewind(undefined);
    const arrival = await execution.proceed(() => ({ probes: [], everywhere: true }));
    if (arrival.kind !== 'paused') throw new Diverged();
    return arrival.moment;
  }
}
