<!-- An index for id() and idref(). It is built only for a document whose DTD declares ID or IDREF attributes. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:adapt="urn:xslt-dap:adapt">
  <xsl:key name="adapt:attributes" match="@*" use="tokenize(.)"/>
</xsl:stylesheet>
