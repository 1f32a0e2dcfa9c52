import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { entriesOf, filesUnder, isFile, statOf } from '../files';
import { configurationProblem } from '../problem';
import { replaceFile } from '../replace-file';
import { hashOf } from './hash';
import { type CacheKind, defaultRoot, RECORD, readRecord, removeEntry, USER_PREFIX } from './layout';
import { prune } from './prune';
import { temporaryFolder } from './temporary-folder';

const MAX_BYTES = 2 * 2 ** 30;
const CHECKSUM_LENGTH = 64;
/** Short, because Windows limits the length of the paths that tools make inside a folder. */
const FOLDER_KEY_LENGTH = 16;

/** All that is kept between launches, under one limit. Every entry is disposable. Keys come from `hashOf`. */
export class Cache {
  constructor(
    private readonly root = defaultRoot(),
    private readonly maxBytes = MAX_BYTES,
  ) {}

  /** Nothing for a file that is missing or damaged. */
  async read(kind: CacheKind, key: string): Promise<Buffer | undefined> {
    const file = path.join(this.root, kind, key);
    const entry = await fs.promises.readFile(file).catch(() => undefined);
    if (!entry) return undefined;
    const content = entry.subarray(CHECKSUM_LENGTH);
    if (entry.toString('latin1', 0, CHECKSUM_LENGTH) !== hashOf(content)) return undefined;
    await fs.promises.utimes(file, new Date(), new Date()).catch(() => undefined);
    return content;
  }

  hasWrittenSince(kind: CacheKind, time: number): boolean {
    return (statOf(path.join(this.root, kind))?.mtimeMs ?? 0) > time;
  }

  /** Writes a file whole or not at all. */
  async write(kind: CacheKind, key: string, content: Uint8Array): Promise<void> {
    const folder = this.folderOf(kind);
    const draft = path.join(folder, `${randomUUID()}.part`);
    await fs.promises.writeFile(draft, [hashOf(content), content]).catch((error: unknown) => {
      // On a full disk, what has been written would keep the last room.
      removeEntry(draft);
      throw error;
    });
    replaceFile(draft, path.join(folder, key));
    prune(this.root, this.maxBytes, path.join(folder, key));
  }

  /** The folder for a key, which `fill` fills unless it is cached. It is a temporary one where the cache is read-only or full. */
  async folder(
    kind: CacheKind,
    key: string,
    fill: (folder: string) => Promise<void>,
  ): Promise<{ folder: string; wasCached: boolean }> {
    const isWhole = ({ folder, note }: CachedFolder<{ files: string[] }>): boolean =>
      note.files.every((name) => isFile(path.join(folder, name)));
    const cached = this.findFolders<{ files: string[] }>(kind, key).find(isWhole);
    if (cached) return { folder: cached.folder, wasCached: true };
    let folder: string | undefined;
    try {
      folder = this.newFolder(kind, key);
    } catch {
      // The cache is read-only, or its disk is full.
    }
    if (folder && !hasRoom(folder)) removeEntry(folder);
    if (!folder || !statOf(folder)) folder = temporaryFolder();
    if (!hasRoom(folder))
      throw configurationProblem(`The disk of ${path.dirname(folder)} is full, and the cache cannot be written either`);
    try {
      await fill(folder);
    } catch (error) {
      removeEntry(folder);
      throw error;
    }
    this.finishFolder(folder, { files: filesUnder(folder).map((file) => path.relative(folder, file)) });
    return { folder, wasCached: false };
  }

  /** The complete folders for a key. They stay for as long as this process runs. */
  findFolders<Note>(kind: CacheKind, key: string): CachedFolder<Note>[] {
    const prefix = path.join(this.root, kind, `${key.slice(0, FOLDER_KEY_LENGTH)}-`);
    return entriesOf(path.dirname(prefix))
      .filter((folder) => folder.startsWith(prefix))
      .flatMap((folder) => {
        claim(folder);
        const note = readRecord<Note>(folder);
        return note ? [{ folder, note }] : [];
      });
  }

  /** An empty folder, which others find only after `finishFolder`. */
  newFolder(kind: CacheKind, key: string): string {
    return fs.mkdtempSync(path.join(this.folderOf(kind), `${key.slice(0, FOLDER_KEY_LENGTH)}-${process.pid}-`));
  }

  finishFolder(folder: string, note: object): void {
    const bytes = filesUnder(folder).reduce((sum, file) => sum + (statOf(file)?.size ?? 0), 0);
    const draft = path.join(folder, `${RECORD}.new`);
    fs.writeFileSync(draft, JSON.stringify({ ...note, bytes }));
    replaceFile(draft, path.join(folder, RECORD));
    prune(this.root, this.maxBytes, folder);
  }

  private folderOf(kind: CacheKind): string {
    const folder = path.join(this.root, kind);
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    return folder;
  }
}

export interface CachedFolder<Note> {
  folder: string;
  note: Note;
}

/** Tells other processes that this one uses the folder, which also counts as its latest use. */
function claim(folder: string): void {
  try {
    fs.writeFileSync(path.join(folder, `${USER_PREFIX}${process.pid}`), '');
  } catch {
    // The folder has just been removed, or the cache is read-only and so is never pruned.
  }
}

/** The largest folder is that of Java's archive of classes. A tool that finds the disk full does not always say so. */
const ROOM_BYTES = 48 * 2 ** 20;

function hasRoom(folder: string): boolean {
  const { bavail, bsize, blocks } = fs.statfsSync(folder);
  // Some network drives tell no size.
  return blocks === 0 || bavail * bsize >= ROOM_BYTES;
}
