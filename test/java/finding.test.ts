import fs from 'node:fs';
import path from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { findJava, type Java } from '../../src/engine/java/find-java';
import { findSaxon } from '../../src/engine/java/find-saxon';
import { entriesOf } from '../../src/files';
import { readLaunch } from '../../src/launch/read-launch';
import { chooseEngine } from '../../src/launchers/engines';
import { Project } from '../support/project';
import { otherJar, saxonJar } from './stand-in-jars';
import { withoutJava } from './without-java';

afterEach(() => vi.unstubAllEnvs());

const javaOf = (feature: number): Java => ({ java: 'java', javac: 'javac', version: `${feature}.0.1`, feature });

describe('Saxon', () => {
  test('is found by what a jar holds, with its resolver from beside it', () => {
    const project = Project.create({
      'mine.jar': otherJar,
      'x.jar': saxonJar('12.4'),
      'lib/xmlresolver-5.jar': otherJar,
    });
    expect(findSaxon([project.path('*')], javaOf(11))).toEqual({
      jar: project.path('x.jar'),
      edition: 'HE',
      version: '12.4',
      major: 12,
      needs: [project.path('lib/xmlresolver-5.jar')],
      others: [project.path('mine.jar')],
    });
  });

  test('is the newest supported one installed, where the classpath has none', () => {
    const versions = ['9.9.1.5', '10.2', '10.10', '14.0'];
    const jars = Object.fromEntries(versions.map((each) => [`saxon-${each}.jar`, saxonJar(each)]));
    const project = Project.create({ ...jars, 'xmlresolver-6.1.0.jar': otherJar });
    vi.stubEnv('SAXON_HOME', project.folder);
    expect(findSaxon([], javaOf(17)).version).toBe('10.10');
    project.write({ 'saxon-13.1.jar': saxonJar('13.1') });
    expect(findSaxon([], javaOf(17)).version).toBe('13.1');
    expect(findSaxon([], javaOf(11)).version).toBe('10.10');
  });

  test('13 passes over a resolver that is too old for it, and is refused on a Java before 17', () => {
    const project = Project.create({
      'saxon.jar': saxonJar('13.1'),
      'xmlresolver-5.3.3.jar': otherJar,
      'lib/xmlresolver-6.1.0.jar': otherJar,
    });
    const classpath = [project.path('*')];
    expect(findSaxon(classpath, javaOf(17)).needs).toEqual([project.path('lib/xmlresolver-6.1.0.jar')]);
    expect(() => findSaxon(classpath, javaOf(11))).toThrow(
      /Saxon 13.1 .* needs Java 17 or later, but java is version 11.0.1/,
    );
  });

  test.for([
    ['old.jar', /old.jar is version 9.9.1.5, which is too old. Install a version of Saxon-HE 10 to 13/],
    ['alone.jar', /Saxon 11.6 .* needs the XML Resolver library/],
    ['new/saxon.jar', /Saxon 13.1 .* needs the XML Resolver library, version 6 or later/],
    ['absent.jar', /absent.jar in "classpath" does not exist/],
  ] as const)('that cannot be used gets an error that says why: %s', ([jar, message]) => {
    const project = Project.create({
      'old.jar': saxonJar('9.9.1.5'),
      'alone.jar': saxonJar('11.6'),
      'new/saxon.jar': saxonJar('13.1'),
      'new/xmlresolver-5.3.3.jar': otherJar,
    });
    for (const name of ['HOME', 'USERPROFILE']) vi.stubEnv(name, project.folder);
    expect(() => findSaxon([project.path(jar)], javaOf(17))).toThrow(message);
  });
});

describe('Java', () => {
  const jdk = (version: string, at = '') =>
    Project.create({
      [`${at}bin/java`]: '',
      [`${at}bin/java.exe`]: '',
      [`${at}release`]: `JAVA_VERSION="${version}"\n`,
    });

  beforeEach(() => {
    for (const [name, value] of Object.entries(withoutJava())) vi.stubEnv(name, value);
  });

  test("comes from JAVA_HOME, the path, the editor's settings or Homebrew, in that order", async () => {
    const places = [
      ['HOMEBREW_PREFIX', jdk('24', 'opt/openjdk/').folder, 24],
      ['XSLT_DAP_JAVA_HOMES', [Project.create().folder, jdk('23').folder].join(path.delimiter), 23],
      ['PATH', jdk('22').path('bin'), 22],
      ['JAVA_HOME', jdk('21.0.2').folder, 21],
    ] as const;
    for (const [name, value, feature] of places) {
      vi.stubEnv(name, value);
      expect((await findJava()).feature).toBe(feature);
    }
  });

  test('comes from the path if JAVA_HOME is stale or too old', async () => {
    vi.stubEnv('PATH', jdk('17.0.1').path('bin'));
    for (const home of [Project.create(), jdk('1.8.0_402')]) {
      vi.stubEnv('JAVA_HOME', home.folder);
      expect((await findJava()).version).toBe('17.0.1');
    }
  });

  test('behind a shim is asked where it lives', async () => {
    const home = Project.create({ 'bin/javac': '', 'bin/javac.exe': '' });
    const said = [`java.home = ${home.folder}`, 'java.version = 21.0.4'];
    const shims = Project.create(
      process.platform === 'win32'
        ? { 'java.cmd': said.map((line) => `@echo ${line}\r\n`).join('') }
        : { java: `#!/bin/sh\n${said.map((line) => `echo '    ${line}' >&2\n`).join('')}` },
    );
    for (const file of entriesOf(shims.folder)) fs.chmodSync(file, 0o755);
    vi.stubEnv('PATH', shims.folder);
    const found = await findJava();
    expect(found).toMatchObject({ feature: 21, javac: expect.stringContaining(home.path('bin/javac')) });
    expect(found.java).not.toMatch(/\.cmd$/);
  });

  test('that is missing or too old gets an error that says what to install', async () => {
    await expect(findJava()).rejects.toThrow('there is no java on the path');
    vi.stubEnv('JAVA_HOME', jdk('1.8.0_402').folder);
    await expect(findJava()).rejects.toThrow(/version 1.8.0_402, which is too old. Install Java 11 or later/);
    vi.stubEnv('JAVA_HOME', Project.create().folder);
    await expect(findJava()).rejects.toThrow(/JAVA_HOME leads to .*, which does not exist/);
  });
});

test("auto takes Java for a classpath or a toolkit's Saxon, with the user's jars first", () => {
  const project = Project.create({ 'main.xsl': '', 'mine.jar': otherJar });
  const choose = (launch: object, toolkit?: string[]) =>
    chooseEngine(readLaunch({ stylesheet: 'main.xsl', cwd: project.folder, ...launch }).config, toolkit);
  expect(choose({}, []).name).toBe('saxonjs');
  expect(choose({}, ['saxon.jar']).name).toBe('saxon-java');
  expect(choose({ engine: 'saxonjs' }, ['saxon.jar']).name).toBe('saxonjs');
  expect(choose({ classpath: ['mine.jar'] }, ['saxon.jar'])).toMatchObject({
    name: 'saxon-java',
    classpath: [project.path('mine.jar'), 'saxon.jar'],
  });
});
