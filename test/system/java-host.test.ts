import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { packFolder } from '../../src/engine/java/jar';
import { packagePath } from '../../src/package-path';
import { saxonClasspath } from '../java/saxon';
import { type DapClient, debug, Project, stylesheet, transform } from '../support/dap-client';

const launch = { engine: 'auto', classpath: saxonClasspath() };
const source = '<r><n>1</n><n>2</n></r>';

function jvmsOf(dap: DapClient): number[] {
  const processes = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,comm='], { encoding: 'utf8' }).trim().split('\n');
  const rows = processes.map((line) => line.trim().split(/\s+/));
  return rows
    .filter(([, parent, name]) => Number(parent) === dap.process.pid && /java$/.test(name))
    .map(([id]) => Number(id));
}

const isRunning = (id: number) =>
  /^[^Z]/.test(execFileSync('sh', ['-c', `ps -o stat= -p ${id} || true`], { encoding: 'utf8' }));

const simple = {
  'in.xml': source,
  'main.xsl': stylesheet(`<xsl:template match="/">\n<old/><!--@here-->\n</xsl:template>`),
};

test('a classpath chooses Java, whose JVM stays warm across a restart and ends with the adapter', async () => {
  const dap = await debug(simple, { launch, breakAt: ['here'] });
  await dap.stopped();
  expect(dap.output('console')).toMatch(
    /Engine: saxon-java \(Saxon-HE 12\.\d+ on Java .*because the launch has a classpath/,
  );
  const jvms = jvmsOf(dap);
  expect(jvms).toHaveLength(1);

  dap.project.write({ 'main.xsl': simple['main.xsl'].replace('old', 'new') });
  await dap.request('restart', { arguments: dap.attributes(launch) });
  await dap.stopped();
  expect(await dap.evaluate("name(document('')//xsl:template/*)")).toBe('"new"');
  expect(jvmsOf(dap)).toEqual(jvms);

  dap.process.kill('SIGKILL');
  await vi.waitFor(() => expect(isRunning(jvms[0])).toBe(false), 10_000);
});

test('if the JVM dies, the run ends with an error', async () => {
  const endless = `<xsl:template match="/"><xsl:message>begun</xsl:message>
<xsl:for-each select="1 to 2000000000 - count(*)"><xsl:if test=". lt 0">never</xsl:if></xsl:for-each></xsl:template>`;
  const dap = await debug({ 'in.xml': source, 'main.xsl': stylesheet(endless) }, { launch });
  await dap.event('output', ({ output }) => output.startsWith('begun'));
  process.kill(jvmsOf(dap)[0], 'SIGKILL');
  expect(await dap.finish()).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('Java stopped unexpectedly'),
  });
});

test('if the JVM dies at a stop, the run ends there', async () => {
  const dap = await debug(simple, { launch, breakAt: ['here'] });
  await dap.stopped();
  process.kill(jvmsOf(dap)[0], 'SIGKILL');
  expect(await dap.event('exited')).toEqual({ exitCode: 1 });
  expect(dap.output('stderr')).toMatch(/^Java stopped unexpectedly \(SIGKILL\)/);
});

test('an endless expression costs its JVM, and the run goes on in another', async () => {
  const dap = await debug(simple, { launch, breakAt: ['here'] });
  await dap.stopped();
  const [first] = jvmsOf(dap);
  const expression = 'some $a in 1 to 1000000 + count(*), $b in 1 to 1000000 satisfies $a * $b lt 0';
  await expect(dap.evaluate(expression)).rejects.toThrow('timed out');
  await vi.waitFor(() => expect(isRunning(first)).toBe(false), 10_000);
  expect(await dap.evaluate('count(//n)')).toBe('2');
  expect((await dap.finish()).result).toBe('<old/>');
});

test("extension functions in the user's jars work, and an inspection never calls one", async () => {
  const body = `<xsl:template match="/">
  <xsl:variable name="late" select="f:count()"/>
  <xsl:value-of select="f:count()"/><!--@here-->
  <xsl:value-of select="$late"/>
</xsl:template>`;
  const service = 'classes/META-INF/services/net.sf.saxon.lib.ExtensionFunctionDefinition';
  const project = Project.create({ 'in.xml': source, 'main.xsl': stylesheet(body), [service]: 'Count\n' });
  const java = packagePath('test', 'fixtures', 'java', 'Count.java');
  execFileSync('javac', ['-cp', launch.classpath.join(path.delimiter), '-d', project.path('classes'), java]);
  project.write({ 'count.jar': packFolder(project.path('classes')) });

  const dap = await debug(project, {
    launch: { ...launch, classpath: ['count.jar', ...launch.classpath] },
    breakAt: ['here'],
  });
  await dap.stopped();
  expect(await dap.scope('Locals')).toEqual({ $late: 'not evaluated yet: computing it calls an extension function' });
  expect(await dap.finish()).toMatchObject({ exitCode: 0, result: '12' });
});

test('a restart takes up a class that was rebuilt in a folder of the classpath', async () => {
  const project = Project.create({
    'in.xml': source,
    'main.xsl': stylesheet('<xsl:template match="/"><xsl:value-of select="f:count()"/></xsl:template><!--@here-->'),
    'classes/META-INF/services/net.sf.saxon.lib.ExtensionFunctionDefinition': 'Count\n',
  });
  const java = fs.readFileSync(packagePath('test', 'fixtures', 'java', 'Count.java'), 'utf8');
  const build = (answer: string) => {
    project.write({ 'Count.java': java.replace('++calls', answer) });
    const options = ['-J-XX:TieredStopAtLevel=1', '-cp', launch.classpath.join(path.delimiter), '-d', 'classes'];
    execFileSync('javac', [...options, 'Count.java'], { cwd: project.folder });
  };
  build('1');
  const withClasses = { ...launch, classpath: ['classes', ...launch.classpath] };
  const dap = await debug(project, { launch: withClasses, breakAt: ['here'] });
  await dap.stopped();
  build('2');
  await dap.request('restart', { arguments: dap.attributes(withClasses) });
  await dap.stopped();
  expect((await dap.finish()).result).toBe('2');
});

test("Saxon's warnings are shown, each once however often the run is replayed", async () => {
  const body = `<xsl:template match="/">
  <xsl:apply-templates select="r/n"/>
  <end/><!--@end-->
  <xsl:variable name="idle" select="1"/><!--@idle-->
</xsl:template>
<xsl:template match="r/n[1]">a</xsl:template>
<xsl:template match="n[. = 1]">b</xsl:template>`;
  const dap = await debug({ 'in.xml': source, 'main.xsl': stylesheet(body) }, { launch, breakAt: ['end'] });
  await dap.stopped();
  await dap.step('stepBack');
  const { result, console } = await dap.finish();
  expect(result).toBe('b2<end/>');
  expect(console.match(/Ambiguous rule match/g)).toHaveLength(1);
  expect(console.match(/no following sibling/g)).toHaveLength(1);
  expect(console).toMatch(new RegExp(`main.xsl:${dap.project.marker('idle').line}.*no following sibling`));
});

test('variables that Saxon inlines, delays or flattens show their values, and their probes are passed', async () => {
  const body = `<xsl:template match="/">
  <xsl:for-each select="r/n">
    <xsl:variable name="constant" select="7"/>
    <xsl:variable name="inlined" select="position() || '/' || last() || '/' || $constant"/>
    <xsl:variable name="text">
      <xsl:value-of select="$inlined"/><!--@in-text-->
    </xsl:variable>
    <xsl:variable name="tree">
      <t><xsl:call-template name="say"/></t><!--@in-tree-->
    </xsl:variable>
    <xsl:variable name="endless" select="f:endless(1)"/>
    <xsl:value-of select="$text, $text"/><!--@before-->
    <xsl:for-each select="$tree/t, $tree/none, if (none) then $endless else ()">
      <xsl:value-of select="."/><!--@after-->
    </xsl:for-each>
  </xsl:for-each>
</xsl:template>
<xsl:template name="say"><xsl:message>said</xsl:message>word</xsl:template>
<xsl:function name="f:endless"><xsl:param name="n"/><xsl:sequence select="1 + f:endless($n + 1)"/></xsl:function>`;
  const breakAt = ['in-text', 'in-tree', 'before', 'after'];
  const dap = await debug({ 'in.xml': source, 'main.xsl': stylesheet(body) }, { launch, breakAt });
  const stops = [(await dap.stopped()).at];
  const continueTo = async (marker: string) => {
    while (stops.at(-1) !== marker) stops.push((await dap.step('continue')).at);
  };
  await continueTo('before');
  expect(await dap.variables('Locals')).toMatchObject({
    $constant: { value: '7' },
    $inlined: { value: '"1/2/7"' },
    $text: { value: expect.stringContaining('1/2/7'), type: 'document-node()' },
    $tree: { value: expect.stringContaining('word') },
    $endless: { value: 'not evaluated yet: computing it now would take too long' },
  });
  await continueTo('after');
  expect(stops).toEqual(['in-text', 'in-tree', 'before', 'after']);
  expect(await dap.evaluate('. is $tree/t')).toBe('true');
  expect((await dap.finish()).console.match(/^said/gm)).toHaveLength(2);
});

test("documents, ids and encodings are as on Saxon's command line, and a tail call is a loop", async () => {
  const body = `<xsl:import href="base.xsl"/>
<xsl:output encoding="ISO-8859-1"/>
<xsl:template match="/">
  <xsl:variable name="tree"><t/></xsl:variable>
  <out>
    <xsl:value-of select="id('b'), idref('b')/name(), count(*/node()), unparsed-entity-uri('picture'), base-uri(), static-base-uri()"/>
    <xsl:value-of select="(., $tree, $tree/t, doc('more/a.xml')) ! generate-id(), doc('in.xml') is /, f:loop(300000)"/>
    <xsl:value-of select="collection('more?select=*.xml')/*/@kind, unparsed-text('note.txt'), 'é€'"/>
  </out>
</xsl:template>`;
  const loop = `<xsl:function name="f:loop" as="xs:string"><xsl:param name="n" as="xs:integer"/>
  <xsl:sequence select="if ($n = 0) then 'done' else f:loop($n - 1)"/></xsl:function>`;
  const project = Project.create({
    'main.xsl': stylesheet(body),
    'base.xsl': stylesheet(loop),
    'note.txt': 'noted',
    'r.dtd': `<!ELEMENT r (n)*><!ELEMENT n (#PCDATA)><!ATTLIST n id ID #IMPLIED to IDREF #IMPLIED kind CDATA "default">
<!NOTATION png SYSTEM "png"><!ENTITY picture SYSTEM "a.png" NDATA png>`,
    'in.xml': '<!DOCTYPE r SYSTEM "r.dtd">\n<r>\n <n id="a" to="b">1</n>\n <n id="b">2</n>\n</r>',
    'more/a.xml': '<!DOCTYPE n SYSTEM "../r.dtd"><n/>',
  });
  const plain = ['net.sf.saxon.Transform', '-s:in.xml', '-xsl:main.xsl', '-o:plain.xml'];
  execFileSync('java', ['-cp', launch.classpath.join(path.delimiter), ...plain], { cwd: project.folder });
  expect(await transform(project, { ...launch, output: 'ours.xml' })).toMatchObject({ exitCode: 0, stderr: '' });
  expect(project.read('plain.xml')).toContain('2 to 2 ');
  expect(project.read('ours.xml')).toBe(project.read('plain.xml'));
});

test('traceall shows the values that Saxon puts off, also one that fails, and the run is none the worse', async () => {
  const files = {
    'in.xml': source,
    'main.xsl': stylesheet(`<xsl:template match="/">
      <xsl:variable name="even" select="(1 to 2 * count(//n))[. mod 2 = 0]"/>
      <xsl:variable name="failing" select="1 idiv count(//none)"/>
      <xsl:variable name="loud" as="xs:integer"><xsl:message>computed</xsl:message><xsl:sequence select="count(//n)"/></xsl:variable>
      <xsl:if test="//none"><xsl:value-of select="$even, $failing"/></xsl:if>
      <xsl:value-of select="$loud"/>
    </xsl:template>`),
  };
  const { console, result } = await transform(files, { ...launch, logLevel: 'traceall' });
  expect(console.match(/^(\$.*(?= at main)|computed)/gm).sort()).toEqual([
    '$even = (2, 4) (xs:integer+)',
    expect.stringMatching(/^\$failing = error: .*FOAR0001/),
    '$loud = 2 (xs:integer)',
    'computed',
  ]);
  expect(result).toBe('2');
});
