import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { onJava } from '../java/saxon';
import { Project } from '../support/project';
import { Relauncher } from '../support/relauncher';
import { realResults } from '../xalan/oracle';
import { generatedExpressions, PARAMETERS, SOURCE } from '../xsltproc/generated-expressions';
import { exsltStylesheet, linesOf } from '../xsltproc/stylesheet';

// Each stylesheet runs on the JDK's XSLTC or on Xalan, and in that dialect, and the results must be the same.

const SEEDS = (process.env.XSLT_DAP_TEST_SEEDS ?? '1').split(' ').map(Number);
const XALAN =
  'xmlns:xalan="http://xml.apache.org/xalan" xmlns:java="http://xml.apache.org/xalan/java" xmlns:int="xalan://java.lang.Integer"';
const WORDS = 'b,A,a b,B,a,ab,a-c,é,è,E,_z,10,9,,aa,Ab,aB,Zoë,zoe,(x),ß,st'.split(',');

const declarations = `<xsl:output method="text"/><xsl:variable name="tree"><a>4</a>2</xsl:variable>
<xsl:decimal-format name="de" decimal-separator="," grouping-separator="."/>
${Object.entries(PARAMETERS)
  .map(([name, value]) => `<xsl:param name="${name}" select="${value}"/>`)
  .join('')}`;
const around = (body: string, top = '') =>
  exsltStylesheet(`${declarations}${top}<xsl:template match="r" ${XALAN}>${body}</xsl:template>`);

const sorted = (attributes: string) =>
  `<xsl:for-each select="document('words.xml')/*/*"><xsl:sort ${attributes}/><xsl:value-of select="."/>|</xsl:for-each>`;

const KNOWN = [
  linesOf(
    'x * 1000000000',
    '0.000000123',
    '10000000 div 3',
    '0 * -1.5',
    "number('1e3')",
    "number('1d')",
    "number('+1')",
  ),
  ...['0.00', '#', '#.##', '.00', '#,#0.', '0.0E0', '00.##E00', '0;(0)', '0.0%', '$#,##0.00 x'].map((picture) =>
    linesOf(
      ...['2.675', '0.125', '0.5', '-0.001', '9999.996', '1234567.5', '-1 div 0'].map(
        (value) => `format-number(${value}, '${picture}')`,
      ),
    ),
  ),
  linesOf(
    "format-number(1234.5, '#.##0,00', 'de')",
    "system-property('xsl:vendor')",
    "function-available('int:toHexString')",
  ),
  linesOf(
    'count(xalan:nodeset($tree)/a)',
    'count(xalan:distinct(t))',
    "count(xalan:tokenize('a b'))",
    "count(str:split(',a,,b,', ','))",
  ),
  linesOf("date:format-date('2024-02-29T15:04:05', 'EEE dd MMM yyyy, h:mm a')", "date:month-name('2024-02-29')"),
  ...['', 'case-order="upper-first"', 'order="descending" lang="en"'].map(sorted),
].join('\n');

/** Where the real processors depart from XPath 1.0 or EXSLT, and the dialects do not follow. docs/dialects.md lists these. */
const DEPARTURES = [
  // They cut a position that is no whole number down to one.
  /\)\[[^\]]*(\$num|\d\.\d)/,
  // Xalan reads the literal 1e3 as 0, and its math: functions read the strings 1e3 and +1 as numbers.
  /(?<!')1e3|math:\w+\(.*x\/@/,
  // XSLTC compares nodes with a boolean parameter by their numbers.
  /[<>]=? \$yes|\$yes [<>]/,
];

const METHODS = linesOf(
  'int:toHexString(255)',
  "int:parseInt('12000000') + 1",
  'java:java.lang.Math.max(1, 2.5)',
  'java:toString(java:java.util.ArrayList.new())',
  "java:java.net.URLEncoder.encode(string(t[2]), 'UTF-8')",
);

describe.each([
  ['xsltc', 'SaxonJS', () => ({ engine: 'saxonjs' }), 60],
  ['xsltc', 'Java', onJava, 300],
  ['xalan', 'Java', onJava, 600],
] as const)('%s on %s', (dialect, engineName, engine, count) => {
  let project: Project;
  let adapter: Relauncher;
  beforeAll(() => {
    project = Project.create();
    project.write({
      'in.xml': SOURCE.replace('𝄞', ''),
      'words.xml': `<w>${WORDS.map((word) => `<w>${word}</w>`).join('')}</w>`,
    });
    adapter = new Relauncher(project);
  });
  afterAll(async () => {
    await adapter.close();
    project.remove();
  });

  async function ours(text: string, launch = {}) {
    project.write({ 'main.xsl': text });
    const outcome = await adapter.run({ stylesheet: 'main.xsl', xml: 'in.xml', dialect, ...engine(), ...launch });
    expect(outcome.stderr).toBe('');
    return outcome.result;
  }

  function theirs(...texts: string[]) {
    project.write(Object.fromEntries(texts.map((text, index) => [`${index}.xsl`, text])));
    return realResults(
      dialect,
      'in.xml',
      texts.map((_, index) => project.path(`${index}.xsl`)),
      project.folder,
    );
  }

  test('numbers, sorting, extension functions and Java methods', async () => {
    const dynamic =
      dialect === 'xalan' ? linesOf("xalan:evaluate('1 + $int')", "count(document('none.xml'))", 'f:twice(4)') : '';
    const twice = '<func:function name="f:twice"><xsl:param name="n"/><func:result select="2 * $n"/></func:function>';
    const text = around(KNOWN + dynamic + (engineName === 'Java' ? METHODS : ''), dynamic && twice);
    expect((await ours(text)).split('\n')).toEqual(theirs(text)[0]?.split('\n'));
  });

  test('redirect:write', async () => {
    const text = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
      xmlns:redirect="http://xml.apache.org/xalan/redirect" extension-element-prefixes="redirect"><xsl:output method="text"/>
      <xsl:template match="r"><redirect:write file="{name()}.txt"><a>x &lt; <xsl:value-of select="t"/></a></redirect:write>done</xsl:template></xsl:stylesheet>`;
    const expected = [...theirs(text), project.read('r.txt')];
    fs.rmSync(project.path('r.txt'));
    expect([await ours(text), project.read('r.txt')]).toEqual(expected);
  });

  test.each(SEEDS)('generated expressions, with the seed %i', async (seed) => {
    const all = generatedExpressions(seed, count, false)
      .map((each) => each.replaceAll('𝄞', ''))
      .filter((each) => !DEPARTURES.some((kind) => kind.test(each)));
    const answers = theirs(...all.map((each) => around(linesOf(each))));
    // The real processors fail on some valid XPath, and on what XPath 1.0 lacks.
    const cases = all.flatMap((each, at) => (answers[at] === undefined ? [] : [[each, answers[at]]]));
    expect(cases.length).toBeGreaterThan(count * 0.6);
    const templates = cases.map(([each], index) => `<xsl:template name="t${index}">${linesOf(each)}~</xsl:template>`);
    const text = around(
      cases.map((_, index) => `<xsl:call-template name="t${index}"/>`).join(''),
      templates.join('\n'),
    );
    const actual = (await ours(text, { debug: false })).split('~');
    expect(
      cases.flatMap(([each, answer], at) => (actual[at] === answer ? [] : `${each}: ${actual[at]}, not ${answer}`)),
    ).toEqual([]);
  });
});
