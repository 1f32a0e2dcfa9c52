import type { Moment } from '../../engine/engine';
import type { ExecutionSink } from '../../engine/execution';
import { framesOf, MAIN_STRAND, strandOf } from '../../engine/runtime/depth';
import type { Probe } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import type { FoundProbe, Programs } from '../../program/programs';

export const placeKey = ({ file, line, column }: Place): string => `${line}:${column} ${file}`;

/** The probes that the latest run of an execution has passed, in order. A *passing* is an index into this log. */
export class Passings {
  probes: number[] = [];
  depths: number[] = [];
  private clock?: { ticks: Int32Array; offsets: Int32Array };

  constructor(readonly programs: Programs) {}

  /** The part of an execution's sink that fills this log. */
  readonly sink: ExecutionSink = {
    started: () => {
      this.probes = [];
      this.depths = [];
    },
    recorded: (events) => {
      this.clock = undefined;
      for (let at = 0; at < events.length; at += 3) {
        if ((events[at] as number) < 0) continue;
        this.probes.push(events[at] as number);
        this.depths.push(events[at + 1] as number);
      }
    },
  };

  /** The log as it is now, whatever the run goes on to do. */
  snapshot(): Passings {
    return Object.assign(new Passings(this.programs), { probes: this.probes.slice(), depths: this.depths.slice() });
  }

  probeAt(passing: number): FoundProbe {
    return this.programs.probe(this.probes[passing] as number);
  }

  momentAt(passing: number): Moment {
    const { ticks, offsets } = this.counted();
    const [probe, depth, tick, offset] = [this.probes, this.depths, ticks, offsets].map((all) => all[passing]);
    return { probe, depth, tick, offset } as Moment;
  }

  /** It is -1 for a moment that this run does not have. */
  passingOf({ probe, depth, tick, offset }: Moment): number {
    const { ticks, offsets } = this.counted();
    return this.probes.findIndex(
      (each, at) => each === probe && ticks[at] === tick && offsets[at] === offset && this.depths[at] === depth,
    );
  }

  passingsOf(probes: readonly number[]): number[] {
    const wanted = new Set(probes);
    const found: number[] = [];
    this.probes.forEach((probe, at) => void (wanted.has(probe) && found.push(at)));
    return found;
  }

  /** The passings of the instruction at a place, in any program; with `frames`, only those that have so many. */
  passingsAt(place: Place, frames?: number): number[] {
    const key = placeKey(place);
    const isThere = (probe: Probe): boolean =>
      probe.place.line === place.line && probe.kind !== 'site' && placeKey(probe.place) === key;
    const probes = this.programs.select((table) => table.probes.flatMap((probe, id) => (isThere(probe) ? id : [])));
    const all = this.passingsOf(probes);
    return frames === undefined ? all : all.filter((at) => framesOf(this.depths[at] as number) === frames);
  }

  /** Counts moments as a host's gate does. */
  private counted(): { ticks: Int32Array; offsets: Int32Array } {
    if (this.clock) return this.clock;
    const [ticks, offsets] = [new Int32Array(this.depths.length), new Int32Array(this.depths.length)];
    const latest = new Map<number, number>();
    let tick = 0;
    this.depths.forEach((depth, at) => {
      const strand = strandOf(depth);
      if (strand === MAIN_STRAND) tick++;
      else {
        const before = latest.get(strand) ?? -1;
        offsets[at] = ticks[before] === tick ? (offsets[before] as number) + 1 : 1;
        latest.set(strand, at);
      }
      ticks[at] = tick;
    });
    this.clock = { ticks, offsets };
    return this.clock;
  }
}

/** How many of some rising numbers are at most `limit`. */
export function countUpTo(numbers: number[], limit: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((numbers[middle] as number) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
