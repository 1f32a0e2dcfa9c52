<!--
  The body of a probe, as functions, so that a large stylesheet or a pass does not repeat it at every instruction. See
  COMPACT_ARRAYS in notation.ts, and instrument/fold.ts.
-->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dbg="urn:xslt-dap:probe"
  xmlns:host="http://saxonica.com/ns/globalJS">

  <xsl:function name="dbg:break" as="empty-sequence()">
    <xsl:param name="probes"/>
    <xsl:param name="layer"/>
    <xsl:sequence select="$probes ! host:xsltDapHit(., $layer(1), $dbg:first-probe) ! dbg:break($layer)"/>
  </xsl:function>

  <!-- Passes the probes, and gives their layer. -->
  <xsl:function name="dbg:layer">
    <xsl:param name="probes"/>
    <xsl:param name="layer"/>
    <xsl:sequence select="$probes ! host:xsltDapHit(., $layer(1), $dbg:first-probe) ! dbg:break($layer), $layer"/>
  </xsl:function>

  <!-- Passes the probes, and gives the call record for a call made at the last of them. -->
  <xsl:function name="dbg:call">
    <xsl:param name="probes"/>
    <xsl:param name="layer"/>
    <xsl:sequence select="$probes ! host:xsltDapHit(., $layer(1), $dbg:first-probe) ! dbg:break($layer), [$layer, $probes[last()]]"/>
  </xsl:function>
</xsl:stylesheet>
