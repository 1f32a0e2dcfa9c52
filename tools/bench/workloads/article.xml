<article>
  <title>Kettles</title>
  <section id="care">
    <title>Care</title>
    <para>Descale <emphasis>monthly</emphasis>; see <xref linkend="parts"/>.</para>
    <note><para>Unplug it first.</para></note>
  </section>
  <section id="parts">
    <title>Parts</title>
    <itemizedlist><listitem><para>Lid</para></listitem><listitem><para>Filter</para></listitem></itemizedlist>
  </section>
</article>
