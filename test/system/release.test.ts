// A release on a machine that has a Java runtime, but no compiler and no Saxon.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { packagePath } from '../../src/package-path';
import { packRelease } from '../../tools/packaging/release';
import { saxonCommand } from '../java/builds';
import { otherJar, saxonJar } from '../java/stand-in-jars';
import { startProcess, testEnvironment } from '../support/executable';
import { slowToCompile } from '../support/processes';
import { Project, stylesheet } from '../support/project';

const MODULES = 'java.desktop,java.instrument,java.logging,java.management,java.naming,java.sql,jdk.unsupported';
let machine: Project;

beforeAll(async () => {
  // The system's own javac cannot be taken off the path, so one that fails stands before it.
  machine = Project.create({
    'bin/javac': '#!/bin/sh\nexit 1\n',
    // Some other project has left a newer Saxon, which must not be taken.
    '.m2/repository/net/sf/saxon/Saxon-HE/13.1/Saxon-HE-13.1.jar': saxonJar('13.1'),
    '.m2/repository/org/xmlresolver/xmlresolver/6.1.0/xmlresolver-6.1.0.jar': otherJar,
  });
  fs.chmodSync(machine.path('bin/javac'), 0o755);
  vi.stubEnv('XSLT_DAP_CACHE', testEnvironment().XSLT_DAP_CACHE);
  execFileSync('tar', ['-xzf', await packRelease(machine.folder)], { cwd: machine.folder });
  fs.symlinkSync(packagePath('node_modules'), machine.path('node_modules'));
  execFileSync('jlink', ['--add-modules', MODULES, '--output', machine.path('runtime')]);
});
afterAll(() => machine.remove());

function run(project: Project, ...args: string[]) {
  const env = {
    HOME: machine.folder,
    JAVA_HOME: machine.path('runtime'),
    PATH: [machine.path('bin'), machine.path('runtime/bin'), process.env.PATH].join(':'),
    XSLT_DAP_CACHE: machine.path('cache'),
    SAXON_HOME: undefined,
    CLASSPATH: undefined,
    XSPEC_HOME: undefined,
  };
  const program = machine.path('package/bin/xslt-dap.js');
  return startProcess(process.execPath, [program, 'run', ...args], { cwd: project.folder, env }).finished;
}

test('fastest runs a large stylesheet on the Saxon that it carries with its licence', async () => {
  const project = Project.create({
    'main.xsl': stylesheet(
      '<xsl:import href="large.xsl"/>\n<xsl:template match="/"><xsl:value-of select="name(*)"/></xsl:template><!--@stop-->',
    ),
    'large.xsl': slowToCompile(),
    'in.xml': '<r/>',
  });
  const stop = `main.xsl:${project.marker('stop').line}`;
  const { stdout, stderr } = await run(project, 'main.xsl', 'in.xml', '--engine', 'fastest', '--break', stop);
  expect(stderr).toMatch(/Engine: saxon-java \(Saxon-HE 12\.9 .*faster for so large a stylesheet/);
  expect(stderr).toContain(`Stopped at ${stop}`);
  expect(stdout).toBe('r');
  expect(machine.read('package/java/licences/Saxon-HE.txt')).toContain('Mozilla Public License');
});

test('a schema and XSpec run on the compilers that it carries', async () => {
  const schema = await run(Project.copyOf('samples', 'schematron'), 'invoice.sch', 'invoice.xml');
  expect(schema).toMatchObject({ status: 3, stderr: expect.stringContaining('Failed: assert SUM at invoice.sch:6') });
  const tests = await run(Project.copyOf('samples', 'xspec'), 'label.xspec');
  expect(tests).toMatchObject({ status: 3, stderr: expect.stringContaining('1 passed, 1 failed') });
});

test('a build stops on its own Saxon, of another version than the carried code was built for', async () => {
  const project = Project.copyOf('samples', 'menu');
  const build = saxonCommand(['-xsl:menu.xsl', '-s:menu.xml'], '12.3');
  const { status, stderr } = await run(project, '--break', 'menu.xsl:5', '--eval', 'count(dish)', '--', ...build);
  expect(stderr).toMatch(/Stopped at menu.xsl:5.*count\(dish\) = 3/s);
  expect(status).toBe(0);
});

test('DITA-OT is asked for its parameters', async () => {
  const project = Project.copyOf('samples', 'dita-guide');
  const ditaOt = { home: '/usr/share/dita-ot', input: 'guide.ditamap', transtype: 'xhtml' };
  const configuration = { type: 'xslt', name: 'topic', xml: 'topics/descale.dita', ditaOt, engine: 'fastest' };
  project.write({ 'launch.json': JSON.stringify({ configurations: [configuration] }) });
  const { stdout, stderr } = await run(project, '--config', 'launch.json');
  expect(stderr).toContain('Engine: saxon-java');
  expect(stderr).not.toContain('JDK');
  expect(stdout).toContain('Unplug the kettle first.');
});
