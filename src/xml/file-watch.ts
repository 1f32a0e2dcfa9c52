import { createHash } from 'node:crypto';
import { fileExists, listenToFiles, readBytes } from './read-bytes';

/** What was seen of each file, by URI: its hash, `null` if reading it failed, or only whether it exists. */
export type FileStates = Record<string, string | boolean | null>;

const hashOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('base64');

/** Notes every file that is read or looked for during `action`, even by another launch that runs meanwhile. */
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
