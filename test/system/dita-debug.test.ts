// DITA-OT's stylesheets on SaxonJS, where a compile takes half a minute. These tests are in one file so that they run in
// turn, and each finds the compiles and the preprocessed files of those before it in the cache.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { contextItemLink } from '../dita/author-link';
import { onJava } from '../java/saxon';
import { DapClient, debug, type Frame, Project, transform } from '../support/dap-client';
import { testInFullRun } from '../support/sample';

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

function isAtApplyTemplates(frame: Frame | undefined) {
  if (!frame?.source?.path) return false;
  const line = fs.readFileSync(frame.source.path, 'utf8').split('\n')[frame.line - 1];
  return line.startsWith('<xsl:apply-templates', frame.column - 1);
}

test('source breakpoints, :why, :origin and :output work on a DITA topic', async () => {
  const dap = await debug(guide, { launch: { xml: 'descale.dita', ditaOt, stopOnEntry: true } });
  await dap.stopped();

  const noteLine = guide.lineOf('warnings.dita', '<note');
  const [onNote] = await dap.setBreakpoints('warnings.dita', [noteLine]);
  expect(onNote).toMatchObject({ verified: true, line: noteLine });
  await dap.breakOnFunctions('mode=#default', 'mode=root_element', 'mode=chapterBody', 'mode=prereq-fmt');

  const takersOfNote: string[] = [];
  const pages: string[] = [];
  let checked = 0;
  await dap.resume();
  for (let stop = await dap.stopOrExit(); stop; stop = await dap.stopOrExit()) {
    const [{ name, source, line }, caller] = await dap.stack({ levels: 2 });
    if (stop.hitBreakpointIds?.includes(onNote.id as number) && takersOfNote.push(name) === 1) {
      const origin = await dap.evaluate(':origin Unplug the kettle');
      expect(origin).toMatch(new RegExp(`‹topic/note›.*for /task/.* at warnings.dita:${noteLine}`, 's'));
    }
    pages.push((await dap.request('xslt/output', {})).results[0].text);
    if (isAtApplyTemplates(caller)) {
      const [, winner] = (await dap.evaluate(':why')).split('\n');
      expect(winner).toContain(`${path.basename(source?.path as string)}:${line} `);
      checked++;
    }
    await dap.resume();
  }
  expect(takersOfNote[0]).toContain('‹topic/note›');
  expect(checked).toBeGreaterThan(5);
  const { result } = await dap.finish();
  expect(pages.filter((page, index) => !(pages[index + 1] ?? result).startsWith(page))).toEqual([]);
  expect(new Set(pages).size).toBeGreaterThan(5);
});

testInFullRun("stops, steps and evaluates inside DITA-OT's own stylesheets, and the page stays the same", async () => {
  const taskRules = toolkit.path('xsl/xslhtml/taskdisplay.xsl');
  const launch = {
    stylesheet: toolkit.path('xsl/dita2xhtml.xsl'),
    xml: packagePath('test', 'fixtures', 'inputs', 'dita-guide', 'descale.preprocessed.xml'),
  };
  const dap = await debug({}, { launch: { ...launch, stopOnEntry: true } });
  await dap.stopped();
  const line = toolkit.lineOf(taskRules, /<xsl:template match=.*' task\/step '.*mode="steps-fmt"/);
  await dap.setBreakpoints(taskRules, [line]);

  for (const text of ['Fill it with water and vinegar.', 'Boil, then rinse twice.']) {
    expect((await dap.step('continue')).frame).toMatchObject({ source: { path: taskRules }, line });
    const stack = await dap.stack();
    expect(stack[0].name).toMatch(/task\/step.*steps-fmt/);
    expect(stack.map(({ source }) => source.name)).toContain('dita2htmlImpl.xsl');
    expect(stack.at(-1).name).toBe('match="/"');
    expect(await dap.evaluate('normalize-space(cmd)')).toBe(`"${text}"`);
    expect(await dap.scope('Locals')).toHaveProperty('$step_expand');
    expect(await dap.scope('Globals')).toMatchObject({ $OUTEXT: '".html"' });
    expect((await dap.step('next')).frame.line).toBeGreaterThan(line);
    expect((await dap.step('stepIn')).frame.source.path).toBe(taskRules);
  }
  expect(await dap.trail()).toEqual([]);
  const { result, exitCode } = await dap.finish();
  expect(exitCode).toBe(0);
  expect(result).toContain('Boil, then rinse twice.');
  expect(result).toBe((await transform({}, { ...launch, debug: false })).result);
});

testInFullRun('a raw topic runs with only the catalog, and a warning', async () => {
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

test('a topic that was not preprocessed gets its @class from the DTD', async () => {
  const launch = {
    stylesheet: toolkit.path('xsl/dita2xhtml.xsl'),
    xml: packagePath('test', 'fixtures', 'inputs', 'dita-guide', 'warnings.dita'),
    catalogs: [toolkit.path('catalog-dita.xml')],
  };
  const dap = await debug({}, { launch, functions: [{ name: 'topic.note' }] });
  await dap.stopped();
  const { item } = await dap.variables('Context');
  const members = await dap.children(item);
  expect(members.find(({ name }) => name === '@class')?.value).toContain('- topic/note ');
  const { result, exitCode } = await dap.finish();
  expect(exitCode).toBe(0);
  expect(result).toMatch(/CAUTION[\s\S]*Unplug the kettle first\./);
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

test('on Java, that method is called, and the table of contents is made', async () => {
  const outcome = await transform(guide, { xml: 'guide.ditamap', ditaOt, ...onJava() });
  expect(outcome.exitCode, outcome.stderr).toBe(0);
  expect(outcome.result).toMatch(/<a href="descale.html">Descaling/);
});
