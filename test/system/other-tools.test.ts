// What the documentation of Saxon, Java, Ant and Gradle says of them holds under the debugger too.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { debugBuild, expectSameAs, JAVA, plainBuild, saxonCommand } from '../java/builds';
import { saxonClasspath } from '../java/saxon';
import { runCli } from '../support/executable';
import { Project, stylesheet } from '../support/project';

const jars = saxonClasspath().join(path.delimiter);
const conda = execFileSync(packagePath('.ci', 'install-gradle'), { encoding: 'utf8' }).trim();
const files = {
  'main.xsl': stylesheet(
    '<xsl:template match="/">\n<out><xsl:value-of select="count(*)"/></out><!--@here-->\n</xsl:template>',
  ),
  'in.xml': '<in/>',
};
const onJava = ['run', 'main.xsl', 'in.xml', '--classpath', jars];

test("a JVM that Ant forks prints no notice of the agent into the build's file", async () => {
  const project = Project.create({
    ...files,
    'build.xml': `<project default="all"><target name="all">
<java classname="net.sf.saxon.Transform" classpath="${jars}" fork="true" output="x.xml"><arg line="-s:in.xml -xsl:main.xsl"/></java>
</target></project>`,
  });
  const plain = await plainBuild(project, ['ant']);
  expect(plain.files['x.xml'].trim()).toBe('<out>1</out>');
  const dap = await debugBuild(project, ['ant'], { breakAt: ['here'] });
  expect(await dap.trail()).toEqual(['here']);
  await expectSameAs(plain, dap);
});

test('a JVM that a script starts, below a JVM that Ant has forked, is watched too', async () => {
  const project = Project.create({
    ...files,
    'build.xml': `<project default="outer">
<target name="outer"><java classname="org.apache.tools.ant.launch.Launcher" classpath="\${ant.home}/lib/ant-launcher.jar" fork="true"><arg value="inner"/></java></target>
<target name="inner"><exec executable="sh"><arg value="-c"/><arg value="${saxonCommand(['in.xml', 'main.xsl']).join(' ')}"/></exec></target></project>`,
  });
  expect(await (await debugBuild(project, ['ant'], { breakAt: ['here'] })).trail()).toEqual(['here']);
});

test("Gradle stops in a Saxon in its own JVM, and in the JDK's processor", async () => {
  const project = Project.create({
    ...files,
    'main.xsl': files['main.xsl'].replace('"3.0"', '"1.0"'),
    'settings.gradle': '',
    'build.gradle': `import javax.xml.transform.*
import javax.xml.transform.stream.*
buildscript { dependencies { classpath files('${jars}'.split(File.pathSeparator)) } }
tasks.register('transform') {
  def (stylesheet, source) = [file('main.xsl'), file('in.xml')]
  doLast {
    for (factory in [new net.sf.saxon.TransformerFactoryImpl(), TransformerFactory.newDefaultInstance()]) {
      def result = new StringWriter()
      factory.newTransformer(new StreamSource(stylesheet)).transform(new StreamSource(source), new StreamResult(result))
      println result
    }
  }
}`,
  });
  const env = { GRADLE_USER_HOME: Project.create().folder, JAVA_HOME: path.join(conda, 'lib', 'jvm') };
  const command = [path.join(conda, 'bin', 'gradle'), '--offline', '--quiet', 'transform'];
  const dap = await debugBuild(project, command, { breakAt: ['here'], launch: { env } });
  expect(await dap.trail()).toEqual(['here', 'here']);
  const outcome = await dap.finish();
  expect(outcome).toMatchObject({ exitCode: 0, result: '<out>1</out>\n<out>1</out>\n' });
  expect(outcome.console).toContain('same result as XSLTC');
});

test("a breakpoint binds in the user's file for a stylesheet that the build names classpath:", async () => {
  const project = Project.create({
    'src/main.xsl': files['main.xsl'],
    'Run.java': `import javax.xml.transform.stream.*;
public class Run { public static void main(String[] args) throws Exception {
  new net.sf.saxon.TransformerFactoryImpl().newTransformer(new StreamSource(new java.io.FileInputStream("src/main.xsl"), "classpath:main.xsl"))
    .transform(new StreamSource(new java.io.StringReader("<in/>")), new StreamResult(System.out)); } }`,
  });
  const dap = await debugBuild(project, [...JAVA, '-cp', jars, 'Run.java'], { breakAt: ['here'] });
  expect(await dap.trail()).toEqual(['here']);
});

test("the packages of Saxon's configuration go by their priorities, and get their parameters", async () => {
  const library = (
    version: string,
  ) => `<xsl:package name="urn:lib" package-version="${version}" version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
<xsl:param name="word" static="yes" select="'default'"/><xsl:template name="say" visibility="public"><xsl:value-of select="${version}, $word"/></xsl:template></xsl:package>`;
  const project = Project.create({
    ...{ 'in.xml': '<in/>', 'lib1.xsl': library('1'), 'lib2.xsl': library('2'), 'lib3.xsl': library('3') },
    'config.xml': `<configuration xmlns="http://saxon.sf.net/ns/configuration" edition="HE"><xsltPackages>
<package name="urn:lib" version="1" sourceLocation="lib1.xsl" priority="2"><withParam name="word" select="'given'"/></package>
<package name="urn:lib" version="2" sourceLocation="lib2.xsl" priority="1"/>
<package name="urn:lib" version="3" sourceLocation="lib3.xsl"/></xsltPackages></configuration>`,
  });
  const results: string[] = [];
  for (const range of ['*', '2+', '3']) {
    const use = `<xsl:use-package name="urn:lib" package-version="${range}"/>`;
    project.write({
      'main.xsl': stylesheet(`${use}<xsl:template match="/"><xsl:call-template name="say"/></xsl:template>`),
    });
    const plain = await plainBuild(project, saxonCommand(['-config:config.xml', 'in.xml', 'main.xsl']));
    const { stdout } = await runCli([...onJava, '--saxon-config', 'config.xml'], { cwd: project.folder });
    expect(stdout, plain.stderr).toBe(plain.stdout);
    results.push(stdout);
  }
  expect(results[0]).toBe('1 given');
});

test.for([
  { JAVA_TOOL_OPTIONS: '-XX:+UseG1GC' },
  { JDK_JAVA_OPTIONS: '-Xmx256m -XX:+UseParallelGC' },
  { JAVA_HOME: path.join(conda, 'lib', 'jvm') },
])('Java runs with %o, and expands many entities', async (env) => {
  const entities = `<!DOCTYPE a [<!ENTITY e 'x'>]><a>${'&e;'.repeat(3000)}</a>`;
  const project = Project.create({
    'in.xml': entities,
    'main.xsl': stylesheet(
      `<xsl:template match="/"><xsl:value-of select="string-length(. || parse-xml(unparsed-text('in.xml')))"/></xsl:template>`,
    ),
  });
  expect(await runCli(onJava, { cwd: project.folder, env })).toMatchObject({ status: 0, stdout: '6000' });
});

test('a build stops where the project and the temporary folder have "=" and a line break in their paths', async () => {
  const project = new Project(Project.create().path('a=b\nc'));
  project.write(files);
  fs.mkdirSync(project.path('temp'));
  const stop = `main.xsl:${project.marker('here').line}`;
  const options = { cwd: project.folder, env: { TMPDIR: project.path('temp') } };
  const { stdout, stderr } = await runCli(
    ['run', '--break', stop, '--', ...saxonCommand(['in.xml', 'main.xsl'])],
    options,
  );
  expect(stderr).toContain(`Stopped at ${stop}`);
  expect(stdout).toBe('<out>1</out>');
});
