import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { findJavaTools } from '../../src/launchers/dita/build/java-tools';
import { findToolkit } from '../../src/launchers/dita/toolkit';
import { withoutJava } from '../java/without-java';
import { Project } from '../support/project';
import { prepare, RecordingHost } from './prepare';
import { standInToolkit } from './stand-in-toolkit';

const xml = 'topics/descale.dita';
const ditaOt = { input: 'guide.ditamap', filter: 'home.ditaval' };
let toolkit: Project;
let guide: Project;

beforeEach(() => {
  toolkit = standInToolkit();
  guide = Project.copyOf('samples', 'dita-guide');
});

describe('the toolkit', () => {
  test('has a version, and a classpath with its plug-ins’ jars', async () => {
    const launch = await prepare(guide, { xml, ditaOt });
    expect(launch.toolkit).toEqual({ home: toolkit.folder, version: '4.3.5' });
    expect(launch.saxonClasspath.map((jar) => path.basename(jar))).toEqual([
      'functions.jar',
      'Saxon-HE-12.4.jar',
      'dost.jar',
    ]);
  });

  test('gives no classpath for a Saxon that is too old', async () => {
    fs.renameSync(toolkit.path('lib/Saxon-HE-12.4.jar'), toolkit.path('lib/Saxon-HE-9.9.1-4.jar'));
    expect((await prepare(guide, { xml, ditaOt })).saxonClasspath).toEqual([]);
  });

  test('is found by its command on the path', async () => {
    vi.stubEnv('DITA_HOME', undefined);
    vi.stubEnv('PATH', toolkit.path('bin') + path.delimiter + process.env.PATH);
    expect((await prepare(guide, { xml, ditaOt })).toolkit.home).toBe(toolkit.folder);
  });

  test("runs on the Java of Homebrew's wrapper, and on that of the path if JAVA_HOME is stale", () => {
    const [brewed, onPath] = [1, 2].map(() => Project.create({ 'bin/java': '', 'bin/java.exe': '' }));
    const keg = Project.create({
      'bin/dita': `JAVA_HOME="\${JAVA_HOME:-${brewed.folder}}" exec libexec/bin/dita "$@"`,
    });
    fs.cpSync(toolkit.folder, keg.path('libexec'), { recursive: true });
    const env = { ...withoutJava(), PATH: onPath.path('bin'), JAVA_HOME: __dirname };
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    expect(findJavaTools(findToolkit(keg.path('libexec'))).javaHome).toBe(brewed.folder);
    const { java, javaHome } = findJavaTools(findToolkit(toolkit.folder));
    expect([path.dirname(java), javaHome]).toEqual([onPath.path('bin'), undefined]);
  });

  test.each([
    [{ DITA_HOME: undefined, PATH: '' }, /DITA-OT not found: set ditaOt.home or DITA_HOME/],
    [{ DITA_HOME: __dirname }, /DITA_HOME names .*, which lacks build.xml/],
    [withoutJava(), /DITA-OT 4.3.5 needs Java, but there is no java/],
    [{ ...withoutJava(), JAVA_HOME: __dirname }, /needs Java, but JAVA_HOME leads to/],
  ])('or its Java can be missing: %o', async (env, message) => {
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    await expect(prepare(guide, { xml, ditaOt })).rejects.toMatchObject({
      blame: 'configuration',
      message: expect.stringMatching(message),
    });
  });

  test('fails in its own words, at the place it names', async () => {
    const fail = `Error: ${pathToFileURL(guide.path(xml))}:7:3: [DOTJ012F] Failed to parse`;
    await expect(prepare(guide, { xml, ditaOt: { ...ditaOt, properties: { fail } } })).rejects.toMatchObject({
      message: expect.stringContaining('[DOTJ012F] Failed to parse'),
      place: { file: guide.path(xml), line: 7, column: 3 },
    });
  });
});

describe('where the build cannot be asked', () => {
  test('a topic gets the usual stylesheet and parameters, and a warning', async () => {
    const launch = await prepare(guide, { xml, ditaOt: { ...ditaOt, properties: { 'args.draft': 'yes' } } });
    expect(launch.stylesheet).toBe(toolkit.path('plugins/org.dita.html5/xsl/dita2html5.xsl'));
    expect(launch.xml?.startsWith(process.env.XSLT_DAP_CACHE as string)).toBe(true);
    expect(launch.catalogs).toEqual([toolkit.path('plugins/org.dita.base/catalog-dita.xml')]);
    expect(launch.params).toEqual({
      DRAFT: 'yes',
      FILENAME: 'descale.dita',
      FILEDIR: 'topics',
      FILTERFILE: pathToFileURL(guide.path('home.ditaval')).href,
    });
    expect(launch.host.warnings).toMatchObject([{ message: expect.stringContaining('Without a JDK') }]);
  });

  test('DITA-OT 4 is not let near a source that it might overwrite', async () => {
    const manual = Project.copyOf('test', 'fixtures', 'dita-manual');
    await expect(prepare(manual, { ditaOt: { input: 'manual/manual.ditamap' } })).rejects.toThrow(
      /overwrite.*legal.dita.*JDK/,
    );
  });

  test('the map gets its own, and is the default', async () => {
    const launch = await prepare(guide, { ditaOt });
    expect([launch.stylesheet, launch.xml].map((file) => path.basename(file as string))).toEqual([
      'map2html5-cover.xsl',
      'guide.ditamap',
    ]);
  });
});

test('the user’s stylesheet, parameters and catalogs come first', async () => {
  guide.write({ 'mine.xsl': '', 'catalog.xml': '' });
  const launch = await prepare(guide, {
    xml,
    ditaOt,
    stylesheet: 'mine.xsl',
    params: { FILEDIR: 'x' },
    catalogs: ['catalog.xml'],
  });
  expect(launch).toMatchObject({
    stylesheet: guide.path('mine.xsl'),
    params: { FILEDIR: 'x', FILENAME: 'descale.dita' },
  });
  expect(launch.catalogs[0]).toBe(guide.path('catalog.xml'));
});

test('another transtype needs only a stylesheet', async () => {
  guide.write({ 'mine.xsl': '' });
  const launch = { xml, ditaOt: { ...ditaOt, transtype: 'troff' } };
  await expect(prepare(guide, launch)).rejects.toThrow(/troff.*Name one in "stylesheet"/);
  expect((await prepare(guide, { ...launch, stylesheet: 'mine.xsl' })).params.FILENAME).toBe('descale.dita');
});

test('a topic outside the map is an error, and one that is only a resource a warning', async () => {
  guide.write({ 'stray.dita': '<topic/>' });
  await expect(prepare(guide, { xml: 'stray.dita', ditaOt })).rejects.toThrow(
    'stray.dita is not in the map guide.ditamap',
  );
  const { host } = await prepare(guide, { xml: 'topics/warnings.dita', ditaOt });
  expect(host.warnings[0].message).toContain('the build makes no page of it');
});

test('a copy that the map asks for can be named, though only the build has it', async () => {
  const copy = `<topicref href="${xml}" copy-to="again.dita"/></map>`;
  guide.write({ 'guide.ditamap': guide.read('guide.ditamap').replace('</map>', copy) });
  const launch = await prepare(guide, { xml: 'again.dita', ditaOt });
  expect(launch.params).toMatchObject({ FILENAME: 'again.dita', FILEDIR: '.' });
  expect(launch.host.logs).toContain(`The build makes again.dita from ${path.normalize(xml)}`);

  const original = await prepare(guide, { xml, ditaOt });
  expect(original.params.FILENAME).toBe('descale.dita');
  expect(original.host.logs.at(-1)).toMatch(/more pages.*set xml to again\.dita$/);

  await expect(prepare(guide, { xml: 'agin.dita', ditaOt })).rejects.toMatchObject({
    blame: 'configuration',
    message: expect.stringMatching(/agin.dita does not exist, and the map guide.ditamap makes no copy/),
  });
  await expect(prepare(guide, { xml: 'again.dita', ditaOt: {} })).rejects.toThrow(/does not exist.*ditaOt.input/);
});

test('a relative path that only the debugger finds gets a warning', async () => {
  guide.write({ 'custom/catalog.xml': '', 'header.xml': '', 'footer.xml': '' });
  const properties = {
    'customization.dir': 'custom',
    'args.hdr': 'header.xml',
    'args.ftr': guide.path('footer.xml'),
    'args.filter': 'home.ditaval',
    'args.csspath': 'custom',
  };
  const { host } = await prepare(guide, { xml, ditaOt: { input: 'guide.ditamap', properties } });
  expect(host.warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^customization.dir is the relative path custom, .*would not find it.*absolute path/),
    expect.stringMatching(/^args.hdr is the relative path header.xml/),
    expect.stringContaining('Without a JDK'),
  ]);
});

describe('a project file', () => {
  beforeEach(() => guide.write({ 'project.xml': '<project/>' }));

  test('is refused without a JDK, which it takes to keep the build out of the deliverable’s folder', async () => {
    const host = new RecordingHost();
    const preparing = prepare(guide, { xml, ditaOt: { project: 'project.xml', input: 'guide.ditamap' } }, host);
    await expect(preparing).rejects.toThrow('The project project.xml needs a JDK');
    expect(host.warnings[0].message).toContain('ditaOt.input is not used');
  });

  test('is refused by a toolkit that is too old', async () => {
    toolkit.write({ 'lib/dost.jar': '', 'config/configuration.properties': 'otversion = 3.3' });
    await expect(prepare(guide, { ditaOt: { project: 'project.xml' } })).rejects.toThrow('3.5 or later, not 3.3');
  });

  test('is what a deliverable needs', async () => {
    const { host } = await prepare(guide, { xml, ditaOt: { ...ditaOt, deliverable: 'web' } });
    expect(host.warnings[0].message).toContain('ditaOt.deliverable is not used');
  });
});

describe('a kept temp folder', () => {
  async function keepTemp(): Promise<Project> {
    const built = await prepare(guide, { ditaOt });
    const kept = Project.create();
    fs.cpSync(path.dirname(built.xml as string), kept.folder, { recursive: true });
    return kept;
  }

  test('needs neither Java nor the map’s name', async () => {
    const kept = await keepTemp();
    vi.stubEnv('JAVACMD', guide.path('no-java'));
    const launch = await prepare(guide, { xml, ditaOt: { temp: kept.folder } });
    expect(launch).toMatchObject({ xml: kept.path(xml), preprocessed: false, params: { FILEDIR: 'topics' } });
  });

  test('may come from another checkout, and tells when the topic is newer', async () => {
    const kept = await keepTemp();
    const moved = Project.copyOf('samples', 'dita-guide');
    fs.utimesSync(kept.path('.job.xml'), 0, 1);
    const launch = await prepare(moved, { xml, ditaOt: { input: 'guide.ditamap', temp: kept.folder } });
    expect(launch.xml).toBe(kept.path(xml));
    expect(launch.host.warnings.at(-1)?.message).toContain('may be out of date');
  });

  test('must be one', async () => {
    await expect(prepare(guide, { xml, ditaOt: { temp: 'topics' } })).rejects.toThrow(
      /not a temp folder.*clean.temp=no/,
    );
  });
});

test('a file that never loads says why', async () => {
  const { explainUnloaded } = await prepare(guide, { xml, ditaOt });
  const installed = toolkit.path('plugins/com.example.notes/xsl/notes.xsl');
  const other = Project.create({ 'plugin.xml': '<plugin id="com.example.new"/>' });
  expect(explainUnloaded(toolkit.path('plugins/org.dita.html5/xsl/dita2html5Impl_template.xsl'))).toMatch(
    /never runs.*generates dita2html5Impl.xsl/,
  );
  expect(explainUnloaded(other.path('xsl/a.xsl'))).toMatch(/com.example.new is not installed.*dita install/);
  expect(explainUnloaded(Project.copyOf('samples', 'dita-plugin').path('xsl/notes.xsl'))).toContain(
    `Set the breakpoint in ${installed}`,
  );
  expect(explainUnloaded(installed)).toContain(
    'adds this file to dita.xsl.xhtml, but dita2html5.xsl does not import it',
  );
  expect(explainUnloaded(guide.path('unrelated.xsl'))).toBeUndefined();
});
