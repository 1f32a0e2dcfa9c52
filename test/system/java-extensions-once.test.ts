// The user's Java code runs as often as in a plain run, whatever is done at a stop.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { debugBuild, JAVA } from '../java/builds';
import { saxonClasspath } from '../java/saxon';
import { debug, Project, stylesheet, transform } from '../support/dap-client';
import { checkMixes } from '../support/disturbances';
import { startProcess } from '../support/executable';

const files = {
  'in.xml': '<r><i>a</i><i>b</i><i>c</i></r>',
  'codes.xml': '<codes prefix="#"/>',
  'main.xsl': stylesheet(`<xsl:variable name="late" select="e:next('late')"/>
<xsl:function name="f:label"><xsl:param name="i"/>
  <xsl:sequence select="upper-case($i)"/>
</xsl:function>
<xsl:template match="/">
  <xsl:variable name="box" select="e:box('box')"/>
  <xsl:for-each select="r/i">
    <xsl:variable name="made" select="e:tree(.)"/>
    <xsl:value-of select="doc('codes.xml')/codes/@prefix || . || e:next(f:label(.)), e:swap(.) is preceding-sibling::i[1]"/>
    <xsl:message>passed</xsl:message><!--@stop-->
    <xsl:value-of select="e:grow(($box, .)[1]), $made/made/@n, generate-id($made)"/>
    <xsl:try select="e:fail(.)"><xsl:catch select="';'"/></xsl:try>
  </xsl:for-each>
  <xsl:value-of select="$late"/>
</xsl:template>`).replace('xmlns:f=', 'xmlns:e="urn:e" xmlns:f='),
};

let classes: Project;
let plain: { result: string; calls: string };
const classpath = () => [...saxonClasspath(), classes.folder];
const launch = () => ({ classpath: classpath(), initializers: ['Counting'] });
const envOf = (project: Project) => ({ CALL_LOG: project.path('calls.txt') });
const command = () => [
  ...JAVA,
  '-cp',
  classpath().join(path.delimiter),
  'net.sf.saxon.Transform',
  '-init:Counting',
  '-s:in.xml',
  '-xsl:main.xsl',
];

beforeAll(async () => {
  classes = Project.create(files);
  const source = packagePath('test', 'fixtures', 'extensions', 'Counting.java');
  execFileSync('javac', [
    '-J-XX:TieredStopAtLevel=1',
    '-cp',
    saxonClasspath().join(path.delimiter),
    '-d',
    classes.folder,
    source,
  ]);
  const [java, ...args] = command();
  const { stdout, stderr } = await startProcess(java, args, { cwd: classes.folder, env: envOf(classes) }).finished;
  expect(stdout, stderr).toMatch(/^#a\d+box\+ \d+ d\w+;#b\d+ truebox\+\+ /);
  plain = { result: stdout, calls: classes.read('calls.txt') };
});
afterAll(() => classes.remove());

test('no mix of steps, questions, watches and edits changes the result, or calls a function again', async () => {
  await checkMixes(async (disturb) => {
    const project = Project.create(files);
    const dap = await debug(project, { launch: launch(), breakAt: ['stop'], env: envOf(project) });
    await disturb(dap);
    const { result, console } = await dap.finish();
    await dap.close();
    expect({ result, calls: project.read('calls.txt') }, console).toEqual(plain);
    expect(console.match(/^passed$/gm)).toHaveLength(3);
  });
});

test('only a typed call is extra, a restart finds the classes fresh, and a recording needs none of them', async () => {
  const project = Project.create(files);
  const dap = await debug(project, {
    launch: { ...launch(), record: 'run.xsltrec' },
    breakAt: ['stop'],
    env: envOf(project),
  });
  await dap.stopped();
  await expect(dap.evaluate('$late')).rejects.toThrow('extension function');
  expect(await dap.evaluate('e:next("typed")')).toMatch(/^\d+$/);
  expect(project.read('calls.txt')).toMatch(/\ntyped\n$/);
  fs.rmSync(project.path('calls.txt'));
  await dap.request('restart');
  await dap.stopped();
  const { result, stderr } = await dap.finish();
  expect({ result, calls: project.read('calls.txt') }, stderr).toEqual(plain);

  const elsewhere = Project.create({ 'run.xsltrec': fs.readFileSync(project.path('run.xsltrec')) });
  project.remove();
  const replayed = await transform(elsewhere, { replay: 'run.xsltrec', classpath: saxonClasspath() });
  expect(replayed.result, replayed.stderr).toBe(plain.result);
  expect(replayed.console).not.toContain('differs');
});

test(':diff takes the earlier run to its end without touching the classes of this one', async () => {
  const project = Project.create(files);
  const dap = await debug(project, { launch: { ...launch(), stopOnEntry: true }, env: envOf(project) });
  await dap.stopped();
  await dap.request('restart');
  await dap.stopped();
  expect(await dap.evaluate(':diff')).toMatch(/^No difference/);
  expect((await dap.finish()).result).toBe(plain.result);
});

test("in a build, a function's name in a string or as part of another name is no typed call", async () => {
  const project = Project.create(files);
  const dap = await debugBuild(project, command(), { breakAt: ['stop'], launch: { env: envOf(project) } });
  await dap.stopped();
  await dap.breakAt({ at: 'stop', condition: '"e:next(.)" = name(next-number)' });
  await dap.step('stepBack');
  await dap.evaluate(':explain').catch(String);
  await dap.evaluate('$late, "e:next(1)"').catch(String);
  expect(project.read('calls.txt')).toBe(plain.calls);
  await dap.evaluate('e:next("typed")');
  expect(project.read('calls.txt')).toBe(`${plain.calls}typed\n`);
});

test('a call in a static expression is made once, though each run has a compile of its own', async () => {
  const body = `<xsl:variable name="fixed" static="yes" select="Q{urn:e}next('static')"/>
<xsl:template name="xsl:initial-template"><xsl:value-of select="$fixed"/></xsl:template>`;
  const project = Project.create({ 'main.xsl': stylesheet(body) });
  const dap = await debug(project, {
    launch: { ...launch(), stopOnEntry: true, record: 'run.xsltrec' },
    env: envOf(project),
  });
  await dap.stopped();
  expect(await dap.evaluate(':origin 1')).toContain('is written by xsl:value-of');
  expect([(await dap.finish()).result, project.read('calls.txt')]).toEqual(['1', 'initialized\nstatic\n']);
  expect(dap.output('console')).toContain('A replay of main.xsl will fail: it calls the extension function next()');
});
