<!-- Joins the main program of the side run that finds origins, which declares dbg:pause(layer). See origin.xsl. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dbg="urn:xslt-dap:probe"
  xmlns:host="http://saxonica.com/ns/globalJS" xmlns:map="http://www.w3.org/2005/xpath-functions/map">

  <!-- Runs after the transformation. It pauses once, and then again at each event that visit.xpath asks for. -->
  <xsl:template name="dbg:visits">
    <xsl:param name="first"/>
    <!-- Saxon 10 and 11 go through all of a constant range while they compile. -->
    <xsl:iterate select="1 to 2000000000 * count($first)">
      <xsl:variable name="event" select="if (. = 1) then [(), (), $first, ()] else host:xsltDapKept('origin-visit' || .)?0"/>
      <!-- The pass of an event has ended, but its invocation still tells its callers and its global context item. -->
      <xsl:sequence select="for $invocation in $event?4[?number gt 0] return host:xsltDapKeep('value-stylesheet', map {
        0: map:merge((map { 'invocation': $invocation, 'global': function($n) { $invocation?contextItem } }, $dbg:stylesheet))
      })"/>
      <xsl:sequence select="host:xsltDapKeep('origin-round', map { 0: . }), $event?3 ! dbg:pause(.)"/>
      <xsl:if test="empty($event?3)">
        <xsl:break/>
      </xsl:if>
    </xsl:iterate>
  </xsl:template>
</xsl:stylesheet>
