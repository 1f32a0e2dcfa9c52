// Each stylesheet of the toolkit takes half a minute to compile, so these tests share a cache and use only two.
import fs from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { contextItemLink } from '../dita/author-link';
import { DapClient, debug, Project } from '../support/dap-client';

const toolkit = new Project('/usr/share/dita-ot');
const topicRules = toolkit.path('xsl/xslhtml/dita2htmlImpl.xsl');
const ditaOt = { home: toolkit.folder, input: 'guide.ditamap', transtype: 'xhtml', filter: 'home.ditaval' };
let guide: Project;

beforeAll(() => {
  guide = Project.create();
  const shared = new Project(packagePath('test', 'fixtures', 'inputs', 'dita-guide'));
  for (const name of fs.readdirSync(shared.folder)) guide.write({ [name]: shared.read(name) });
});
afterAll(() => guide.remove());

test('a topic is debugged as the build sees it, and leads back to what its author wrote', async () => {
  const client = new DapClient(guide);
  await client.initialize({ supportsProgressReporting: true });
  await client.launch({ xml: 'descale.dita', ditaOt });
  const noteRule = toolkit.lineOf(topicRules, 'name="topic.note"');
  const [inRule] = await client.setBreakpoints(topicRules, [noteRule]);
  const template = toolkit.path('xsl/dita2xhtml_template.xsl');
  const [inTemplate] = await client.setBreakpoints(template, [toolkit.lineOf(template, '<xsl:template')]);
  const conref = { line: guide.lineOf('descale.dita', 'conref'), column: 20 };
  const [onConref] = await client.setBreakpoints('descale.dita', [conref]);
  await client.request('configurationDone');

  expect((await client.stopped()).frame).toMatchObject({ source: { path: topicRules }, line: noteRule });
  expect(client.latest(inRule).verified).toBe(true);
  expect(client.latest(onConref).message).toContain(
    `element at warnings.dita:${guide.lineOf('warnings.dita', '<note')}`,
  );
  expect(client.latest(inTemplate)).toMatchObject({
    verified: false,
    message: expect.stringContaining('generates dita2xhtml.xsl'),
  });
  expect((await client.stack()).map((frame) => frame.name).join('\n')).toContain('‹task/prereq›');
  expect(await contextItemLink(client)).toEqual({
    file: guide.path('warnings.dita'),
    line: guide.lineOf('warnings.dita', '<note'),
  });
  expect(await client.evaluateFully('$FILENAME')).toMatchObject({ result: '"descale.xml"', type: 'xs:string' });
  expect(await client.evaluate('count(//step)')).toBe('2');

  const { exitCode, result } = await client.finish();
  expect(exitCode).toBe(0);
  expect(result).toContain('Unplug the kettle first.');
  expect(result).toContain('Kettle K2');
  expect(result).toContain('Boil, then rinse twice.');
  expect(result).not.toContain('Remove the filter.');
  expect(JSON.stringify(client.events('progressUpdate'))).toContain('Resolve conref');
});

test('a raw topic runs with only the catalog, and a warning', async () => {
  const launch = {
    xml: 'descale.dita',
    stylesheet: toolkit.path('xsl/dita2xhtml.xsl'),
    catalogs: [toolkit.path('catalog-dita.xml')],
  };
  const outcome = await (await debug(guide, { launch })).finish();
  expect(outcome.exitCode).toBe(0);
  expect(outcome.console).toContain('1 unresolved keyref and 1 unresolved conref');
  expect(outcome.console).toContain('$KEYREF-FILE is set to an empty list');
  expect(outcome.result).toContain('Remove the filter.');
});

test('the map runs its own stylesheet, up to the Java method that it calls', async () => {
  const rules = toolkit.path('xsl/map2htmtoc/map2htmtocImpl.xsl');
  const call = toolkit.lineOf(rules, 'java:getFileName(@href');
  const client = await debug(guide, { launch: { xml: 'guide.ditamap', ditaOt } });
  expect(await client.stopped()).toMatchObject({ reason: 'exception', frame: { source: { path: rules }, line: call } });
  expect(await contextItemLink(client)).toEqual({
    file: guide.path('guide.ditamap'),
    line: guide.lineOf('guide.ditamap', 'descale.dita'),
  });

  const outcome = await client.finish();
  expect(outcome.exitCode).toBe(1);
  expect(outcome.stderr).toMatch(new RegExp(`${rules}:${call}:\\d+: .*getFileName.*Java`));
  expect(outcome.console).toContain('Reusing the preprocessed files');
});
