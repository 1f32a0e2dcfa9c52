<!--
  Joins a stylesheet that runs on the untouched engine. Each call of w:report sends one message, with what the engine
  itself has at that place, in the notation of the Variables view.
-->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:w="urn:xslt-dap:witness"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:map="http://www.w3.org/2005/xpath-functions/map"
  xmlns:array="http://www.w3.org/2005/xpath-functions/array">

  <!-- A called template has its caller's focus, mode, group and regex match. -->
  <xsl:template name="w:report">
    <xsl:param name="place"/>
    <xsl:param name="names"/>
    <xsl:param name="values"/>
    <xsl:param name="in-function"/>
    <xsl:variable name="rows" as="array(*)*">
      <xsl:sequence select="for $n in 1 to count($names) return [$names[$n], w:text($values($n), 0)]"/>
      <xsl:try>
        <xsl:sequence select="['item', w:text(., 0)], .[. instance of node()] ! ['path', w:path(.)], ['position', string(position())]"/>
        <xsl:catch select="['item', 'absent']"/>
      </xsl:try>
      <!-- Without a context item, Saxon still gives a size. -->
      <xsl:try select="if (w:text(., 0)) then ['size', string(last())] else ()"><xsl:catch/></xsl:try>
      <xsl:try select="['current-group()', w:text(current-group(), 0)]"><xsl:catch/></xsl:try>
      <xsl:try select="['current-grouping-key()', w:text(current-grouping-key(), 0)]"><xsl:catch/></xsl:try>
      <xsl:sequence select="for $n in (0 to 20)[. = 0 or regex-group(0)] return ['regex-group(' || $n || ')', w:text(regex-group($n), 0)]"/>
      <!-- A function has the unnamed mode, and SaxonJS crashes on #current there. -->
      <xsl:sequence select="['mode', '#unnamed'][$in-function]"/>
      <xsl:if test="not($in-function)">
        <xsl:apply-templates select="'urn:xslt-dap:witness'" mode="#current"/>
      </xsl:if>
    </xsl:variable>
    <xsl:message select="'witness' || serialize([$place, array { $rows }], map { 'method': 'json' })"/>
  </xsl:template>

  <xsl:template name="w:context-path">
    <xsl:try select=".[. instance of node()] ! w:path(.)"><xsl:catch/></xsl:try>
  </xsl:template>

  <xsl:function name="w:path">
    <xsl:param name="node"/>
    <xsl:sequence select="'/'[root($node) instance of document-node()] || string-join(
      for $step in $node/ancestor-or-self::node()[not(. instance of document-node())] return
        if ($step instance of attribute()) then '@' || name($step)
        else if ($step instance of element()) then
          name($step) || '[' || 1 + count($step/preceding-sibling::*[node-name() = node-name($step)]) || ']'
        else if ($step instance of text()) then 'text()[' || 1 + count($step/preceding-sibling::text()) || ']'
        else 'node()[' || 1 + count($step/preceding-sibling::node()) || ']', '/')"/>
  </xsl:function>

  <!-- Lists end after ten members and two levels, as they do in the view. Text is longer than the view's. -->
  <xsl:function name="w:text">
    <xsl:param name="v"/>
    <xsl:param name="depth"/>
    <xsl:variable name="most" select="if ($depth lt 2) then 10 else 0"/>
    <xsl:sequence select="
      if (count($v) ne 1) then '(' || w:list(subsequence($v, 1, $most) ! w:text(., $depth + 1), count($v)) || ')'
      else if ($v instance of array(*)) then
        '[' || w:list(subsequence(1 to array:size($v), 1, $most) ! w:text($v(.), $depth + 1), array:size($v)) || ']'
      else if ($v instance of map(*)) then 'map{' ||
        w:list(subsequence(map:keys($v), 1, $most) ! (w:text(., 2) || ': ' || w:text($v(.), $depth + 1)), map:size($v)) || '}'
      else if ($v instance of function(*)) then (function-name($v) ! string(), 'function')[1] || '#' || function-arity($v)
      else if (not($v instance of node() or $v instance of xs:anyAtomicType)) then 'external object'
      else let $text := substring(string($v), 1, 2000), $quoted := '&quot;' || $text || '&quot;' return
        if ($v instance of xs:string or $v instance of xs:untypedAtomic or $v instance of xs:anyURI) then $quoted
        else if ($v instance of xs:anyAtomicType) then $text
        else if ($v instance of element()) then
          '&lt;' || name($v) ||
          namespace-uri($v)[string()] ! (' xmlns' || prefix-from-QName(node-name($v)) ! (':' || .) || '=&quot;' || . || '&quot;') ||
          string-join($v/@* ! (' ' || name() || '=&quot;' || . || '&quot;')) ||
          (if ($v/node()) then '>' || $text || '&lt;/' || name($v) || '>' else '/>')
        else if ($v/*) then
          string-join(subsequence($v/(* | text()[normalize-space()]), 1, 50) ! w:text(., $depth))
        else if ($v instance of attribute()) then (name($v) || '=')[$depth gt 0] || $quoted
        else if ($v instance of comment()) then '&lt;!--' || $text || '-->'
        else if ($v instance of processing-instruction()) then '&lt;?' || name($v) || ' ' || $text || '?>'
        else if ($v instance of text() or $v instance of document-node()) then $quoted
        else string-join(('xmlns', name($v)[.]), ':') || '=' || $quoted"/>
  </xsl:function>

  <xsl:function name="w:list">
    <xsl:param name="texts"/>
    <xsl:param name="size"/>
    <xsl:sequence select="string-join(($texts, ('… ' || $size || ' in all')[$size gt count($texts)]), ', ')"/>
  </xsl:function>
</xsl:stylesheet>
