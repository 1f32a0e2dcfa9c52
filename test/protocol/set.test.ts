import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type DapClient, debug, stylesheet, transform } from '../support/dap-client';
import { checkSeeded, untouchedResult } from '../support/generated-pages';

async function set(dap: DapClient, assignment: string) {
  const answer = await dap.evaluate(`:set ${assignment}`);
  return { answer, ...(await dap.stopped()) };
}

const KINDS = ['selected', 'built', 'passed', 'tunnelled', 'argument', 'round'];

/** Each binding has `value(name)` as its value. The line that uses it is marked with its name. */
const everyKind = (value: (name: string, own: string) => string) =>
  stylesheet(`<xsl:param name="given" select="${value('given', "'g'")}"/>
<xsl:template match="/"><out><xsl:apply-templates select="r/i"/></out></xsl:template>
<xsl:template match="i">
  <xsl:variable name="selected" select="${value('selected', '@n * 2')}"/>
  <a v="{f:all($selected)}" g="{f:all($given)}"/><!--@selected-->
  <xsl:variable name="built" as="item()*">
    <xsl:sequence select="${value('built', "'b' || @n")}"/>
  </xsl:variable>
  <b v="{f:all($built)}"/><!--@built-->
  <xsl:call-template name="callee">
    <xsl:with-param name="passed" select="${value('passed', '@n')}"/>
    <xsl:with-param name="tunnelled" select="${value('tunnelled', 'true()')}" tunnel="yes"/>
  </xsl:call-template>
  <e v="{f:use(${value('argument', '@n + 1')}, .)}"/>
  <xsl:iterate select=".">
    <xsl:param name="round" select="${value('round', '0')}"/>
    <f v="{f:all($round)}"/><!--@round-->
  </xsl:iterate>
</xsl:template>
<xsl:template name="callee">
  <xsl:param name="passed"/>
  <xsl:param name="tunnelled" tunnel="yes"/>
  <c v="{f:all($passed)}"/><!--@passed-->
  <d v="{f:all($tunnelled)}"/><!--@tunnelled-->
</xsl:template>
<xsl:function name="f:use">
  <xsl:param name="argument"/>
  <xsl:param name="at"/>
  <xsl:for-each select="$at">
    <xsl:sequence select="f:all($argument)"/><!--@argument-->
  </xsl:for-each>
</xsl:function>
<xsl:function name="f:all">
  <xsl:param name="items"/>
  <xsl:sequence select="$items ! (if (. instance of node()) then path() || (root() is $source) || . else if (. instance of map(*)) then ?k
    else if (. instance of xs:QName) then namespace-uri-from-QName(.) else (., . instance of xs:string))"/>
</xsl:function>
<xsl:variable name="source" select="/"/>`);

const values = fc.constantFrom(
  '()',
  '1.5, 2e0',
  "'it''s'",
  '../i[last()]/@n',
  '..',
  "map { 'k': [1, 'x'] }",
  "xs:date('2030-01-02')",
  "xs:QName('f:q')",
  "parse-xml('&lt;t>u&lt;/t>')/*",
);

test('the result is that of a stylesheet in which that one binding is edited', async () => {
  const choices = fc.record(
    Object.fromEntries(KINDS.map((kind) => [kind, fc.tuple(fc.integer({ min: 1, max: 3 }), values)])),
  );
  await checkSeeded(choices, 1, async (chosen) => {
    const xml = { 'in.xml': '<r><i n="1"/><i n="2"/><i n="3"/></r>' };
    const edited = everyKind((name, own) =>
      name === 'given' ? "'other'" : `if (@n = ${chosen[name][0]}) then (${chosen[name][1]}) else ${own}`,
    );
    const expected = untouchedResult({ ...xml, 'main.xsl': edited });
    const dap = await debug(
      { ...xml, 'main.xsl': everyKind((_, own) => own) },
      { launch: { stopOnEntry: true, params: { given: 'launched' } } },
    );
    await dap.stopped();
    await set(dap, "$given := 'other'");
    for (const kind of KINDS) {
      const [item, value] = chosen[kind];
      await dap.evaluate(`:hits main.xsl:${dap.project.marker(kind).line}`);
      await dap.evaluate(`:goto ${item}`);
      await dap.stopped();
      expect(await set(dap, `$${kind} := ${value.replaceAll('&lt;', '<')}`)).toMatchObject({
        at: kind,
        reason: 'goto',
      });
      expect(await dap.evaluate('number(@n)')).toBe(String(item));
      expect(await dap.evaluate(`deep-equal($${kind}, (${value.replaceAll('&lt;', '<')}))`)).toBe('true');
    }
    expect((await dap.evaluate(':set')).split('\n')).toHaveLength(KINDS.length + 1);
    expect((await dap.finish()).result).toBe(await expected);
  });
});

const shop = {
  'main.xsl': stylesheet(`<xsl:template match="/"><out><xsl:apply-templates select="r/i"/></out></xsl:template>
<xsl:template match="i">
  <xsl:message select="'item', string(@n)"/>
  <xsl:variable name="unused" select="1"/>
  <xsl:variable name="price" select="@n * 10" as="xs:double"/><!--@declared-->
  <xsl:variable name="label">
    <xsl:message select="'label', string(@n)"/>
    <xsl:text>L</xsl:text>
  </xsl:variable>
  <xsl:result-document href="side{@n}.txt" method="text"><xsl:value-of select="$price"/></xsl:result-document>
  <xsl:choose><!--@choose-->
    <xsl:when test="$price gt 5">
      <dear p="{$price}{$label}"/><!--@dear-->
    </xsl:when>
    <xsl:otherwise><!--@otherwise-->
      <cheap p="{$price}"/>
    </xsl:otherwise>
  </xsl:choose>
</xsl:template>`),
  'in.xml': '<r><i n="1"/><i n="2"/><i n="3"/></r>',
};
const atSecond = { at: 'dear', condition: '@n = 2' };

test('setVariable computes at the stop; the result is marked, and replaces no file', async () => {
  const dap = await debug({ ...shop, 'out.xml': 'old' }, { breakAt: [atSecond], launch: { output: 'out.xml' } });
  await dap.stopped();
  const [locals] = await dap.scopes();
  const args = { variablesReference: locals.variablesReference, name: '$price', value: '$price + 1' };
  expect(await dap.request('setVariable', args)).toEqual({ value: '21' });
  expect((await dap.stopped()).at).toBe('dear');
  await dap.request('setExpression', { expression: '$label', value: "'M'", frameId: await dap.frameId() });
  await dap.stopped();
  expect(await dap.scope('Locals')).toMatchObject({ $price: '21', $label: '"M"' });
  expect(await dap.evaluate(':origin 21M')).toMatch(/^1 match/);

  const { result, console: log } = await dap.finish();
  expect(result).toBe('<out><dear p="10L"/><dear p="21M"/><dear p="30L"/></out>');
  expect(log).toContain(
    'Warning: This result is altered by :set $price := 21, $label := "M". It is not written to out.xml',
  );
  expect(log.match(/^item \d/gm)).toEqual(['item 1', 'item 2', 'item 3']);
  expect([dap.project.read('out.xml'), dap.project.read('side2.txt')]).toEqual(['old', '20']);
  expect(fs.existsSync(dap.project.path('side3.txt'))).toBe(false);
});

test('it says where a changed run goes instead, and :unset and restart drop the changes', async () => {
  const dap = await debug(shop, { breakAt: [atSecond] });
  await dap.stopped();
  const at = (marker: string) => `main.xsl:${dap.project.marker(marker).line}`;
  const detour = await set(dap, '$price := 1');
  expect(detour.answer).toContain(
    `does not reach this stop at ${at('dear')}: after xsl:choose at ${at('choose')} it goes to ${at('otherwise')} instead`,
  );
  expect([detour.at, await dap.evaluate('string(@n)')]).toEqual(['otherwise', '"2"']);
  expect(await dap.evaluate(':unset')).toContain('No value is changed');
  await dap.stopped();

  // Each engine has its own code for a value of the wrong type.
  expect((await set(dap, "$price := 'x'")).answer).toMatch(
    new RegExp(`does not reach this stop.*it fails at ${at('declared')} with (XTTE0570|XPTY0004)`),
  );
  await dap.request('restart');
  expect((await dap.stopped()).at).toBe('dear');
  expect(await dap.evaluate(':set')).toBe('No value is changed.');
  await expect(dap.evaluate(':set $unused := 2')).rejects.toThrow('Nothing uses $unused');
  await expect(dap.evaluate(':set $prise := 2')).rejects.toThrow('Did you mean $price?');
  await expect(dap.evaluate(':set $price := abs#1')).rejects.toThrow('no function');
  await expect(dap.evaluate('$price := 2')).rejects.toThrow('type :set $price := 2');
  expect((await dap.finish()).result).toBe((await transform(shop)).result);
});

test('it mends an error in a pass, in XSLT 1.0', async () => {
  const dap = await debug({
    'main.xsl': stylesheet(`<xsl:template match="/">
  <xsl:sequence select="r/i ! transform(map { 'stylesheet-location': 'pass.xsl', 'source-node': . })?output"/>
</xsl:template>`),
    'pass.xsl': stylesheet(
      `<xsl:template match="i">
  <xsl:param name="name" select="@n"/>
  <xsl:element name="{$name}"/><!--@make-->
</xsl:template>`,
      '1.0',
    ),
    'in.xml': '<r><i n="a"/><i n="not a name"/><i n="c"/></r>',
  });
  expect((await dap.stopped()).reason).toBe('exception');
  expect((await set(dap, "$name := 'b'")).at).toBe('make');
  expect(await dap.finish()).toMatchObject({ result: '<a/><b/><c/>', exitCode: 0 });
});
