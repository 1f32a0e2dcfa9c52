import { framesOf } from '../../engine/runtime/depth';
import type { Place } from '../../problem';
import { unlessProblem } from '../../problem';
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
  /** The instruction's name, by which it is told from its neighbours once its line has been edited. */
  element: string;
  /** Without this, any depth will do. */
  frames?: number;
  signature: Signature;
  /** How many passings of the place, with as many frames, came before it in its own run. */
  ordinal: number;
}

/** What tells the passings of one instruction apart. */
export interface Signature {
  /** Without these, any callers will do. */
  callers?: Place[];
  item?: string;
  /** Where the item stands in the user's files. Unlike its path, that still names it after an edit of the document. */
  itemPlace?: Place;
}

/** The bearing of a frame's instruction, which is the latest there up to the passing `now`. */
export async function bearingOf(
  frame: StackFrame,
  passings: Passings,
  now: number,
  placesItem = false,
): Promise<Bearing> {
  const { place, element } = frame.probe;
  const frames = framesOf(frame.depth);
  const ordinal = Math.max(countUpTo(passings.passingsAt(place, frames), now) - 1, 0);
  return { place, element, frames, ordinal, signature: await signatureOf(frame, placesItem) };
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
    if (await hasSignature((await pauseAt(passing)).topFrame, signature)) return passing;
  }
  return undefined;
}

export async function signatureOf(top: StackFrame, placesItem = false): Promise<Signature> {
  const signature: Signature & { callers: Place[] } = { callers: [] };
  const { pause } = top;
  for (
    let frame: StackFrame | undefined = top;
    frame && signature.callers.length < CALLERS_COMPARED;
    frame = await frame.caller()
  ) {
    const { place } = frame.probe;
    if (frame !== top && !top.authorship.isMachinery(place)) signature.callers.push(top.authorship.outward(place));
    // A function has no focus, so that of its caller stands in.
    if (signature.item !== undefined) continue;
    signature.item = await contextItemOf(frame);
    const node = placesItem && signature.item?.startsWith('/') && (await focusOf(frame))?.item;
    if (node)
      signature.itemPlace = await pause.debuggee.transformation.nodePlaces
        .placeOf(node, frame.pause)
        .catch(unlessProblem);
  }
  return signature;
}

export async function hasSignature(frame: StackFrame, { callers, item, itemPlace }: Signature): Promise<boolean> {
  const own = await signatureOf(frame, itemPlace !== undefined);
  const lines = (...places: (Place | undefined)[]): string => places.map((at) => `${at?.line} ${at?.file}`).join('\n');
  if (callers && lines(...callers) !== lines(...(own.callers ?? []))) return false;
  if (!itemPlace) return own.item === item;
  // An attribute or a text has the place of its element. The place of an element says more than its position does.
  const lastStep = (path = ''): string => path.replace(/^.*\/|(?<!\))\[\d+\]$/g, '').replace(/\[1\]$/, '');
  const isThere = lines(own.itemPlace) === lines(itemPlace) && lastStep(own.item) === lastStep(item);
  return isThere && (own.itemPlace?.column === itemPlace.column || own.item === item);
}

/** A node by its path, and any other item by its value. */
export async function contextItemOf(frame: StackFrame): Promise<string | undefined> {
  const item = (await focusOf(frame))?.item;
  return item && ((await pathOf(item, frame)) || innerSummary(await frame.pause.describe(item, 60)));
}
