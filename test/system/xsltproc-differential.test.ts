// Each stylesheet runs on Debian's xsltproc and with the dialect xsltproc, and the results must have the same content.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { onJava } from '../java/saxon';
import { contentOf } from '../support/content';
import { Project } from '../support/dap-client';
import { Relauncher } from '../support/relauncher';
import { CASES, FAILING, SOURCE, TOLERATED } from '../xsltproc/cases';
import * as generated from '../xsltproc/generated-expressions';
import { xsltproc } from '../xsltproc/oracle';
import { exsltStylesheet, linesOf } from '../xsltproc/stylesheet';

const SEEDS = (process.env.XSLT_DAP_TEST_SEEDS ?? '1').split(' ').map(Number);

describe.each([
  ['SaxonJS', () => ({ engine: 'saxonjs' }), 200],
  ['Java', onJava, 1500],
])('on %s', (_, engine, expressionCount) => {
  let project: Project;
  let adapter: Relauncher;

  beforeAll(() => {
    project = Project.create();
    project.write({ 'in.xml': SOURCE, 'broken.xml': '<a>', 'values.xml': generated.SOURCE });
    adapter = new Relauncher(project);
  });

  afterAll(async () => {
    await adapter.close();
    project.remove();
  });

  async function both(body: string, xml = 'in.xml', launch = {}, ...flags: string[]) {
    project.write({ 'main.xsl': exsltStylesheet(body) });
    const ours = await adapter.run({ stylesheet: 'main.xsl', xml, dialect: 'xsltproc', ...engine(), ...launch });
    return { ours, theirs: xsltproc(project.path('main.xsl'), project.path(xml), ...flags) };
  }

  async function expectSame(...args: Parameters<typeof both>) {
    const { ours, theirs } = await both(...args);
    expect([ours.stderr, theirs.result === undefined && theirs.stderr]).toEqual(['', false]);
    expect(contentOf(ours.result).split('\\n')).toEqual(
      contentOf(theirs.result?.trim().replace('?>\n', '?>') ?? '').split('\\n'),
    );
    return ours;
  }

  test.each(Object.entries(CASES))('%s', async (_, body) => void (await expectSame(body)));

  test('invalid XSLT that xsltproc lets pass gives its result, with a warning at each line', async () => {
    const declarations = TOLERATED.map(([own]) => own).join('\n');
    const bodies = TOLERATED.map(([, body]) => `<c>${body}</c>`).join('\n');
    const { console } = await expectSame(`${declarations}\n<xsl:template match="/"><o>\n${bodies}</o></xsl:template>`);
    for (const [index, [, , warning]] of TOLERATED.entries()) {
      const line = console.split('\n').find((each) => each.includes(warning));
      expect(line, warning).toMatch(new RegExp(`^Warning: main.xsl:(${index + 2}|${index + 3 + TOLERATED.length}):`));
    }
  });

  test('what fails in xsltproc fails at its line', async () => {
    const branches = Object.keys(FAILING).map(
      (each, index) => `<xsl:if test="$case = ${index}">${linesOf(each)}</xsl:if>`,
    );
    const body = `<xsl:param name="case"/><xsl:variable name="tree"><a/></xsl:variable><xsl:template match="/">\n${branches.join('\n')}</xsl:template>`;
    for (const [index, message] of Object.values(FAILING).entries()) {
      const { ours, theirs } = await both(
        body,
        'in.xml',
        { params: { case: index } },
        '--param',
        'case',
        String(index),
      );
      expect(theirs.result).toBeUndefined();
      expect(ours.stderr).toContain(`main.xsl:${index + 3}:`);
      expect(ours.stderr).toContain(message);
    }
  });

  test('messages are text, and a variable writes its own even if nothing uses it', async () => {
    const noisy = (name: string) => `<xsl:variable name="${name}"><xsl:message>${name}</xsl:message></xsl:variable>`;
    const body = `${noisy('global')}<xsl:template match="/"><xsl:message>start <b><xsl:copy-of select="//title"/></b><xsl:comment>c</xsl:comment></xsl:message>${noisy('local')}<xsl:message>end</xsl:message></xsl:template>`;
    for (const debug of [true, false]) {
      const { ours, theirs } = await both(body, 'in.xml', { debug, logLevel: 'none' });
      expect(ours.console).toBe(theirs.stderr);
    }
  });

  test('HTML gets no document type that the stylesheet does not ask for', async () => {
    const { ours, theirs } = await both(
      '<xsl:output version="1.0" indent="no"/><xsl:template match="/"><html><br/></html></xsl:template>',
    );
    expect(ours.result).toBe(theirs.result?.trim());
  });

  test('XInclude', async () => {
    const xi = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
    project.write({
      'whole.xml': `<whole ${xi} xml:lang="de"><xi:include href="in.xml" xpointer="c2"/><xi:include href="sub/part.xml"/>
        <xi:include href="in.xml" xpointer="xpointer(//section/title)"/><xi:include href="none.xml"><xi:fallback>f</xi:fallback></xi:include></whole>`,
      'sub/part.xml': `<part ${xi} xmlns="urn:p"><xi:include href="../broken.xml" parse="text"/><xi:include href="leaf.xml" xpointer="element(/1/1)"/></part>`,
      'sub/leaf.xml': '<leaf xmlns="urn:q"><inner/></leaf>',
    });
    await expectSame(
      '<xsl:template match="/"><xsl:copy-of select="*"/></xsl:template>',
      'whole.xml',
      { xinclude: true },
      '--xinclude',
    );
  });

  test.each(SEEDS)('generated expressions, with the seed %i', async (seed) => {
    const expressions = generated.generatedExpressions(seed, expressionCount);
    const params = Object.entries(generated.PARAMETERS).map(
      ([name, value]) => `<xsl:param name="${name}" select="${value}"/>`,
    );
    const declarations = `<xsl:output method="text"/>${params.join('')}<xsl:variable name="tree"><a>4</a>2</xsl:variable>`;
    const calls = expressions.map((_, index) => `<xsl:call-template name="t${index}"/>`);
    const templates = expressions.map(
      (each, index) => `<xsl:template name="t${index}">${linesOf(each)}|</xsl:template>`,
    );
    const body = `${declarations}<xsl:template match="r">${calls.join('')}</xsl:template>\n${templates.join('\n')}`;
    const { ours, theirs } = await both(body, 'values.xml', { debug: false });
    expect([ours.stderr, theirs.result === undefined && theirs.stderr]).toEqual(['', false]);
    const [actual, expected] = [ours.result, theirs.result ?? ''].map((result) => result.split('\n|'));
    expect(actual).toHaveLength(expressionCount + 1);
    const differing = expressions.flatMap((each, at) =>
      actual[at] === expected[at] ? [] : `${each}: ${actual[at]}, not ${expected[at]}`,
    );
    expect(differing).toEqual([]);
  });
});
