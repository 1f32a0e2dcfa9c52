import { createHash } from 'node:crypto';
import { fileExists, listenToFiles, readBytes } from './read-bytes';

/** By URI: the hash of a file that was read, `null` if that failed, or whether a file that was looked for exists. */
export type FileStates = Record<string, string | boolean | null>;

const hashOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('base64');

/** Notes every file that a loader reads or looks for during `action`. Of other launches' files it may note some too. */
export async function watchFiles<Result>(action: () => Promise<Result>): Promise<[Result, FileStates]> {
  const states: FileStates = {};
  const stop = listenToFiles((uri, found) => {
    if (typeof found === 'boolean') states[uri] ??= found;
    else if (typeof states[uri] !== 'string') states[uri] = found && hashOf(found);
  });
  try {
    return [await action(), states];
  } finally {
    stop();
  }
}

export function areUnchanged(states: FileStates): boolean {
  return Object.entries(states).every(([uri, state]) => {
    if (typeof state === 'boolean') return fileExists(uri) === state;
    try {
      return hashOf(readBytes(uri).bytes) === state;
    } catch {
      return state === null;
    }
  });
}
