<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exslt="urn:xslt-dap:exslt">

  <!-- A document that holds only this text. -->
  <xsl:function name="exslt:tree">
    <xsl:param name="text"/>
    <xsl:document>
      <xsl:value-of select="$text"/>
    </xsl:document>
  </xsl:function>
</xsl:stylesheet>
