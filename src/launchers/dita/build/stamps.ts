import { stampOf, statOf } from '../../../files';

/** For each file, a text that changes whenever the file is changed, created or deleted. */
export type Stamps = Record<string, string>;

/**
 * Stamps the files read by a build that began at `startTime`. A file saved since then may have been read before the
 * save, so it gets a stamp that never matches.
 */
export function stampFiles(files: Iterable<string>, startTime: number): Stamps {
  const stamps: Stamps = {};
  for (const file of files) {
    const changeTime = statOf(file)?.ctimeMs ?? 0;
    stamps[file] = changeTime > startTime && changeTime < Date.now() + 1 ? 'changed during the build' : stampOf(file);
  }
  return stamps;
}

export function firstChanged(stamps: Stamps): string | undefined {
  return Object.keys(stamps).find((file) => stampOf(file) !== stamps[file]);
}
