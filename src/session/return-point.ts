import type { Ending, Moment } from '../engine/engine';
import { TRAIL_LENGTH } from '../engine/engine';
import { framesOf } from '../engine/runtime/depth';
import type { ProbeTable } from '../instrument/probe-table';
import { generatedId, Problem } from '../problem';
import type { Log } from '../program/log';
import type { Places } from '../program/places';
import type { Bearing } from '../questions/whole-run/bearing';
import { findBearing, hasSignature } from '../questions/whole-run/bearing';
import { Passings } from '../questions/whole-run/passings';
import { wayBack, waypointsTo } from '../questions/whole-run/way-back';
import { WholeRun } from '../questions/whole-run/whole-run';
import type { Pause } from '../transformation/inspection/pause';
import type { Stop } from '../transformation/stepping/stop';
import { momentOf } from '../transformation/stepping/stop';
import type { Transformation } from '../transformation/transformation';
import type { DebuggedRun } from './debugged-run';

/** A run is paused at no more passings than this on its way back. Beyond that, an unseen run finds the stop sooner. */
const MOST_PAUSES = 1000;
/** How many passings later than before the stop is looked for on the way. */
const LOOK_AHEAD = 100;

/** A stop, described so that it can be found in the run of edited files. */
export interface ReturnPoint {
  /** Which of a launch's transformations it is in. */
  subject: string;
  waypoints: Bearing[];
}

/** What finding the stop again needs from the new launch. */
export interface ReturnContext {
  transformation: Transformation;
  places: Places;
  log: Log;
  cwd: string;
  signal: AbortSignal;
  /** Makes the user's run of the transformation, in place of any earlier one. */
  newRun(): DebuggedRun;
}

export function subjectOf({ original, programs, inputs, setup }: Transformation): string {
  return JSON.stringify([original?.name, programs.main.outline.modules[0]?.uri, inputs.isSealed && setup.sourceUri]);
}

/** Its places are those that the run has read. */
export async function returnPointOf(stop: Stop, run: DebuggedRun, signal: AbortSignal): Promise<ReturnPoint> {
  const { transformation, execution } = run;
  const moment = momentOf(stop);
  const trail = moment ? await execution.trail() : [];
  let passings = Object.assign(new Passings(transformation.programs), {
    probes: trail.map(({ probe }) => probe),
    depths: trail.map(({ depth }) => depth),
  });
  let now = trail.length - 1;
  if (trail.length >= TRAIL_LENGTH) {
    ({ passings } = await WholeRun.of(transformation, signal));
    now = passings.passingOf(moment as Moment);
  }
  return { subject: subjectOf(transformation), waypoints: await waypointsTo(stop.pause, passings, now, true) };
}

/** Takes a new run to the same instruction for the same node, or else as near as it comes. The waypoints are in the user's places. */
export async function returnTo(shown: Bearing[], context: ReturnContext): Promise<Stop | Ending | Problem> {
  const { transformation, places, log, signal, newRun } = context;
  const waypoints = places.inwardIn(shown);
  const [stop] = waypoints as [Bearing];
  const found = stop.ordinal <= MOST_PAUSES && (await seekOnTheWay(stop, newRun()));
  if (found) return found;

  const run = await WholeRun.of(transformation, signal);
  const settled = waypoints.map((waypoint) => {
    const [probe] = transformation.programs.select((table) => probesOf(waypoint, table, transformation));
    return probe === undefined ? waypoint : { ...waypoint, place: transformation.programs.probe(probe).place };
  });
  const [exact] = settled as [Bearing];
  const fromAnyCaller = { ...exact, frames: undefined, signature: { ...exact.signature, callers: undefined } };
  const same = await run.survey(
    signal,
    async (pauseAt) => (await findBearing(exact, run, pauseAt)) ?? findBearing(fromAnyCaller, run, pauseAt),
  );
  if (same === undefined && (run.failure || run.passings.probes.length === 0)) {
    log.warn('The new run does not come back to the stop');
    return newRun().driver.seek({ probes: () => [], accepts: async () => false });
  }
  const { passing, detour } = same === undefined ? await wayBack(settled, run, signal) : { passing: same };
  if (detour) {
    const { wordDetour } = await import('../wording/index.js');
    const { item, itemPlace } = (shown[0] as Bearing).signature;
    const loss =
      generatedId((shown[0] as Bearing).place.file) && exact === stop
        ? `The ${stop.element} at the stop is gone`
        : itemPlace && generatedId(itemPlace.file) && !transformation.inputs.isSealed
          ? `The node ${item} is gone`
          : `The new run does not come back to ${log.where(exact.place)}${item ? ` for ${item}` : ''}`;
    const text = `Warning: ${loss}: ${wordDetour(places.outwardIn(detour), context.cwd)}.`;
    log.write({ category: 'console', text, isWarning: true });
  }
  return { ...(await newRun().driver.goTo(run.passings.momentAt(passing))), reason: 'reload' };
}

/** Finds the stop with the user's run alone, as each further run costs a compile on Java. An error on the way counts too. */
function seekOnTheWay(stop: Bearing, run: DebuggedRun): Promise<Stop | Ending | Problem | undefined> {
  const probes = (table: ProbeTable): number[] => probesOf(stop, table, run.transformation);
  let passed = 0;
  const isTooLate = (): boolean => passed > stop.ordinal + LOOK_AHEAD;
  const accepts = async ({ moment, topFrame }: Pause): Promise<boolean> => {
    if (framesOf(moment.depth) !== stop.frames || !run.transformation.programs.select(probes).includes(moment.probe))
      return false;
    return ++passed > stop.ordinal && (isTooLate() || hasSignature(topFrame, stop.signature));
  };
  return run.seek({ probes, accepts }, (arrival) => isTooLate() || !('pause' in arrival || arrival instanceof Problem));
}

/** The probes of the instruction of that name which stands nearest to the place, on its line. */
function probesOf(
  { place, element }: Bearing,
  { probes }: ProbeTable,
  { programs: { authorship } }: Transformation,
): number[] {
  const distances = probes.flatMap((probe, id) => {
    if (probe.element !== element || probe.kind === 'site') return [];
    const { role, place: own = probe.place } = authorship.shownFor(probe.place) ?? {};
    const isThere = own.line === place.line && own.file === place.file && role !== 'part';
    return isThere ? { id, distance: Math.abs(own.column - place.column) } : [];
  });
  const least = Math.min(...distances.map(({ distance }) => distance));
  return distances.flatMap(({ id, distance }) => (distance === least ? id : []));
}
