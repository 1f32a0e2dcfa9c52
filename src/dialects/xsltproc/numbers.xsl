<!-- For an engine that runs no JavaScript: the conversions of runtime/numbers.ts, which is asked only for rare values. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exslt="urn:xslt-dap:exslt"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:host="http://saxonica.com/ns/globalJS"
  xmlns:math="http://www.w3.org/2005/xpath-functions/math">

  <xsl:function name="exslt:number" as="xs:double">
    <xsl:param name="value" as="xs:anyAtomicType?"/>
    <xsl:sequence select="if (not($value instance of xs:untypedAtomic or $value instance of xs:string)) then number($value)
      else let $text := string($value), $marks := translate($text, '0123456789', '') return
      if (translate($marks, '.-+eE &#9;&#10;&#13;', '') or $text eq '') then xs:double('NaN')
      else if (string-length($text) gt 15) then host:xsltDapCompute('number', $text)
      else if ($marks eq '') then number($text)
      else if ($text eq $marks or not($marks eq '.' or $marks eq '-.' and starts-with($text, '-')))
        then host:xsltDapCompute('number', $text)
      else let $fraction := substring-after($text, '.') return (if ($marks eq '.') then 1e0 else -1e0) *
        (number('0' || translate(substring-before($text, '.'), '-', ''))
          + number('0' || $fraction) div math:pow(10e0, string-length($fraction)))"/>
  </xsl:function>

  <xsl:function name="exslt:string" as="xs:string">
    <xsl:param name="value" as="xs:anyAtomicType?"/>
    <xsl:sequence select="if (not($value instance of xs:numeric)) then string($value)
      else let $number := number($value), $size := abs($number) return
      if ($size le 1e9 and $number eq floor($number)) then string(xs:integer($number))
      else if (not($size le 1e9 and $size ge 1e-5)) then host:xsltDapCompute('string', $number)
      else let $magnitude := xs:integer(math:log10($size)) return
        string(round-half-to-even(xs:decimal($number), (if ($magnitude gt 0) then 14 else 15) - $magnitude))"/>
  </xsl:function>
</xsl:stylesheet>
