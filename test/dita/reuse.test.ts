import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { defaultRoot } from '../../src/cache/layout';
import { readLaunch } from '../../src/launch/read-launch';
import { packagePath } from '../../src/package-path';
import { Project } from '../support/project';
import { prepare, RecordingHost } from './prepare';
import { standInToolkit } from './stand-in-toolkit';

const xml = 'topics/descale.dita';
const ditaOt = { input: 'guide.ditamap', filter: 'home.ditaval' };
const withProperties = (properties: object) => ({ xml, ditaOt: { ...ditaOt, properties } });
const builds = () => fs.readdirSync(path.join(defaultRoot(), 'dita', 'builds'));
let toolkit: Project;
let guide: Project;

beforeEach(() => {
  toolkit = standInToolkit();
  guide = Project.copyOf('samples', 'dita-guide');
});

describe('preprocessing', () => {
  test('is reused when stylesheets, results or the chosen file change', async () => {
    guide.write({ 'mine.xsl': '' });
    const launch = withProperties({ 'args.xsl': 'mine.xsl' });
    expect(await prepare(guide, launch)).toMatchObject({ preprocessed: true, stylesheet: guide.path('mine.xsl') });
    guide.write({ 'mine.xsl': 'edited', 'descale.html': '' });
    toolkit.write({ 'plugins/org.dita.html5/xsl/dita2html5.xsl': 'edited' });
    expect((await prepare(guide, launch)).preprocessed).toBe(false);
    expect((await prepare(guide, { ...launch, xml: 'guide.ditamap' })).preprocessed).toBe(false);
  });

  test('is repeated when any input changes, comes or goes', async () => {
    guide.write({
      'topics/warnings.dita': `<!DOCTYPE topic [<!ENTITY % names SYSTEM "../names.ent">]>
        <topic><p conref="not%20yet.dita#a/b"/><coderef href='boil.c'/></topic>`,
      'names.ent': '',
      'topics/boil.c': '',
    });
    const preprocesses = async () => (await prepare(guide, { xml, ditaOt })).preprocessed;
    await preprocesses();
    const inGuide = [
      xml,
      'guide.ditamap',
      'home.ditaval',
      'topics/warnings.dita',
      'names.ent',
      'topics/boil.c',
      'topics/not yet.dita',
      '.ditaotrc',
    ];
    for (const file of [...inGuide.map((name) => guide.path(name)), toolkit.path('plugins/org.dita.base/build.xml')]) {
      fs.appendFileSync(file, '\n');
      expect([file, await preprocesses(), await preprocesses()]).toEqual([file, true, false]);
    }
    fs.rmSync(guide.path('names.ent'));
    expect(await preprocesses()).toBe(true);
    expect((await prepare(guide, withProperties({ 'args.draft': 'yes' }))).preprocessed).toBe(true);
  });

  test('is repeated when a topic was saved while it ran', async () => {
    const launch = withProperties({ save: guide.path(xml) });
    await prepare(guide, launch);
    expect((await prepare(guide, launch)).preprocessed).toBe(true);
  });

  test('is repeated on demand, and later launches take that build', async () => {
    const first = await prepare(guide, { xml, ditaOt });
    const forced = await prepare(guide, { xml, ditaOt: { ...ditaOt, reuse: false } });
    expect(forced.host.logs).toContain('Preprocessing guide.ditamap for html5, as ditaOt.reuse is false');
    expect(forced.xml).not.toBe(first.xml);
    expect(await prepare(guide, { xml, ditaOt })).toMatchObject({ preprocessed: false, xml: forced.xml });
  });

  test('can run twice at once', async () => {
    const both = await Promise.all([prepare(guide, { xml, ditaOt }), prepare(guide, { xml, ditaOt })]);
    expect(both.map((launch) => guide.read(launch.xml as string))).toEqual([guide.read(xml), guide.read(xml)]);
    expect((await prepare(guide, { xml, ditaOt })).preprocessed).toBe(false);
  });
});

describe('the toolkit’s processes end', () => {
  const patience = { timeout: 30_000 };
  const started = (): Promise<number[]> => vi.waitFor(() => JSON.parse(guide.read('pids.json')), patience);

  function isRunning(pid: number): boolean {
    try {
      // Where nothing reaps orphans, as in a container, they stay listed as zombies.
      return process.platform === 'linux'
        ? !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
        : process.kill(pid, 0);
    } catch {
      return false;
    }
  }

  test('on cancelling, which leaves nothing in the cache', async () => {
    const host = new RecordingHost();
    const preparing = prepare(guide, withProperties({ hang: guide.path('pids.json') }), host);
    const pids = await started();
    expect(pids.filter(isRunning)).toHaveLength(2);
    host.controller.abort();
    await expect(preparing).rejects.toBe(host.signal.reason);
    await vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), patience);
    expect(builds()).toEqual([]);
  });

  // On Windows the recorder sees to this, and it needs Java.
  test.skipIf(process.platform === 'win32')('when the debugger is killed', async () => {
    const { config } = readLaunch(withProperties({ hang: guide.path('pids.json') }), guide.folder);
    const script = `require(${JSON.stringify(packagePath('dist', 'launchers', 'dita', 'prepare-launch'))}).prepareLaunch(${JSON.stringify(config)},
      { signal: new AbortController().signal, log() {}, progress() {} })`;
    const debuggerProcess = spawn(process.execPath, ['-e', script]);
    const pids = await started();
    debuggerProcess.kill('SIGKILL');
    await vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), patience);
  });
});
