<!DOCTYPE reference PUBLIC "-//OASIS//DTD DITA Reference//EN" "reference.dtd">
<reference id="parts" xml:lang="en-US">
  <title>Parts of the kettle</title>
  <refbody>
    <section><title>In the box</title><ul><li>Kettle</li><li>Base, with <i>cord</i></li></ul></section>
    <simpletable>
      <sthead><stentry>Part</stentry><stentry>Number</stentry></sthead>
      <strow><stentry>Lid</stentry><stentry>K2-17</stentry></strow>
    </simpletable>
  </refbody>
</reference>
