import { expect, test } from 'vitest';
import { runCli } from '../support/executable';
import { Project, stylesheet } from '../support/project';

const files = {
  'in.xml': '<r><i>1</i><i>2</i></r>',
  'main.xsl': stylesheet(`<xsl:template match="i">
  <xsl:message select="'at ' || ."/><!--@message-->
  <v><xsl:value-of select="xs:integer(.) * 10"/></v><!--@write-->
</xsl:template>`),
};

async function linesOf(project: Project, ...args: string[]) {
  const { stdout, status } = await runCli(['run', '--json', ...args], { cwd: project.folder });
  const lines = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.at(-1)).toEqual({ type: 'exit', status });
  return lines;
}

test('--json prints the messages, stops and result in their order', async () => {
  const project = Project.create(files);
  const write = project.marker('write');
  const lines = await linesOf(
    project,
    'main.xsl',
    'in.xml',
    '--break',
    `main.xsl:${write.line}:6 if . = 2`,
    '--eval',
    '. + 1',
    '--eval',
    '$no',
  );
  expect(lines).toMatchObject([
    { type: 'message', text: 'at 1', ...project.marker('message') },
    { type: 'message', text: 'at 2' },
    {
      type: 'stop',
      ...write,
      answers: [{ expression: '. + 1', text: '3' }, { error: expect.stringContaining('XPST0008') }],
    },
    { type: 'result', text: '<v>10</v><v>20</v>' },
    { type: 'exit', status: 0 },
  ]);
  expect(lines[2].stack[0]).toMatchObject(write);
});

test('--json prints an error with its place, also one in the call', async () => {
  const project = Project.create({ ...files, 'in.xml': '<i>x</i>' });
  expect(await linesOf(project, 'main.xsl', 'in.xml')).toMatchObject([
    { type: 'message' },
    { type: 'error', code: 'FORG0001', ...project.marker('write') },
    { type: 'stop', reason: 'exception' },
    { status: 1 },
  ]);
  expect(await linesOf(project, 'none.xsl')).toMatchObject([
    { type: 'error', text: expect.stringContaining('none.xsl') },
    { status: 2 },
  ]);
  expect(await linesOf(project, '--brake')).toMatchObject([
    { type: 'error', text: expect.stringContaining('--break') },
    { status: 2 },
  ]);
});

test("--json keeps a build's output apart from its own", async () => {
  const lines = await linesOf(
    Project.create(),
    '--no-debug',
    '--',
    process.execPath,
    '-e',
    'console.log("é"); process.exit(5)',
  );
  expect(lines).toEqual([
    { type: 'stdout', text: 'é\n' },
    { type: 'exit', status: 5 },
  ]);
});

test('a question about the whole run needs no breakpoint, and repeats nothing', async () => {
  const project = Project.create(files);
  const lines = await linesOf(project, 'main.xsl', 'in.xml', '--eval', ':origin 20');
  expect(lines.map(({ type }) => type)).toEqual(['message', 'message', 'result', 'answers', 'exit']);
  const { stdout, stderr } = await runCli(['run', 'main.xsl', 'in.xml', '--eval', ':origin 20'], {
    cwd: project.folder,
  });
  expect(stdout).toBe('<v>10</v><v>20</v>');
  expect(stderr).toContain(`at main.xsl:${project.marker('write').line}`);
  expect(stderr).not.toContain('Stopped');
});
