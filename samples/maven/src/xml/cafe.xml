<order customer="Corner Cafe">
  <item name="Kettle" quantity="2" price="24.50"/>
  <item name="Descaler" quantity="6" price="3.20"/>
</order>
