<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="records">
    <report>
      <xsl:for-each select="r">
        <xsl:variable name="gross" select="@price * 1.2"/>
        <row id="{@id}">
          <xsl:if test="$gross > 60">
            <xsl:attribute name="dear">yes</xsl:attribute>
          </xsl:if>
          <xsl:value-of select="concat(name, ' ', $gross)"/>
        </row>
      </xsl:for-each>
      <end/>
    </report>
  </xsl:template>
</xsl:stylesheet>
