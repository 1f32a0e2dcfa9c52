import { MAX_FRAMES, type Moment } from '../../engine/engine';
import { framesOf } from '../../engine/runtime/depth';
import { Problem } from '../../problem';
import type { Log } from '../../program/log';
import type { Programs } from '../../program/programs';
import { declarationName } from '../inspection/frame';

export const FRAMES_EXAMINED = 200;

/** Beyond this many frames, a recursion with no way out is ended. Plain SaxonJS has run out of stack by then. */
export const EXIT_CHECK_FRAMES = 4000;

/** Beyond this many frames the user is warned, as SaxonJS takes several seconds more to reach the limit. */
export const SUSPECT_FRAMES = 15_000;

/** The error for a stack that is too deep, with the frames that repeat. */
export function endlessRecursion(trail: Moment[], programs: Programs, log: Log, why?: string): Problem {
  const start = `Too many nested calls (${framesOf((trail.at(-1) as Moment).depth)}): the recursion seems endless.`;
  return withRepeatingFrames(why ? `${start} ${why}` : start, trail, programs, log);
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
  const cycle = cycleIn(calls);
  const round = cycle ? calls.slice(cycle.start, cycle.start + cycle.period) : [...new Set(calls)];
  const repeating = round.map((id) => programs.probe(id));
  const lines = repeating.map((probe) => `\n  ${declarationName(probe.in)} at ${log.where(probe.place)}`);
  const message = `${start} These frames repeat:`;
  return new Problem(message + lines.join(''), { place: (repeating[0] ?? programs.probe(top.probe)).place });
}

/**
 * Finds the calls that come again every `period` frames. `calls` has the innermost first, and those before `start` are
 * other work that a round does on its way.
 */
export function cycleIn(calls: number[]): { start: number; period: number } | undefined {
  for (let start = 0; 2 * start < calls.length; start++) {
    const rest = calls.slice(start);
    for (let period = 1; 2 * period <= rest.length; period++) {
      if (rest.every((probe, at) => probe === rest[at % period])) return { start, period };
    }
  }
  return undefined;
}
