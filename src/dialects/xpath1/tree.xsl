<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exslt="urn:xslt-dap:exslt">

  <!-- A document that holds only this text. -->
  <xsl:function name="exslt:tree">
    <xsl:param name="text"/>
    <xsl:document>
      <xsl:value-of select="$text"/>
    </xsl:document>
  </xsl:function>

  <!-- At run time, a result tree fragment is known by being a document that has no URI and is not the current one. -->
  <xsl:function name="exslt:is-fragment">
    <xsl:param name="value"/>
    <xsl:param name="current"/>
    <xsl:sequence select="$value instance of document-node() and not(document-uri($value) or $value is root($current))"/>
  </xsl:function>
</xsl:stylesheet>
