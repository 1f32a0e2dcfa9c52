<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exslt="urn:xslt-dap:exslt"
  xmlns:xs="http://www.w3.org/2001/XMLSchema">

  <!-- A temporary tree is a node already. A string, number or boolean becomes a text node. -->
  <xsl:function name="exslt:node-set">
    <xsl:param name="value"/>
    <xsl:choose>
      <xsl:when test="$value instance of xs:anyAtomicType">
        <xsl:variable name="tree">
          <xsl:value-of select="$value"/>
        </xsl:variable>
        <xsl:sequence select="$tree/node()"/>
      </xsl:when>
      <xsl:otherwise>
        <xsl:sequence select="$value"/>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:function>
</xsl:stylesheet>
