import { strandOf } from '../../engine/runtime/depth';
import type { Place } from '../../problem';
import { Problem } from '../../problem';
import type { Pause } from '../../transformation/inspection/pause';
import type { Bearing } from './bearing';
import { bearingOf, findBearing } from './bearing';
import { type Passings, placeKey } from './passings';
import type { WholeRun } from './whole-run';

/** The longest chain of enclosing instructions and callers that is tried for where a changed run turns off. */
const MOST_WAYPOINTS = 200;

/** A changed run does not come back to the `stop`. It goes on `from` the last instruction on the way there. */
export interface Detour {
  stop: Place;
  from?: Place;
  element?: string;
  to?: Place;
  error?: string;
}

/** The stop, and then the instructions that have led to it: those around it, its caller, and so on outwards. */
export async function waypointsTo(
  pause: Pause,
  passings: Passings,
  now: number,
  placesItems = false,
): Promise<Bearing[]> {
  const waypoints: Bearing[] = [];
  for (const frame of await pause.frames(0, MOST_WAYPOINTS)) {
    const { probes } = frame.pause.table;
    for (let id: number | undefined = frame.probeId; id !== undefined; id = probes[id]?.parent) {
      if (waypoints.length === MOST_WAYPOINTS) return waypoints;
      const isOwn = frame.isExpression ? id === frame.probeId : probes[id]?.kind !== 'site';
      if (isOwn) waypoints.push(await bearingOf(frame.at(id), passings, now, placesItems));
    }
  }
  return waypoints;
}

/** The stop in a changed run. If that has none, the first instruction after the last one on the way there. */
export async function wayBack(
  waypoints: Bearing[],
  run: WholeRun,
  signal: AbortSignal,
): Promise<{ passing: number; detour?: Detour }> {
  const { passings } = run;
  const last = passings.probes.length - 1;
  const error = run.problem?.describe();
  if (last < 0)
    throw new Problem(`The changed run ${error ? `fails at its start: ${error}` : 'passes no instruction'}`);
  const stop = waypoints[0]?.place ?? passings.probeAt(0).place;
  return run.survey(signal, async (pauseAt) => {
    for (const waypoint of waypoints) {
      const passing = await findBearing(waypoint, run, pauseAt);
      if (passing === undefined) continue;
      if (waypoint === waypoints[0]) return { passing };
      const from = { stop, from: waypoint.place, element: passings.probeAt(passing).element };
      const next = turningAfter(passing, waypoints[waypoints.indexOf(waypoint) - 1] as Bearing, passings);
      if (next !== undefined) return { passing: next, detour: { ...from, to: passings.probeAt(next).place } };
      return {
        passing: error ? last : passing,
        detour: error ? { stop, to: passings.probeAt(last).place, error } : from,
      };
    }
    const passing = error ? last : 0;
    return { passing, detour: { stop, to: passings.probeAt(passing).place, error } };
  });
}

/** The first passing after `from` that does not lead up to the `missed` one, as the instructions before it in a body do. */
function turningAfter(from: number, missed: Bearing, passings: Passings): number | undefined {
  const { program, id } = passings.probeAt(from);
  const { probes } = program.table;
  const target = probes.findIndex(
    ({ place, kind }) => kind === 'instruction' && placeKey(place) === placeKey(missed.place),
  );
  const depth = passings.depths[from] as number;
  for (let at = from + 1, isLeadingUp = false; at < passings.probes.length; at++) {
    const own = passings.depths[at] as number;
    if (strandOf(own) !== strandOf(depth) || (isLeadingUp && own > depth)) continue;
    const probe = passings.probeAt(at);
    isLeadingUp =
      own === depth && probe.program === program && id < probe.id && probe.id < target && probes[target]?.parent === id;
    if (!isLeadingUp) return at;
  }
  return undefined;
}
