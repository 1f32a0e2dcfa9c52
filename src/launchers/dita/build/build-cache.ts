import { Cache } from '../../../cache/cache';
import { dropRecord } from '../../../cache/layout';
import { firstChanged, type Stamps } from './stamps';

interface BuildNote<T> {
  result: T;
  inputs: Stamps;
}

export type Lookup<T> = { result: T } | { changed: string | undefined };

/**
 * Finds a cached build whose inputs are unchanged. Failing that, it names an input that has changed, if it knows one.
 */
export function findBuild<T>(key: string): Lookup<T> {
  let changed: string | undefined;
  for (const { folder, note } of new Cache().findFolders<BuildNote<T>>('dita/builds', key)) {
    changed = firstChanged(note.inputs);
    if (!changed) return { result: note.result };
    dropRecord(folder);
  }
  return { changed };
}

export function newBuildFolder(key: string): string {
  return new Cache().newFolder('dita/builds', key);
}

export function finishBuild<T>(folder: string, result: T, inputs: Stamps): void {
  new Cache().finishFolder(folder, { result, inputs } satisfies BuildNote<T>);
}
