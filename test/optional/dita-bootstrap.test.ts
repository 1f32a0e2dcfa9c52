// Takes DITA-OT 4 from DITA_HOME, and checkouts of the public dita-bootstrap and of the fox.jason.extend.css that it
// requires from DITA_BOOTSTRAP and DITA_EXTEND_CSS.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { debug, Project } from '../support/dap-client';

const folders = {
  DITA_HOME: 'toolkit',
  DITA_BOOTSTRAP: 'toolkit/plugins/net.infotexture.dita-bootstrap',
  DITA_EXTEND_CSS: 'toolkit/plugins/fox.jason.extend.css',
};

test.skipIf(!process.env.DITA_BOOTSTRAP)('dita-bootstrap with a theme renders the page that dita builds', async () => {
  const work = Project.copyOf('samples', 'dita-guide');
  for (const [variable, folder] of Object.entries(folders)) {
    const source = process.env[variable];
    if (!source) throw new Error(`Set ${variable}.`);
    const filter = (file: string): boolean => path.basename(file) !== '.git';
    fs.cpSync(source, work.path(folder), { recursive: true, dereference: true, filter });
  }
  const env = { DITA_HOME: work.path('toolkit'), XSLT_DAP_CACHE: work.path('cache') };
  const options = { cwd: work.folder, env: { ...process.env, ...env }, shell: process.platform === 'win32' };
  const dita = (...args: string[]): void => void execFileSync(work.path('toolkit/bin/dita'), args, options);
  dita('install');
  dita('-i', 'guide.ditamap', '-f', 'html5-bootstrap', '-o', 'built', '-Dbootstrap.theme=flatly');
  expect(work.read('built/topics/descale.html')).toContain('flatly');

  const ditaOt = { input: 'guide.ditamap', transtype: 'html5-bootstrap', properties: { 'bootstrap.theme': 'flatly' } };
  for (const log of ['Preprocessing guide.ditamap', 'Reusing the preprocessed files']) {
    const launch = { xml: 'topics/descale.dita', output: 'page.html', ditaOt };
    const outcome = await (await debug(work, { launch, env })).finish();
    expect(outcome).toMatchObject({ exitCode: 0, stderr: '', console: expect.stringContaining(log) });
    expect(work.read('page.html')).toBe(work.read('built/topics/descale.html'));
  }
});
