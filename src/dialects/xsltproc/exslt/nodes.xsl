<!-- The parts of EXSLT that make new nodes, or that group them. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exslt="urn:xslt-dap:exslt"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:host="http://saxonica.com/ns/globalJS">

  <!-- An empty pattern makes each character a token. -->
  <xsl:function name="exslt:tokens">
    <xsl:param name="text"/>
    <xsl:param name="pattern"/>
    <xsl:sequence select="exslt:elements('token',
      if ($pattern) then tokenize($text, $pattern)[.] else string-to-codepoints($text) ! codepoints-to-string(.))"/>
  </xsl:function>

  <xsl:function name="exslt:elements">
    <xsl:param name="name"/>
    <xsl:param name="texts"/>
    <xsl:variable name="tree">
      <xsl:for-each select="$texts">
        <xsl:element name="{$name}">
          <xsl:value-of select="."/>
        </xsl:element>
      </xsl:for-each>
    </xsl:variable>
    <xsl:sequence select="$tree/*"/>
  </xsl:function>

  <!-- The result is a text node even if it is empty, and only one without a parent can be. -->
  <xsl:function name="exslt:replace">
    <xsl:param name="text"/>
    <xsl:param name="searches"/>
    <xsl:param name="replacements"/>
    <xsl:value-of select="if (count($searches) ne 1 or $searches = '') then host:xsltDapCompute('replace', $text, $searches, $replacements)
      else string-join(tokenize($text, $searches, 'q'), string($replacements[1]))"/>
  </xsl:function>

  <xsl:function name="exslt:distinct">
    <xsl:param name="nodes"/>
    <xsl:for-each-group select="$nodes" group-by="string()">
      <xsl:sequence select="."/>
    </xsl:for-each-group>
  </xsl:function>

  <!-- The result of dyn:map. Each atomic value comes as a map of itself and its text, and becomes an element. -->
  <xsl:function name="exslt:mapped">
    <xsl:param name="items"/>
    <xsl:variable name="tree">
      <xsl:for-each select="$items[not(. instance of node())]">
        <xsl:variable name="isBoolean" select="?value instance of xs:boolean"/>
        <xsl:element name="exsl:{if ($isBoolean) then 'boolean' else if (?value instance of xs:numeric) then 'number' else 'string'}"
          namespace="http://exslt.org/common">
          <xsl:value-of select="if ($isBoolean and not(?value)) then '' else ?text"/>
        </xsl:element>
      </xsl:for-each>
    </xsl:variable>
    <xsl:sequence select="$items[. instance of node()] | $tree/*"/>
  </xsl:function>
</xsl:stylesheet>
