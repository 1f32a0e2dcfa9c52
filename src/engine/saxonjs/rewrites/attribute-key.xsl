<!-- An index for id() and idref(). It is built only for a document whose DTD declares ID or IDREF attributes. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:rewrite="urn:xslt-dap:rewrite">
  <xsl:key name="rewrite:attributes" match="@*" use="tokenize(.)"/>
</xsl:stylesheet>
