import { expect, test } from 'vitest';
import { debug, stylesheet } from '../support/dap-client';
import { expectAnswers } from './answers';

const files = {
  'in.xml': `<!DOCTYPE parts [
    <!ATTLIST part code ID #IMPLIED id CDATA #IMPLIED needs IDREFS #IMPLIED>
    <!NOTATION png SYSTEM "image/png">
    <!ENTITY logo PUBLIC "-//ACME//Logo" "img/logo.png" NDATA png>]>
    <parts>
      <part code=" a " id="plain">A<note>n</note></part><part code="b" needs="a c">B</part><part code="a">twin</part>
      <other code="c" xml:id="x">X</other>
    </parts>`,
  'bare.xml': '<bare><e xml:id="a">bare</e></bare>',
};

test.each([true, false])('ids and unparsed entities come from the DTD, with debug: %s', (debug) =>
  expectAnswers(
    {
      "id('b a b')": 'An B',
      'id(//@needs), element-with-id("x")': 'An X',
      "count(id('plain c'))": '0',
      "id('a', doc('bare.xml')), doc('bare.xml') ! id('b', $source)": 'bare B',
      "idref(('c', 'a'))/../@code": 'b',
      "unparsed-entity-uri('logo') = resolve-uri('img/logo.png'), unparsed-entity-public-id('logo')":
        'true -//ACME//Logo',
      "string(unparsed-entity-uri('none'))": '',
      $matched: 'note of a, b, needs c, ',
    },
    files,
    {
      launch: { debug },
      declarations: `<xsl:variable name="source" select="/"/>
        <xsl:variable name="matched"><xsl:apply-templates mode="m"/></xsl:variable>
        <xsl:mode name="m" on-no-match="shallow-skip"/>
        <xsl:template mode="m" match="id('a')/note">note of a, </xsl:template>
        <xsl:template mode="m" match="id('b')">b, <xsl:apply-templates select="@*" mode="m"/></xsl:template>
        <xsl:template mode="m" match="idref('c')">needs c, </xsl:template>`,
    },
  ),
);

test('a typed id() needs none in the stylesheet', async () => {
  const main = stylesheet('<xsl:template match="/"><r/><!--@here--></xsl:template>', '1.0');
  const dap = await debug({ ...files, 'main.xsl': main }, { breakAt: ['here'] });
  await dap.stopped();
  expect(await dap.evaluate("string-join((id(//@needs), idref('a')), '|')")).toContain('An|a c');
});
