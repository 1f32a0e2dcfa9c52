import { framesOf } from '../../engine/runtime/depth';
import type { Probe } from '../../instrument/probe-table';
import { Problem } from '../../problem';
import type { Rows } from '../question';
import type { Bearing } from '../whole-run/bearing';
import { bearingOf, findBearing } from '../whole-run/bearing';
import { countUpTo, placeKey } from '../whole-run/passings';
import type { WholeRun } from '../whole-run/whole-run';
import type { Origins } from './origins';
import type { Trace } from './trace';
import type { Write } from './write-log';

/** The bearing of the instruction that an event comes from. Literal text has no probe, so the one before it stands in. */
export async function bearingOfWrite(write: Write, trace: Trace, { passings }: WholeRun): Promise<Bearing | undefined> {
  const witness = write.tap.role === 'built-in' ? write.applied?.by : write;
  const frame = witness && (await trace.frameAt(witness));
  if (!frame) return undefined;
  const { probes } = frame.pause.table;
  const { parent = -1 } = frame.probe;
  const earlier = [...probes.keys()].filter((id) => id <= frame.probeId && probes[id]?.parent === frame.probe.parent);
  for (const id of parent < 0 ? [frame.probeId] : [...earlier.reverse(), parent]) {
    const { place } = probes[id] as Probe;
    const real = trace.side.realPlaces.get(placeKey(place)) ?? place;
    if (passings.passingsAt(real).length === 0) continue;
    const bearing = await bearingOf(frame.at(id), trace.passed, trace.eventPassings[witness.event] as number);
    return { ...bearing, place: real };
  }
  return undefined;
}

/** Rows that stand for events of the side run. Each is looked for in the real run only when the user goes there. */
export function rowsOfWrites(writes: (Write | undefined)[], origins: Origins): Rows {
  const { run } = origins;
  return {
    count: writes.length,
    async momentOf(row, signal) {
      const write = writes[row - 1];
      const bearing = write && (await origins.trace(signal, (_, trace) => bearingOfWrite(write, trace, run)));
      if (!bearing) throw new Problem(`Row ${row} stands for no instruction of this run`);
      const passing = await run.survey(signal, (pauseAt) => findBearing(bearing, run, pauseAt));
      if (passing === undefined)
        throw new Problem(`The engine leaves out what row ${row} stands for, as nothing uses its value`);
      return run.passings.momentAt(passing);
    },
  };
}

/** How many events the side run has noted by a passing of the real run. It is undefined unless both pass its place equally often. */
export function eventsBefore(passing: number, trace: Trace, { passings }: WholeRun): number | undefined {
  const { place } = passings.probeAt(passing);
  const frames = framesOf(passings.depths[passing] as number);
  const ofText = trace.side.taps.find((tap) => {
    const real = trace.side.realPlaces.get(placeKey(tap.place));
    return real && placeKey(real) === placeKey(place);
  });
  const [real, side] = [passings.passingsAt(place, frames), trace.passed.passingsAt(ofText?.place ?? place, frames)];
  return real.length === side.length
    ? countUpTo(trace.eventPassings, side[real.indexOf(passing)] as number)
    : undefined;
}
