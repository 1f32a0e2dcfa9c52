<article xmlns="http://docbook.org/ns/docbook" version="5.0">
  <title>Kettles</title>
  <section xml:id="descale">
    <title>Descale</title>
    <para>Use <emphasis>vinegar</emphasis>, as in <xref linkend="descale"/>.<footnote><para>Cold.</para></footnote></para>
    <orderedlist>
      <listitem><para>Boil.</para></listitem>
      <listitem><para>Rinse.</para></listitem>
    </orderedlist>
  </section>
</article>
