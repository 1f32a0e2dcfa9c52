import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { removeEntry } from './layout';

let parent: string | undefined;

/**
 * Whether Java can take a path from its command line. On Windows it reads that in the ANSI code page, which lacks most
 * of the world's letters, and so often those of the user's name.
 */
export const javaCanRead = (file: string): boolean => process.platform !== 'win32' || /^[ -~]*$/.test(file);

/** The folder for temporary files. In Windows' own, as in the user's, other users cannot read what we put there. */
export function temporaryRoot(): string {
  return javaCanRead(os.tmpdir()) ? os.tmpdir() : path.join(process.env.SystemRoot ?? 'C:\\Windows', 'Temp');
}

/** A new folder that lasts as long as this process, and whose path Java can read. */
export function temporaryFolder(): string {
  if (parent === undefined) {
    const made = fs.mkdtempSync(path.join(temporaryRoot(), 'xslt-dap-'));
    process.once('exit', () => removeEntry(made));
    parent = made;
  }
  return fs.mkdtempSync(path.join(parent, 'work-'));
}

/** A file of ours, or a temporary copy of it if Java could not read its path. */
export function readableByJava(file: string): string {
  if (javaCanRead(file)) return file;
  const copy = path.join(temporaryFolder(), path.basename(file));
  fs.copyFileSync(file, copy);
  return copy;
}
