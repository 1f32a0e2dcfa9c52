import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { textOf } from '../files';
import { spelledAsOnDisk } from '../xml/paths';

/*
 * The cache has a folder for each kind of entry. An entry is a file named after its key, or a folder named
 * KEY-PID-RANDOM. Such a folder never moves, because tools write their own paths into it, and it is complete once it
 * has a record. The process that made it, and each that left a `user-PID` file in it, keeps it from being removed.
 */

export const KINDS = [
  'agent',
  'bytecode',
  'compiled',
  'compilers',
  'dita/builds',
  'dita/recorder',
  'java',
  'programs',
  'scripts',
] as const;
export type CacheKind = (typeof KINDS)[number];

export const RECORD = 'record.json';
export const USER_PREFIX = 'user-';

/** A complete folder's size, with whatever its maker wants to remember. */
export type FolderRecord<Note = unknown> = Note & { bytes: number };

export function readRecord<Note>(folder: string): FolderRecord<Note> | undefined {
  try {
    return JSON.parse(textOf(path.join(folder, RECORD)));
  } catch {
    return undefined;
  }
}

/** Makes a folder incomplete, so that nobody takes it any more. */
export function dropRecord(folder: string): void {
  fs.rmSync(path.join(folder, RECORD), { force: true });
}

export function removeEntry(entry: string): void {
  try {
    fs.rmSync(entry, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // The next pruning tries again.
  }
}

export function defaultRoot(): string {
  return spelledAsOnDisk(path.resolve(process.env.XSLT_DAP_CACHE || path.join(userCacheFolder(), 'xslt-dap')));
}

function userCacheFolder(): string {
  if (process.platform === 'win32') return process.env.LOCALAPPDATA || path.join(os.homedir(), 'AppData', 'Local');
  if (process.platform === 'darwin') return path.join(os.homedir(), 'Library', 'Caches');
  return process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache');
}
