import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { saxonClasspath } from '../java/saxon';
import { otherJar, saxonJar } from '../java/stand-in-jars';
import { debug, Project, stylesheet } from '../support/dap-client';
import { runCli } from '../support/executable';

/** Saxon puts off the variables and parameters that are used twice, so the stop has to compute them. */
const body = `<xsl:template match="/">
  <xsl:call-template name="show">
    <xsl:with-param name="doubled" select="r/n ! (. * 2)"/>
    <xsl:with-param name="counted" select="r/n ! (if (. = 1) then string(f:count()) else 'none')"/>
  </xsl:call-template>
</xsl:template>
<xsl:template name="show">
  <xsl:param name="doubled"/>
  <xsl:param name="counted"/>
  <xsl:variable name="total" select="sum($doubled)"/>
  <xsl:variable name="note" select="unparsed-text('note.txt')"/>
  <xsl:value-of select="f:count()"/><!--@here-->
  <xsl:value-of select="'', $doubled, $total, $total, $counted, $counted, $note"/>
  <xsl:try select="error()"><xsl:catch select="f:caught()"/></xsl:try>
</xsl:template>
<xsl:function name="f:caught"><xsl:text>!</xsl:text></xsl:function>`;

const files = { 'in.xml': '<r><n>1</n><n>2</n></r>', 'note.txt': 'noted', 'main.xsl': stylesheet(body) };

let extension: Project;

beforeAll(() => {
  extension = Project.create({ 'META-INF/services/net.sf.saxon.lib.ExtensionFunctionDefinition': 'Count\n' });
  const source = packagePath('test', 'fixtures', 'java', 'Count.java');
  const classpath = saxonClasspath(12).join(path.delimiter);
  execFileSync('javac', ['-J-XX:TieredStopAtLevel=1', '-cp', classpath, '-d', extension.folder, source]);
});

test.for(['10', '11', '12.0', '12.3', '13'])(
  'the host builds on Saxon %s, and a stop shows variables',
  async (version) => {
    const launch = { engine: 'saxon-java', classpath: [extension.folder, ...saxonClasspath(version)] };
    const dap = await debug(files, { launch, breakAt: ['here'] });
    expect((await dap.stopped()).at).toBe('here');
    expect(dap.output('console')).toContain(`Saxon-HE ${version}`);
    expect(await dap.scope('Locals')).toEqual({
      $doubled: '(2, 4)',
      $counted: 'not evaluated yet: computing it calls an extension function',
      $total: '6',
      $note: '"noted"',
    });
    expect(await dap.finish()).toMatchObject({ exitCode: 0, result: '1 2 4 6 6 2 none 2 none noted!' });
  },
);

test('a newer Saxon is tried with a warning, and a host that does not build gets an error in plain words', async () => {
  const project = Project.create({ ...files, 'saxon.jar': saxonJar('14.0'), 'xmlresolver-7.jar': otherJar });
  const { status, stderr } = await runCli(['run', 'main.xsl', 'in.xml', '--classpath', 'saxon.jar'], {
    cwd: project.folder,
  });
  expect(status).toBe(2);
  expect(stderr).toContain('Saxon 14.0 is newer than the versions that this debugger knows, Saxon-HE 10 to 13');
  expect(stderr).toMatch(/does not work with Saxon 14\.0 \(.*saxon\.jar\)\. Install a version of Saxon-HE 10 to 13/);
  expect(stderr).not.toMatch(/\.java\b|compiler\.err/);
});
