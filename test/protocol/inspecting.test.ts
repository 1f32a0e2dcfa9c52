import { expect, test } from 'vitest';
import { debug, stylesheet, transform } from '../support/dap-client';

const files = {
  'in.xml': '<a><b/><b/></a>',
  'other.xml': '<other/>',
  'main.xsl': stylesheet(`
<xsl:variable name="quiet" select="count(//b)"/>
<xsl:variable name="loud"><xsl:message>loud</xsl:message>1</xsl:variable>
<xsl:variable name="broken" select="1 idiv count(//none)"/>
<xsl:variable name="loaded" select="doc('other.xml')"/>
<xsl:template match="/">
  <xsl:variable name="failing" select="1 idiv count(//none)"/>
  <xsl:variable name="base" select="count(//b)"/>
  <xsl:variable name="derived" select="$base + 1" as="xs:double"/>
  <xsl:variable name="content"><c><xsl:value-of select="$base, name(*)"/></c></xsl:variable>
  <xsl:variable name="speaking" select="f:speak()"/>
  <xsl:variable name="tree"><t/></xsl:variable>
  <xsl:message>first</xsl:message><!--@here-->
  <xsl:value-of select="f:loud(), generate-id($tree), generate-id($loaded), generate-id(.)"/>
  <xsl:for-each select="f:three()">
    <xsl:message select="'round', ."/><!--@round-->
  </xsl:for-each>
</xsl:template>
<xsl:function name="f:speak">
  <xsl:message>spoken</xsl:message><!--@speak-->
  <xsl:sequence select="5"/>
</xsl:function>
<xsl:function name="f:loud"><xsl:sequence select="string($loud)"/></xsl:function>
<xsl:function name="f:three">
  <xsl:for-each select="1 to 3"><xsl:message select="'making', ."/><xsl:sequence select="."/></xsl:for-each>
</xsl:function>
<xsl:function name="f:forever"><xsl:sequence select="count((1 to 2000000000 + $quiet)[. lt 0][string(.) = 'x'])"/></xsl:function>`),
};

const quietly = { logLevel: 'none' };

test('values that the run has not computed are shown where that is harmless', async () => {
  const dap = await debug(files, { breakAt: ['here', 'speak', 'round'], launch: quietly });
  await dap.stopped();
  expect(await dap.variables('Locals')).toMatchObject({
    $failing: { value: expect.stringContaining('FOAR0001') },
    $derived: { value: '3', type: 'xs:double' },
    $content: { value: expect.stringContaining('2 a') },
    $speaking: { value: '5' },
  });
  expect(await dap.scope('Globals')).toEqual({
    $quiet: '2',
    $loud: '"1"',
    $broken: expect.stringContaining('FOAR0001'),
    $loaded: expect.stringContaining('not evaluated yet'),
  });
  await expect(dap.evaluate('$loaded')).rejects.toThrow('not evaluated yet');
  // $loud has been computed early, and its message must still come later.
  expect(await dap.evaluate('f:loud(), f:speak()')).toBe('("1", 5)');

  expect((await dap.step('continue')).at).toBe('round');
  expect(await dap.scope('Context')).toMatchObject({ item: '1', position: '1', size: '3' });
  expect((await dap.scope('Globals')).$loud).toBe('"1"');
  const { result, console } = await transform(dap.project, { debug: false, ...quietly });
  expect(console).toContain('loud');
  expect(await dap.finish()).toMatchObject({ exitCode: 0, result, console });
});

test('an evaluation that never ends can be cancelled, and the run is unharmed', async () => {
  const dap = await debug(files, { breakAt: ['here'], launch: quietly });
  await dap.stopped();
  const frameId = await dap.frameId();
  const endless = dap.request('evaluate', { expression: 'f:forever()', frameId });
  const outcome = expect(endless).rejects.toThrow(/cancelled/i);
  const requestId = dap.lastSeq;
  await new Promise((resolve) => setTimeout(resolve, 300));
  await dap.request('cancel', { requestId });
  await outcome;
  expect(await dap.evaluate('name($tree/*)')).toBe('"t"');
  expect((await dap.finish()).console.match(/first/g)).toHaveLength(1);
});

test('the stack stays true with lazily consumed functions and after a caught error', async () => {
  const body = `
<xsl:template name="xsl:initial-template">
  <xsl:value-of select="head(f:many()), exists(f:many())"/>
  <xsl:try select="f:fail(2)"><xsl:catch/></xsl:try>
  <xsl:for-each select="f:many()"><!--@loop-->
    <xsl:call-template name="leaf"/><!--@call-->
  </xsl:for-each>
</xsl:template>
<xsl:function name="f:many"><xsl:sequence select="1"/><xsl:sequence select="2"/></xsl:function>
<xsl:function name="f:fail"><xsl:param name="n"/><xsl:sequence select="if ($n) then f:fail($n - 1) else error()"/></xsl:function>
<xsl:template name="leaf"/><!--@leaf-->`;
  const dap = await debug({ 'main.xsl': stylesheet(body) }, { breakAt: ['leaf'] });
  for (const item of ['1', '2']) {
    await dap.stopped();
    expect((await dap.stack()).map(({ at }) => at)).toEqual(['leaf', 'call']);
    expect((await dap.scope('Context')).item).toBe(item);
    await dap.resume();
  }
});

test('an accumulator that fails for an inspection still fails for the run', async () => {
  const files = {
    'main.xsl': stylesheet(`<xsl:mode use-accumulators="#all"/>
      <xsl:accumulator name="sum" initial-value="0">
        <xsl:accumulator-rule match="n" select="$value + xs:integer(.)"/>
      </xsl:accumulator>
      <xsl:template match="/">
        <xsl:value-of select="r/n[last()]/accumulator-after('sum')"/><!--@sum-->
      </xsl:template>`),
    'in.xml': '<r><n>1</n><n>x</n></r>',
  };
  const dap = await debug(files, { breakAt: ['sum'], filters: [] });
  await dap.stopped();
  await expect(dap.evaluate("r/n[last()]/accumulator-after('sum')")).rejects.toThrow('FORG0001');
  expect(await dap.finish()).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('FORG0001') });
});

test('sequences can be read after xsl:evaluate has compiled an expression', async () => {
  const files = {
    'main.xsl': stylesheet(`
      <xsl:function name="f:text"><xsl:param name="of"/><xsl:evaluate xpath="'string()'" context-item="$of"/></xsl:function>
      <xsl:template match="/">
        <xsl:variable name="numbers" select="1 to 3"/>
        <a><xsl:value-of select="f:text(.), $numbers"/></a><!--@before-->
        <b/><!--@after-->
      </xsl:template>`),
    'in.xml': '<r>x</r>',
  };
  const dap = await debug(files, { breakAt: ['before', 'after'] });
  for (const _stop of ['before', 'after']) {
    await dap.stopped();
    expect(await dap.scope('Locals')).toEqual({ $numbers: '(1, 2, 3)' });
    for (const _turn of [1, 2]) expect(await dap.evaluate('f:text(.), $numbers')).toBe('("x", 1, 2, 3)');
    await dap.resume();
  }
});

test("an expression has the stylesheet's decimal formats and base URI", async () => {
  const main = stylesheet(`<xsl:decimal-format NaN="none"/>
<xsl:decimal-format name="f:german" decimal-separator="," grouping-separator="."/>
<xsl:template name="xsl:initial-template"><a/></xsl:template>`);
  const dap = await debug({ 'main.xsl': main }, { launch: { stopOnEntry: true } });
  await dap.stopped();
  const calls =
    "format-number(1.5, '0.00'), format-number(number('x'), '0'), format-number(1234.5, '#.##0,0', 'f:german')";
  expect(await dap.evaluate(calls)).toBe('("1.50", "none", "1.234,5")');
  expect(await dap.evaluate('static-base-uri()')).toMatch(/^"file:.*\/main.xsl"$/);
});
