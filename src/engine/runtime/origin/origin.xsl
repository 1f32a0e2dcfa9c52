<!--
  Joins each program of the side run that finds origins. It keeps a list of events with the host. Each is a boxed
  array, as a map takes kilobytes on SaxonJS: the tap (see questions/origin/taps.ts), the items written, the layer there and
  the invocation. The .xpath files here read the list.
  The program declares dbg:noting(tap), whose probe places each event among the moments of the run.
-->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dbg="urn:xslt-dap:probe"
  xmlns:host="http://saxonica.com/ns/globalJS">

  <xsl:function name="dbg:note">
    <xsl:param name="tap"/>
    <xsl:param name="layer"/>
    <xsl:param name="items"/>
    <!-- Handing the items to the host computes them, so the events that make them are numbered before this one. -->
    <xsl:sequence select="host:xsltDapNote(map { 0: [$tap, $items, $layer, $dbg:invocation] })"/>
    <xsl:sequence select="dbg:noting($tap)"/>
    <!-- This test is never true. It is here as Saxon moves a call out of a loop unless the call might make a node. -->
    <xsl:if test="empty($tap)"><xsl:comment/></xsl:if>
  </xsl:function>

  <xsl:function name="dbg:noted">
    <xsl:param name="tap"/>
    <xsl:param name="layer"/>
    <xsl:param name="items"/>
    <xsl:sequence select="dbg:note($tap, $layer, $items), $items"/>
  </xsl:function>

  <!-- Notes the principal result of a pass. Its key in $results is "output" only if there is no base output URI. -->
  <xsl:function name="dbg:passed">
    <xsl:param name="tap"/>
    <xsl:param name="results"/>
    <xsl:sequence select="$results ! (dbg:note($tap, (), if (map:size(.) = 1) then ?* else ?output), .)"
      xmlns:map="http://www.w3.org/2005/xpath-functions/map"/>
  </xsl:function>
</xsl:stylesheet>
