<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">

  <xsl:output method="xml" indent="yes"/>
  <xsl:param name="currency" select="'EUR'"/>

  <xsl:template match="order">
    <invoice customer="{@customer}" currency="{$currency}">
      <xsl:apply-templates select="item"/>
    </invoice>
  </xsl:template>

  <xsl:template match="item">
    <xsl:variable name="amount" select="@quantity * @price"/>
    <line name="{@name}" amount="{format-number($amount, '0.00')}"/>
  </xsl:template>

</xsl:stylesheet>
