import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

let parent: string | undefined;

/** A new folder that lasts as long as this process. */
export function temporaryFolder(): string {
  if (parent === undefined) {
    const made = fs.mkdtempSync(path.join(os.tmpdir(), 'xslt-dap-'));
    process.once('exit', () => fs.rmSync(made, { recursive: true, force: true }));
    parent = made;
  }
  return fs.mkdtempSync(path.join(parent, 'work-'));
}
