<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <ns prefix="inv" uri="urn:example:invoice"/>
  <pattern id="sums">
    <rule context="inv:invoice">
      <let name="currency" value="@currency"/>
      <assert id="SUM" test="@total = sum(inv:line/inv:price[@currency = $currency])">The total is not the sum of the lines.</assert>
    </rule>
  </pattern>
  <pattern id="lines">
    <rule context="inv:line">
      <assert id="NAME" test="normalize-space(@name)">A line needs a name.</assert>
    </rule>
    <rule context="inv:line[@sample]">
      <assert id="FREE" test="inv:price = 0">A sample is free.</assert>
    </rule>
  </pattern>
</schema>
