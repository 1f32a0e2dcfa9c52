import { expect, test } from 'vitest';
import { executable, runCli, startProcess } from '../support/executable';
import { neverEnding } from '../support/processes';
import { Project, stylesheet } from '../support/project';

const files = {
  'main.xsl': stylesheet(`<xsl:template match="/"><!--@entry-->
    <xsl:apply-templates select="r/n"/><!--@apply-->
  </xsl:template>
  <xsl:template match="n">
    <xsl:variable name="twice" select=". * 2"/><!--@bind-->
    <xsl:value-of select="$twice"/><!--@show-->
  </xsl:template>`),
  'in.xml': '<r><n>1</n><n>2</n><n>3</n></r>',
};

function start(project: Project, ...flags: string[]) {
  const args = [executable, 'debug', 'main.xsl', 'in.xml', '--log-level', 'none', ...flags];
  return startProcess(process.execPath, args, { cwd: project.folder });
}

function pipe(project: Project, lines: string[], ...flags: string[]) {
  const { child, finished } = start(project, ...flags);
  child.stdin.end(lines.join('\n'));
  return finished;
}

const placesIn = (project: Project) => (name: string) => `main.xsl:${project.marker(name).line}`;
const stopsIn = (stderr: string) => stderr.match(/^Stopped at .*/gm);

test('a piped script sets breakpoints, moves and asks, and at its end the run finishes', async () => {
  const project = Project.create(files);
  const at = placesIn(project);
  const script = [
    ...[`:break ${at('show')} if . > 1`, ':continue', '$twice + 1', ':locals'],
    ...[':frame 1', ':stack', 'name(*)', ':back', ':next', ':show .', ':break', 'nothing'],
  ];
  const { status, stdout, stderr } = await pipe(project, script);
  expect({ status, stdout }).toEqual({ status: 0, stdout: '246' });
  expect(stopsIn(stderr)?.map((line) => line.split(' ')[2])).toEqual(['entry', 'show', 'bind', 'show'].map(at));
  expect(stderr).toContain(`(breakpoint)\n  ${project.marker('show').line}  <xsl:value-of select="$twice"/>`);
  expect(stderr).toMatch(/^5 {2}\(xs:double\)\n {2}Context.*\$twice = 4/ms);
  expect(stderr).toContain(`  0  match="n" at ${at('show')}\n* 1  match="/" at ${at('apply')}\n"r"`);
  expect(stderr).toContain(`<n>2</n>\nBreakpoint 1 at ${at('show')} if . > 1\n()`);
});

test('a mistake gets its answer and keeps the stop; :restart, :delete and :quit do as they say', async () => {
  const project = Project.create(files);
  const at = placesIn(project);
  const mistakes = [':frame 9', ':delete 7', ':break absent.xsl:1', ':next 2', '1 +', ':nonsense', ':contine'];
  const script = [
    ...mistakes,
    ':help',
    ':continue',
    'string(.)',
    ':restart',
    'string(.)',
    ':delete 1',
    ':step',
    ':quit',
  ];
  const { status, stdout, stderr } = await pipe(project, script, '--break', at('show'));
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  const answers = ['no frame 9', 'no breakpoint 7', 'does not exist', 'takes no argument', 'XPST0003', ':nonsense'];
  expect(stderr).toMatch(new RegExp([...answers, ':restart ', ':explain', '"2"', '"1"', 'Deleted'].join('.*'), 's'));
  expect(stderr).toContain('There is no command :contine. Did you mean :continue?');
});

test('it stops at an error, which still ends the run', async () => {
  const project = Project.create({ ...files, 'in.xml': '<r><n>1</n><n>x</n></r>' });
  const { status, stderr } = await pipe(project, [':continue', 'string(.)']);
  expect(stderr).toMatch(/Stopped at .*\(FORG0001.*^"x"/ms);
  expect(status).toBe(1);
});

test.skipIf(process.platform === 'win32')('an interrupt pauses a run that never ends', async () => {
  const { child, finished, stderrSoFar } = start(Project.create({ 'main.xsl': neverEnding, 'in.xml': '<r/>' }));
  const seen = (pattern: RegExp) => expect.poll(stderrSoFar, { timeout: 60_000 }).toMatch(pattern);
  child.stdin.write(':continue\n');
  await seen(/begun/);
  child.kill('SIGINT');
  await seen(/Stopped at .*\(pause\)/);
  child.stdin.write(':quit\n');
  expect((await finished).status).toBe(0);
});

test("run takes a condition too, and a UTF-16 launch file with this platform's block", async () => {
  const project = Project.create(files);
  const own = { stylesheet: 'main.xsl', logLevel: 'none' };
  const configuration = { type: 'xslt', stylesheet: 'absent.xsl', xml: 'in.xml', windows: own, osx: own, linux: own };
  project.write({
    'launch.json': Buffer.from(`\ufeff${JSON.stringify({ configurations: [configuration] })}`, 'utf16le'),
  });
  const stop = placesIn(project)('show');
  const args = ['run', '--config', 'launch.json', '--break', `${stop} if $twice = 6`];
  const { stdout, stderr } = await runCli(args, { cwd: project.folder });
  expect([stdout, stopsIn(stderr)]).toEqual(['246', [`Stopped at ${stop} (breakpoint)`]]);
});

test('run shows few globals at an error, and does not miss a --break there', async () => {
  const globals = Array.from({ length: 30 }, (_, n) => `<xsl:param name="p${n}" select="${n}"/>`).join('');
  const project = Project.create({
    ...files,
    'main.xsl': stylesheet(`${globals}<xsl:template match="/"><xsl:sequence select="error()"/></xsl:template>`),
  });
  const { stderr } = await runCli(['run', 'main.xsl', 'in.xml', '--eval', '$p29'], { cwd: project.folder });
  expect(stderr).toMatch(/… 20 more.*\$p29 = 29/s);
  expect(stderr).not.toContain('no --break');
});

test('a stop on a line with several instructions has its column, and :goto moves the prompt', async () => {
  const project = Project.create({
    ...files,
    'main.xsl': stylesheet('<xsl:template match="n"><a/><b/></xsl:template><!--@rule-->'),
  });
  const place = placesIn(project)('rule');
  const { stderr } = await pipe(project, [':next', ':next', `:hits ${place}:29`, ':goto 3', 'string(.)']);
  expect(stopsIn(stderr)?.map((line) => line.split(' ')[2])).toEqual([1, 25, 29, 29].map((at) => `${place}:${at}`));
  expect(stderr).toMatch(/\(goto\)\n.*\n"3"/);
});
