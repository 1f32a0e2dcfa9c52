<invoice xmlns="urn:example:invoice" currency="EUR" total="19">
  <line name="Tea"><price currency="EUR">12</price></line>
  <line name="Jam"><price>5</price></line>
  <line name="Rye" sample="yes"><price currency="EUR">2</price></line>
</invoice>
