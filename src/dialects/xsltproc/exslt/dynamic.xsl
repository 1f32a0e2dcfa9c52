<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exslt="urn:xslt-dap:exslt">

  <!--
    Compiles what dynamic.ts has made of an expression: an element with the namespaces in scope, whose text is XPath for
    a function. That is called outside xsl:evaluate, because SaxonJS cannot compute a global inside it.
  -->
  <xsl:function name="exslt:compiled" cache="yes">
    <xsl:param name="code"/>
    <xsl:variable name="element" select="parse-xml($code)/*"/>
    <xsl:evaluate xpath="string($element)" namespace-context="$element"/>
  </xsl:function>
</xsl:stylesheet>
