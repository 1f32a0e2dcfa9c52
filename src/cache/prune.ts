import path from 'node:path';
import { entriesOf, statOf } from '../files';
import { dropRecord, KINDS, readRecord, removeEntry, USER_PREFIX } from './layout';

const HOUR_MS = 60 * 60 * 1000;

/** XSLT_DAP_CACHE may name a folder that holds other things too, so only names of these forms are ever removed. */
const FILE = /^[\da-f]{64}(-ids)?$/;
const DRAFT = /^[\da-f-]{36}\.part$/;
const FOLDER = /^[\da-f]{16}-(\d+)-\w{6}$/;
/** Release 0.1.0 named the folders of its Java hosts and C# scripts by a hash alone. */
const OLD_FOLDER = /^[\da-f]{16,32}$/;

/** Removes what killed processes left, and beyond `maxBytes`, the entries that were used longest ago. */
export function prune(root: string, maxBytes: number, newest: string): void {
  const entries = KINDS.flatMap((kind) => entriesOf(path.join(root, kind))).map((entry) => {
    const { mtimeMs = 0, size = 0 } = statOf(entry) ?? {};
    return { entry, name: path.basename(entry), age: Date.now() - mtimeMs, size };
  });
  let total = 0;
  for (const { entry, name, age, size } of entries.sort((a, b) => a.age - b.age)) {
    if (FILE.test(name)) {
      total += size;
      if (total > maxBytes && entry !== newest) removeEntry(entry);
    } else if (FOLDER.test(name)) {
      const record = readRecord(entry);
      total += record?.bytes ?? 0;
      if (entry === newest || (record && total <= maxBytes)) continue;
      // A user claims a folder before it reads the record, and this looks for claims after: one sees the other.
      if (record) dropRecord(entry);
      if (!isInUse(entry)) removeEntry(entry);
    } else if ((DRAFT.test(name) && age > HOUR_MS) || (OLD_FOLDER.test(name) && age > 30 * 24 * HOUR_MS)) {
      removeEntry(entry);
    }
  }
}

function isInUse(folder: string): boolean {
  const claims = entriesOf(folder).map((file) => path.basename(file));
  const users = claims.filter((name) => name.startsWith(USER_PREFIX)).map((name) => name.slice(USER_PREFIX.length));
  return [FOLDER.exec(path.basename(folder))?.[1], ...users].some((pid) => Number(pid) > 0 && isAlive(Number(pid)));
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
