<!DOCTYPE task PUBLIC "-//OASIS//DTD DITA Task//EN" "task.dtd">
<task id="descale" xml:lang="en-US">
  <title>Descaling the kettle</title>
  <shortdesc>Descale the <keyword>Kettle K2</keyword> once a month.</shortdesc>
  <taskbody>
    <prereq><note type="caution">Unplug the kettle first.</note></prereq>
    <steps>
      <step><cmd>Fill it with water and <b>vinegar</b>.</cmd></step>
      <step><cmd>Boil, then rinse twice.</cmd></step>
    </steps>
  </taskbody>
</task>
