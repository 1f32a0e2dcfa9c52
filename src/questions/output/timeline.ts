import type { Transformation } from '../../transformation/transformation';
import { Clock } from '../origin/clock';
import { Origins } from '../origin/origins';
import type { Piece } from '../origin/tokens';
import type { Trace } from '../origin/trace';
import { Untraceable } from '../origin/untraceable';
import type { Write } from '../origin/write-log';
import { countUpTo } from '../whole-run/passings';
import type { Result } from '../whole-run/results';

/** A result as far as it is written. */
export interface Written extends Result {
  isFinished: boolean;
}

/** When each stretch of one result was written, by the numbers of a side run's events. */
interface Growth {
  start: number;
  end: number;
  /** Once the run is past `events[n]`, the text up to `offsets[n]` is written. The offsets are the side run's. */
  events: number[];
  offsets: number[];
}

const timelines = new WeakMap<Transformation, Promise<Timeline>>();

/** How the results of a transformation grow. It is made once, so that each stop only has to look up its moment. */
export class Timeline {
  private constructor(
    private readonly origins: Origins,
    private readonly clock: Clock,
    private readonly growths: Growth[],
  ) {}

  static of(transformation: Transformation, signal: AbortSignal): Promise<Timeline> {
    const timeline = timelines.get(transformation) ?? Timeline.make(transformation, signal);
    timelines.set(transformation, timeline);
    timeline.catch((error: unknown) => error instanceof Untraceable || timelines.delete(transformation));
    return timeline;
  }

  private static async make(transformation: Transformation, signal: AbortSignal): Promise<Timeline> {
    const origins = await Origins.of(transformation, signal);
    return origins.trace(signal, async (_, trace) => {
      const { principal, documents } = trace.log;
      const never = Number.POSITIVE_INFINITY;
      const growths = [{ start: -1, end: never, ...(await growthOf(0, principal, origins, trace)) }];
      for (const [index, { start, end = never, writes }] of documents.entries()) {
        growths.push({ start: start.event, end, ...(await growthOf(index + 1, writes, origins, trace)) });
      }
      return new Timeline(origins, new Clock(origins.run, trace), growths);
    });
  }

  /** Whether the texts are sketches, as the run fails and the engine serializes nothing. */
  get isSketch(): boolean {
    return this.origins.failure !== undefined;
  }

  /** The results that have begun by a tick of the run, or by its end, in the order of their starts. */
  at(tick: number | 'end'): Written[] {
    const events = tick === 'end' ? Number.MAX_SAFE_INTEGER : this.clock.eventsAt(tick);
    if (events === undefined)
      throw new Untraceable('the engine takes another way to this stop when its writing is watched');
    return [...this.growths.entries()]
      .filter(([, { start }]) => start < events)
      .sort(([, a], [, b]) => a.start - b.start)
      .map(([index, growth]) => {
        const { uri, text } = this.origins.results[index] as Result;
        const isFinished = growth.end < events;
        const offset = growth.offsets[countUpTo(growth.events, events - 1) - 1] ?? 0;
        return { uri, isFinished, text: isFinished ? text : text.slice(0, this.origins.realOffset(index, offset)) };
      });
  }
}

async function growthOf(
  index: number,
  writes: Write[],
  origins: Origins,
  trace: Trace,
): Promise<Pick<Growth, 'events' | 'offsets'>> {
  const spans = await origins.spansOf(index, trace);
  const ends = new Map<Piece, number>();
  for (const token of await trace.nestedTokensOf(writes))
    if (token.kind === 'end') ends.set(token.of.maker, token.event);
  let latest = -1;
  // A serializer may put attributes in another order, and what is shown has to be one stretch from the start.
  const events = spans.map(({ spot: { piece }, isEnd }) => {
    latest = Math.max(latest, (isEnd ? ends.get(piece) : undefined) ?? piece.write.event);
    return latest;
  });
  return { events, offsets: spans.map(({ end }) => end) };
}
