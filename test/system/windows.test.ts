// The packaged extension's adapter on Windows' own Node and Java, under Wine.
import fs from 'node:fs';
import { zipSync } from 'fflate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { stylesheet } from '../support/project';
import { testInFullRun } from '../support/sample';
import { Windows } from '../windows/machine';

let windows: Windows;

beforeAll(async () => {
  windows = new Windows();
  await windows.start();
});
afterAll(() => windows.stop());

const files = {
  'in.xml': '<list><n>é</n></list>',
  'main.xsl': stylesheet(`<xsl:template match="/">
  <xsl:variable name="n" select="string(list/n)"/>
  <out n="{$n}" parts="{count(collection('parts?select=*.xml'))}"/><!--@stop-->
</xsl:template>`),
  'parts/a.xml': '<a/>',
  'parts/b.xml': '<b/>',
};

test.for(['saxonjs', 'saxon-java'])('%s stops on a share, and replaces a result that is open', async (engine) => {
  const project = windows.share.within(`${engine} 100% 山`, { ...files, 'out.xml': 'old' });
  const launch = { engine, output: 'out.xml' };
  const dap = await windows.debug(project, { launch, breakAt: ['stop'], holdsOpen: ['out.xml'] });
  expect((await dap.stopped()).at).toBe('stop');
  expect(await dap.scope('Locals')).toEqual({ $n: '"é"' });
  expect(await dap.finish()).toMatchObject({ exitCode: 0, stderr: '' });
  expect(project.read('out.xml')).toBe('<out n="é" parts="2"/>');
  expect(fs.readdirSync(project.folder).sort()).toEqual(['in.xml', 'main.xsl', 'out.xml', 'parts']);
});

test('Java starts with more jars than a command line holds', async () => {
  const folder = 'a folder with as long a name as a repository of Maven gives to each of its jars';
  const jars = Array.from({ length: 340 }, (_, n) => [
    `${folder}/library-${n}.jar`,
    zipSync({ [`${n}.xml`]: Buffer.from(`<n>${n}</n>`) }),
  ]);
  const project = windows.disk.within('jars', {
    ...Object.fromEntries(jars),
    'in.xml': '<r/>',
    'main.xsl': stylesheet(
      `<xsl:template match="/"><xsl:value-of select="doc('classpath:339.xml')"/></xsl:template><!--@stop-->`,
    ),
  });
  const launch = { engine: 'saxon-java', classpath: jars.map(([name]) => name) };
  const dap = await windows.debug(project, { launch, breakAt: ['stop'] });
  expect((await dap.stopped()).at).toBe('stop');
  expect(await dap.finish()).toMatchObject({ exitCode: 0, result: '339' });
});

test('a build that a batch file starts gets its words as they are, and stops', async () => {
  const project = windows.disk.within('build', {
    ...files,
    'build.cmd': '@"%JAVA_HOME%\\bin\\java" -cp "saxon\\*" net.sf.saxon.Transform %*\r\n',
  });
  fs.cpSync(windows.home.path('extension/java/saxon'), project.path('saxon'), { recursive: true });
  const command = [project.editorPath('build.cmd'), '-xsl:main.xsl', '-s:in.xml', '-o:this & that.xml'];
  const dap = await windows.debug(project, {
    launch: { stylesheet: undefined, xml: undefined, command },
    breakAt: ['stop'],
  });
  expect((await dap.stopped()).at).toBe('stop');
  expect(await dap.evaluate('$n')).toBe('"é"');
  expect((await dap.finish()).exitCode).toBe(0);
  expect(project.read('this & that.xml')).toBe('<out n="é" parts="2"/>');
});

testInFullRun('DITA-OT gets its paths as the disk spells them', async () => {
  const tools = windows.disk.within('tools', {
    // Debian leaves out Ant's batch file.
    'ant/bin/ant.bat':
      '@"%JAVA_HOME%\\bin\\java" -cp "%ANT_HOME%\\lib\\ant-launcher.jar" org.apache.tools.ant.launch.Launcher -cp "%CLASSPATH%" %*\r\n',
  });
  const copy = (from: string, to: string) => fs.cpSync(from, tools.path(to), { recursive: true, dereference: true });
  copy('/usr/share/dita-ot', 'dita-ot');
  for (const jar of ['ant', 'ant-launcher', 'ant-apache-resolver'])
    copy(`/usr/share/java/${jar}.jar`, `ant/lib/${jar}.jar`);
  for (const jar of ['xml-resolver', 'xercesImpl', 'commons-codec', 'Saxon-HE', 'icu4j']) {
    copy(`/usr/share/java/${jar}.jar`, `dita-ot/lib/${jar}.jar`);
  }
  const project = windows.disk.within('Guide');
  fs.cpSync(packagePath('samples', 'dita-guide'), project.folder, { recursive: true });
  const ditaOt = { home: tools.editorPath('dita-ot'), input: 'guide.ditamap', transtype: 'xhtml' };
  const dap = await windows.debug(project, {
    launch: {
      cwd: project.editorPath('.').toLowerCase(),
      xml: 'topics/descale.dita',
      ditaOt,
      engine: 'fastest',
      stopOnEntry: true,
    },
    env: { ANT_HOME: tools.pathOnWindows('ant') },
  });
  await dap.stopped();
  expect(await dap.evaluate('string(/*/@xtrf)')).toBe(`"${project.pathOnWindows('topics/descale.dita')}"`);
  expect(await dap.finish()).toMatchObject({
    exitCode: 0,
    stderr: '',
    result: expect.stringMatching(/Kettle K2.*Unplug the kettle/s),
  });
});
