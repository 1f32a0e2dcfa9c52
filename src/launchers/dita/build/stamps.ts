import { stampOf, statOf } from '../../../files';

/** For each file, a text that changes when the file does, also when it comes or goes. */
export type Stamps = Record<string, string>;

/** Of files that a build has read since `startTime`. One saved meanwhile may have been read too early, and never matches. */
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
