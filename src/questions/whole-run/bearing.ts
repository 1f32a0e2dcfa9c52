import { framesOf } from '../../engine/runtime/depth';
import type { Place } from '../../problem';
import { focusOf } from '../../transformation/inspection/focus';
import { innerSummary } from '../../transformation/inspection/format';
import type { StackFrame } from '../../transformation/inspection/frame';
import { pathOf } from '../../transformation/inspection/scopes';
import { countUpTo, type Passings } from './passings';
import type { PauseAt, WholeRun } from './whole-run';

const CALLERS_COMPARED = 8;

/** Names a passing of an instruction so that it can be found in a run of another program, which counts moments otherwise. */
export interface Bearing {
  place: Place;
  frames: number;
  /** Where its callers stand, and its context item. */
  signature: string;
  /** How many passings of the place, with as many frames, came before it in its own run. */
  ordinal: number;
}

/** The bearing of a frame's instruction, which is the latest there up to the passing `now`. */
export async function bearingOf(frame: StackFrame, passings: Passings, now: number): Promise<Bearing> {
  const { place } = frame.probe;
  const frames = framesOf(frame.depth);
  const ordinal = Math.max(countUpTo(passings.passingsAt(place, frames), now) - 1, 0);
  return { place, frames, ordinal, signature: await signatureOf(frame) };
}

/** The passing that has this bearing. It is looked for nearest to its own ordinal first. */
export async function findBearing(
  { place, frames, ordinal, signature }: Bearing,
  { passings }: WholeRun,
  pauseAt: PauseAt,
): Promise<number | undefined> {
  const all = passings.passingsAt(place, frames);
  // Going back costs a new run, so the earlier ones are tried in their own order, after the one just before.
  const earlier = all.slice(0, ordinal);
  for (const passing of [
    ...all.slice(ordinal, ordinal + 1),
    ...earlier.splice(-1),
    ...all.slice(ordinal + 1),
    ...earlier,
  ]) {
    if ((await signatureOf((await pauseAt(passing)).topFrame)) === signature) return passing;
  }
  return undefined;
}

export async function signatureOf(top: StackFrame): Promise<string> {
  const parts: string[] = [];
  let item: string | undefined;
  for (
    let frame: StackFrame | undefined = top;
    frame && parts.length < CALLERS_COMPARED;
    frame = await frame.caller()
  ) {
    if (frame !== top) parts.push(`${frame.probe.place.line} ${frame.probe.place.file}`);
    // A function has no focus, so that of its caller stands in.
    item ??= await contextItemOf(frame);
  }
  return [...parts, item].join('\n');
}

/** A node by its path, and any other item by its value. */
export async function contextItemOf(frame: StackFrame): Promise<string | undefined> {
  const item = (await focusOf(frame))?.item;
  return item && ((await pathOf(item, frame)) || innerSummary(await frame.pause.describe(item, 60)));
}
