import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { Engines } from '../../src/launchers/engines';
import { packagePath } from '../../src/package-path';

/** What the cases of one test file share: the test cache, warm engines and a scratch folder, until the file ends. */
export function sharedRun(name: string): { engines: Engines; scratch: string } {
  process.env.XSLT_DAP_CACHE = packagePath('.cache', 'test');
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), `xslt-dap-${name}-`)));
  const engines = new Engines();
  afterAll(async () => {
    await engines.dispose();
    fs.rmSync(scratch, { recursive: true, force: true });
  });
  return { engines, scratch };
}
