import { expect, test } from 'vitest';
import { readJson } from '../../tools/packaging/manifest';
import { executable, runCli, startProcess } from '../support/executable';
import { neverEnding, ProcessFamily } from '../support/processes';
import { Project, stylesheet } from '../support/project';

const files = {
  'main.xsl': stylesheet(`<xsl:param name="greeting" select="'Hello'"/>
<xsl:param name="q:mark" xmlns:q="urn:q?a=b" select="''"/>
<xsl:template match="/"><xsl:apply-templates select="*/name"/></xsl:template><!--@root-->
<xsl:template match="name" xmlns:q="urn:q?a=b">
  <xsl:variable name="who" select="string(.)"/>
  <xsl:value-of select="concat($greeting, ' ', $who, $q:mark, ';')"/><!--@greet-->
</xsl:template>
<xsl:template match="/" mode="count"><xsl:value-of select="count(//name)"/></xsl:template>
<xsl:template name="fail">
  <xsl:param name="zero" select="0"/>
  <xsl:value-of select="1 idiv $zero"/><!--@divide-->
</xsl:template>`),
  'in.xml': '<names><name>Ada</name><name>Bo</name></names>',
  'unused.xsl': stylesheet(''),
};

function setUp(more = {}) {
  const project = Project.create({ ...files, ...more });
  const run = (...args: string[]) => runCli(['run', ...args], { cwd: project.folder });
  return { project, run, at: (marker: string) => `main.xsl:${project.marker(marker).line}` };
}

test('prints the result alone on standard output, and each stop on standard error', async () => {
  const { run, at } = setUp();
  const { status, stdout, stderr } = await run(
    ...['main.xsl', 'in.xml', '--break', at('greet'), '--eval', 'upper-case($who)', '--eval', '$nobody'],
  );
  expect({ status, stdout }).toEqual({ status: 0, stdout: 'Hello Ada;Hello Bo;' });
  const stops = stderr.split('Stopped at ').slice(1);
  expect(stops).toHaveLength(2);
  expect(stops[0]).toMatch(
    new RegExp(`^${at('greet')} \\(breakpoint\\)\n  Stack\n.*${at('greet')}\n.*${at('root')}\n`),
  );
  expect(stops[0]).toMatch(/\$who = "?Ada.*\$greeting = "?Hello.*upper-case\(\$who\) = "?ADA/s);
  expect(stops[1]).toMatch(/\$who = "?Bo.*\$nobody failed: XPST0008/s);
});

test('takes parameters, a mode and an output file', async () => {
  const { project, run } = setUp();
  const greeted = await run('main.xsl', 'in.xml', '--param', 'greeting=a=b', '--param=Q{urn:q?a=b}mark=!');
  expect(greeted.stdout).toBe('a=b Ada!;a=b Bo!;');
  const flags = ['--initial-mode', 'count', '--output', 'out.txt', '--no-debug', '--log-level', 'NONE'];
  expect(await run('main.xsl', 'in.xml', ...flags)).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(project.read('out.txt')).toBe('2');
});

test('writes the result in its own encoding', async () => {
  const body = '<xsl:output method="text" encoding="ISO-8859-1"/><xsl:template match="/">é</xsl:template>';
  const { run } = setUp({ 'main.xsl': stylesheet(body) });
  expect([...(await run('main.xsl', 'in.xml')).bytes]).toEqual([0xe9]);
});

test('shows where an error happened, with its variables, and exits with 1', async () => {
  const { run, at } = setUp();
  const { status, stdout, stderr } = await run('main.xsl', '--initial-template', 'fail');
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toContain('$zero = 0');
  expect(stderr).toMatch(new RegExp(`${at('divide')}:3: FOAR0001 `));
});

test('warns of a breakpoint that could not be set', async () => {
  const { status, stderr } = await setUp().run('main.xsl', 'in.xml', '--break', 'unused.xsl:1');
  expect(status).toBe(0);
  expect(stderr).toMatch(/Warning: the breakpoint at unused\.xsl:1 was not set\. \S/);
});

test('flags override a configuration', async () => {
  const configuration = { type: 'xslt', name: 'A', stylesheet: `\${workspaceFolder}/main.xsl`, xml: 'in.xml' };
  const params = { greeting: 'Hi', 'Q{urn:q?a=b}mark': 1 };
  const { run } = setUp({ '.vscode/launch.json': JSON.stringify({ configurations: [{ ...configuration, params }] }) });
  const { stdout } = await run('--config', '.vscode/launch.json', '--name', 'A', '--param', 'greeting=Yo');
  expect(stdout).toBe('Yo Ada1;Yo Bo1;');
});

test.each([
  [['run'], 'Name a stylesheet'],
  [['main.xsl'], 'Unknown command "main.xsl"'],
  [['run', 'gone.xsl'], 'gone.xsl does not exist'],
  [['run', 'main.xsl', 'in.xml', 'more.xml'], 'one file too many'],
  [['run', 'main.xsl', '--brek', 'main.xsl:1'], 'Did you mean --break?'],
  [['run', 'main.xsl', '--break', 'main.xsl'], '--break takes FILE:LINE'],
  [['run', 'main.xsl', '--break', 'gone.xsl:1'], 'gone.xsl does not exist'],
  [['run', 'main.xsl', '--param', 'p'], '--param takes NAME=VALUE'],
  [['run', 'main.xsl', '--output'], '--output'],
  [['run', 'main.xsl', '--engine', 'xalan'], 'must be one of auto'],
  [['run', 'main.xsl', '--name', 'A'], '--name needs --config'],
  [['run', '--config', 'gone.json'], 'gone.json'],
])('%j exits with 2', async (args, message) => {
  const finished = await runCli(args, { cwd: Project.create(files).folder });
  expect(finished).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('--help and --version', async () => {
  expect(await runCli(['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('xslt-dap run') });
  expect(await runCli(['--version'])).toMatchObject({ status: 0, stdout: `${readJson('package.json').version}\n` });
});

test.runIf(process.platform === 'linux')('Ctrl-C ends the run, and keeps the old output file', async () => {
  const { project } = setUp({ 'main.xsl': neverEnding, 'out.xml': 'old' });
  const family = new ProcessFamily();
  const args = [executable, 'run', 'main.xsl', 'in.xml', '--output', 'out.xml'];
  const { child, finished, stderrSoFar } = startProcess(process.execPath, args, {
    cwd: project.folder,
    env: family.env,
  });
  await expect.poll(stderrSoFar, { timeout: 60_000 }).toContain('begun');
  child.kill('SIGINT');
  expect((await finished).status).toBe(130);
  await expect.poll(() => family.living(), { timeout: 5000 }).toEqual([]);
  expect(project.read('out.xml')).toBe('old');
});

test('`--` before a stylesheet only ends the flags, and before a program it starts a build', async () => {
  const project = Project.create({
    '-odd': stylesheet('<xsl:template name="xsl:initial-template">ran</xsl:template>'),
  });
  expect(await runCli(['run', '--', '-odd'], { cwd: project.folder })).toMatchObject({ status: 0, stdout: 'ran' });
  const script = 'process.stdout.write(process.argv[1] + process.env["a.b"]); process.exitCode = 9';
  const args = ['run', '--no-debug', '--env', 'a.b=c', '--', process.execPath, '-e', script, '$HOME; "x" '];
  expect(await runCli(args)).toMatchObject({ status: 9, stdout: '$HOME; "x" c' });
});

test('- is standard input, in XML or JSON, and +NAME=FILE is a document', async () => {
  const project = Project.create({
    'main.xsl': stylesheet(
      `<xsl:param name="p"/><xsl:template match="."><xsl:value-of select="$p/p, if (. instance of node()) then . else ?a"/></xsl:template>`,
    ),
    'p.xml': '<p>p</p>',
    'word.ent': 'entity',
  });
  const run = (input: string) => {
    const args = [executable, 'run', 'main.xsl', '-', '--param', '+p=p.xml', '--log-level', 'none'];
    const { child, finished } = startProcess(process.execPath, args, { cwd: project.folder });
    child.stdin.end(input);
    return finished;
  };
  expect((await run('<!DOCTYPE a [<!ENTITY w SYSTEM "word.ent">]><a>&w;</a>')).stdout).toBe('p entity');
  expect((await run('{"a": "json"}')).stdout).toBe('p json');
  expect(await run('<a>\n<b></a>')).toMatchObject({ status: 1, stderr: expect.stringMatching(/^-:2:/) });
});
