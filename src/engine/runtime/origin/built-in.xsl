<!-- The first import of each program of the side run that finds origins. The program declares the tap $dbg:built-in. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dbg="urn:xslt-dap:probe">
  <!-- This rule ranks below all the user's and never matches, so it is tried just before a built-in rule applies. -->
  <xsl:template match=".[count(dbg:note($dbg:built-in, (), .)) gt 0]" mode="#all"/>
</xsl:stylesheet>
