import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';

const MAX_BYTES = 512 * 2 ** 20;
const ABANDONED_AFTER_MS = 60 * 60 * 1000;
const CHECKSUM_LENGTH = 64;

export function hashOf(...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex');
}

/** A folder of disposable entries. Each is written whole or not at all, and checked when read. */
export class CompileCache {
  constructor(
    private readonly folder: string,
    private readonly maxBytes = MAX_BYTES,
  ) {}

  async read(key: string): Promise<Buffer | undefined> {
    const file = path.join(this.folder, key);
    const entry = await fs.readFile(file).catch(() => undefined);
    if (!entry) return undefined;
    const content = entry.subarray(CHECKSUM_LENGTH);
    if (entry.toString('latin1', 0, CHECKSUM_LENGTH) !== hashOf(content)) return undefined;
    await fs.utimes(file, new Date(), new Date()).catch(() => undefined);
    return content;
  }

  async write(key: string, content: Uint8Array): Promise<void> {
    await fs.mkdir(this.folder, { recursive: true, mode: 0o700 });
    const draft = path.join(this.folder, `${randomUUID()}.part`);
    await fs.writeFile(draft, [hashOf(content), content]);
    await fs.rename(draft, path.join(this.folder, key));
    await this.prune(key);
  }

  /** Drops the entries that were used longest ago, and the drafts of processes that were killed. */
  private async prune(newest: string): Promise<void> {
    const names = await fs.readdir(this.folder);
    const stats = await Promise.all(names.map((name) => fs.stat(path.join(this.folder, name)).catch(() => undefined)));
    const entries = names.map((name, index) => ({
      name,
      used: stats[index]?.mtimeMs ?? 0,
      size: stats[index]?.size ?? 0,
    }));
    let total = 0;
    for (const { name, used, size } of entries.sort((a, b) => b.used - a.used)) {
      total += size;
      const isDue = name.endsWith('.part') ? Date.now() - used > ABANDONED_AFTER_MS : total > this.maxBytes;
      if (isDue && name !== newest) await fs.rm(path.join(this.folder, name), { force: true });
    }
  }
}
