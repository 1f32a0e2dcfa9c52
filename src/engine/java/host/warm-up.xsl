<!-- Uses much of XSLT once, with itself as the source, so that Java loads the classes that a real run will need. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
  xmlns:map="http://www.w3.org/2005/xpath-functions/map" xmlns:array="http://www.w3.org/2005/xpath-functions/array"
  xmlns:err="http://www.w3.org/2005/xqt-errors" xmlns:f="urn:f" exclude-result-prefixes="#all">
  <xsl:output method="html" indent="yes"/>
  <xsl:strip-space elements="xsl:*"/>
  <xsl:mode name="copy" on-no-match="shallow-copy"/>
  <xsl:key name="by-name" match="*[@name]" use="@name"/>
  <xsl:param name="limit" as="xs:integer" select="3"/>
  <xsl:variable name="table" select="map { 'list': [1, 2.5, 3e0], 'twice': function($n) { $n * 2 }, 'depth': f:depth#1 }"/>
  <xsl:attribute-set name="common"><xsl:attribute name="lang" select="'en'"/></xsl:attribute-set>

  <xsl:template match="/">
    <xsl:variable name="tree"><xsl:apply-templates mode="copy"/></xsl:variable>
    <xsl:variable name="text"><xsl:value-of select="name(*)"/></xsl:variable>
    <html xsl:use-attribute-sets="common" id="{generate-id()}" title="{$text} {count(document('')//*)}">
      <xsl:for-each-group select="$tree//*" group-by="local-name()">
        <xsl:sort select="current-grouping-key()"/>
        <xsl:apply-templates select="current-group()[position() le $limit]">
          <xsl:with-param name="last" tunnel="yes" select="position() = last()"/>
        </xsl:apply-templates>
      </xsl:for-each-group>
      <xsl:iterate select="1 to $limit">
        <xsl:variable name="code" as="item()*">
          <xsl:evaluate xpath="'function($a) { fold-left(array:for-each($a, string#1)?*, (), function($x, $y) { $x, $y }) }'"/>
        </xsl:variable>
        <xsl:try select="serialize(map { 'a': array { $code(parse-json('[1]')) } }, map { 'method': 'json' }), 1 idiv (. - 2)">
          <xsl:catch select="$err:description"/>
        </xsl:try>
        <xsl:if test="$table?twice(.) gt array:size($table?list) + map:size($table)"><xsl:break/></xsl:if>
      </xsl:iterate>
      <xsl:copy-of select="key('by-name', 'common')/ancestor-or-self::*[1] | *[last()]/preceding-sibling::*[1]"/>
    </html>
  </xsl:template>

  <xsl:template match="*[contains(@name, 'e')] | xsl:choose/xsl:when[1]" priority="2">
    <xsl:element name="{local-name()}"><xsl:number level="any"/><xsl:next-match/></xsl:element>
  </xsl:template>

  <xsl:template match="*" version="1.0">
    <xsl:param name="last" tunnel="yes"/>
    <xsl:choose>
      <xsl:when test="$last or not(@select) and f:depth(.) + 1 > 2"><xsl:copy><xsl:comment>none</xsl:comment></xsl:copy></xsl:when>
      <xsl:otherwise>
        <xsl:call-template name="words">
          <xsl:with-param name="text" select="concat(normalize-space(@select), translate(substring(., 2), 'a', 'b'))"/>
        </xsl:call-template>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="words">
    <xsl:param name="text" as="xs:string" required="yes"/>
    <xsl:if test="starts-with($text, '?!')"><xsl:message select="$text"/></xsl:if>
    <xsl:for-each select="distinct-values(tokenize(replace($text, '[()]', ' '), '\s+'))">
      <xsl:analyze-string select="substring-before(., ':')" regex="\w+">
        <xsl:matching-substring><xsl:text>, </xsl:text><xsl:value-of select="upper-case(.), format-number(1, '0')"/></xsl:matching-substring>
      </xsl:analyze-string>
    </xsl:for-each>
  </xsl:template>

  <xsl:function name="f:depth" as="xs:integer">
    <xsl:param name="node" as="node()?"/>
    <xsl:sequence select="let $up := $node/.. return
      if (some $n in $up satisfies $n instance of element()) then sum(for $n in $up return f:depth($n)) + 1 else 0"/>
  </xsl:function>
</xsl:stylesheet>
