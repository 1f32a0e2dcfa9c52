import { Cache } from '../../../cache/cache';
import { defaultRoot, dropRecord } from '../../../cache/layout';
import { temporaryFolder } from '../../../cache/temporary-folder';
import { configurationProblem, messageOf } from '../../../problem';
import type { Toolkit } from '../toolkit';
import { type BuildInput, changedAmong, type StampedInput } from './stamps';

interface BuildNote<T> {
  result: T;
  inputs: StampedInput[];
}

/** A build that was found, with the stamps that its inputs had. */
export type CachedBuild<T> = BuildNote<T> & { folder: string };

export type Lookup<T> = CachedBuild<T> | { changed: BuildInput[]; outdated?: CachedBuild<T> };

/**
 * Finds a cached build whose inputs are unchanged. Failing that, it names the inputs that have changed, if it knows any.
 */
export function findBuild<T>(key: string): Lookup<T> {
  let lookup: Lookup<T> = { changed: [] };
  for (const { folder, note } of new Cache().findFolders<BuildNote<T>>('dita/builds', key)) {
    const changed = changedAmong(note.inputs);
    if (changed.length === 0) return { ...note, folder };
    lookup = { changed, outdated: { ...note, folder } };
    dropRecord(folder);
  }
  return lookup;
}

/** Keeps every later launch from reusing the builds that are cached under a key. */
export function forgetBuilds(key: string): void {
  for (const { folder } of new Cache().findFolders('dita/builds', key)) dropRecord(folder);
}

/**
 * Toolkits before 2.0 skip steps, such as that for keys, in a temp folder whose path is not ASCII. They then get a temporary
 * one, whose build is not found again.
 */
export function newBuildFolder(key: string, toolkit: Toolkit): string {
  const isUnreadable = !toolkit.command && /[^ -~]/.test(defaultRoot());
  try {
    return isUnreadable ? temporaryFolder() : new Cache().newFolder('dita/builds', key);
  } catch (error) {
    throw configurationProblem(
      `DITA-OT needs a folder to work in; set XSLT_DAP_CACHE to a writable one. ${messageOf(error)}`,
    );
  }
}

export function finishBuild<T>(folder: string, result: T, inputs: StampedInput[]): void {
  new Cache().finishFolder(folder, { result, inputs } satisfies BuildNote<T>);
}
