// Takes a toolkit of version 4.2 or later from DITA_HOME, and installs the sample plug-in into a copy of it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { packagePath } from '../../src/package-path';
import { testAntInputs } from '../dita/ant-inputs';
import { contextItemLink } from '../dita/author-link';
import { prepare } from '../dita/prepare';
import { snapshot } from '../dita/snapshot';
import { DapClient, debug, Project } from '../support/dap-client';

const plugin = 'toolkit/plugins/com.example.notes/xsl/notes.xsl';
const guide = { input: 'guide/guide.ditamap', filter: 'guide/home.ditaval' };
const manual = {
  input: 'manual/manual/manual.ditamap',
  filter: 'manual/manual/flag.ditaval',
  properties: { 'nav-toc': 'full', 'args.draft': 'yes', 'args.hdr': 'manual/manual/header.xml' },
};
let work: Project;
let built: Project;

function dita(cwd: Project, ...args: string[]): void {
  const env = { ...process.env, DITA_HOME: work.path('toolkit') };
  execFileSync(work.path('toolkit/bin/dita'), args, { cwd: cwd.folder, env, shell: process.platform === 'win32' });
}

function start(xml: string, ditaOt: object, engine: string) {
  const launch = { xml, engine, output: 'page.html', ditaOt: { home: 'toolkit', ...ditaOt } };
  return { launch, env: { XSLT_DAP_CACHE: work.path('cache') } };
}

beforeAll(() => {
  if (!process.env.DITA_HOME) throw new Error('Set DITA_HOME to a DITA-OT 4.');
  work = Project.create();
  // The toolkit's own build gets a copy of the sources, as it can overwrite them.
  built = Project.create();
  for (const project of [work, built]) {
    fs.cpSync(packagePath('samples', 'dita-guide'), project.path('guide'), { recursive: true });
    fs.cpSync(packagePath('test', 'fixtures', 'dita-manual'), project.path('manual'), { recursive: true });
  }
  fs.cpSync(process.env.DITA_HOME, work.path('toolkit'), { recursive: true, dereference: true });
  fs.cpSync(packagePath('samples', 'dita-plugin'), work.path('toolkit/plugins/com.example.notes'), { recursive: true });
  fs.cpSync(packagePath('test', 'fixtures', 'dita-transtype'), work.path('toolkit/plugins/branded'), {
    recursive: true,
  });
  fs.cpSync(packagePath('test', 'fixtures', 'dita-ant-inputs'), work.path('toolkit/plugins/inputs'), {
    recursive: true,
  });
  vi.stubEnv('XSLT_DAP_CACHE', work.path('cache'));
  dita(work, 'install');
  dita(built, '-i', guide.input, '--filter', guide.filter, '-f', 'html5', '-o', 'html5-guide');
  dita(built, '-i', guide.input, '--filter', guide.filter, '-f', 'xhtml', '-o', 'xhtml-guide');
  const properties = ['--nav-toc=full', '--args.draft=yes', `--args.hdr=${built.path(manual.properties['args.hdr'])}`];
  dita(built, '-i', manual.input, '--filter', manual.filter, '-f', 'html5', '-o', 'html5-manual', ...properties);
});

afterAll(() => {
  work?.remove();
  built?.remove();
});

test('a plug-in’s own transtype supplies its stylesheet and parameters, and deploys nothing', async () => {
  const project = Project.copyOf('samples', 'dita-guide');
  project.write({ '.ditaotrc': `output.dir=\${user.dir}/out\nargs.draft=yes\n` });
  const untouched = () => [snapshot(project.folder), snapshot(work.path('toolkit'))];
  const before = untouched();
  const ditaOt = { home: work.path('toolkit'), input: 'guide.ditamap', transtype: 'branded' };
  const launch = await prepare(project, { xml: 'topics/descale.dita', ditaOt });
  expect(launch.stylesheet).toBe(work.path('toolkit/plugins/branded/branded.xsl'));
  expect(launch.params).toMatchObject({ brand: 'Kettles Ltd', DRAFT: 'yes' });
  expect(untouched()).toEqual(before);
});

testAntInputs(() => work.path('toolkit'));

describe.each(['saxon-java', 'saxonjs'])('on %s', (engine) => {
  // SaxonJS indents the doctype's second line by one space, and Saxon by two.
  const page = () =>
    engine === 'saxonjs' ? work.read('page.html').replace(/^(<!DOCTYPE html\n) /m, '$1  ') : work.read('page.html');

  test('a breakpoint in the plug-in stops at the note that its author wrote elsewhere', async () => {
    const { launch, env } = start('guide/topics/descale.dita', guide, engine);
    const client = new DapClient(work, { env });
    await client.initialize();
    await client.launch(launch);
    await client.setBreakpoints(plugin, [work.lineOf(plugin, '<aside')]);
    await client.request('configurationDone');

    expect((await client.stopped()).frame.name).toContain('‹topic/note›');
    expect((await client.scope('Locals')).$kind).toContain('caution');
    const warnings = 'guide/topics/warnings.dita';
    expect(await contextItemLink(client)).toEqual({ file: work.path(warnings), line: work.lineOf(warnings, '<note') });

    expect(await client.finish()).toMatchObject({ exitCode: 0, stderr: '' });
    expect(page()).toContain('<aside class="callout callout-caution">');
    expect(page()).toBe(built.read('html5-guide/topics/descale.html'));
  });

  test.each([
    ['html5-guide/index.html', 'guide/guide.ditamap', guide],
    ['html5-manual/topics/parts.html', 'manual/manual/topics/parts.dita', manual],
    ['html5-manual/topics/care.html', 'manual/manual/topics/care.dita', manual],
    ['xhtml-guide/topics/descale.html', 'guide/topics/descale.dita', { ...guide, transtype: 'xhtml' }],
    ['xhtml-guide/index.html', 'guide/guide.ditamap', { ...guide, transtype: 'xhtml' }],
  ])('%s equals what dita builds', async (name, xml, ditaOt) => {
    const untouched = () => ['guide', 'manual', 'toolkit'].map((folder) => snapshot(work.path(folder)));
    const before = untouched();
    const client = await debug(work, start(xml, ditaOt, engine));
    expect(await client.finish()).toMatchObject({ exitCode: 0, stderr: '' });
    expect(page()).toBe(built.read(name));
    expect(untouched()).toEqual(before);
  });
});
