<!-- Joins a stylesheet in which :set has changed a local variable or parameter. See questions/set/edit-binding.ts. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dbg="urn:xslt-dap:probe"
  xmlns:host="http://saxonica.com/ns/globalJS">
  <!-- Counts the bindings of one declaration. $round differs in each round of a loop, so that Saxon keeps the call in it. -->
  <xsl:function name="dbg:turn">
    <xsl:param name="declaration"/>
    <xsl:param name="round"/>
    <xsl:sequence select="host:xsltDapTurn($declaration)"/>
    <!-- This test is never true. It is here as Saxon moves a call out of a loop unless the call might make a node. -->
    <xsl:if test="empty($declaration)"><xsl:comment/></xsl:if>
  </xsl:function>
</xsl:stylesheet>
