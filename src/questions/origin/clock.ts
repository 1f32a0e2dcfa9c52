import { MAIN_STRAND, STRAND_SPAN, strandOf } from '../../engine/runtime/depth';
import type { Programs } from '../../program/programs';
import { countUpTo, placeKey } from '../whole-run/passings';
import type { WholeRun } from '../whole-run/whole-run';
import { NOTING } from './side-program';
import type { Trace } from './trace';

/** The probes that a run has passed in its main strand, each as a number for its place and depth. */
interface Ticks {
  keys: number[];
  /** The indexes of those that are anchors. */
  anchors: number[];
  /** For each anchor, a sum over it and those before, which does not depend on their order. */
  sums: number[];
}

/**
 * Tells how many events the side run has noted by a moment of the real run. The two may compute values at other times,
 * but write in one order. So they are lined up by their *anchors*: the instructions that ever write to a result.
 */
export class Clock {
  private readonly real: Ticks;
  private readonly side: Ticks;
  /** For each tick of the side run, the number of events before it. */
  private readonly events: number[] = [];

  constructor({ transformation, passings: passed }: WholeRun, trace: Trace) {
    const places = new Map<string, number>();
    const keyOf = (programs: Programs, number: number, depth: number): number => {
      const own = programs.probe(number).place;
      const place = placeKey((programs !== transformation.programs && trace.side.realPlaces.get(placeKey(own))) || own);
      if (!places.has(place)) places.set(place, places.size);
      return (places.get(place) as number) * STRAND_SPAN + depth;
    };
    const realKeys = passed.probes.flatMap((number, at) => {
      const depth = passed.depths[at] as number;
      return strandOf(depth) === MAIN_STRAND ? keyOf(transformation.programs, number, depth) : [];
    });

    const { programs } = trace.side.transformation;
    const realPlaceCount = places.size;
    const sideKeys: number[] = [];
    const anchors = new Set<number>();
    let events = 0;
    for (const [at, number] of trace.passed.probes.entries()) {
      const depth = trace.passed.depths[at] as number;
      const probe = programs.probe(number);
      if (probe.element === NOTING && probe.kind === 'site') events++;
      if (probe.kind === 'site' || strandOf(depth) !== MAIN_STRAND) continue;
      const key = keyOf(programs, number, depth);
      sideKeys.push(key);
      this.events.push(events);
      const canWrite = probe.program === programs.main && probe.kind !== 'expression' && !probe.builds;
      const isWriting = events === 0 || trace.log.isWriting[events - 1];
      // Only the side program has probes for literal text.
      if (canWrite && isWriting && key < realPlaceCount * STRAND_SPAN) anchors.add(key);
    }
    this.real = ticksOf(realKeys, anchors);
    this.side = ticksOf(sideKeys, anchors);
  }

  /** Whether both runs have come equally far, which matters where they fail. */
  get agreesToTheEnd(): boolean {
    return this.real.sums.at(-1) === this.side.sums.at(-1);
  }

  /** Undefined where the two runs do not agree. */
  eventsAt(tick: number): number | undefined {
    const { real, side } = this;
    const anchor = countUpTo(real.anchors, tick - 1) - 1;
    if (real.sums[anchor] !== side.sums[anchor]) return undefined;
    const [realStart = -1, sideStart = -1] = [real.anchors[anchor], side.anchors[anchor]];
    const key = real.keys[tick - 1];
    let left = real.keys.slice(realStart + 1, tick).filter((each) => each === key).length;
    const end = side.anchors[anchor + 1] ?? side.keys.length;
    for (let at = sideStart + 1; left > 0 && at < end; at++) {
      if (side.keys[at] === key && --left === 0) return this.events[at];
    }
    return this.events[sideStart] ?? 0;
  }
}

function ticksOf(keys: number[], anchorKeys: Set<number>): Ticks {
  const anchors = keys.flatMap((key, at) => (anchorKeys.has(key) ? at : []));
  let sum = 0;
  const sums = anchors.map((at) => {
    const key = keys[at] as number;
    const mixed = Math.imul(Math.floor(key / STRAND_SPAN) + 1, 0x9e3779b1) ^ (key % STRAND_SPAN);
    sum = (sum + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
    return sum;
  });
  return { keys, anchors, sums };
}
