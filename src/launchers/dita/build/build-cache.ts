import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { cacheFolder } from '../../../cache/cache-folder';
import { entriesOf, filesUnder, statOf, textOf } from '../../../files';
import { firstChanged, type Stamps } from './stamps';

/*
 * Each build has a folder of its own, KEY-PID-RANDOM, that never moves, as temp files hold their own paths. It counts
 * once its record is there. A process that made it or left a `user-PID` file in it keeps it from being removed.
 */

interface CacheRecord<T> {
  result: T;
  inputs: Stamps;
  bytes: number;
}

export type Lookup<T> = { result: T } | { changed: string | undefined };

const RECORD = 'record.json';
const MAX_BUILDS = 12;
const MAX_BYTES = 2 ** 30;

export function hashOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}

function buildsFolder(): string {
  return path.join(cacheFolder('dita'), 'builds');
}

/** A finished build whose inputs are as they were, or else an input that has changed since the last one. */
export function findBuild<T>(key: string): Lookup<T> {
  let changed: string | undefined;
  for (const folder of entriesOf(buildsFolder()).filter((entry) => path.basename(entry).startsWith(`${key}-`))) {
    const record = claim<T>(folder);
    if (!record) continue;
    const stale = firstChanged(record.inputs);
    if (!stale) return { result: record.result };
    changed = stale;
    fs.rmSync(path.join(folder, RECORD), { force: true });
  }
  return { changed };
}

/** The claim comes before the reading, and `prune` looks for claims after it removes a record: one sees the other. */
function claim<T>(folder: string): CacheRecord<T> | undefined {
  try {
    fs.writeFileSync(path.join(folder, `user-${process.pid}`), '');
  } catch {
    return undefined;
  }
  return readRecord(folder);
}

function readRecord<T>(folder: string): CacheRecord<T> | undefined {
  try {
    return JSON.parse(textOf(path.join(folder, RECORD)));
  } catch {
    return undefined;
  }
}

export function newBuildFolder(key: string): string {
  fs.mkdirSync(buildsFolder(), { recursive: true });
  prune();
  return fs.mkdtempSync(path.join(buildsFolder(), `${key}-${process.pid}-`));
}

export function finishBuild<T>(folder: string, result: T, inputs: Stamps): void {
  const bytes = filesUnder(folder).reduce((sum, file) => sum + (statOf(file)?.size ?? 0), 0);
  const record: CacheRecord<T> = { result, inputs, bytes };
  const unfinished = path.join(folder, `${RECORD}.new`);
  fs.writeFileSync(unfinished, JSON.stringify(record));
  fs.renameSync(unfinished, path.join(folder, RECORD));
}

export function discardBuild(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // It has no record, so the next build removes it.
  }
}

/** Removes what killed runs left, and the least recently used builds beyond the limits. */
function prune(): void {
  const lastUse = new Map(entriesOf(buildsFolder()).map((folder) => [folder, statOf(folder)?.mtimeMs ?? 0]));
  let builds = 1;
  let bytes = 0;
  for (const [folder] of [...lastUse].sort((a, b) => b[1] - a[1])) {
    const record = readRecord(folder);
    if (record) {
      builds += 1;
      bytes += record.bytes;
      if (builds <= MAX_BUILDS && bytes <= MAX_BYTES) continue;
      fs.rmSync(path.join(folder, RECORD), { force: true });
    }
    if (!isInUse(folder)) discardBuild(folder);
  }
}

function isInUse(folder: string): boolean {
  const users = entriesOf(folder).map((file) => /^user-(\d+)$/.exec(path.basename(file))?.[1]);
  return [path.basename(folder).split('-')[1], ...users].some((pid) => Number(pid) > 0 && isAlive(Number(pid)));
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
