<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template name="xsl:initial-template">
    <xsl:call-template name="long"/>
    <end/>
  </xsl:template>

  <xsl:template name="long">
    <xsl:for-each select="1 to 400000">
      <xsl:if test=". = 0">never</xsl:if>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
