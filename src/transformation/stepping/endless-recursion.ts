import { MAX_FRAMES, type Moment } from '../../engine/engine';
import { framesOf } from '../../engine/runtime/depth';
import { Problem } from '../../problem';
import type { Log } from '../../program/log';
import type { Programs } from '../../program/programs';
import { declarationName } from '../inspection/frame';

const FRAMES_EXAMINED = 60;

/** Beyond this many frames the user is warned, as SaxonJS takes several seconds more to reach the limit. */
export const SUSPECT_FRAMES = 15_000;

/** The error for a stack that is too deep, with the frames that repeat. */
export function endlessRecursion(trail: Moment[], programs: Programs, log: Log): Problem {
  const frames = framesOf((trail.at(-1) as Moment).depth);
  return withRepeatingFrames(`Too many nested calls (${frames}): the recursion seems endless.`, trail, programs, log);
}

export function warnOfDeepRecursion(trail: Moment[], programs: Programs, log: Log): void {
  const start = `There are over ${SUSPECT_FRAMES} nested calls. The run goes on, and ends if there are ${MAX_FRAMES}.`;
  const { message, place } = withRepeatingFrames(start, trail, programs, log);
  log.warn(message, place);
}

function withRepeatingFrames(start: string, trail: Moment[], programs: Programs, log: Log): Problem {
  const top = trail.at(-1) as Moment;
  // Find the calling probes: each caller stands at the last probe that was passed at its depth.
  const calls: number[] = [];
  for (const { probe, depth } of trail.toReversed()) {
    if (depth === top.depth - calls.length - 1 && calls.length < FRAMES_EXAMINED) calls.push(probe);
  }
  const period = calls.findIndex((_, shift) => shift > 0 && calls.every((probe, at) => probe === calls[at % shift]));
  const repeating = (period > 0 ? calls.slice(0, period) : [...new Set(calls)]).map((id) => programs.probe(id));
  const lines = repeating.map((probe) => `\n  ${declarationName(probe.in)} at ${log.where(probe.place)}`);
  const message = `${start} These frames repeat:`;
  return new Problem(message + lines.join(''), { place: (repeating[0] ?? programs.probe(top.probe)).place });
}
