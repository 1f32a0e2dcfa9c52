import { expect, test } from 'vitest';
import { chooseSetup, setupsIn } from '../../src/launch/launch-file';
import { runCli } from '../support/executable';
import { Project, stylesheet } from '../support/project';

const main = stylesheet(`<xsl:param name="f:count"/><xsl:param name="who" select="'nobody'"/><xsl:param name="codes"/>
<xsl:template match="/" mode="summary"><xsl:value-of select="name(*), $f:count * 2, $who, $codes[. instance of node()]"/></xsl:template>`);

function workspace() {
  const project = Project.copyOf('test', 'fixtures', 'setups');
  project.write({ 'my sheets/main.xsl': main, 'data/in.xml': '<shop/>', 'codes.xml': '<c>K2</c>' });
  return project;
}

test("an Oxygen scenario runs on the file that is named, and warns of a variable that is Oxygen's alone", async () => {
  const project = workspace();
  const args = ['run', '--config', 'shop.xpr', '--name', 'Summary', 'data/in.xml'];
  const { status, stderr } = await runCli(args, { cwd: project.folder });
  expect(stderr).toMatch(/Warning: The scenario's parameter "who" is left out, as \$\{ask.* only in Oxygen/);
  expect(status).toBe(0);
  expect(project.read('data/in.txt')).toBe('shop 6 nobody');
});

test('the processor of a scenario gives the dialect, and FO is not written over the PDF', () => {
  const project = workspace();
  expect(setupsIn(project.path('shop.xpr')).map(({ name }) => name)).toEqual(['Summary', 'Print', 'Guide']);
  const { attributes, warnings } = chooseSetup(project.path('shop.xpr'), 'Print').convert({});
  expect(attributes.dialect).toBe('xsltproc');
  expect(attributes).not.toHaveProperty('output');
  expect(warnings).toEqual([expect.stringContaining('FO processor')]);
});

test('a DITA scenario becomes ditaOt', () => {
  const project = workspace();
  const map = project.path('guide.ditamap');
  const { attributes, warnings } = chooseSetup(project.path('shop.xpr'), 'Guide').convert({ currentFile: map });
  const filter = `${project.folder}/home.ditaval`;
  expect(attributes.ditaOt).toEqual({ input: map, transtype: 'html5', filter, properties: { 'args.draft': 'yes' } });
  expect(warnings).toEqual([expect.stringContaining('"dita.dir"')]);
});

test("DeltaXML's task runs with its kinds of parameter, and warns of what is left out", async () => {
  const project = workspace();
  const parameters = { '?{urn:f}count': '2 + 2', who: 'me', '+codes': 'codes.xml', '!indent': 'yes' };
  const task = {
    type: 'xslt-js',
    label: 'Summary',
    xsltFile: `\${workspaceFolder}/my sheets/main.xsl`,
    xmlSource: `\${config:shop.source}`,
    resultPath: `\${command:xslt-xpath.pickResultFile}`,
    initialMode: 'summary',
    relocate: 'on',
    group: { kind: 'build' },
    parameters: Object.entries(parameters).map(([name, value]) => ({ name, value })),
  };
  project.write({
    '.vscode/tasks.json': JSON.stringify({ tasks: [{ type: 'shell', label: 'Other' }, task] }),
    '.vscode/settings.json': '{ "shop.source": "data/in.xml", }',
  });
  const { stdout, stderr } = await runCli(['run', '--config', project.path('.vscode/tasks.json')]);
  expect(stdout).toBe('shop 8 me K2');
  expect(stderr.match(/(?<=^Warning: The task's ).*(?= is left out)/gm)).toEqual([
    '"resultPath"',
    '"relocate"',
    'serialization parameter "indent"',
  ]);
});

test('a task for Java takes its jar and catalogs, and the packages of the settings', () => {
  const project = workspace();
  const task = {
    type: 'xslt',
    saxonJar: `\${config:XSLT.tasks.saxonJar}`,
    classPathEntries: ['a.jar'],
    catalogFilenames: 'a.xml;b.xml',
    initialTemplate: '',
  };
  const settings = {
    'XSLT.tasks.saxonJar': 'saxon.jar',
    'XSLT.resources.xsltPackages': [{ name: 'p', path: 'p.xsl' }],
  };
  project.write({
    '.vscode/tasks.json': JSON.stringify({ tasks: [task] }),
    '.vscode/settings.json': JSON.stringify(settings),
    'saxon.jar': '',
    'p.xsl': '',
  });
  expect(chooseSetup(project.path('.vscode/tasks.json'), undefined).convert({}).attributes).toMatchObject({
    classpath: ['saxon.jar', 'a.jar'],
    catalogs: ['a.xml', 'b.xml'],
    packages: [project.path('p.xsl')],
    initialTemplate: 'xsl:initial-template',
  });
});

test.skipIf(process.platform === 'win32')("a result on a colleague's Windows drive is left out, with a warning", () => {
  const project = workspace();
  const field = (name, text) => `<field name="${name}"><String>${text}</String></field>`;
  project.write({
    'tasks.json': JSON.stringify({ tasks: [{ type: 'xslt-js', resultPath: 'C:\\site\\out.html' }] }),
    'site.xpr': `<project><scenario>${field('outputResource', 'file:/D:/site/out.html')}</scenario></project>`,
  });
  for (const file of ['tasks.json', 'site.xpr']) {
    const { attributes, warnings } = chooseSetup(project.path(file), undefined).convert({});
    expect(attributes).not.toHaveProperty('output');
    expect(warnings).toEqual([expect.stringMatching(/out\.html is a path on Windows/)]);
  }
});
