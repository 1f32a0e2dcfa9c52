import type { Moment } from '../../engine/engine';
import type { Place } from '../../problem';
import type { StackFrame } from '../../transformation/inspection/frame';
import type { Origins } from '../origin/origins';
import { eventsBefore } from '../origin/real-moments';
import { sketch } from '../origin/sketch';
import type { Trace } from '../origin/trace';
import type { Write } from '../origin/write-log';
import { valueNameOf } from '../origin/write-log';
import { hasSignature, signatureOf } from '../whole-run/bearing';
import { placeKey } from '../whole-run/passings';

/** A value that is being built at a stop, as plain markup. */
export interface ValueSoFar {
  /** Such as `the variable $page`. */
  name: string;
  place: Place;
  text: string;
}

/**
 * The values that are being built at a moment and have content by then, the outermost first. `builder` is the innermost frame
 * that builds one. There are none where the side run cannot be lined up with the moment for certain.
 */
export async function valuesSoFar(
  moment: Moment,
  builder: StackFrame | undefined,
  origins: Origins,
  signal: AbortSignal,
): Promise<ValueSoFar[]> {
  const { run } = origins;
  const passing = run.passings.passingOf(moment);
  return origins.trace(signal, async (_, trace) => {
    const now = passing < 0 ? undefined : eventsBefore(passing, trace, run);
    if (now === undefined) return [];
    const { holders, unfinished } = trace.log;
    const open = [
      ...unfinished,
      ...holders.flatMap(({ tap, start, event, inner = [] }) =>
        start && event >= now && (tap.role === 'value' || tap.role === 'pass') ? { start, writes: inner } : [],
      ),
    ]
      .filter(({ start }) => start.event < now)
      .sort((a, b) => a.start.event - b.start.event);
    const innermost = open.findLast(({ start }) => valueNameOf(start) === builder?.probe.builds);
    if (builder && innermost && !(await isBuiltBy(builder, innermost.start, trace))) return [];

    const values: ValueSoFar[] = [];
    for (const { start, writes } of open) {
      const text = sketch(await trace.nestedTokensOf(writes.filter(({ event }) => event < now)), false);
      if (text.trim() !== '') values.push({ name: valueNameOf(start), place: start.tap.place, text });
    }
    return values;
  });
}

/** A lazy engine can build two values of one variable in either order, so their frames are compared. */
async function isBuiltBy(builder: StackFrame, start: Write, trace: Trace): Promise<boolean> {
  const own = await trace.frameAt(start);
  if (!own) return true;
  const key = placeKey(own.probe.place);
  const id = builder.pause.table.probes.findIndex(({ place, kind }) => kind !== 'site' && placeKey(place) === key);
  return id < 0 || hasSignature(builder.at(id), await signatureOf(own));
}
