<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
  xmlns:f="urn:bench" exclude-result-prefixes="xs f">
  <xsl:template match="records">
    <report>
      <xsl:apply-templates select="r"/>
      <end/>
    </report>
  </xsl:template>

  <xsl:template match="r">
    <xsl:variable name="gross" select="f:gross(@price)"/>
    <row id="{@id}">
      <xsl:if test="$gross gt 60">
        <xsl:attribute name="dear">yes</xsl:attribute>
      </xsl:if>
      <xsl:value-of select="name, $gross"/>
    </row>
  </xsl:template>

  <xsl:function name="f:gross" as="xs:double">
    <xsl:param name="net" as="xs:double"/>
    <xsl:sequence select="$net * 1.2"/>
  </xsl:function>
</xsl:stylesheet>
