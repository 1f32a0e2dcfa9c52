<!-- For an engine that runs no JavaScript: the conversions of runtime/numbers.ts, which is asked only for rare values. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exslt="urn:xslt-dap:exslt"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:host="http://saxonica.com/ns/globalJS">

  <xsl:function name="exslt:number" as="xs:double">
    <xsl:param name="value" as="xs:anyAtomicType?"/>
    <xsl:variable name="isText" select="$value instance of xs:untypedAtomic or $value instance of xs:string"/>
    <xsl:sequence select="if ($isText and translate(string($value), '0123456789.- &#9;&#10;&#13;', '')) then xs:double('NaN')
      else number($value)"/>
  </xsl:function>

  <xsl:function name="exslt:javaNumber" as="xs:double">
    <xsl:param name="value" as="xs:anyAtomicType?"/>
    <xsl:variable name="isText" select="$value instance of xs:untypedAtomic or $value instance of xs:string"/>
    <xsl:sequence select="if ($isText and matches(string($value), '[\d.][dDfF]\s*$|Infinity|INF')) then host:xsltDapCompute('javaNumber', string($value))
      else number($value)"/>
  </xsl:function>

  <xsl:function name="exslt:string" as="xs:string">
    <xsl:param name="value" as="xs:anyAtomicType?"/>
    <xsl:sequence select="if (not($value instance of xs:numeric)) then string($value)
      else let $number := number($value), $size := abs($number) return
      if ($size lt 1e15 and $number eq floor($number)) then string(xs:integer($number))
      else if ($size lt 1e6 and $size ge 1e-5 and string-length(string($number)) lt 16) then string($number)
      else host:xsltDapCompute('string', $number)"/>
  </xsl:function>
</xsl:stylesheet>
