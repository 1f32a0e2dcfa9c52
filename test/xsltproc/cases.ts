import { linesOf } from './stylesheet';

export const SOURCE = `<!DOCTYPE book [<!ELEMENT book (chapter)*><!ATTLIST chapter id ID #IMPLIED>]>
<book>
<chapter id="c1" n="10"><title>b</title><section><title>A</title><section><title>a</title></section></section></chapter>
<chapter id="c2" n="9"><title>B</title><section><title>é</title></section><section><title>Z</title></section><qty/></chapter>
<chapter id="c3" n="x"><title>_</title><rule>count(../../chapter) * $factor + $local</rule></chapter>
</book>`;

const root = (body: string) => `<xsl:template match="/"><o>${body}</o></xsl:template>`;
const each = (select: string, body: string) => `<xsl:for-each select="${select}">${body}</xsl:for-each>`;
const sorted = (select: string, sort: string) => each(select, `<xsl:sort ${sort}/><xsl:value-of select="."/>,`);
const numbered = (...attributes: string[]) => attributes.map((own) => `<xsl:number ${own}/>|`).join('');

/** The bodies of stylesheets that must give xsltproc's content. */
export const CASES: Record<string, string> = {
  'numbers in each place that takes them': `<xsl:param name="big" select="1250000 * 1"/>
    <xsl:key name="by-size" match="chapter" use="@n * 1000000"/>
    ${root(`<e a="{$big} {1 div 3} {1 div 0} {0 div 0} {//title/text()}"><xsl:attribute name="b"><xsl:copy-of select="$big"/><xsl:copy-of select="0.1 + 0.2"/></xsl:attribute>
      <xsl:comment><xsl:copy-of select="//title"/></xsl:comment><xsl:copy-of select="$big"/><xsl:copy-of select="true()"/></e>
      ${linesOf("key('by-size', 9000000)/@id", "count(key('by-size', //@n[. > 100] | //title))", '//qty != 0', 'sum(//@n)', '//title/text()', "id('c3 c1')/@n", 'count(/book/node())')}`)}`,

  sorting: root(
    sorted('//title', '') +
      sorted('//title', 'select="." order="descending" case-order="lower-first"') +
      sorted('//@n', 'data-type="number"') +
      sorted('//@n', 'select=". * 1000000" data-type="{\'text\'}"') +
      sorted('//@n', 'data-type="number" order="descending"'),
  ),

  'xsl:number': root(
    each(
      '//title',
      numbered(
        'level="multiple" count="chapter|section" format="1.a.i "',
        'level="multiple" count="chapter|section" from="chapter" format="(A)"',
        'level="any" count="section" format="[01]"',
        'count="qty" format="(1)"',
        'level="any" from="chapter" format="w"',
      ),
    ) +
      numbered(
        ...['0', '2.5', '28', '4999', '5001', "'x'", '1 div 0'].flatMap((value) => [
          `value="${value}" format="I."`,
          `value="${value}" format="a"`,
        ]),
        'value="1234567" grouping-separator="." grouping-size="{1 + 2}"',
        'value="1234567" grouping-separator="." grouping-size="3"',
        'value="7" format="-"',
        'value="7" format="٠١"',
      ),
  ),

  'decimal formats': `<xsl:decimal-format name="de" decimal-separator="," grouping-separator="." NaN="-" infinity="∞" minus-sign="−"/>
    ${root(linesOf(...['-1234.565', '0 div 0', '-1 div 0', '0.004'].map((value) => `format-number(${value}, '#.##0,00 €', 'de')`), `format-number(5, "'#0")`))}`,

  'func:function': `<xsl:variable name="b" select="'global'"/>
    <func:function name="f:sum"><xsl:param name="a" select="1"/><xsl:param name="b" select="$a * 10"/><xsl:param name="c"><i><xsl:value-of select="$b"/></i></xsl:param>
      <func:result select="$a + $b + $c"/></func:function>
    <func:function name="f:fact"><xsl:param name="n"/>
      <xsl:choose><xsl:when test="$n &lt; 2"><func:result select="1"/></xsl:when><xsl:otherwise><func:result select="$n * f:fact($n - 1)"/></xsl:otherwise></xsl:choose></func:function>
    <func:function name="f:maybe"><xsl:param name="n"/><xsl:if test="$n"><func:result select="//none"/></xsl:if></func:function>
    <func:function name="f:here"><func:result select="concat(@id, position(), '/', last(), count(section[position() = last()]))"/></func:function>
    <func:function name="f:tree"><func:result><a>1</a><a>2</a></func:result></func:function>
    <func:function name="f:after"><xsl:variable name="v" select="f:fact(3)"/>
      <xsl:variable name="ids"><xsl:for-each select="//chapter"><xsl:variable name="w" select="@n"/><xsl:value-of select="concat($w, //chapter[@id = current()/@id]/@id, f:here())"/></xsl:for-each></xsl:variable>
      <func:result select="concat(f:fact($v), count(current()), $ids)"/></func:function>
    <func:function name="f:text"><func:result/></func:function>
    ${root(
      linesOf(
        'f:sum()',
        'f:sum(2)',
        'f:sum(2, 3)',
        'f:sum(2, 3, 4)',
        'f:fact(20)',
        'f:after()',
        "f:maybe(1) = ''",
        "f:maybe(0) = ''",
        '//chapter[f:fact(2)]/@id',
      ) +
        linesOf(
          'count(exsl:node-set(f:tree())/a)',
          'exsl:object-type(f:tree())',
          'exsl:object-type(f:text())',
          "function-available('f:sum')",
        ) +
        each('//chapter', linesOf('f:here()')),
    )}`,

  'dynamic XPath': `<xsl:param name="factor" select="1000000"/><xsl:variable name="computed" select="dyn:evaluate('count(//title) + $factor')"/>
    <xsl:key name="k" match="chapter" use="@id"/>
    <func:function name="f:twice"><xsl:param name="n"/><func:result select="2 * $n"/></func:function>
    ${root(
      `<xsl:variable name="local" select="0.5"/>${each('//rule', linesOf('dyn:evaluate(.)', 'saxon:evaluate(.)'))}` +
        each(
          '//chapter',
          linesOf(`dyn:evaluate("concat(position(), last(), current()/@id, key('k', 'c1')/@n, f:twice(@n), title)")`),
        ) +
        linesOf(
          '$computed',
          "count(dyn:evaluate('1 +'))",
          `dyn:evaluate("str:padding(3, //title)")`,
          `name(dyn:evaluate("document('')/*"))`,
        ) +
        ['@n * 2', 'string(title)', '@n > 9', 'title', 'position()']
          .map((xpath) => `<xsl:copy-of select="dyn:map(//chapter, '${xpath}')"/>`)
          .join(''),
    )}`,

  'strings, constants and digests': root(
    `<xsl:copy-of select="str:tokenize('a b,c') | str:split('xAyaz', 'a')[1]"/><xsl:copy-of select="str:tokenize('é𝄞', '')"/>` +
      linesOf(
        "str:replace('a cat, a bat', str:tokenize('at cat a'), str:tokenize('1 2'))",
        "boolean(str:replace('a', 'a', ''))",
        "str:replace('abc', '', '-')",
        "name(str:tokenize('a b')[2]/preceding-sibling::*)",
        "math:constant('PI', 5)",
        "math:constant('SQRT1_2', 30)",
        'math:power(2, 0.5) + math:atan2(1, 2) + math:log(10) * math:exp(1) - math:sin(1) * math:acos(0.5)',
        'math:random() < 1 and math:random() != math:random()',
        "date:sum(str:tokenize('P1D PT25H -PT1M'))",
        'date:year() > 2000 and date:date() = substring(date:date-time(), 1, string-length(date:date()))',
        "concat(crypto:md5('é'), crypto:sha1('a'), crypto:rc4_encrypt('key', 'é'), crypto:rc4_decrypt('k', crypto:rc4_encrypt('k', 'text')))",
        'saxon:line-number(//chapter[2])',
        'exsl:node-set(1250000 * 1)/self::text()',
      ),
  ),

  'what is available': `<xsl:variable name="name" select="'str:replace'"/>${root(
    linesOf(
      ...['str:tokenize', 'date:format-date', 'dyn:closure', 'upper-case', 'key', 'f:none'].map(
        (name) => `function-available('${name}')`,
      ),
      'function-available($name)',
      ...['exsl:document', 'func:result', 'xsl:when', 'xsl:sequence'].map((name) => `element-available('${name}')`),
      ...['version', 'vendor', 'product-name'].map((name) => `system-property('xsl:${name}')`),
    ),
  )}`,

  documents: root(
    linesOf(
      "count(document('absent.xml')/*)",
      "count(document('broken.xml'))",
      "name(document('in.xml')/*)",
      "count(document('in.xml', /) | document('in.xml'))",
      'count(document(//title))',
      "local-name(document('')/*)",
    ),
  ),

  'text that is not to be escaped, through variables': `<xsl:template name="raw"><xsl:text disable-output-escaping="yes">&lt;b/>&amp;amp;</xsl:text></xsl:template>
    ${root(`<xsl:variable name="v">&lt;<xsl:call-template name="raw"/></xsl:variable>
      <e a="{$v}"><xsl:copy-of select="$v"/>|<xsl:value-of select="$v"/>|<xsl:call-template name="raw"/>|<xsl:value-of select="'&lt;c/>'" disable-output-escaping="yes"/></e>`)}`,

  'the preceding axis in a fragment and in tokens': root(
    `<xsl:variable name="full"><s>1</s><s>2</s><s>3</s></xsl:variable><xsl:variable name="empty"><s/><s/></xsl:variable>
    ${each('exsl:node-set($full)/s', linesOf('count(preceding::s)', 'count(preceding::node())', 'preceding::s[1]'))}
    ${linesOf('count(exsl:node-set($empty)/s[2]/preceding::s)')}${each("str:tokenize('a b c')", linesOf('count(preceding::*)'))}${linesOf('count(//rule/preceding::*)')}`,
  ),

  'white space beside comments, and aliases': `<xsl:namespace-alias stylesheet-prefix="p" result-prefix="xsl"/>
    ${root('a<xsl:value-of select="1"/>\n  <!-- c -->\n  b <?pi?> <p:template/>')}`,
};

/** Invalid XSLT that xsltproc lets pass, each with what the warning must say. */
export const TOLERATED: [declarations: string, body: string, warning: string][] = [
  [
    '',
    '<xsl:choose><xsl:when test="0"/><otherwise/><xsl:when test="1">b</xsl:when></xsl:choose>',
    '<otherwise> is not allowed',
  ],
  [
    '',
    '<xsl:choose><xsl:when test="0"/>text<xsl:otherwise>c</xsl:otherwise></xsl:choose>',
    'Text is not allowed at this place in <xsl:choose>',
  ],
  [
    '<xsl:template name="t1" mode="m" priority="2">t</xsl:template>',
    '<xsl:call-template name="t1"/>',
    'may have no "mode"',
  ],
  [
    '',
    '<xsl:value-of select="//title" separator="-" disable-output-escaping="true">c</xsl:value-of>',
    'no attribute "separator"',
  ],
  [
    '',
    '<e xsl:foo="1" xsl:use-attribute-sets="none" xsl:exclude-result-prefixes="zz"><xsl:attribute name="a" select="1"/></e>',
    'names none',
  ],
  [
    '<xsl:template name="t2">lost<xsl:param name="p"/><xsl:value-of select="$p"/></xsl:template>',
    '<xsl:call-template name="t2"><with-param/><xsl:with-param name="p" select="1"/><xsl:with-param name="p" select="2">c</xsl:with-param></xsl:call-template>',
    '$p is passed again',
  ],
  ['', '<xsl:apply-templates select="//chapter/title"><x/><xsl:sort/></xsl:apply-templates>', '<x> is not allowed'],
  [
    '',
    '<xsl:for-each select="//@n"><xsl:sort order="desc" data-type="int"/><xsl:value-of select="."/></xsl:for-each>',
    '"desc" is no value',
  ],
  [
    '<xsl:param name="twice" select="1"/><xsl:param name="twice" select="2"/>',
    '<xsl:value-of select="$twice"/>',
    'declared a second time',
  ],
  ['<xsl:output method="xhtml"/>', '', '"xhtml" is no value'],
  ['', '<xsl:if test="0"><xsl:value-of select="$absent + 1"/></xsl:if>', '$absent is not declared'],
  ['', '<xsl:if test="0"><xsl:call-template name="absent"/></xsl:if>', 'no template named absent'],
  ['', '<xsl:if test="0"><xsl:value-of select="q:a[q:f()]"/></xsl:if>', 'prefix q is not declared'],
  [
    '',
    '<xsl:if test="0"><xsl:value-of select="substring(1) + count(1)"/><xsl:for-each select="\'a\'/b"/></xsl:if>',
    'substring() takes 2 to 3',
  ],
  ['', '<xsl:if test="0"><xsl:value-of select="upper-case(.)"/></xsl:if>', 'upper-case() is not in XSLT 1.0'],
  ['', '<xsl:if test="1" use-when="false()">kept</xsl:if>', 'no attribute "use-when"'],
  ['', '<xsl:value-of _select="2" select="1"/>', 'no attribute "_select"'],
  ['', '<xsl:sequence select="1"/>', 'xsl:sequence is not in XSLT 1.0'],
  ['', `<xsl:value-of select="count(key('absent', 1))"/>`, 'no key named absent'],
  [
    '',
    '<xsl:variable name="v"><xsl:attribute name="a"/>t</xsl:variable><xsl:copy-of select="$v"/>',
    '<xsl:attribute> is not allowed',
  ],
];

/** Expressions that fail in xsltproc too, each with what our error must say. */
export const FAILING: Record<string, string> = {
  '$tree/a': 'first convert it with exsl:node-set()',
  $absent: 'XPST0008 The variable $absent is not declared',
  "upper-case('a')": 'xsltproc has no such function',
  "date:format-date('2024', 'y')": 'that xsltproc does not have, and Xalan does',
  "dyn:evaluate('$absent')": 'names the variable $absent',
};
