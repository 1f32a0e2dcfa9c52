import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { textOf } from '../../src/files';
import { prepare, RecordingHost } from '../dita/prepare';
import { snapshot } from '../dita/snapshot';
import { Project } from '../support/project';

const home = '/usr/share/dita-ot';
const xml = 'topics/descale.dita';
const ditaOt = { home, input: 'guide.ditamap', filter: 'home.ditaval' };
let cache: Project;

beforeAll(() => {
  cache = Project.create();
  vi.stubEnv('XSLT_DAP_CACHE', cache.path('a cache'));
});
afterAll(() => cache.remove());

test('Ant preprocesses, tells its stylesheets and parameters, and writes nowhere else', async () => {
  const guide = Project.copyOf('samples', 'dita-guide');
  guide.write({ 'mine.xsl': 'not even XML', 'print.css': '' });
  const properties = {
    'args.xsl': 'mine.xsl',
    'args.css': guide.path('print.css'),
    'args.outext': 'htm',
    'output.dir': guide.path('out'),
  };
  const before = [snapshot(guide.folder), snapshot(home)];

  const topic = await prepare(guide, { xml, ditaOt: { ...ditaOt, properties } });
  expect(topic.toolkit.version).toBe('1.5.3');
  expect(topic.host.stages).toContain('DITA-OT: Resolve keyref');
  expect(topic.host.warnings).toEqual([{ message: expect.stringContaining('args.xsl is the relative path mine.xsl') }]);
  expect(topic.stylesheet).toBe(guide.path('mine.xsl'));
  expect(topic.params).toMatchObject({ CSS: 'print.css', OUTEXT: '.htm', FILENAME: 'descale.xml', FILEDIR: 'topics' });
  expect(topic.params).not.toHaveProperty('DRAFT');
  expect(new URL(topic.params.FILTERFILE as string).href).toBe(pathToFileURL(guide.path('home.ditaval')).href);

  const map = await prepare(guide, { xml: 'guide.ditamap', ditaOt: { ...ditaOt, properties } });
  expect(map).toMatchObject({ preprocessed: false, stylesheet: `${home}/xsl/map2xhtmtoc.xsl` });

  const temp = path.dirname(map.xml as string);
  const keptBefore = snapshot(temp);
  const kept = await prepare(guide, { xml, ditaOt: { home, temp, properties: { 'args.outext': 'xht' } } });
  expect(kept).toMatchObject({ preprocessed: false, xml: topic.xml, params: { OUTEXT: '.xht' } });
  expect([snapshot(temp), snapshot(guide.folder), snapshot(home)]).toEqual([keptBefore, ...before]);
});

test('a topic that the toolkit cannot read, or never meets, is an error that says which', async () => {
  const guide = Project.copyOf('samples', 'dita-guide');
  guide.write({ [xml]: guide.read(xml).replace('</steps>', ''), 'stray.dita': '<topic/>' });
  await expect(prepare(guide, { xml, ditaOt })).rejects.toThrow(/DOTJ013E.*"steps" must be terminated/s);
  await expect(prepare(guide, { xml: 'stray.dita', ditaOt })).rejects.toThrow('stray.dita is not in the map');
});

test('a failed build is an error in the toolkit’s words', async () => {
  const guide = Project.copyOf('samples', 'dita-guide');
  await expect(prepare(guide, { xml, ditaOt: { ...ditaOt, transtype: 'html5' } })).rejects.toThrow(/DOTA001F.*xhtml/);
  guide.write({ 'guide.ditamap': '<map>' });
  await expect(prepare(guide, { xml, ditaOt })).rejects.toThrow(/failed to preprocess guide.ditamap.*DOTJ012F/s);
});

test('another transtype is preprocessed for the stylesheet that the user names', async () => {
  const guide = Project.copyOf('samples', 'dita-guide');
  guide.write({ 'mine.xsl': '' });
  const launch = await prepare(guide, { xml, stylesheet: 'mine.xsl', ditaOt: { ...ditaOt, transtype: 'docbook' } });
  expect(guide.read(launch.xml as string)).toContain('Unplug the kettle first.');
});

test('a copy that the map asks for can be named', async () => {
  const guide = Project.copyOf('samples', 'dita-guide');
  const copy = `<topicref href="${xml}" copy-to="topics/again.dita"/></map>`;
  guide.write({ 'guide.ditamap': guide.read('guide.ditamap').replace('</map>', copy) });
  const launch = await prepare(guide, { xml: 'topics/again.dita', ditaOt });
  expect(launch.params.FILENAME).toBe('again.xml');
  expect(guide.read(launch.xml as string)).toContain('Descaling the kettle');
});

test('cancelling ends Ant', async () => {
  const guide = Project.copyOf('samples', 'dita-guide');
  const host = new RecordingHost();
  host.progress = (stage) => stage.includes('Preprocessing started') && host.controller.abort();
  await expect(prepare(guide, { xml, ditaOt }, host)).rejects.toMatchObject({ name: 'AbortError' });
  const commandLines = fs.readdirSync('/proc').map((pid) => textOf(`/proc/${pid}/cmdline`));
  expect(commandLines.filter((line) => line.includes(cache.folder))).toEqual([]);
});
