<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="records">
    <xsl:value-of select="count(*)"/>
  </xsl:template>
</xsl:stylesheet>
