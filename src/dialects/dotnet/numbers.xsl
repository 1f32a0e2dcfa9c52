<!-- For an engine that runs no JavaScript: the conversions of runtime/numbers.ts, which is asked only for rare values. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exslt="urn:xslt-dap:exslt"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:host="http://saxonica.com/ns/globalJS">

  <xsl:function name="exslt:number" as="xs:double">
    <xsl:param name="value" as="xs:anyAtomicType?"/>
    <xsl:variable name="isText" select="$value instance of xs:untypedAtomic or $value instance of xs:string"/>
    <xsl:sequence select="if ($isText and translate(string($value), '0123456789.- &#9;&#10;&#13;', '')) then xs:double('NaN')
      else number($value)"/>
  </xsl:function>

  <!-- The engine writes up to 15 digits as .NET does, where it uses no exponent. -->
  <xsl:function name="exslt:string" as="xs:string">
    <xsl:param name="value" as="xs:anyAtomicType?"/>
    <xsl:variable name="text" select="string($value)"/>
    <xsl:sequence select="if (not($value instance of xs:numeric)) then $text
      else if (string-length($text) lt 16 and not(translate($text, '0123456789.-', '')) and $text ne '-0') then $text
      else if (abs($value) lt 1e15 and $value eq floor($value)) then string(xs:integer($value))
      else host:xsltDapCompute('string', $value)"/>
  </xsl:function>
</xsl:stylesheet>
