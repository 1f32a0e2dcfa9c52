import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { inject, vi } from 'vitest';
import { testEnvironment } from './executable';

/** Makes a file once for all test files of this run of vitest. A second caller waits for the first, and shares its failure. */
async function madeOnce(name: string, make: (file: string) => Promise<unknown>): Promise<string> {
  const folder = path.join(inject('runFolder'), name);
  const [file, verdict] = [path.join(folder, name), path.join(folder, 'verdict')];
  if (fs.mkdirSync(folder, { recursive: true })) {
    const failure = await make(file).then(
      () => '',
      (error) => String(error.stack ?? error),
    );
    fs.writeFileSync(`${verdict}.part`, failure);
    fs.renameSync(`${verdict}.part`, verdict);
  }
  while (!fs.existsSync(verdict)) await delay(200);
  const failure = fs.readFileSync(verdict, 'utf8');
  if (failure) throw new Error(failure);
  return file;
}

/** The path of the `.vsix`, for a system test. It is shared, so do not change it. */
export function packagedExtension(): Promise<string> {
  return madeOnce('extension.vsix', async (file) => {
    // The Java parts are built in the cache, where the release's package finds them too.
    vi.stubEnv('XSLT_DAP_CACHE', testEnvironment().XSLT_DAP_CACHE);
    const { packExtension } = await import('../../tools/packaging/extension');
    await packExtension(file);
  });
}
