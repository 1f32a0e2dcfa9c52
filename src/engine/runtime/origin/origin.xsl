<!--
  Joins the side program that finds origins, as its first import. It keeps a list of events with the host, each a map
  of a tap (see questions/origin/taps.ts), the layer there and the items written. The .xpath files here read the list.
-->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dbg="urn:xslt-dap:probe"
  xmlns:host="http://saxonica.com/ns/globalJS">

  <xsl:function name="dbg:note">
    <xsl:param name="tap"/>
    <xsl:param name="layer"/>
    <xsl:param name="items"/>
    <!-- Handing the items over computes them, so that the events of their making come first. -->
    <xsl:sequence select="host:xsltDapKeep('origin-next', map { 'tap': $tap, 'layer': $layer, 'items': $items, 'size': count($items) })"/>
    <xsl:sequence select="for $n in (host:xsltDapKept('origin-count')?0, 0)[1] return (
      host:xsltDapKeep('origin' || $n, host:xsltDapKept('origin-next')), host:xsltDapKeep('origin-count', map { 0: $n + 1 }))"/>
    <!-- Never true. Saxon moves a call out of a loop unless it might make a node. -->
    <xsl:if test="empty($tap)"><xsl:comment/></xsl:if>
  </xsl:function>

  <xsl:function name="dbg:noted">
    <xsl:param name="tap"/>
    <xsl:param name="layer"/>
    <xsl:param name="items"/>
    <xsl:sequence select="dbg:note($tap, $layer, $items), $items"/>
  </xsl:function>

  <!-- It ranks below all of the user's rules and never matches, so it is tried just before a built-in rule applies. -->
  <xsl:template match=".[count(dbg:note(0, (), .)) gt 0]" mode="#all"/>

  <!-- After the transformation: pauses, and again with the layer of each event that visit.xpath names. -->
  <xsl:template name="dbg:visits">
    <xsl:param name="first"/>
    <xsl:iterate select="1 to 2000000000">
      <xsl:variable name="layer" select="if (. = 1) then $first else host:xsltDapKept('origin-visit' || .)?layer"/>
      <xsl:sequence select="host:xsltDapKeep('origin-round', map { 0: . }), $layer ! dbg:pause(.)"/>
      <xsl:if test="empty($layer)">
        <xsl:break/>
      </xsl:if>
    </xsl:iterate>
  </xsl:template>
</xsl:stylesheet>
