// Stops in the steps of preprocessing, on a copy of the DITA-OT 4 in DITA_HOME with a plug-in that extends topicpull.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { contextItemLink } from '../dita/author-link';
import { expectSameAs, plainBuild } from '../java/builds';
import { DapClient, Project } from '../support/dap-client';

const topic = (id: string, body: string) => `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">
<topic id="${id}"><title>${id}</title><body>
${body}
</body></topic>`;
const files = {
  'm.ditamap': `<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd">
<map><title>M</title><topicref href="a.dita"/><topicref href="b.dita"/><topicref href="b.dita" copy-to="b2.dita"/></map>`,
  'a.dita': topic('a', '<p><ph outputclass="double">21</ph></p>\n<p conref="b.dita#b/shared"/>'),
  'b.dita': topic('b', '<p><ph outputclass="double">5</ph></p>\n<p id="shared">Shared</p><p conref="#b/shared"/>'),
};
const PULL = 'plugins/steps/pull.xsl';
const CONREF = 'plugins/org.dita.base/xsl/preprocess/conrefImpl.xsl';
let toolkit: Project;

beforeAll(() => {
  if (!process.env.DITA_HOME) throw new Error('Set DITA_HOME to a DITA-OT 4.');
  toolkit = Project.create();
  fs.cpSync(process.env.DITA_HOME, toolkit.folder, { recursive: true, dereference: true });
  fs.cpSync(packagePath('test', 'fixtures', 'dita-steps'), toolkit.path('plugins/steps'), { recursive: true });
  process.env.DITA_HOME = toolkit.folder;
  execFileSync(toolkit.path('bin/dita'), ['install']);
});
afterAll(() => toolkit?.remove());

const inPull = () => ({ [PULL]: toolkit.lineOf(PULL, '<!--@pull-->') });
const inConref = () => ({ [CONREF]: toolkit.lineOf(CONREF, /<xsl:template match="\*\[@conref\]/) });

async function start(project: Project, launch: Record<string, unknown>, lines: Record<string, number> = {}) {
  const dap = new DapClient(project);
  await dap.initialize();
  await dap.launch(launch);
  for (const [file, line] of Object.entries(lines)) await dap.setBreakpoints(toolkit.path(file), [line]);
  await dap.request('configurationDone');
  return dap;
}

const bottomOf = async (dap: DapClient) => (await dap.stack()).at(-1)?.name;

async function expectStopsForTopicA(dap: DapClient): Promise<void> {
  await dap.stopped();
  expect(await bottomOf(dap)).toBe('conref.xsl on a.dita');
  expect(await contextItemLink(dap)).toEqual({ file: dap.project.path('a.dita'), line: 4 });
  await dap.step('continue');
  expect(await bottomOf(dap)).toBe('topicpull.xsl on a.dita');
  expect(await dap.evaluate("string-join(//p, '|')")).toBe('"21|Shared"');
  expect(await dap.trail()).toEqual([]);
}

test('ditaOt stops in conref and in a plug-in’s topicpull for its topic, also when it could reuse a build', async () => {
  const project = Project.create(files);
  const launch = { xml: 'a.dita', ditaOt: { input: 'm.ditamap' } };
  const first = await (await start(project, launch)).finish();
  expect(first.result).toContain('42');
  expect(first.console.match(/doubling .*/g)).toEqual([expect.stringMatching(/^doubling <was.*>21<\/was>$/)]);

  const other = await (await start(project, { ...launch, xml: 'b.dita' })).finish();
  expect(other.console).toContain('Reusing the preprocessed files');
  expect(other.console).toMatch(/doubling <was.*>5</);

  const dap = await start(project, launch, { ...inPull(), ...inConref() });
  await expectStopsForTopicA(dap);
  const { result, console, exitCode } = await dap.finish();
  expect({ result, exitCode }).toEqual({ result: first.result, exitCode: 0 });
  expect(console).toContain('which has a breakpoint');
  expect(console.match(/doubling/g)).toHaveLength(1);
});

test('a copy of a topic is its own', async () => {
  const dap = await start(Project.create(files), { xml: 'b2.dita', ditaOt: { input: 'm.ditamap' } }, inPull());
  expect(await dap.trail()).toHaveLength(1);
});

test('a step that fails stops at its error and fails the launch; for another topic it is a warning', async () => {
  const project = Project.create({ ...files, 'a.dita': files['a.dita'].replace('21', 'many') });
  const other = await (await start(project, { xml: 'b.dita', ditaOt: { input: 'm.ditamap' } })).finish();
  expect(other.exitCode).toBe(0);
  expect(other.console).toMatch(/pull\.xsl:4:\d+: Preprocessing a\.dita failed: FORG0001/);

  const dap = await start(project, { xml: 'a.dita', ditaOt: { input: 'm.ditamap' } });
  expect(await dap.stopped()).toMatchObject({ reason: 'exception', at: 'pull' });
  const { exitCode, stderr } = await dap.finish();
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/^\S*pull\.xsl:4:5: FORG0001 .*\n$/);
});

test('the steps that run on the map stop too: mapref, maplink and the merge for PDF', async () => {
  const steps = [
    'org.dita.base/xsl/preprocess/maprefImpl.xsl',
    'org.dita.base/xsl/preprocess/maplinkImpl.xsl',
    'org.dita.pdf2/xsl/common/topicmergeImpl.xsl',
  ];
  const lines = Object.fromEntries(
    steps.map((name) => [
      `plugins/${name}`,
      toolkit.lineOf(`plugins/${name}`, /<xsl:template match="(\/|dita-merge|@\* \| node\(\))"/),
    ]),
  );
  const dap = await start(Project.create(files), { ditaOt: { input: 'm.ditamap', transtype: 'pdf' } }, lines);
  for (const name of steps) {
    const { frame } = await dap.stopped();
    expect(path.basename(frame.source?.path ?? '')).toBe(path.basename(name));
    expect(await bottomOf(dap)).toMatch(/ on m\.ditamap$/);
    await dap.setBreakpoints(frame.source?.path ?? '', []);
    await dap.resume();
  }
  expect((await dap.finish()).exitCode).toBe(0);
});

test('command stops in the same steps, and dita writes the same files', async () => {
  const project = Project.create(files);
  const command = [toolkit.path('bin/dita'), '-i', 'm.ditamap', '-f', 'html5', '-o', 'out'];
  const plain = await plainBuild(project, command);
  const dap = await start(project, { command, xml: 'a.dita' }, { ...inPull(), ...inConref() });
  await expectStopsForTopicA(dap);
  expect((await expectSameAs(plain, dap)).console).toMatch(/3 × .*dita2html5\.xsl/);
});
