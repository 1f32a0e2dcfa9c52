import type { Failure, Moment } from '../../engine/engine';
import { MAIN_STRAND } from '../../engine/runtime/depth';
import { Problem } from '../../problem';
import type { Debuggees } from '../inspection/debuggee';
import type { Bound, StackFrame } from '../inspection/frame';
import type { Pause } from '../inspection/pause';
import { FRAMES_SEARCHED, FRAMES_TRIED, failsAlike, type ReportedLine, suspectsIn } from './failed-instruction';

/** How many earlier moments are tried as the use of a lazy value. It is few, as each takes a further run. */
const USES_TRIED = 3;

/**
 * Finds where an error arose if the top frame has only used a lazy value: at a variable, a parameter or an argument, or
 * in a function whose result it was reading. `trail` ends at the pause.
 */
export async function findErrorOrigin(
  pause: Pause,
  reported: ReportedLine,
  trail: Moment[],
  debuggees: Debuggees,
): Promise<StackFrame | undefined> {
  const frames = await pause.frames(0, FRAMES_SEARCHED);
  const isPlaced = reported.isOn(pause.topFrame.probe);
  const values = frames.flatMap((frame, index) =>
    [...frame.locals().values(), ...(index > 0 ? frame.tunnelOfCall() : [])].reverse().flatMap((bound) => {
      const origin = sourcesOf(bound, frames[index + 1]).find(({ probe }) => reported.isOn(probe));
      const { value } = bound.binding;
      return origin && value.kind === 'slot' ? { origin, valueRef: bound.slot(value.slot) } : [];
    }),
  );
  // The oldest value comes first, as the later ones may fail only by using it.
  for (const { origin, valueRef } of values.slice(0, FRAMES_TRIED).reverse()) {
    try {
      await origin.pause.describe(valueRef, 0);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      // A value that cannot be computed again, as it calls an extension function, is blamed by its line alone.
      if (error.code ? error.code === reported.failure.code : !isPlaced)
        return origin.at(origin.probeId, reported.tagOf(origin.probe));
    }
  }
  if (isPlaced || pause.strand !== MAIN_STRAND) return undefined;
  const { programs } = debuggees.transformation;
  const { depth, probeId } = pause.topFrame;
  const start = trail.findLastIndex((each) => each.depth === depth && programs.probe(each.probe).id === probeId);
  const inFunctions = trail.filter(({ probe }) => programs.probe(probe).in.kind === 'function');
  // If the engine's line is in no function, the last one that the top frame's instruction has called is tried.
  const moment =
    inFunctions.findLast(({ probe }) => reported.isOn(programs.probe(probe))) ??
    inFunctions.findLast((each) => each.depth > depth && each.tick > (trail[start]?.tick ?? 0));
  const returned = moment && (await debuggees.earlierPause(moment)).topFrame;
  return returned && (await failsAlike(returned, reported.failure)) ? returned : undefined;
}

/** The instructions that can have given a value: its declaration, and for a parameter also the call. */
function sourcesOf({ binding: { place }, frame }: Bound, caller: StackFrame | undefined): StackFrame[] {
  const isDeclaration = ({ file, line, column }: typeof place): boolean =>
    line === place.line && column === place.column && file === place.file;
  const { probes } = frame.pause.table;
  const first = frame.declaration.entry ?? 0;
  const id = probes
    .slice(first, frame.probeId + 1)
    .findIndex((probe) => [probe.place, ...probe.parts].some(isDeclaration));
  const declared = frame.at(id < 0 ? frame.probeId : first + id);
  return declared.probe.kind === 'entry' && caller ? [caller, declared] : [declared];
}

/**
 * Finds the instruction that forced the code in which an error arose, if that ran later than its place on the stack
 * says: a global, the content of a variable, or a call in a variable or an argument. The instruction is at the moment
 * before that code began, and fails in the same way when it is evaluated again.
 */
export async function findForcingUse(
  pause: Pause,
  failure: Failure,
  trail: Moment[],
  debuggees: Debuggees,
): Promise<Pause['forcedBy']> {
  const frames = await pause.frames(0, FRAMES_SEARCHED);
  // There is one further run, which may already stand at the error's origin, or go to the user of an attribute set.
  const isTaken = pause.errorOrigin && pause.errorOrigin.pause.execution !== pause.execution;
  if (isTaken || frames.some(({ declaration }) => declaration.kind === 'attribute-set')) return undefined;
  const stack = frames.flatMap(suspectsIn);
  const uses = stack
    .slice(1, 4 * FRAMES_TRIED)
    .flatMap((owner, index) =>
      momentsBefore(stack[index] as StackFrame, owner, trail).map((moment) => ({ moment, last: owner })),
    );
  const inMain = pause.strand === MAIN_STRAND ? undefined : trail.findLast(({ offset }) => offset === 0);
  const tried = [
    ...uses.slice(0, USES_TRIED),
    ...(inMain ? [{ moment: inMain, last: stack.at(-1) as StackFrame }] : []),
  ];
  for (const { moment, last } of tried) {
    const user = await debuggees.earlierPause(moment);
    for (const suspect of (await user.frames(0, FRAMES_TRIED)).flatMap(suspectsIn)) {
      if (suspect.depth === last.depth && suspect.probe === last.probe) break;
      if (!(await failsAlike(suspect, failure))) continue;
      suspect.pause.topFrame = suspect;
      return { user: suspect.pause, frames: last.distance - pause.topFrame.distance + 1 };
    }
  }
  return undefined;
}

/** The moments at which the run may have forced `inner`, if that is lazy code of `owner` that did not follow it at once. */
function momentsBefore(inner: StackFrame, owner: StackFrame, trail: Moment[]): Moment[] {
  const { programs } = owner.pause.debuggee.transformation;
  const isCall = inner.depth > owner.depth;
  if (isCall ? inner.declaration.kind !== 'function' : owner.probe.element !== 'xsl:variable' && !owner.probe.call)
    return [];
  const { table, firstProbe } = inner.pause.debuggee.program;
  const first = isCall ? inner.probeId : table.probes.findIndex(({ parent }) => parent === owner.probeId);
  const start = trail.findLastIndex(({ probe, depth }) => depth === inner.depth && probe === firstProbe + first);
  const before = trail.slice(0, Math.max(start, 0));
  // The very last moment can be in another function that the same lazy code has called before.
  const isOutside = ({ probe, depth }: Moment): boolean =>
    depth <= owner.depth || programs.probe(probe).in.kind !== 'function';
  const isOwner = ({ probe, depth }: Moment): boolean => depth === owner.depth && probe === firstProbe + owner.probeId;
  return [...new Set([before.at(-1), before.findLast(isOutside)])].flatMap((each) =>
    each && !isOwner(each) ? each : [],
  );
}
