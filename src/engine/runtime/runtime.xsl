<!--
  Joins every instrumented stylesheet, on every engine. It is compiled with the user's code each time, so it holds only
  what XPath cannot do; inspect.xpath has the rest. The host's functions:

    xsltDapHit(probe, depth, first?, next?)
                              an item if the run is to pause here; `first` is the number of the program's first probe;
                              the probe `next` is passed too, at once or when the run resumes
    xsltDapBuiltIn(node, mode, copiesText)
                              notes that a built-in rule is about to take the node; true only for RunSetup.showsUnmatched
    xsltDapNext(n)            blocks until the debugger's nth request in this pause; nothing to resume
    xsltDapPackage(number, layer?)
                              the $dbg:stylesheet of a package as the layer's code sees it, where there are packages
    xsltDapReply(json)        answers it
    xsltDapTurn(key)          how often the run has called it with this key; 0 in an inspection
    xsltDapNote(box)          keeps it under the next of the keys "origin0", "origin1" and so on
    xsltDapKeep(key, box), xsltDapKept(key)
                              store a value, boxed in a map so that it keeps its type; keys that start with "value"
                              last until the run resumes, and "caller" until it is read or a probe is passed
                              "guard" is this probe's guard, if it has one, and "verdict" takes what that gives; see GuardedProbe in engine.ts
-->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dbg="urn:xslt-dap:probe"
  xmlns:host="http://saxonica.com/ns/globalJS" xmlns:err="http://www.w3.org/2005/xqt-errors">

  <xsl:variable name="dbg:source" select="."/>

  <!-- The instrumenter declares $dbg:invocation. A pass gets it from start-pass.xsl; see Invocation in requests.ts. -->
  <xsl:variable name="dbg:first-probe" select="$dbg:invocation?firstProbe"/>

  <xsl:function name="dbg:break" as="empty-sequence()">
    <xsl:param name="layer"/>
    <xsl:try select="host:xsltDapKept('guard') ! host:xsltDapKeep('verdict', ?0($layer))">
      <xsl:catch/>
    </xsl:try>
    <!-- Saxon 10 would read all of a constant range to find its type. -->
    <xsl:iterate select="1 to 2000000000 * count($layer)">
      <!--
        SaxonJS keeps one cardinality for every item() parameter of the inline functions that it has called, and compiling
        XPath overwrites it. The first call of a new function puts it back, for the request or for the resumed run.
      -->
      <xsl:variable name="request" select="function($any) { $any }(host:xsltDapNext(.))"/>
      <xsl:try select="$request ! parse-json(.) ! host:xsltDapReply(dbg:compiled(?library)(., $layer, $dbg:stylesheet))">
        <xsl:catch select="host:xsltDapReply(serialize(
          map { 'error': [namespace-uri-from-QName($err:code), local-name-from-QName($err:code), $err:description] },
          map { 'method': 'json' }))"/>
      </xsl:try>
      <xsl:if test="empty($request)">
        <xsl:break/>
      </xsl:if>
    </xsl:iterate>
  </xsl:function>

  <!-- Gives inspections access to the parts of the stylesheet that code from xsl:evaluate cannot reach by itself. -->
  <xsl:variable name="dbg:stylesheet" select="map {
    'compiled': dbg:compiled#1,
    'package': function($number, $layer) { host:xsltDapPackage($number, $layer(0)) },
    'invocation': $dbg:invocation,
    'global': function($n) { if ($n lt 0) then $dbg:source else dbg:global($n) },
    'function': function($name, $arity) { function-lookup($name, $arity) },
    'key': function($name, $values, $top) { key($name, $values, $top) },
    'format-number': function($value, $picture, $name) {
      if ($name) then format-number($value, $picture, $name) else format-number($value, $picture)
    },
    'accumulator-before': function($name, $node) { $node ! accumulator-before($name) },
    'accumulator-after': function($name, $node) { $node ! accumulator-after($name) }
  }"/>

  <!--
    Compiles a Code (see requests.ts) once. Its XPath always gives a function, which is called outside xsl:evaluate,
    because SaxonJS cannot compute a global inside it.
  -->
  <xsl:function name="dbg:compiled">
    <xsl:param name="code"/>
    <xsl:if test="empty(host:xsltDapKept($code?key))">
      <xsl:variable name="namespaces" as="item()">
        <xsl:element name="n" namespace="{$code?default}">
          <xsl:for-each select="$code?namespaces?*">
            <xsl:namespace name="{?1}" select="?2"/>
          </xsl:for-each>
        </xsl:element>
      </xsl:variable>
      <xsl:variable name="function" as="item()*">
        <xsl:evaluate xpath="$code?xpath" namespace-context="$namespaces" base-uri="{$code?base}"/>
      </xsl:variable>
      <xsl:sequence select="host:xsltDapKeep($code?key, map { 0: $function })"/>
    </xsl:if>
    <xsl:sequence select="host:xsltDapKept($code?key)?0"/>
  </xsl:function>

  <!-- A dynamic call leaves its call record with the host, as it cannot pass one. 1048576 is the detached strand. -->
  <xsl:function name="dbg:calling">
    <xsl:param name="function"/>
    <xsl:param name="record"/>
    <xsl:sequence select="if ($function instance of map(*)* or $function instance of array(*)*) then ()
      else host:xsltDapKeep('caller', map { 0: $record, 1: $dbg:invocation?number }), $function"/>
  </xsl:function>

  <xsl:function name="dbg:unknown-caller">
    <xsl:sequence select="(host:xsltDapKept('caller')[?1 = $dbg:invocation?number]?0,
      [[1048576 + $dbg:invocation?depth mod 1048576], -1])[1]"/>
  </xsl:function>

  <xsl:template name="dbg:focus">
    <xsl:try select="., position()">
      <xsl:catch/>
    </xsl:try>
  </xsl:template>
</xsl:stylesheet>
