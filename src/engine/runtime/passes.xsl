<!-- Joins an instrumented stylesheet that is a pass or starts one, so that the stack goes on across fn:transform. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:dbg="urn:xslt-dap:probe"
  xmlns:host="http://saxonica.com/ns/globalJS">

  <!-- Describes the frame that starts a pass. The pass keeps this as a part of its $dbg:invocation. -->
  <xsl:function name="dbg:caller">
    <xsl:param name="layer"/>
    <xsl:param name="probe"/>
    <xsl:sequence select="map {
      'layer': $layer, 'depth': $layer(1), 'probe': $dbg:first-probe + $probe, 'stylesheet': $dbg:stylesheet,
      'pause': function() { host:xsltDapBeforePass(1) ! dbg:break($layer) }
    }"/>
  </xsl:function>

  <!--
    The call record of code that has no caller inside a pass. Its frames count on from those of the pass's caller. The
    main strand goes on in the caller's strand, and each higher one gets a number of its own in each run of the pass.
    A depth is strand * 1048576 + frames.
  -->
  <xsl:function name="dbg:no-caller">
    <xsl:param name="strand"/>
    <xsl:sequence select="[[
      if ($strand = 0) then $dbg:invocation?depth
      else ($strand + (if ($strand = 1) then 0 else $dbg:invocation?strandShift)) * 1048576 + $dbg:invocation?depth mod 1048576
    ], -1]"/>
  </xsl:function>
</xsl:stylesheet>
