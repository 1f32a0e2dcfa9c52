<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="jar">
    <label><xsl:value-of select="@name, format-number(@grams div 1000, '0.0'), 'kg'"/></label>
  </xsl:template>
  <xsl:template match="jar[@grams = 0]">
    <empty/>
  </xsl:template>
</xsl:stylesheet>
