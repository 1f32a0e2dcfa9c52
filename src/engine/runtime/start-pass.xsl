<!--
  Joins every stylesheet that calls fn:transform, whose options all go through dbg:pass. The engine's own function
  still does the work, but on the code that we have compiled for the pass. The host's functions:

    xsltDapPass(request, node)  takes a PassRequest (see engine/passes.ts) as JSON, and the stylesheet's node if any. It
                                gives a PassStart as JSON, a line feed and the value for the option that it names; or
                                nothing, if the pass is to run as it is.
    xsltDapBeforePass(1)        an item if the run is to pause before the pass that xsltDapPass has just given
-->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dbg="urn:xslt-dap:probe"
  xmlns:host="http://saxonica.com/ns/globalJS" xmlns:map="http://www.w3.org/2005/xpath-functions/map"
  xmlns:xs="http://www.w3.org/2001/XMLSchema">

  <!-- $caller is what dbg:caller in passes.xsl gives, or nothing where the calling frame is not known. -->
  <xsl:function name="dbg:pass">
    <xsl:param name="options"/>
    <xsl:param name="base"/>
    <xsl:param name="caller"/>
    <!-- Options that are wrong in any way are left for the engine to refuse in its own words. -->
    <xsl:choose>
      <xsl:when test="$options instance of map(*)">
        <xsl:try select="(dbg:substituted($options, $base, $caller), $options)[1]">
          <!-- Saxon 12.0 finds no local variable from the select attribute of xsl:catch. -->
          <xsl:catch><xsl:sequence select="$options"/></xsl:catch>
        </xsl:try>
        <xsl:sequence select="$caller ! ?pause()"/>
      </xsl:when>
      <xsl:otherwise>
        <xsl:sequence select="$options"/>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:function>

  <xsl:function name="dbg:substituted">
    <xsl:param name="options"/>
    <xsl:param name="base"/>
    <xsl:param name="caller"/>
    <xsl:variable name="root" select="$options?stylesheet-node/descendant-or-self::*[1]"/>
    <xsl:variable name="request" select="serialize(map {
      'callerBase': $base,
      'location': $options?stylesheet-location ! string(),
      'text': $options?stylesheet-text ! string(),
      'node': $root ! map {
        'text': serialize(., map { 'method': 'xml', 'omit-xml-declaration': true(), 'indent': false() }),
        'baseUri': string(base-uri(.)),
        'documentUri': string(document-uri(root(.)))
      },
      'baseUri': $options?stylesheet-base-uri ! string(),
      'staticParams': map:merge($options?static-params ! map:for-each(., function($name, $value) {
        map:entry(dbg:name($name), dbg:literal($value))
      })),
      'vendorOptions': array { $options?vendor-options ! map:keys(.) ! dbg:name(.) },
      'isPackage': exists($options?('package-name', 'package-location', 'package-node', 'package-text')),
      'checksAssertions': $options?enable-assertions = true(),
      'isCacheable': not(map:contains($options, 'static-params') or $options?cache = false())
    }, map { 'method': 'json' })"/>
    <xsl:for-each select="host:xsltDapPass($request, $options?stylesheet-node)">
      <xsl:variable name="start" select="parse-json(substring-before(., '&#10;'))"/>
      <xsl:variable name="selection" select="$options?initial-match-selection, $options?source-node[..]"/>
      <!-- The depth 1048576, that of the detached strand, applies only where $caller gives none. -->
      <xsl:variable name="invocation" select="map:merge(($caller, map {
        'number': xs:integer($start?number),
        'firstProbe': xs:integer($start?firstProbe),
        'strandShift': xs:integer($start?strandShift),
        'depth': 1048576,
        'hasContextItem': exists($options?('global-context-item', 'source-node')),
        'initialMode': $options?initial-mode[. instance of xs:QName] ! dbg:name(.),
        'params': array { $options?stylesheet-params ! map:keys(.) ! dbg:name(.) },
        'contextItem': ($options?global-context-item, $options?source-node ! root())[1],
        'selection': $selection
      }))"/>
      <!-- An initial function takes its call record from the host, as one called through a function item does. -->
      <xsl:sequence select="$options?initial-function !
        host:xsltDapKeep('caller', map { 0: [[$invocation?depth], -1], 1: $invocation?number })"/>
      <xsl:sequence select="map:merge((
        map {
          $start?option: substring-after(., '&#10;'),
          'stylesheet-params': map:merge((map { xs:QName('dbg:invocation'): $invocation }, $options?stylesheet-params))
        },
        map:remove($options, ('stylesheet-location', 'stylesheet-node', 'stylesheet-text', 'static-params', 'cache'))))"/>
    </xsl:for-each>
  </xsl:function>

  <xsl:function name="dbg:name">
    <xsl:param name="name" as="xs:QName"/>
    <xsl:sequence select="'Q{' || namespace-uri-from-QName($name) || '}' || local-name-from-QName($name)"/>
  </xsl:function>

  <!--
    A value as a Literal of engine/passes.ts. An item that cannot be written as XPath is null. Its member is made with
    array:append, because Saxon 12.3 fails on a lazy value in square brackets.
  -->
  <xsl:function name="dbg:literal">
    <xsl:param name="value"/>
    <xsl:sequence select="array:join($value ! array:append([],
      if (. instance of map(*)) then
        map { 'entries': array { map:for-each(., function($key, $entry) { [dbg:literal($key), dbg:literal($entry)] }) } }
      else if (. instance of array(*)) then map { 'members': array:for-each(., dbg:literal#1) }
      else if (. instance of xs:QName) then map { 'type': 'QName', 'text': string(), 'uri': namespace-uri-from-QName(.) }
      else if (. instance of xs:normalizedString or . instance of xs:long
        or . instance of xs:nonNegativeInteger or . instance of xs:nonPositiveInteger) then ()
      else for $item in ., $type in (
        'string'[$item instance of xs:string], 'untypedAtomic'[$item instance of xs:untypedAtomic],
        'anyURI'[$item instance of xs:anyURI], 'boolean'[$item instance of xs:boolean],
        'integer'[$item instance of xs:integer], 'decimal'[$item instance of xs:decimal],
        'double'[$item instance of xs:double], 'float'[$item instance of xs:float],
        'date'[$item instance of xs:date], 'dateTime'[$item instance of xs:dateTime])[1]
        return map { 'type': $type, 'text': string($item) }
    ))" xmlns:array="http://www.w3.org/2005/xpath-functions/array"/>
  </xsl:function>
</xsl:stylesheet>
