<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:mode on-no-match="shallow-copy"/>
  <xsl:template match="@price">
    <xsl:attribute name="price" select="translate(., ',', '.')"/>
  </xsl:template>
</xsl:stylesheet>
