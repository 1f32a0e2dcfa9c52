<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/" name="again">
    <xsl:param name="n" select="0"/>
    <level>
      <xsl:call-template name="again">
        <xsl:with-param name="n" select="$n + 1"/>
      </xsl:call-template>
    </level>
  </xsl:template>

  <xsl:template match="/" mode="repeating">
    <level>
      <xsl:apply-templates select="." mode="repeating"/>
    </level>
  </xsl:template>

  <xsl:template match="/" mode="counting" name="count">
    <xsl:param name="n" select="1"/>
    <xsl:if test="$n != 0">
      <xsl:call-template name="count">
        <xsl:with-param name="n" select="$n + 1"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
