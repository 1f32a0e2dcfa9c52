<order customer="Harbour Hotel">
  <item name="Kettle" quantity="40" price="22.00"/>
</order>
