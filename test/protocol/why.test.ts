import { expect, test } from 'vitest';
import { type DapClient, debug, stylesheet, transform } from '../support/dap-client';

/** The answer, with markers for places. */
async function why(dap: DapClient, argument = '') {
  const answer = await dap.evaluate(`:why ${argument}`);
  return answer.replace(/(\w+\.xsl):(\d+)/g, (_, file, line) =>
    dap.project.nameOf(dap.project.path(file), Number(line)),
  );
}

test('ranks the rules for a node, with the reason for each', async () => {
  const dap = await debug(
    {
      'base.xsl': stylesheet('<xsl:template match="p" priority="9"/><!--@imported-->'),
      'main.xsl': stylesheet(`<xsl:import href="base.xsl"/>
        <xsl:mode name="copy" on-no-match="shallow-copy"/>
        <xsl:mode name="strict" on-multiple-match="fail"/>
        <xsl:template match="/">
          <out/><!--@stop-->
        </xsl:template>
        <xsl:template match="doc/p"/><!--@path-->
        <xsl:template match="p[@a]"/><!--@predicate-->
        <xsl:template match="doc/q | p"/><!--@union-->
        <xsl:template match="p" mode="toc strict"/><!--@toc-->
        <xsl:template match="p" mode="strict"/><!--@strict-->
        <xsl:template match="n[xs:integer(.) gt 1]"/><!--@cast-->
        <xsl:template match="doc[f:is-new(@status)]/r"/><!--@typed-->
        <xsl:function name="f:is-new" as="xs:boolean">
          <xsl:param name="status" as="attribute()"/><xsl:sequence select="$status = 'new'"/>
        </xsl:function>
        <xsl:template match="svg"/><!--@svg-->
        <xsl:template match=".[. instance of xs:integer]"/><!--@integer-->`),
      'in.xml': '<doc><p a="1"/><q/><n>x</n><n>2</n><r/><svg xmlns="urn:svg"/></doc>',
    },
    { breakAt: ['stop'] },
  );
  await dap.stopped();
  expect(await why(dap, '//p')).toBe(`/doc/p in the unnamed mode:
1. predicate match="p[@a]"
   wins: last in declaration order, at priority 0.5 (default)
2. path match="doc/p"
   loses: earlier in declaration order, at the same priority, 0.5 (default)
3. union match="doc/q | p"
   loses: lower priority, 0 (default for p) against 0.5
4. imported match="p"
   loses: lower import precedence, which counts before its priority of 9 (given)
Warning: a tie between 2 rules, which only their order decides. Give the one that you mean a higher priority.
2 rules match in other modes. Add mode=#all for the list.`);
  const otherModes = `Matches in another mode only:
   strict match="p" mode="strict"
   toc match="p" mode="toc strict"`;
  expect((await why(dap, '//p mode=#all')).split('higher priority.\n')[1]).toBe(otherModes);
  expect(await why(dap, '//p mode=copy')).toMatch(/built-in.*\nMatches in another mode only:\n/);
  expect(await why(dap)).toMatch(/^\/ in the unnamed mode:\n1\. main.xsl:\d+ match="\/"\n +wins: the only rule/);
  expect(await why(dap, '//p mode=strict')).toContain('XTDE0540');
  expect(await why(dap, 'doc')).toContain('the built-in rule applies: it applies templates to its children.');
  expect(await why(dap, '//@a mode=copy')).toContain('(on-no-match="shallow-copy"): it copies it.');
  expect(await why(dap, '//n')).toMatch(/\(the first of 2\).*built-in.*raises an error:\n +cast .*FORG0001/s);
  expect(await why(dap, '//r')).toMatch(/built-in.*raises an error:\n +typed .*XPTY0004/s);
  expect(await why(dap, '//n[2]')).toContain('1. cast');
  expect(await why(dap, '//*:svg')).toContain('svg match="svg" wants no namespace; the element is in urn:svg');
  expect(await why(dap, '3')).toContain('1. integer');
  await expect(why(dap, '//none')).rejects.toThrow('selects nothing');
  expect(await dap.evaluate(':help')).toMatch(/:why.*:help/s);
});

const PATTERNS = `
  * | node() | @* | text() | comment() | processing-instruction() | . | document-node() | element() | attribute()
  processing-instruction('pi') | document-node(element(doc)) | f:* | *:e | @f:* | @*:k | element(b) | attribute(id)
  a | @id | child::c | /doc | //c | /doc/a/b | doc//d | a/text() | a/@id | a[2] | b[last()] | b[@id][1] | *[$n]
  b[position() mod 2 = 0] | (b|c)[2] | doc/(a|f:e)/d | (a|c)/b | descendant::b[3] | a/descendant::d | self::d
  $chosen | $chosen/* | key('k','y') | key('k','x')//b | root()/doc | a/* except b | (a/* intersect c)
  *[@id = current()/../@ref] | *[f:is-leaf(.)] | .[. instance of comment()] | a/node()[1] | (d)`
  .trim()
  .split(/ \| |\n\s*/);

test('agrees with the engine on which patterns match, and on their order', async () => {
  const files = {
    'main.xsl': stylesheet(`
      <xsl:key name="k" match="*" use="@id"/>
      <xsl:variable name="n" as="item()*" select="count(//a)"/>
      <xsl:variable name="chosen" as="node()*"><xsl:message>choosing</xsl:message><xsl:sequence select="//c"/></xsl:variable>
      <xsl:variable name="loose" as="element()"><b id="x"><d/></b></xsl:variable>
      <xsl:function name="f:is-leaf"><xsl:param name="e"/><xsl:sequence select="empty($e/node())"/></xsl:function>
      <xsl:mode name="m" on-no-match="deep-skip"/>
      <xsl:template match="/">
        <xsl:variable name="n" select="1"/>
        <xsl:for-each select="/, //node(), //@*, $loose/descendant-or-self::*">
          <xsl:apply-templates select="." mode="m"><xsl:with-param name="top" select="." tunnel="yes"/></xsl:apply-templates><!--@each-->
          <xsl:value-of select="substring(';', $n)"/>
        </xsl:for-each>
      </xsl:template>
      ${PATTERNS.map(
        (pattern, index) =>
          `<xsl:template mode="m" match="${pattern}"><xsl:param name="top" tunnel="yes"/><xsl:if test=". is $top">r${index} <xsl:next-match/></xsl:if></xsl:template><!--@r${index}-->`,
      ).join('\n')}`),
    'in.xml': `<doc xmlns:f="urn:f"><a id="x" ref="y">t<b/><b id="y"><d/></b><c><b/></c></a><a><d/><!--c--><?pi?></a><f:e f:k="1"><d/></f:e></doc>`,
  };
  const dap = await debug(files, { breakAt: ['each'] });
  const explained: string[][] = [];
  while (await dap.stopOrExit()) {
    explained.push((await why(dap, 'mode=m')).match(/(?<=^\d+\. )r\d+/gm) ?? []);
    await dap.resume();
  }
  const outcome = await dap.finish();
  const fired = outcome.result.split(';').map((rules) => rules.match(/r\d+/g) ?? []);
  const patterns = (lists: string[][]) => lists.map((list) => list.map((rule) => PATTERNS[Number(rule.slice(1))]));
  expect(patterns(explained)).toEqual(patterns(fired.slice(0, -1)));
  // SaxonJS never matches two of them.
  expect(new Set(explained.flat()).size).toBeGreaterThanOrEqual(PATTERNS.length - 2);
  expect(outcome.console.match(/choosing/g)).toHaveLength(1);
});

test('uses the current mode and XPath 1.0 rules, and leaves generated ids as they are', async () => {
  const files = {
    'main.xsl': stylesheet(
      `<xsl:template match="/"><xsl:apply-templates select="doc" mode="m"/></xsl:template>
      <xsl:template match="doc" mode="m">
        <xsl:variable name="other" select="document('other.xml')"/>
        <xsl:value-of select="concat(generate-id(), ' ', generate-id($other))"/><!--@stop-->
      </xsl:template>
      <xsl:template match="o[generate-id() = generate-id(../*)]" mode="m"/><!--@first-->`,
      '1.0',
    ),
    'in.xml': '<doc/>',
    'other.xml': '<r><o/><o/></r>',
  };
  const dap = await debug(files, { breakAt: ['stop'] });
  await dap.stopped();
  expect(await why(dap, '$other/r/o[1]')).toContain('in mode m:\n1. first');
  expect((await dap.finish()).result).toBe((await transform(files)).result);
});
