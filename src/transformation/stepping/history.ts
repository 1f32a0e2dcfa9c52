import type { Moment } from '../../engine/engine';
import type { Breakpoint, Breakpoints } from '../../session/breakpoints';
import { type Hits, momentKey } from '../breakpoints/hits';
import { type Debuggee, Pause } from '../inspection/pause';
import { Diverged } from '../replay/execution';

/** Moves to earlier moments. Each method leaves the execution at the moment that it gives. */
export class History {
  constructor(
    private readonly debuggee: Debuggee,
    private readonly breakpoints: Breakpoints,
    private readonly hits: Hits,
  ) {}

  /** The latest moment that fits, before the current one unless `inclusive`; or else the very first. */
  async backTo(fits: (moment: Moment) => boolean, inclusive = false): Promise<{ moment: Moment; isFound: boolean }> {
    const { execution } = this.debuggee;
    for (let skipsCurrent = !inclusive; ; skipsCurrent = true) {
      const trail = await execution.trail();
      const found = trail.slice(0, skipsCurrent ? -1 : undefined).findLast(fits);
      const moment = found ?? (trail[0] as Moment);
      if (moment !== trail.at(-1)) await execution.rewind(moment);
      if (found || trail.length === 1) return { moment, isFound: found !== undefined };
    }
  }

  /** The latest breakpoint hit before `now`, or else the start. Conditions need the run there, so it scans forward. */
  async backToBreakpoint(now: Moment): Promise<{ moment: Moment; stoppers: Breakpoint[] }> {
    const { execution } = this.debuggee;
    await execution.rewind(undefined);
    let latest: { moment: Moment; stoppers: Breakpoint[] } | undefined;
    for (;;) {
      const halt = await execution.proceed(() => ({
        probes: this.breakpoints.probes,
        guarded: this.hits.guards.probes,
        at: now,
        everywhere: !latest,
      }));
      if (halt.kind !== 'paused') throw new Diverged();
      const { moment } = halt;
      latest ??= { moment, stoppers: [] };
      if (momentKey(moment) === momentKey(now)) break;
      const pause = new Pause(this.debuggee, moment);
      const stoppers = await this.hits.stoppersAt(pause);
      pause.end();
      if (stoppers.length > 0) latest = { moment, stoppers };
    }
    await execution.rewind(latest.moment);
    return latest;
  }
}
