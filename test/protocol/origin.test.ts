import { expect, test } from 'vitest';
import type { OriginBody } from '../../src/adapter/custom-messages';
import { type DapClient, debug, stylesheet, transform } from '../support/dap-client';

/** The answer, with markers for places. */
async function origin(dap: DapClient, text: string) {
  const answer = await dap.evaluate(`:origin ${text}`);
  return answer.replace(/(\w+\.x[sm]l):(\d+)(?::\d+)?/g, (_, file, line) =>
    dap.project.nameOf(dap.project.path(file), Number(line)),
  );
}

/** Of each match, its parts with the line that made each. */
async function makers(dap: DapClient, text: string) {
  const matches = (await origin(dap, text)).split(/^\d+\. /m).slice(1);
  return matches.map((match) =>
    [...match.matchAll(/^ +"(.*)" is (?:written by .*\n +at (\S+)|added)/gm)]
      .map(([, part, at]) => `${part}←${at ?? 'serializer'}`)
      .join(' '),
  );
}

async function stoppedAtEntry(body: string, xml = '<doc/>', version = '3.0') {
  const dap = await debug({ 'main.xsl': stylesheet(body, version), 'in.xml': xml }, { launch: { stopOnEntry: true } });
  await dap.stopped();
  return dap;
}

test('names the instruction, stack and source node, also through variables', async () => {
  const dap = await stoppedAtEntry(
    `<xsl:template match="/">
      <xsl:message>once</xsl:message>
      <xsl:variable name="rows">
        <xsl:apply-templates select="//item"/><!--@apply-->
      </xsl:variable>
      <list><xsl:copy-of select="reverse($rows/*)"/></list><!--@copy-->
    </xsl:template>
    <xsl:template match="item">
      <row><!--@row-->
        <xsl:call-template name="price"/><!--@call-->
      </row>
    </xsl:template>
    <xsl:template name="price">
      <xsl:value-of select="@price * 2"/><!--@value-->
      <xsl:text> EUR</xsl:text><!--@unit-->
    </xsl:template>`,
    '<doc>\n<item/><!--@first-->\n<item/><!--@second-->\n</doc>',
    '1.0',
  );
  const written = (column: number, index: number, at: string) => `Line 1, column ${column} of the result
   "EUR" is written by xsl:text
     at unit price
     at call match="item"
     at apply match="/"
     for /doc/item[${index}] at ${at}
     then copied by xsl:copy-of at copy`;
  expect(await origin(dap, 'EUR')).toBe(`2 matches:\n1. ${written(16, 2, 'second')}\n2. ${written(34, 1, 'first')}`);
  expect((await makers(dap, '<row>NaN EUR</row></list>'))[0]).toBe(
    '<row>←row NaN←value  EUR←unit </row>←row </list>←copy',
  );
  expect(await origin(dap, 'USD')).toBe('The result does not contain "USD".');

  const { origin: at } = (await dap.request('xslt/originAt', { offset: '<list><row>N'.length })) as never;
  expect(at).toMatchObject({
    stack: ['value', 'call', 'apply'].map((marker) => ({ line: dap.project.marker(marker).line })),
    node: { path: '/doc/item[2]', line: dap.project.marker('second').line },
  });
  await expect(dap.request('xslt/originAt', { offset: 999 })).rejects.toThrow('no character');

  const outcome = await dap.finish();
  expect(outcome.result).toBe((await transform(dap.project)).result);
  expect(outcome.console.match(/once/g)).toHaveLength(1);
});

test('covers attributes, escapes, functions, second passes, built-in rules and caught errors', async () => {
  const dap = await stoppedAtEntry(
    `<xsl:output indent="yes" cdata-section-elements="code"/>
    <xsl:mode name="again" on-no-match="shallow-copy"/>
    <xsl:attribute-set name="set">
      <xsl:attribute name="lang">Klingon</xsl:attribute><!--@set-->
    </xsl:attribute-set>
    <xsl:variable name="anchor">
      <xsl:text>top</xsl:text><!--@anchor-->
    </xsl:variable>
    <xsl:function name="f:bold">
      <xsl:param name="text"/>
      <b><xsl:value-of select="$text"/></b><!--@function-->
    </xsl:function>
    <xsl:template match="/" expand-text="yes">
      <xsl:variable name="draft">
        <a href="page#{$anchor}" title="first" xsl:use-attribute-sets="set"><!--@link-->
          <xsl:attribute name="title" select="'fish &amp; chips'"/><!--@title-->
          <xsl:sequence select="f:bold('1 &lt; 2')"/>
        </a>
      </xsl:variable>
      <out>
        <xsl:apply-templates select="$draft" mode="again"/><!--@again-->
        <p><xsl:apply-templates select="doc"/></p><!--@stray-->
        <xsl:try>
          <i>same</i><xsl:sequence select="error(QName('', name(*)))"/>
          <xsl:catch><i>same</i></xsl:catch><!--@catch-->
        </xsl:try>
        <code>x &lt; {count(//*)}</code><!--@code-->
        <xsl:for-each select="1 to 9"><xsl:variable name="word">w</xsl:variable><xsl:value-of select="$word"/></xsl:for-each>
        <xsl:variable name="tree"><node/></xsl:variable>
        <id is="{generate-id($tree/node)}">renumbered</id><!--@id-->
        <xsl:comment>note</xsl:comment><!--@comment-->
        <xsl:for-each select="1 to 12"><n><xsl:number value="." format="i"/>.</n></xsl:for-each><!--@number-->
      </out>
      <xsl:result-document href="side.xml"><side>aside</side></xsl:result-document><!--@side-->
    </xsl:template>`,
    '<doc>\n<note>leaked</note><!--@note-->\n</doc>',
  );
  expect(await makers(dap, 'page#top')).toEqual(['page#←link top←anchor']);
  expect(await makers(dap, 'fish & chips')).toEqual(['fish &amp; chips←title']);
  expect(await makers(dap, 'Klingon')).toEqual(['Klingon←set']);
  expect(await makers(dap, '1 &lt; 2')).toEqual(['1 &lt; 2←function']);
  expect(await origin(dap, '<b>')).toMatch(/by <b>\n +at function f:bold\n.*copied by the built-in rule at again$/s);
  expect(await origin(dap, 'leaked')).toMatch(/built-in rule\n +at stray .*for \/doc\/note\/text\(\)\[1\] at note$/s);
  expect(await makers(dap, 'renumbered</id>')).toEqual(['renumbered←id </id>←id']);
  expect(await makers(dap, 'same')).toEqual(['same←catch']);
  expect(await makers(dap, 'x < 2')).toEqual(['x < 2←code']);
  expect(await makers(dap, '<!--note')).toEqual(['<!--←comment note←comment']);
  expect(await origin(dap, 'xii')).toContain('is written by xsl:number');
  expect(await origin(dap, '<n>')).toMatch(/^12 matches; the first 10:.*\n10\. (?!.*\n11\. )/s);
  expect(await origin(dap, 'aside')).toMatch(/of side.xml\n.*\n +at side/);
  expect(await makers(dap, '</a> <p>')).toEqual(['</a>←link ⏎←serializer <p>←stray']);
});

test('reads HTML as its serializer writes it', async () => {
  const dap = await stoppedAtEntry(
    `<xsl:output method="html" encoding="windows-1252" use-character-maps="marks"/>
    <xsl:character-map name="marks"><xsl:output-character character="©" string="(c)"/></xsl:character-map>
    <xsl:template match="/">
      <html>
        <head>
          <meta http-equiv="Content-Type" content="text/plain"/>
          <script>if (a &lt; b &amp;&amp; c) go()</script><!--@script-->
        </head>
        <body>
          <input checked="checked"/><br/><!--@input-->
          <a href="café">©&#160;</a><!--@link-->
          <xsl:text disable-output-escaping="yes">&lt;hr>&amp;amp;</xsl:text><!--@raw-->
          The end → <b>here</b><!--@text-->
          <exsl:document href="chunk.html" xmlns:exsl="http://exslt.org/common" xsl:extension-element-prefixes="exsl">
            <p>A chunk</p><!--@chunk-->
          </exsl:document>
        </body>
      </html>
    </xsl:template>`,
  );
  expect(await makers(dap, 'b && c')).toEqual(['b && c←script']);
  expect(await makers(dap, 'checked')).toEqual(['checked←input']);
  expect(await makers(dap, 'caf%C3%A9">(c)')).toEqual(['caf%C3%A9">←link (c)←link']);
  expect(await makers(dap, '<hr>&amp;')).toEqual(['<hr>&amp;←raw']);
  expect(await makers(dap, '"The end"')).toEqual(['The end←text']);
  expect(await makers(dap, 'http-equiv')).toEqual(['http-equiv←serializer']);
  expect(await makers(dap, 'A chunk')).toEqual(['A chunk←chunk']);

  const offset = (await transform(dap.project)).result.indexOf('<b>');
  const at = async (offset: number) =>
    ((await dap.request('xslt/originAt', { offset })) as OriginBody).origin?.stack[0];
  const text = dap.project.read('main.xsl').split('\n')[dap.project.marker('text').line - 1];
  expect((await at(offset - 1))?.column).toBe(text.indexOf('The end') + 1);
  expect((await at(offset))?.column).toBe(text.indexOf('<b>') + 1);
});

test('reads plain text, also of a run that fails', async () => {
  const dap = await stoppedAtEntry(
    `<xsl:output method="text"/>
    <xsl:param name="divisor" select="1"/>
    <xsl:template match="/">
      <ignored a="&lt;">&lt;&amp;amp;</ignored><!--@literal-->
      <xsl:value-of select="(1 to 2) ! (. idiv $divisor)" separator="&amp;"/><!--@value-->
    </xsl:template>`,
  );
  expect(await makers(dap, '<&amp;1&2')).toEqual(['<&amp;←literal 1&2←value']);
  await dap.request('restart', { arguments: dap.attributes({ stopOnEntry: true, params: { divisor: 0 } }) });
  await dap.stopped();
  expect(await makers(dap, '<&amp;')).toEqual(['<&amp;←literal']);
  expect(await origin(dap, '1')).toBe('What the run writes before it fails does not contain "1".');
});

test('goes on through strings to the instruction that made the text', async () => {
  const dap = await stoppedAtEntry(
    `<xsl:template match="doc" mode="extra-class">boxed wide</xsl:template><!--@extra-->
    <xsl:function name="f:unit">
      <xsl:text>metres</xsl:text><!--@unit-->
    </xsl:function>
    <xsl:template name="label">
      <xsl:param name="text"/>
      <xsl:value-of select="concat('[', normalize-space($text), ']')"/><!--@label-->
    </xsl:template>
    <xsl:template match="doc">
      <xsl:variable name="extra"><xsl:apply-templates select="." mode="extra-class"/></xsl:variable>
      <xsl:variable name="one"><xsl:text>twin</xsl:text></xsl:variable>
      <xsl:variable name="two"><xsl:text>twin</xsl:text></xsl:variable>
      <div>
        <xsl:attribute name="class" select="distinct-values(('item', tokenize($extra, '\\s+')))"/><!--@class-->
        <xsl:value-of select="'3 ' || f:unit() || ' '"/><!--@length-->
        <xsl:call-template name="label">
          <xsl:with-param name="text">
            <xsl:text> given </xsl:text><!--@given-->
          </xsl:with-param>
        </xsl:call-template>
        <xsl:value-of select="string(if (@x) then $one else $two)"/><!--@either-->
      </div>
    </xsl:template>`,
  );
  expect(await origin(dap, 'boxed')).toMatch(/at extra match="doc".*put into a string by xsl:attribute at class$/s);
  expect(await makers(dap, 'item')).toEqual(['item←class']);
  expect(await makers(dap, 'metres')).toEqual(['metres←unit']);
  expect(await makers(dap, 'given')).toEqual(['given←given']);
  // Two operands have this text, so the answer ends at the instruction that chose.
  expect(await makers(dap, 'twin')).toEqual(['twin←either']);
});

test('an attribute set has its user on the stack, at a stop and in an origin', async () => {
  const dap = await debug(
    {
      'main.xsl': stylesheet(`<xsl:attribute-set name="base">
          <xsl:attribute name="color" select="concat('crim', 'son', @n)"/><!--@color-->
        </xsl:attribute-set>
        <xsl:attribute-set name="label" use-attribute-sets="base"/><!--@label-->
        <xsl:template match="item">
          <xsl:variable name="n" select="@n * 10"/>
          <block xsl:use-attribute-sets="label"><!--@block-->
            <xsl:element name="inner{$n}" use-attribute-sets="base"/><!--@inner-->
          </block>
        </xsl:template>`),
      'in.xml': '<doc><item n="1"/><item n="2"/></doc>',
    },
    { breakAt: ['color'] },
  );
  const stacks: string[] = [];
  await dap.stopped();
  expect(await origin(dap, 'crimson2"><')).toMatch(
    /by xsl:attribute\n +at color attribute-set base\n +at label attribute-set label\n +at block match="item"\n/,
  );
  do {
    const stack = await dap.stack();
    stacks.push(`${stack.map(({ at }) => at).join(' ')} ${await dap.evaluate('$n', stack.length - 1)}`);
    await dap.resume();
  } while (await dap.stopOrExit());
  expect(stacks).toEqual(['color label block 10', 'color inner 10', 'color label block 20', 'color inner 20']);
});

test('follows a value that is built in each round of a loop', async () => {
  const dap = await stoppedAtEntry(
    `<xsl:template match="/">
      <xsl:variable name="kept">
        <xsl:for-each select="//n">
          <xsl:variable name="big" as="xs:boolean"><xsl:value-of select=". > 1"/></xsl:variable>
          <xsl:if test="$big"><k><xsl:value-of select="."/></k></xsl:if>
        </xsl:for-each>
      </xsl:variable>
      <out>kept <xsl:value-of select="count($kept/k)"/></out><!--@out-->
    </xsl:template>`,
    '<r><n>1</n><n>2</n><n>3</n></r>',
  );
  expect(await makers(dap, 'kept 2')).toEqual(['kept ←out 2←out']);
});
