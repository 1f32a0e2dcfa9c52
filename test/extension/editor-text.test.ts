import { describe, expect, test } from 'vitest';
import { hoveredExpression } from '../../src/extension/text/hover-expression';
import { meansTheSameAtStop } from '../../src/extension/text/hover-scope';
import { linesNeverRun } from '../../src/extension/text/lcov';
import { isStylesheetText } from '../../src/extension/text/markup';
import { decodeResult, kindOfResult, offsetIn } from '../../src/extension/text/result-text';
import { associatedStylesheet } from '../../src/extension/text/stylesheet-instruction';
import { mentionsUpTo } from '../../src/extension/text/variable-mentions';
import { stylesheet } from '../support/project';

/** A stylesheet and the offset that ‸ marks in it. */
function pointedAt(body: string): [string, number] {
  const marked = stylesheet(body);
  return [marked.replace('‸', ''), marked.indexOf('‸')];
}

describe('hovering', () => {
  test.each([
    ['$my:long-‸name + 1', '$my:long-name'],
    ['$‸a/b', '$a'],
    ['$a/‸b-c/d', '$a/b-c'],
    ['1 + ../db:para/@xml:‸id', '../db:para/@xml:id'],
    ['count(//‸item)', '//item'],
    ['a or /‸b', '/b'],
    ['a div ‸b', 'b'],
    ["*[contains(@class, ' topic/li ')]/‸title[1]/x", "*[contains(@class, ' topic/li ')]/title[1]"],
    ['a[@n &lt; 3]/te‸xt()', 'a[@n < 3]/text()'],
    ['current()/ancestor::‸sect', 'current()/ancestor::sect'],
    ['(a | b)/‸c', '(a | b)/c'],
    ['$map?‸key', '$map?key'],
    ['a[@id = $‸wanted]', '$wanted'],
    ['a[@id = $ref/@‸to]', '$ref/@to'],
    ['f:wrap(‸.)', '.'],
    ['a[@‸id = 1]', undefined],
    ['a/string(‸b)', undefined],
    ['a ‸div b', undefined],
    ["'$a/‸b'", undefined],
    ['f:make()/‸x', undefined],
    ['generate-‸id(.)', undefined],
    ['for $i in a return $‸i', undefined],
    ['‸for $i in a return 1', undefined],
    ['function($a, $b) { $‸b }', undefined],
    ['a[b/‸c', undefined],
  ])('%s evaluates %s', (select, expression) => {
    expect(hoveredExpression(...pointedAt(`<xsl:value-of select="${select}"/>`))?.expression).toBe(expression);
  });

  test.each([
    ['<a href="x/{$base-‸uri}.html"/>', '$base-uri'],
    ['<xsl:variable name="f:to‸tal" select="1"/>', '$f:total'],
    ['<xsl:if\n test="a > 1 and\n b/‸c"/>', 'b/c'],
    ['<p xsl:expand-text="yes">Hello {@na‸me}</p>', '@name'],
    ['<p>Hello {@na‸me}</p>', undefined],
    ['<a href="x/‸y" select="z"/>', undefined],
    ['<a b="{{‸c}}"/>', undefined],
    ['<xsl:template match="a/‸b"/>', undefined],
    ['<xsl:sort select="@‸n"/>', undefined],
    ['<!-- <xsl:if test="‸a"> -->', undefined],
  ])('%s evaluates %s', (body, expression) => {
    expect(hoveredExpression(...pointedAt(body))?.expression).toBe(expression);
  });
});

describe('inline values', () => {
  function shown(body: string): string[] {
    const [text, offset] = pointedAt(body);
    const marker = (at: number) => /<!--(\w+)-->/.exec(text.slice(at))?.[1];
    return mentionsUpTo(text, offset).map(({ name, start }) => `${marker(start)} ${name}`);
  }

  test('stand at the declarations before the stop, and at the stopped instruction', () => {
    expect(
      shown(`<xsl:template name="other"><xsl:value-of select="$global"/></xsl:template>
      <xsl:template match="/">
        <xsl:variable name="a-b" select="$global"/><!--one-->
        ‸<xsl:variable name="next" select="$a-b, $global"/><!--two-->
        <xsl:value-of select="$a-b"/>
      </xsl:template>`),
    ).toEqual(['one $a-b', 'two $a-b']);
  });

  test('leave out bindings that are shadowed or out of scope', () => {
    expect(
      shown(`<xsl:template match="/">
        <xsl:variable name="x" select="1"/><!--first-->
        <xsl:variable name="x" select="$x + 1"/><!--second-->
        <xsl:if test="true()"><xsl:variable name="x">3</xsl:variable><p n="{$x}"/></xsl:if><!--inner-->
        ‸<p n="{$x}" m="{for $x in 1 return $x}"/><!--stop-->
      </xsl:template>`),
    ).toEqual(['second $x', 'stop $x']);
  });

  test('include the parameters at a stop on entry', () => {
    expect(
      shown(`‸<xsl:template name="t">
        <xsl:param name="p"><b/></xsl:param><!--one-->
        <xsl:param name="q"/><!--two-->
        <xsl:variable name="v" select="$p"/>
      </xsl:template>`),
    ).toEqual(['one $p', 'two $q']);
  });
});

test.each([
  [
    `<?xml-stylesheet href="a.css" type="text/css"?><?xml-stylesheet type='text/xsl' href='a&amp;b.xsl'?><a/>`,
    'a&b.xsl',
  ],
  ['<!-- <?xml-stylesheet type="text/xsl" href="old.xsl"?> --><?xml-stylesheet href="new.xslt"?><a/>', 'new.xslt'],
  ['<?xml-stylesheet type="text/xsl" href="b.xsl" alternate="yes"?><a/>', undefined],
  ['<a><?xml-stylesheet type="text/xsl" href="late.xsl"?></a>', undefined],
])('the stylesheet of %s is %s', (text, href) => {
  expect(associatedStylesheet(text)).toBe(href);
});

test('a stylesheet is known by its root element', () => {
  expect(isStylesheetText(`<!DOCTYPE x [<!ENTITY b "<b/>">]>${stylesheet('')}`)).toBe(true);
  expect(isStylesheetText(`<article>${stylesheet('')}</article>`)).toBe(false);
});

test.each([
  ['<!DOCTYPE HTML>\n<html>', 'html'],
  ['<?xml version="1.0"?><!-- x --><html xmlns="http://www.w3.org/1999/xhtml">', 'html'],
  ['<htmlish/>', 'xml'],
  ['{ "a": 1 }', 'json'],
  ['[note] text', 'txt'],
])('the result %j is %s', (text, kind) => {
  expect(kindOfResult(text)).toBe(kind);
});

test('a result file is read in its own encoding', () => {
  const latin = '<?xml version="1.0" encoding="ISO-8859-1"?><é/>';
  expect(decodeResult(Buffer.from(latin, 'latin1'))).toBe(latin);
  expect(decodeResult(Buffer.from('\uFEFF<é/>', 'utf16le'))).toBe('<é/>');
});

test('a position in a result allows for mixed line ends', () => {
  const text = 'a\r\nb\nc😀d';
  expect(text[offsetIn(text, 2, 3)]).toBe('d');
});

test('lcov gives the lines that never ran', () => {
  const lcov = 'TN:\nSF:/a.xsl\nDA:3,10\nDA:4,0\nend_of_record\nSF:/b.xsl\nDA:1,1\nend_of_record\n';
  expect(Object.fromEntries(linesNeverRun(lcov))).toEqual({ '/a.xsl': [4], '/b.xsl': [] });
});

describe('a hover away from the paused instruction', () => {
  const body = `<xsl:variable name="global" select="①top"/>
<xsl:template match="r">
  <xsl:param name="v"/>
  <xsl:for-each-group select="②order" group-by="@region">
    <xsl:variable name="sum" select="③total"/>
    <region a="{④$v}" b="{⑤$global}"/>
    <xsl:variable name="later" select="⑥$sum"/>
    <xsl:value-of select="⑦$later"/>
  </xsl:for-each-group>
</xsl:template>
<xsl:template name="other"><xsl:param name="v"/><xsl:value-of select="⑧$v, ⑨$global, ⑩name"/></xsl:template>`;
  const marks = /[①-⑩]/g;
  const shownAt = (stop: string) =>
    body.match(marks).filter((mark) => {
      const [text, offset] = pointedAt(body.replace(mark, '‸').replace(marks, ''));
      return meansTheSameAtStop(hoveredExpression(text, offset), text, { text, offset: text.indexOf(stop) }, true);
    });

  test.each([
    ['<region', '③④⑤⑥⑨'],
    ['<xsl:template match', '②④⑤⑨'],
    ['<xsl:template name', '⑤⑧⑨⑩'],
  ])('at %s shows only %s', (stop, shown) => expect(shownAt(stop).join('')).toBe(shown));
});
