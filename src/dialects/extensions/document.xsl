<!-- exsl:document. The host's xsltDapWrite(href, text, encoding) writes a result document, once however often it is replayed. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exslt="urn:xslt-dap:exslt"
  xmlns:host="http://saxonica.com/ns/globalJS" xmlns:map="http://www.w3.org/2005/xpath-functions/map">

  <!-- The instruction's attributes as options of fn:serialize. An empty attribute counts as absent. -->
  <xsl:function name="exslt:options">
    <xsl:param name="attributes"/>
    <xsl:param name="namespaces"/>
    <xsl:sequence select="map:merge(map:for-each($attributes, function($name, $value) {
      $value[normalize-space()] ! map:entry($name,
        if ($name = ('indent', 'omit-xml-declaration', 'standalone')) then normalize-space() = 'yes'
        else if ($name = 'cdata-section-elements') then tokenize(.) ! QName($namespaces(substring-before(., ':')), .)
        else .)
    }))"/>
  </xsl:function>

  <xsl:template name="exslt:document">
    <xsl:param name="options"/>
    <xsl:param name="content"/>
    <xsl:variable name="first" select="$content[. instance of node()]/(*, text()[normalize-space()])[1]"/>
    <xsl:variable name="method" select="($options?method, 'html'[$first/lower-case(name()) = 'html'][namespace-uri($first) = ''], 'xml')[1]"/>
    <!-- This spelling of UTF-8 stands in for the real encoding; see encode-result.ts. -->
    <xsl:variable name="all" select="map:merge((map:remove($options, ('href', 'encoding', 'version'[$method = 'html'])),
      map { 'method': $method, 'encoding': 'uTf-8', 'omit-xml-declaration': false(), 'indent': $method = 'html' }))"/>
    <xsl:variable name="text" select="serialize($content, $all)"/>
    <!-- SaxonJS writes only HTML5, whose document type XSLT 1.0 does not add. -->
    <xsl:sequence select="host:xsltDapWrite($options?href || '',
      if ($method = 'html') then replace($text, '^&lt;!DOCTYPE html>\s*|&lt;!DOCTYPE html>\s*(&lt;html)', '$1', 'i') else $text, ($options?encoding, 'UTF-8')[1])"/>
  </xsl:template>
</xsl:stylesheet>
