<!-- For an engine that runs no JavaScript: the conversions of runtime/numbers.ts, which is asked only for rare values. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exslt="urn:xslt-dap:exslt"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:host="http://saxonica.com/ns/globalJS"
  xmlns:math="http://www.w3.org/2005/xpath-functions/math">

  <xsl:function name="exslt:number" as="xs:double">
    <xsl:param name="value" as="xs:anyAtomicType?"/>
    <xsl:variable name="isText" select="$value instance of xs:untypedAtomic or $value instance of xs:string"/>
    <xsl:sequence select="if ($isText and translate(string($value), '0123456789.- &#9;&#10;&#13;', '')) then xs:double('NaN')
      else number($value)"/>
  </xsl:function>

  <!-- The engine writes up to 15 digits as .NET does, where it uses no exponent. -->
  <xsl:function name="exslt:string" as="xs:string">
    <xsl:param name="value" as="xs:anyAtomicType?"/>
    <xsl:sequence select="if (not($value instance of xs:numeric)) then string($value)
      else let $number := number($value), $size := abs($number) return
      if ($size lt 1e15 and $number eq floor($number)) then string(xs:integer($number))
      else if (not($size lt 1e6 and $size ge 1e-5)) then host:xsltDapCompute('string', $number)
      else let $text := string($number) return if (string-length($text) lt 17) then $text else exslt:with-last-digit($text, $number)"/>
  </xsl:function>

  <!-- All that is called low, middle or high here counts in units of the last digit of $text, from that digit on. -->
  <xsl:function name="exslt:with-last-digit" as="xs:string">
    <xsl:param name="text" as="xs:string"/>
    <xsl:param name="number" as="xs:double"/>
    <xsl:sequence select="let $size := abs($number),
      $unit := math:pow(10e0, string-length(substring-after($text, '.'))),
      $twos := math:log($size) div math:log(2e0),
      $reach := math:pow(2e0, floor($twos) - 53) * $unit,
      $exact := number(xs:decimal($size) - abs(xs:decimal($text))) * $unit,
      $low := floor($exact - $reach), $high := ceiling($exact + $reach) - 1,
      $last := number(substring($text, string-length($text)))
      return if (abs($twos - round($twos)) lt 1e-9 or $last + $low lt 0 or $last + $high gt 9) then host:xsltDapCompute('string', $number)
      else if ($high - $low le 1) then $text
      else substring($text, 1, string-length($text) - 1) || xs:integer($last + floor(($low + $high + 1) div 2))"/>
  </xsl:function>
</xsl:stylesheet>
