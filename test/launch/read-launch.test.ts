import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { readLaunch } from '../../src/launch/read-launch';
import { Project } from '../support/project';

function read(attributes: object) {
  const project = Project.create({ 'main.xsl': '', 'in.xml': '', 'sub/other.xsl': '', 'lib/a.jar': '' });
  return { project, ...readLaunch({ stylesheet: 'main.xsl', ...attributes }, project.folder) };
}

describe('launch attributes', () => {
  test('get their defaults', () => {
    const { config, project, warnings } = read({});
    expect(config).toEqual({
      stylesheet: project.path('main.xsl'),
      env: {},
      catch: [],
      reload: false,
      showGenerated: false,
      sourceStops: 'every',
      dialect: 'auto',
      initializers: [],
      xinclude: false,
      engine: 'auto',
      compile: 'auto',
      stopOnEntry: false,
      stepIntoXPath: false,
      debug: true,
      logLevel: 'log',
      params: {},
      catalogs: [],
      packages: [],
      classpath: [],
      cwd: project.folder,
    });
    expect(warnings).toEqual([]);
  });

  test('take paths from cwd, nested ones too', () => {
    const { config, project } = read({
      cwd: 'sub',
      stylesheet: 'other.xsl',
      output: 'new/out.html',
      classpath: ['../lib/*'],
      ditaOt: { input: '../in.xml', properties: { 'args.draft': true } },
    });
    expect(config).toMatchObject({
      stylesheet: project.path('sub/other.xsl'),
      output: project.path('sub/new/out.html'),
      classpath: [project.path('lib/*')],
      ditaOt: { input: project.path('in.xml'), properties: { 'args.draft': 'true' } },
    });
  });

  test('take a file URI for a path', () => {
    const file = Project.create({ 'a b.xsl': '' }).path('a b.xsl');
    expect(readLaunch({ stylesheet: pathToFileURL(file).href }).config.stylesheet).toBe(file);
  });

  test.each([
    [{ engine: 'saxonnet' }, { engine: 'auto' }],
    [{ logLevel: 'TraceAll' }, { logLevel: 'traceall' }],
    [{ noDebug: true }, { debug: false }],
    [
      { params: { a: '', b: 0, c: false, d: { xpath: '1' } } },
      { params: { a: '', b: 0, c: false, d: { xpath: '1' } } },
    ],
    [
      { params: [], catalogs: {}, engine: null, logLevel: '' },
      { params: {}, catalogs: [], engine: 'auto', logLevel: 'log' },
    ],
  ])('%j reads as %j', (given, expected) => {
    expect(read(given).config).toMatchObject(expected);
  });

  test.each([
    [{ stylesheet: undefined }, /"stylesheet" is missing/],
    [{ stylesheet: undefined, styleSheet: 'main.xsl' }, /Did you mean "stylesheet"/],
    [{ stylesheet: 'gone.xsl' }, /"stylesheet": .*gone\.xsl does not exist\. Correct the path/],
    [{ stylesheet: 'sub' }, /is a folder/],
    [{ stylesheet: 7 }, /"stylesheet" must be a path, not 7/],
    [{ xml: 'main.xsl/in.xml' }, /"xml": .*in\.xml/],
    [{ xml: `\${file}` }, /\$\{file\} has no value here/],
    [{ xml: 'ftp://localhost/in.xml' }, /"xml" must be the path of a local file/],
    [{ cwd: 'in.xml' }, /"cwd": .* is a file/],
    [{ engine: 'xalan' }, /"engine" must be one of auto, fastest, saxonjs, saxon-java, compiled, not "xalan"/],
    [{ stopOnEntry: 'yes' }, /"stopOnEntry" must be true or false/],
    [{ catalogs: 'in.xml' }, /"catalogs" must be a list/],
    [{ catalogs: ['in.xml', 'gone.xml'] }, /"catalogs\[1\]": .*gone\.xml does not exist/],
    [{ params: { n: [1] } }, /"params\.n" must be a string, a number/],
    [{ ditaOt: { home: 'gone' } }, /"ditaOt\.home": .*gone does not exist/],
    [{ xml: 'in.xml', output: './in.xml' }, /"output" would overwrite "xml"/],
    [{ output: 'out', coverage: 'out' }, /"coverage" would overwrite "output"/],
  ])('%j is refused', (given, message) => {
    expect(() => read(given)).toThrow(
      expect.objectContaining({ message: expect.stringMatching(message), blame: 'configuration' }),
    );
  });

  test('an output that is a link to the stylesheet is refused', () => {
    const project = Project.create({ 'main.xsl': '' });
    fs.linkSync(project.path('main.xsl'), project.path('out'));
    expect(() => readLaunch({ stylesheet: 'main.xsl', output: 'out' }, project.folder)).toThrow(/overwrite/);
  });

  test("a near miss gets a warning, and an editor's own attributes none", () => {
    const editors = { type: 'xslt', request: 'launch', name: 'x', __sessionId: '1', preLaunchTask: 'b', port: 1 };
    expect(read({ ...editors, catalog: [], ditaOt: { fliter: 'a' } }).warnings).toEqual([
      '"catalog" is not a launch attribute. Did you mean "catalogs"?',
      '"ditaOt.fliter" is not a launch attribute. Did you mean "ditaOt.filter"?',
    ]);
  });

  test('every unknown name inside ditaOt gets a warning', () => {
    expect(read({ ditaOt: { 'args.draft': 'yes', toString: 1 } }).warnings).toEqual([
      '"ditaOt.args.draft" is not a launch attribute. It is ignored. A build property belongs in "ditaOt.properties".',
      expect.stringContaining('"ditaOt.toString" is not a launch attribute'),
    ]);
  });
});

test('a command is a list, and the attributes that its build decides are refused or warned of', () => {
  expect(() => readLaunch({ command: 'mvn verify' })).toThrow(
    '"command" must be a list of a program and its arguments',
  );
  expect(() => readLaunch({ command: [] })).toThrow('"command" must be a list');
  expect(() => readLaunch({ command: ['mvn'], coverage: 'lcov.info' })).toThrow(
    '"coverage" does not go with "command"',
  );
  const { config, warnings } = readLaunch({ command: ['mvn', ''], env: { N: 1 }, params: { a: 1 } });
  expect(config).toMatchObject({ command: ['mvn', ''], env: { N: '1' } });
  expect(warnings).toEqual(['"params" has no effect beside "command": the build decides that.']);
});
