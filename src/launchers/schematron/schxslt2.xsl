<!--
  SchXslt2 as it is, but for the function that fills in the parameters of an abstract pattern. Its own sorts all of them
  once for each of them and each test, which takes two minutes for EN 16931. This one skips those that cannot match, and
  so makes the same replacements in the same order.
-->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
                xmlns:schxslt="http://dmaus.name/ns/2023/schxslt">
  <xsl:param name="Q{urn:xslt-dap:schematron}transpiler" static="yes" required="yes"/>
  <xsl:import _href="{$Q{urn:xslt-dap:schematron}transpiler}"/>

  <xsl:function name="schxslt:replace-params" as="xs:string?">
    <xsl:param name="text" as="xs:string"/>
    <xsl:param name="params" as="element()*"/>
    <!-- A name is used as a regular expression, in which a dot stands for any character. -->
    <xsl:variable name="used" select="$params[contains($text, '$' || @name) or contains(@name, '.')]"/>
    <xsl:variable name="length" select="max($used ! string-length(@name))"/>
    <xsl:variable name="param" select="$used[string-length(@name) eq $length][1]"/>
    <xsl:choose>
      <xsl:when test="$param">
        <xsl:variable name="at" select="index-of($params ! (. is $param), true())[1]"/>
        <xsl:variable name="value" select="replace($param/@value, '[\\$]', '\\$0')"/>
        <xsl:sequence select="schxslt:replace-params(
          replace($text, '(\W*)\$' || $param/@name || '(\W*)', '$1' || $value || '$2'),
          $params[string-length(@name) lt $length or (string-length(@name) eq $length and position() gt $at)])"/>
      </xsl:when>
      <xsl:otherwise>
        <xsl:sequence select="$text"/>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:function>
</xsl:stylesheet>
