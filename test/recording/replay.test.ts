import fs from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { filesUnder } from '../../src/files';
import { packagePath } from '../../src/package-path';
import { debug, Project, stylesheet, transform } from '../support/dap-client';
import { runCli } from '../support/executable';

const files = {
  'main.xsl': stylesheet(`<xsl:import href="urn:lib"/>
<xsl:param name="title"/>
<xsl:template match="/">
  <xsl:message select="$title"/>
  <xsl:result-document href="side.xml"><side/></xsl:result-document>
  <page at="{current-dateTime()}" luck="{random-number-generator()?number}" gone="{doc-available('gone.xml')}">
    <xsl:value-of select="unparsed-text('note.txt'), collection('parts?select=*.xml')"/>
    <xsl:apply-templates select="r/i"/><!--@apply-->
    <xsl:if test="$title = 'fail'"><xsl:value-of select="xs:integer(r/i[1])"/></xsl:if><!--@fail-->
  </page>
</xsl:template>`).replace(/(<xsl:output .*)\n(<xsl:import .*)/, '$2\n$1'),
  'lib/rules.xsl': stylesheet(`<xsl:template match="i">
  <item unit="{@unit}"><xsl:value-of select="."/></item><!--@item-->
</xsl:template>`),
  'catalog.xml':
    '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:lib" uri="lib/rules.xsl"/></catalog>',
  'in.xml': '<!DOCTYPE r SYSTEM "r.dtd">\n<r>\n<i>tea</i>\n<i>café</i>\n</r>',
  'r.dtd': '<!ATTLIST i unit CDATA "kg">',
  'note.txt': 'noted',
  'parts/one.xml': '<p>one</p>',
  'secret.xml': '<password>hunter2</password>',
};
const launch = { catalogs: ['catalog.xml'], params: { title: 'Prices' }, record: 'run.xsltrec' };
const replay = { stylesheet: undefined, xml: undefined, replay: 'run.xsltrec' };

/** Takes the recording to another folder, and deletes all that it was made from. */
function sent(project: Project, others = {}): Project {
  const elsewhere = Project.create({ 'run.xsltrec': fs.readFileSync(project.path('run.xsltrec')), ...others });
  project.remove();
  return elsewhere;
}

const textIn = (project: Project) =>
  Object.entries(unzipSync(fs.readFileSync(project.path('run.xsltrec'))))
    .flatMap(([name, bytes]) => [name, strFromU8(bytes)])
    .join('\n');

test('a replay needs no file, gives the same in another time zone, stops, steps back and answers, and writes nothing', async () => {
  const project = Project.create(files);
  const first = await (await debug(project, { launch, env: { TZ: 'Asia/Kolkata' } })).finish();
  expect(first.result).toMatch(/^<page at=".*\+05:30" luck="0\.\d+" gone="false">noted one<item unit="kg">tea/);
  expect(first.console).toMatch(
    /Wrote run\.xsltrec .*\n.*main\.xsl on in\.xml\n {2}Files: .*lib.rules\.xsl.*note\.txt.*\n {2}Collections.*: parts\n {2}Parameters: title\n/,
  );
  const [original, line] = [project.folder, project.marker('item').line];

  const elsewhere = sent(project);
  const dap = await debug(elsewhere, { launch: { ...replay, stopOnEntry: true }, env: { TZ: 'UTC' } });
  await dap.stopped();
  const { sources } = await dap.request('loadedSources');
  const source = sources.find(({ name }) => name === 'recording:lib/rules.xsl');
  expect(await dap.request('source', { sourceReference: source.sourceReference })).toMatchObject({
    content: files['lib/rules.xsl'],
  });
  await dap.request('setBreakpoints', { source, breakpoints: [{ line, condition: '. = "café"' }] });
  expect((await dap.step('continue')).frame).toMatchObject({ line, source });
  expect(await dap.evaluate(':output')).toMatch(/<item unit="kg">tea<\/item>\n/);
  expect(await dap.evaluate(':origin tea')).toMatch(/at recording:lib\/rules\.xsl:\d+:\d+ .*at recording:in\.xml:3/s);
  expect(await dap.evaluate(':why')).toContain('1. recording:lib/rules.xsl:');
  await dap.step('stepBack');
  const again = await dap.finish();
  expect(again).toMatchObject({ result: first.result, exitCode: 0 });
  expect(again.console).toContain('Prices\n');
  expect(again.console).not.toContain('Warning');
  expect([fs.existsSync(original), filesUnder(elsewhere.folder)]).toEqual([false, [elsewhere.path('run.xsltrec')]]);
});

test("it holds nothing that only the user has looked at, and breakpoints go in the user's file of the same content", async () => {
  const project = Project.create(files);
  const recorded = await debug(project, { launch, breakAt: ['apply'], env: { TOKEN: 'hunter3' } });
  await recorded.stopped();
  expect(await recorded.evaluate('string(doc("secret.xml"))')).toBe('"hunter2"');
  const { result } = await recorded.finish();
  expect(textIn(project)).toContain('noted');
  expect(textIn(project)).not.toMatch(/secret|hunter/);

  const mine = {
    'src/rules.xsl': files['lib/rules.xsl'].replaceAll('\n', '\r\n'),
    'main.xsl': files['main.xsl'].replace('page', 'sheet'),
  };
  const elsewhere = sent(project, { ...mine, 'secret.xml': files['secret.xml'] });
  const dap = await debug(elsewhere, { launch: replay, breakAt: ['item'] });
  expect((await dap.stopped()).frame.source?.path).toBe(elsewhere.path('src/rules.xsl'));
  const [other] = await dap.breakAt('apply');
  expect(other).toMatchObject({ verified: false, message: expect.stringMatching(/differs .* recording:main\.xsl/) });
  await expect(dap.evaluate(`doc("${elsewhere.path('secret.xml')}")`)).rejects.toThrow('not in the recording');
  expect((await dap.finish()).result).toBe(result);
});

test('a run that fails is recorded by the time of its stop, and fails alike in the terminal', async () => {
  const project = Project.create(files);
  const { line } = project.marker('fail');
  const dap = await debug(project, { launch: { ...launch, params: { title: 'fail' } } });
  const { text } = await dap.stopped();
  const { status, stderr } = await runCli(
    ['run', '--replay', 'run.xsltrec', '--break', 'rules.xsl:6', '--eval', 'string(.)'],
    { cwd: sent(project).folder },
  );
  expect(status).toBe(1);
  expect(stderr).toContain('string(.) = "café"');
  expect(stderr).toContain(`Stopped at recording:main.xsl:${line}:36 (${text})`);
  expect(stderr).not.toContain('Warning');
});

test('a stylesheet that does not compile is recorded too', async () => {
  const project = Project.create({
    'main.xsl': stylesheet('<xsl:template name="xsl:initial-template">\n<xsl:value-of select="$none"/></xsl:template>'),
  });
  const first = await transform(project, { record: 'run.xsltrec' });
  expect(first.stderr).toMatch(/^main\.xsl:6:1: XPST0008/);
  expect(await transform(sent(project), replay)).toMatchObject({ exitCode: 1, stderr: `recording:${first.stderr}` });
});

test('the sample of version 1 of the format opens, with its script, and a missing engine is said', async () => {
  const sample = (name: string) => ({
    replay: packagePath('test', 'fixtures', 'recordings', `version-1-${name}.xsltrec`),
  });
  const scripted = await transform({}, sample('script'));
  expect(scripted).toMatchObject({ exitCode: 0, result: '1=2.50;2=10.00;AB' });
  expect(scripted.console).not.toMatch(/Warning|Mono/);

  const env = {
    PATH: '',
    JAVA_HOME: undefined,
    XSLT_DAP_JAVA_HOMES: undefined,
    HOMEBREW_PREFIX: Project.create().folder,
  };
  const built = await (await debug({}, { launch: sample('build'), env })).finish();
  expect(built.console).toMatch(/recorded on Saxon-HE 12\.9.* is not here, so SaxonJS runs it/);
  expect(built.result).toMatch(/^<out seen="true">tea 2 EUR<\/out>$/);
  expect(built.console).toContain(
    'at line 1, column 1 of the messages it has "SaxonJS", and the recording has "SAXON"',
  );
});
