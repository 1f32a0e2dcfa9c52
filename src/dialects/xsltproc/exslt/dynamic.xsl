<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exslt="urn:xslt-dap:exslt"
  xmlns:host="http://saxonica.com/ns/globalJS">

  <!--
    Compiles, once, what dynamic.ts has made of an expression: an element with the namespaces in scope, whose text is XPath
    for a function. That is called outside xsl:evaluate, because SaxonJS cannot compute a global inside it.
  -->
  <xsl:function name="exslt:compiled">
    <xsl:param name="code"/>
    <xsl:if test="empty(host:xsltDapKept($code))">
      <xsl:variable name="element" select="parse-xml($code)/*"/>
      <xsl:variable name="function" as="item()">
        <xsl:evaluate xpath="string($element)" namespace-context="$element"/>
      </xsl:variable>
      <xsl:sequence select="host:xsltDapKeep($code, map { 0: $function })"/>
    </xsl:if>
    <xsl:sequence select="host:xsltDapKept($code)?0"/>
  </xsl:function>
</xsl:stylesheet>
