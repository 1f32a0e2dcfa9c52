import type { Moment } from '../../engine/engine';
import type { Bindings } from '../breakpoints/bindings';
import type { Breakpoint } from '../breakpoints/breakpoint';
import { type Hits, momentKey } from '../breakpoints/hits';
import type { Debuggees } from '../inspection/debuggee';
import { Diverged } from '../replay/execution';

/** Moves to earlier moments. Each method leaves the execution at the moment that it gives. */
export class History {
  constructor(
    private readonly debuggees: Debuggees,
    private readonly breakpoints: Bindings,
    private readonly hits: Hits,
  ) {}

  /** Goes to the latest moment that fits, or else to the very first. The current one counts only with `inclusive`. */
  async backTo(fits: (moment: Moment) => boolean, inclusive = false): Promise<{ moment: Moment; isFound: boolean }> {
    const { execution } = this.debuggees;
    for (let skipsCurrent = !inclusive; ; skipsCurrent = true) {
      const trail = await execution.trail();
      const found = trail.slice(0, skipsCurrent ? -1 : undefined).findLast(fits);
      const moment = found ?? (trail[0] as Moment);
      if (moment !== trail.at(-1)) await execution.rewind(moment);
      if (found || trail.length === 1) return { moment, isFound: found !== undefined };
    }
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
      latest ??= { moment, stoppers: [] };
      const isNow = momentKey(moment) === momentKey(now);
      if (isNow && !inclusive) break;
      const pause = await this.debuggees.pauseAt(moment);
      const stoppers = await this.hits.stoppersAt(pause);
      pause.end();
      if (stoppers.length > 0) latest = { moment, stoppers };
      if (isNow) break;
    }
    await execution.rewind(latest.moment);
    return latest;
  }
}
