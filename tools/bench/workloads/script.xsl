<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:msxsl="urn:schemas-microsoft-com:xslt" xmlns:s="urn:script">
  <msxsl:script language="C#" implements-prefix="s">
    public string Label(string id, double price) { return id + ":" + price; }
  </msxsl:script>
  <xsl:param name="call"/>
  <xsl:template match="records">
    <xsl:for-each select="r">
      <xsl:choose>
        <xsl:when test="$call"><xsl:value-of select="s:Label(string(@id), number(@price))"/></xsl:when>
        <xsl:otherwise><xsl:value-of select="concat(string(@id), ':', number(@price))"/></xsl:otherwise>
      </xsl:choose>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
