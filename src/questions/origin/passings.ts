import type { Moment } from '../../engine/engine';
import { DETACHED_STRAND, MAIN_STRAND, strandOf } from '../../engine/runtime/depth';

/** The probes that the latest run of an execution has passed, in order. It is a sink for a side run. */
export class Passings {
  probes: number[] = [];
  depths: number[] = [];

  readonly started = (): void => {
    this.probes = [];
    this.depths = [];
  };

  readonly recorded = (events: Float64Array): void => {
    for (let at = 0; at < events.length; at += 3) {
      if ((events[at] as number) < 0) continue;
      this.probes.push(events[at] as number);
      this.depths.push(events[at + 1] as number);
    }
  };

  /** The moment at which a probe of the detached strand was last passed. */
  lastMomentOf(probe: number): Moment | undefined {
    const index = this.probes.lastIndexOf(probe);
    if (index < 0) return undefined;
    const moment = { probe, depth: this.depths[index] as number, tick: 0, offset: 0 };
    for (const strand of this.depths.slice(0, index + 1).map(strandOf)) {
      if (strand === MAIN_STRAND) Object.assign(moment, { tick: moment.tick + 1, offset: 0 });
      if (strand === DETACHED_STRAND) moment.offset++;
    }
    return moment;
  }
}

export type Passed = Pick<Passings, 'probes' | 'depths'>;
