<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <xsl:variable name="cleaned" select="transform(map { 'stylesheet-location': 'pass.xsl', 'source-node': . })?output"/>
    <total><xsl:value-of select="sum($cleaned//@price)"/></total>
  </xsl:template>
</xsl:stylesheet>
