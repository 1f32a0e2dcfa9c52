import { isDeepStrictEqual } from 'node:util';
import type { LaunchConfig } from '../launch/config';
import { ditaSourceMap } from '../launchers/dita/source-map';
import type { Engines } from '../launchers/engines';
import type { LauncherServices } from '../launchers/launcher';
import { quietServices } from '../launchers/launcher';
import { replayOne } from '../launchers/replay/launcher';
import { Places } from '../program/places';
import type { ComparedRun, RunDiff } from '../questions/diff/diff';
import { diffRuns } from '../questions/diff/diff';
import { readRecording } from '../recording/read-recording';
import type { RecordedRun } from '../recording/recording';

/** How one transformation differs between two recordings. Without a `diff`, only the recording `only` has it. */
export interface RecordedDiff {
  name: string;
  diff?: RunDiff;
  only?: string;
}

/** Compares the transformations of two recordings, which are paired by their names, or else by their order. */
export async function* diffRecordings(
  configs: [LaunchConfig, LaunchConfig],
  engines: Engines,
  warn: (message: string) => void,
): AsyncGenerator<RecordedDiff> {
  const [old, fresh] = (await Promise.all(configs.map(({ replay }) => readRecording(replay as string)))) as [
    RecordedRun[],
    RecordedRun[],
  ];
  const isSingle = old.length === 1 && fresh.length === 1;
  const left = [...old];
  for (const run of fresh) {
    const index = left.findIndex(({ name }) => isSingle || name === run.name);
    const [earlier] = index < 0 ? [] : left.splice(index, 1);
    if (!earlier) {
      yield { name: run.name, only: configs[1].replay };
      continue;
    }
    // Replaying costs a compile, and most of a build's transformations have not changed.
    if (!isSingle && isDeepStrictEqual(earlier.outcome, run.outcome)) continue;
    const lifetime = new AbortController();
    try {
      const { signal } = lifetime;
      const before = await replayed(earlier, configs[0], { engines, warn, signal });
      yield {
        name: run.name,
        diff: await diffRuns(before, await replayed(run, configs[1], { engines, warn, signal }), signal),
      };
    } finally {
      lifetime.abort();
    }
  }
  for (const { name } of left) yield { name, only: configs[0].replay };
}

async function replayed(
  run: RecordedRun,
  config: LaunchConfig,
  own: Pick<LauncherServices, 'engines' | 'warn' | 'signal'>,
): Promise<ComparedRun> {
  const places = new Places({ outward: (place) => place, inward: (place) => place, textOf: () => undefined });
  const link: LauncherServices['link'] = (own) => places.setLauncherLinks([own]);
  const transformation = await replayOne(
    run,
    config,
    { ...quietServices(own), warn: own.warn, link },
    ditaSourceMap,
    new Map(),
  );
  return {
    transformation,
    outward(data) {
      places.authorship = transformation.programs.authorship;
      for (const { table } of transformation.programs.all) places.noteSharedLines(table);
      return places.outwardIn(data);
    },
  };
}
