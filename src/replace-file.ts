import fs from 'node:fs';

const RETRY_MS = [10, 20, 40, 80, 160];

/** Whether Windows has refused because some program has the file open. */
export function isInUse(error: unknown): boolean {
  return process.platform === 'win32' && /^(EPERM|EACCES|EBUSY)$/.test((error as NodeJS.ErrnoException).code ?? '');
}

/**
 * Puts a draft in a file's place, in one step where the system allows it. Windows renames nothing over a file that is
 * open. A virus scanner soon lets go of it, but a viewer does not, and then the file is written in place. After an
 * error the draft is still there.
 */
export function replaceFile(draft: string, file: string): void {
  for (const wait of RETRY_MS) {
    try {
      fs.renameSync(draft, file);
      return;
    } catch (error) {
      if (!isInUse(error)) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
  }
  fs.writeFileSync(file, fs.readFileSync(draft));
  fs.rmSync(draft, { force: true, maxRetries: 3 });
}
