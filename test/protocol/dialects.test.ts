import { describe, expect, test } from 'vitest';
import { debug, Project, stylesheet, transform } from '../support/dap-client';
import { engineUnderTest } from '../support/executable';
import { exsltStylesheet, linesOf } from '../xsltproc/stylesheet';

const TEXT = '<xsl:output method="text"/>';
const rule = (body: string) => `${TEXT}<xsl:template match="/">${body}</xsl:template>`;
const SOURCE = '<r><a>1250000</a><a>50</a><qty/></r>';

test('a func:function is a frame with its parameters and its focus, and the console calls every function', async () => {
  const main = exsltStylesheet(`
    <func:function name="f:scaled"><!--@entry-->
      <xsl:param name="n"/>
      <xsl:param name="by" select="$n div 1000"/><!--@default-->
      <xsl:variable name="rule" select="'$n * $by'"/>
      <func:result select="dyn:evaluate($rule)"/><!--@result-->
    </func:function>
    ${rule('<xsl:for-each select="r/a">\n<xsl:value-of select="f:scaled(.)"/>;<!--@call-->\n</xsl:for-each>')}`);
  const dap = await debug({ 'main.xsl': main, 'in.xml': SOURCE }, { breakAt: ['result'], functions: ['f:scaled#2'] });
  expect((await dap.stopped()).at).toBe('entry');
  expect((await dap.step('continue')).at).toBe('result');
  expect((await dap.stack()).map(({ name, at }) => `${name} ${at}`)).toEqual(['f:scaled result', 'match="/" call']);
  expect(await dap.scope('Locals')).toEqual({ $n: '<a>1250000</a>', $by: '1250', $rule: '"$n * $by"' });
  expect(await dap.scope('Context')).toMatchObject({ item: '<a>1250000</a>', position: '1', size: '2' });
  const answers = {
    'string(dyn:evaluate($rule))': '"1562500000"',
    "dyn:evaluate('$by + position()')": '1251',
    'f:scaled(2, 3) + f:scaled(1000)': '1006',
    "concat(str:padding(2, '-'), date:month-name('2024-02-29'), math:max(../a), count(set:distinct(../*)))":
      '"--February12500003"',
    "function-available('f:scaled') and not(function-available('date:format-date'))": 'true',
  };
  for (const [expression, answer] of Object.entries(answers)) expect(await dap.evaluate(expression)).toBe(answer);
  expect(await dap.evaluate(':explain', 1)).toContain('f:scaled(.)');
  expect((await dap.step('reverseContinue')).at).toBe('entry');
  await dap.breakOnFunctions();
  const { result, console } = await dap.finish();
  expect(result).toBe('1562500000;2.5;');
  expect(console).toContain('Dialect: xsltproc, because the stylesheet declares func:function');
});

test('math:random gives a replay the same numbers, whatever the console has asked', async () => {
  const body =
    '<xsl:variable name="n" select="math:random()"/>\n<xsl:value-of select="$n"/><!--@show-->\n<xsl:value-of select="0"/><!--@end-->';
  const dap = await debug({ 'main.xsl': exsltStylesheet(rule(body)), 'in.xml': SOURCE }, { breakAt: ['show', 'end'] });
  await dap.stopped();
  const first = await dap.evaluate('string($n)');
  await dap.evaluate('math:random()');
  await dap.step('continue');
  await dap.step('reverseContinue');
  expect(await dap.evaluate('string($n)')).toBe(first);
  expect((await dap.finish()).result).toBe(`${JSON.parse(first)}0`);
});

describe('the dialect auto', () => {
  const run = (body: string, launch = {}) =>
    transform({ 'main.xsl': exsltStylesheet(rule(body)), 'in.xml': SOURCE }, launch);

  test('keeps the answers of a stylesheet that asks before it calls EXSLT, and names the other dialects', async () => {
    const guarded = `<xsl:if test="function-available('str:tokenize')">${linesOf("str:split('a')")}</xsl:if>`;
    const { result, console } = await run(guarded + linesOf('sum(r/a)'));
    expect(result).toBe('1.25005E6\n');
    expect(console).toMatch(/Dialect: saxon, .*"xsltproc", "xsltc", "xalan" or "dotnet"/);
  });

  test("is xsltproc for another processor's node-set, and dotnet for a BizTalk namespace", async () => {
    const xalan = '<xsl:value-of xmlns:x="http://xml.apache.org/xalan" select="count(x:nodeset(1)) div 3"/>';
    expect((await run(xalan)).result).toBe('0.333333333333333');
    const map =
      '<xsl:value-of xmlns:var="http://schemas.microsoft.com/BizTalk/2003/var" select="concat(sum(r/a), r/a = 50 = true(), 1 div 3)"/>';
    expect((await run(map)).result).toBe('1250050true0.3333333333333333');
  });

  test('ignores use-when once it has turned to xsltproc, as that does', async () => {
    const { result, console } = await run(`<xsl:if test="str:split('a')" use-when="false()">kept</xsl:if>
      ${linesOf("count(str:split('a b'))")}`);
    expect(result).toBe('kept2\n');
    expect(console).toContain('no attribute "use-when" in XSLT 1.0');
  });

  test('warns of later XPath in a stylesheet from Visual Studio', async () => {
    const main = stylesheet(rule(linesOf("upper-case('a')")), '1.0').replace(
      'xmlns:f=',
      'xmlns:msxsl="urn:schemas-microsoft-com:xslt" $&',
    );
    const { result, console } = await transform({ 'main.xsl': main, 'in.xml': SOURCE });
    expect(result).toBe('A\n');
    expect(console).toMatch(/Warning: main.xsl:\d+:\d+: upper-case\(\) is not in XSLT 1.0, so .NET would not run it/);
  });

  test("gives a 1.0 module the specification's answers, unless the launch names SaxonJS", async () => {
    const body = `<xsl:variable name="n" select="r/a * 1.5"/>${linesOf('r/qty != 0', '$n != r/qty', "$n != ''", 'r/a/text()')}
      <xsl:for-each select="r/qty"><xsl:number level="multiple" count="*"/></xsl:for-each>`;
    expect((await run(body)).result).toBe('true\ntrue\ntrue\n1250000\n1.3');
    if (!engineUnderTest().engine)
      expect((await run(body, { engine: 'saxonjs' })).result).toBe('false\nfalse\ntrue\n125000050\n1');
  });
});

test.each([
  ['2.0', 'http://exslt.org/strings', 'It is a function of EXSLT. To get it, set "dialect" to "xsltproc"'],
  ['1.0', 'http://schemas.microsoft.com/BizTalk/2003/ScriptNS0', 'Set "extensionObjects" to'],
  ['3.0', 'http://saxon.sf.net/', 'Saxon-PE'],
])('in version %s, the error for a function in %s says whose it is', async (version, uri, advice) => {
  const project = Project.create({
    'main.xsl': stylesheet(rule(`\n<xsl:value-of xmlns:e="${uri}" select="e:split('a')"/><!--@call-->`), version),
    'in.xml': SOURCE,
  });
  const { stderr } = await transform(project);
  expect(stderr).toContain(`main.xsl:${project.marker('call').line}:`);
  expect(stderr).toContain(advice);
});

test('the console names the owner of a function, and follows unescaped text out of a fragment', async () => {
  const main = exsltStylesheet(`<xsl:output omit-xml-declaration="yes"/><xsl:template match="/">
    <xsl:variable name="break">
      <xsl:text disable-output-escaping="yes">&lt;br/></xsl:text>
    </xsl:variable>
    <p><xsl:copy-of select="$break"/>
      <xsl:value-of select="str:padding(2, '-')"/><!--@stop-->
    </p></xsl:template>`);
  const dap = await debug({ 'main.xsl': main, 'in.xml': SOURCE }, { breakAt: ['stop'] });
  await dap.stopped();
  expect(await dap.evaluate(':output')).toMatch(/<p><br\/>\s*$/);
  expect(await dap.evaluate(':origin <br/>')).toMatch(/written by xsl:text/);
  await expect(dap.evaluate('Q{http://php.net/xsl}functionString(1)')).rejects.toThrow('It calls PHP');
  expect((await dap.finish()).result).toBe('<p><br/>--</p>');
});
