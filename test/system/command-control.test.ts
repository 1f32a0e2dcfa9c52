// When a build stops, how it ends, and what is said of one that cannot stop.
import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { application, debugBuild, JAVA, saxonCommand } from '../java/builds';
import { Project, stylesheet } from '../support/dap-client';
import { executable, runCli, startProcess } from '../support/executable';
import { neverEnding, ProcessFamily } from '../support/processes';

const files = {
  'in.xml': '<r n="1"/>',
  'other.xml': '<r n="2"/>',
  'main.xsl': stylesheet(`<xsl:template match="/" name="f:start">
  <xsl:variable name="n" select="*/@n"/>
  <out><xsl:value-of select="$n"/></out><!--@here-->
</xsl:template>`),
  'second.xsl': stylesheet('<xsl:template match="/"><second/></xsl:template><!--@second-->'),
};
const soon = { timeout: 60_000, interval: 50 };
const simple = saxonCommand(['-s:in.xml', '-xsl:main.xsl']);

test('threads stop one at a time, and hits count across them', async () => {
  const breakAt = [{ at: 'here', hitCondition: '>=2' }];
  const dap = await debugBuild(Project.create(files), application('S9apiApp', ['threads']), { breakAt });
  await dap.stopped();
  const first = await dap.evaluate('string(*/@n)');
  await dap.step('continue');
  expect(await dap.evaluate('string(*/@n)')).not.toBe(first);
  expect(await dap.trail()).toEqual([]);
  expect((await dap.finish()).console).toContain('3 × main.xsl');
});

test('questions about the whole run work in a build, and :set leaves its output alone', async () => {
  const dap = await debugBuild(Project.create(files), simple, { breakAt: ['here'] });
  await dap.stopped();
  const { line } = dap.project.marker('here');
  expect(await dap.evaluate(`:hits main.xsl:${line} $n + 1`)).toMatch(/^1 hits\n1\. .* 2 {2}← this stop$/);
  expect(await dap.evaluate(':follow */@n')).toContain('is in the result');
  await dap.evaluate(':set $n := 5');
  await dap.stopped();
  expect(await dap.evaluate(':diff')).toMatch(/^1 difference:.*before: "1".*now: +"5"/s);
  await dap.evaluate(':goto 1');
  await dap.stopped();
  await dap.setBreakpoints('main.xsl', []);
  expect(await dap.finish()).toMatchObject({ exitCode: 0, result: '<out>1</out>' });
});

test('a breakpoint that is set while the build runs counts from then on', async () => {
  const dap = await debugBuild(Project.create(files), application('S9apiApp', ['twice']));
  await vi.waitFor(() => expect(dap.output('stdout')).toContain('waiting'), soon);
  const [breakpoint] = await dap.breakOnFunctions('f:start');
  const [never] = await dap.breakAt('second');
  expect(never).toMatchObject({ verified: false, message: 'Waiting for the build to run this file' });
  dap.project.write({ go: '' });
  await dap.stopped();
  expect(await dap.evaluate('string(*/@n)')).toBe('"2"');
  expect((await dap.finish()).exitCode).toBe(0);
  expect(dap.latest(breakpoint).verified).toBe(true);
  expect(dap.latest(never).message).toBe('The build never loaded this file. It ran main.xsl');
});

test('`xml` narrows the stops to one source, in any JVM that the command starts', async () => {
  const project = Project.create(files);
  const script = 'for source in in.xml other.xml; do "$@" -s:$source -xsl:main.xsl; done; exit 7';
  const args = ['run', 'other.xml', '--break', `main.xsl:${project.marker('here').line}`, '--eval', 'string(*/@n)'];
  const { status, stdout, stderr } = await runCli([...args, '--', 'sh', '-c', script, 'sh', ...saxonCommand([])], {
    cwd: project.folder,
  });
  expect({ status, stdout }).toEqual({ status: 7, stdout: '<out>1</out><out>2</out>' });
  expect(stderr.match(/string\(\*\/@n\) = .*/g)).toEqual(['string(*/@n) = "2"  (xs:string)']);
});

test("the user's own JAVA_TOOL_OPTIONS and standard input reach the build, from a cache with an odd name", async () => {
  const project = Project.create(files);
  const env = { JAVA_TOOL_OPTIONS: '-Dmine=1', XSLT_DAP_CACHE: project.path(`a "b" c's=d`) };
  const args = [executable, 'run', '--log-level', 'none', '--', ...saxonCommand(['-s:-', '-xsl:main.xsl'])];
  const { child, finished } = startProcess(process.execPath, args, { cwd: project.folder, env });
  child.stdin.end('<r n="piped"/>');
  expect(await finished).toMatchObject({
    status: 0,
    stdout: '<out>piped</out>',
    stderr: 'Picked up JAVA_TOOL_OPTIONS: -Dmine=1\n',
  });
});

test('pause reaches a transformation that never ends, and disconnect ends every process', async () => {
  const family = new ProcessFamily();
  const script = 'setsid sleep 1000 & "$@"';
  const project = Project.create({ ...files, 'main.xsl': neverEnding });
  const dap = await debugBuild(project, ['sh', '-c', script, 'sh', ...simple], { launch: { env: family.env } });
  await vi.waitFor(() => expect(dap.output('stderr')).toContain('begun'), soon);
  await dap.request('pause', { threadId: 1 });
  expect((await dap.stopped()).reason).toBe('pause');
  await dap.request('disconnect');
  await vi.waitFor(() => expect(family.living()).toEqual([]), soon);
});

test('a breakpoint stops in a transformation that never ends, and in a pass that it starts late', async () => {
  const project = Project.create({
    'lib.txt': stylesheet('<xsl:template match="/">\n<passed/><!--@pass--></xsl:template>'),
    'main.xsl': stylesheet(`<xsl:template match="/">
  <xsl:variable name="go" select="f:await()"/><!--@first-->
  <xsl:copy-of select="transform(map { 'stylesheet-location': $go, 'source-node': . })?output"/>
  <xsl:message>passed</xsl:message>
  <xsl:for-each select="1 to 2000000000"><xsl:for-each select="1 to 2000000000">
    <xsl:if test=". lt 0"><never/></xsl:if>
  </xsl:for-each></xsl:for-each>
</xsl:template>`),
  });
  const dap = await debugBuild(project, application('S9apiApp'), { breakAt: ['first'] });
  expect((await dap.stopped()).at).toBe('first');
  project.write({ go: '' });
  await vi.waitFor(() => expect(dap.output('stderr')).toContain('passed'), soon);
  await dap.step('next');
  const { frame } = await dap.step('stepIn');
  expect([frame.name, frame.source?.name]).toEqual(['match="/"', expect.stringMatching(/^lib@/)]);
  expect(dap.output('console')).not.toContain('Warning');
  await dap.request('disconnect');
});

test('an error stops in a copy that was made while the build still ran, if the build has it too', async () => {
  const project = Project.create({
    'main.xsl': stylesheet(`<xsl:template match="/">
  <xsl:value-of select="f:await()"/>
  <xsl:value-of select="1 idiv count(nothing)"/><!--@bad-->
</xsl:template>`),
  });
  const dap = await debugBuild(project, application('S9apiApp'));
  await vi.waitFor(() => expect(dap.output('stdout')).toContain('waiting'), soon);
  await dap.request('pause', { threadId: 1 });
  await vi.waitFor(() => expect(dap.output('console')).toContain('goes on in the build meanwhile'), soon);
  project.write({ go: '' });
  let stop = await dap.stopped();
  if (stop.reason === 'pause') stop = await dap.step('continue');
  expect(stop).toMatchObject({ at: 'bad', reason: 'exception' });
  expect((await dap.finish()).console).not.toContain('Warning');
});

test('an early copy that fails unlike its original is made again at the end', async () => {
  const project = Project.create({
    'main.xsl': stylesheet(`<xsl:template match="/">
  <xsl:if test="exists(uri-collection('.?select=late.txt'))"><!--@test-->
    <xsl:sequence select="error()"/>
  </xsl:if>
  <xsl:message>looked</xsl:message>
  <xsl:value-of select="f:await()"/>
</xsl:template>`),
  });
  const dap = await debugBuild(project, application('S9apiApp'), { breakAt: ['test'] });
  // A copy lists a collection from disk, and so finds a file that its original did not.
  await dap.event('output', ({ output }) => output.includes('looked'));
  project.write({ 'late.txt': '' });
  await dap.stopped();
  await dap.resume('continue');
  await vi.waitFor(() => expect(dap.output('console')).toContain('another is made when that has ended'), soon);
  project.write({ go: '' });
  expect(await dap.stopped()).toMatchObject({ at: 'test', reason: 'breakpoint' });
  expect(await dap.trail()).toEqual([]);
  expect(await dap.finish()).toMatchObject({ exitCode: 0, console: expect.stringContaining('Nothing later in it') });
});

test('at a stop no port is open and the socket is private; a debugger that is killed leaves nothing', async () => {
  const family = new ProcessFamily();
  const project = Project.create(files);
  const temp = Project.create();
  const dap = await debugBuild(project, simple, { breakAt: ['here'], env: { ...family.env, TMPDIR: temp.folder } });
  await dap.stopped();
  const [folder] = fs.readdirSync(temp.folder).filter((name) => fs.existsSync(temp.path(`${name}/socket`)));
  expect(fs.statSync(temp.path(folder)).mode & 0o777).toBe(0o700);
  const network = ['tcp', 'tcp6', 'udp', 'udp6'].flatMap((kind) =>
    fs.readFileSync(`/proc/net/${kind}`, 'utf8').split(/\s+/),
  );
  const sockets = family.living().flatMap((pid) =>
    fs.readdirSync(`/proc/${pid}/fd`).flatMap((fd) => {
      try {
        return /^socket:\[(\d+)\]/.exec(fs.readlinkSync(`/proc/${pid}/fd/${fd}`))?.[1] ?? [];
      } catch {
        return [];
      }
    }),
  );
  expect(sockets.length).toBeGreaterThan(0);
  expect(sockets.filter((inode) => network.includes(inode))).toEqual([]);
  dap.process.kill('SIGKILL');
  await vi.waitFor(() => expect(family.living()).toEqual([]), soon);
});

test.for([
  ['no Java', () => ['true'], 'The build started no JVM'],
  ['no XSLT', () => ['java', '-version'], 'The build started Java, but ran no XSLT'],
  [
    'Saxon 9',
    () => [...JAVA, '-cp', '/usr/share/java/Saxon-HE.jar', 'net.sf.saxon.Transform', 'in.xml', 'main.xsl'],
    /The build used Saxon 9\.9\S* \(.*\), which is too old/,
  ],
] as const)('a build with %s says what it used', async ([, command, expected]) => {
  const plain =
    '<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><!--@here--></xsl:stylesheet>';
  const dap = await debugBuild(Project.create({ ...files, 'main.xsl': plain, 'second.xsl': plain }), command());
  const [breakpoint] = await dap.setBreakpoints('main.xsl', [1]);
  const { exitCode, console } = await dap.finish();
  expect(exitCode).toBe(0);
  expect(console).toMatch(expected);
  expect(dap.latest(breakpoint).message).toMatch(expected);
});

test('an error that only the destination has is reported, with why there is no stop', async () => {
  const dap = await debugBuild(Project.create(files), [...simple, '!encoding=US-ASCII', '!method=xml', '!version=7']);
  expect(await dap.trail()).toEqual([]);
  const { exitCode, console } = await dap.finish();
  expect(exitCode).toBe(2);
  expect(console).toContain('main.xsl on in.xml failed in the build but not in its copy');
});

test('a program that does not exist is an error of the configuration', async () => {
  const { status, stderr } = await runCli(['run', '--', 'no-such-program', '$(x)']);
  expect(status).toBe(2);
  expect(stderr).toContain('Cannot run no-such-program: there is no such program.');
});

test('a stylesheet that the build writes anew under the same name has the places of its new text', async () => {
  const rule = '<xsl:template match="/"><xsl:value-of select="$n"/></xsl:template><!--@stop-->';
  const project = Project.create({
    'first.xsl': stylesheet(`<xsl:variable name="n" select="1"/>\n${rule}`),
    'second.xsl': stylesheet(`<xsl:variable name="n"\n\n select="2"/>\n<xsl:template name="a"/>\n${rule}`),
    'in.xml': '<r/>',
  });
  const script = 'for each in first second; do cp $each.xsl made.xsl; "$@"; done';
  const command = ['sh', '-c', script, 'sh', ...saxonCommand(['-xsl:made.xsl', '-s:in.xml'])];
  const dap = await debugBuild(project, command, { functions: ['match=/'] });
  expect((await dap.stopped()).frame.line).toBe(project.lineOf('first.xsl', '@stop'));
  expect((await dap.step('continue')).frame.line).toBe(project.lineOf('second.xsl', '@stop'));
  expect((await dap.finish()).console).not.toContain('has changed');
});
