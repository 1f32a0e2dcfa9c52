import { expect, test } from 'vitest';
import { debug, stylesheet, transform } from '../support/dap-client';
import { engineUnderTest } from '../support/executable';

const declarations = `<xsl:template name="heading"><xsl:param name="level"/></xsl:template>
<xsl:function name="f:price"/><xsl:attribute-set name="border"/><xsl:param name="currency"/>`;

const around = (body: string) => ({
  'main.xsl': stylesheet(`${declarations}
<xsl:template name="xsl:initial-template">
  <xsl:variable name="total" select="1"/>
  ${body}
</xsl:template>`),
});

test.for([
  ['<xsl:value-of select="$totl"/>', 'Did you mean $total?'],
  ['<a b="{$Currency}"/>', 'Did you mean $currency?'],
  ['<xsl:value-of select="f:prize()"/>', 'Did you mean f:price()?'],
  ['<xsl:value-of select="normalise-space(1)"/>', 'Did you mean normalize-space()?'],
  ['<xsl:call-template name="headng"/>', 'Did you mean heading?'],
  ['<xsl:call-template name="heading"><xsl:with-param name="levl"/></xsl:call-template>', 'Did you mean level?'],
  ['<a xsl:use-attribute-sets="borders"/>', 'Did you mean border?'],
  ['<xsl:variable name="v" as="xs:intger" select="1"/><xsl:value-of select="$v"/>', 'XPST0051'],
  ['<xsl:variable name="v" as="element(" select="1"/>', 'XPST0003'],
  ['<xsl:variable name="sum" select="1"/><xsl:value-of select="$smu"/>', 'Did you mean $sum?'],
])('%s has its place, and says: %s', async ([body, expected]) => {
  const dap = await debug(around(`${body}<!--@wrong-->`));
  const { stderr } = await dap.finish();
  expect(stderr).toContain(`main.xsl:${dap.project.marker('wrong').line}:`);
  expect(stderr).toContain(expected);
});

test('a variable that is out of scope is not suggested', async () => {
  const { stderr } = await transform(around('<a><xsl:variable name="inner"/></a><xsl:value-of select="$iner"/>'));
  expect(stderr).toContain('XPST0008');
  expect(stderr).not.toContain('Did you mean');
});

test('Java gives all errors at once, and SaxonJS one of them', async () => {
  const body = '<xsl:value-of select="$totl"/><!--@one-->\n<xsl:value-of select="$curency"/><!--@two-->';
  const dap = await debug(around(body));
  await dap.finish();
  const errors = dap.events('output').filter(({ category }) => category === 'stderr');
  const all = ['one', 'two'].map((marker) => dap.project.marker(marker).line);
  expect(errors.map(({ line }) => line)).toEqual(engineUnderTest().engine === 'saxon-java' ? all : all.slice(0, 1));
});

test('a required parameter without a value says how to give it one', async () => {
  const main = stylesheet(
    '<xsl:param name="year" required="yes"/><xsl:template match="/"><a y="{$year}"/></xsl:template>',
  );
  expect((await transform({ 'main.xsl': main, 'in.xml': '<r/>' })).stderr).toMatch(/XTDE0050.*year.*"params"/);
});

test.for([
  ['one of two equal expressions', '$inner', true],
  ['a type error', "1 + 'a'", true],
  ['a dynamic error without debugging', '1 idiv count(current-date()[false()])', false],
])('an element that starts on the line of its parent has its own place: %s', async ([, select, debugs]) => {
  const body = `<a><p/><p/><p/><p/><p/><p/><b><xsl:variable name="inner" select="1"/><xsl:value-of select="$inner"/></b>
<d><xsl:value-of select="${select}"/></d><!--@wrong-->${'\n<p/>'.repeat(20)}</a>`;
  const dap = await debug(around(body), { launch: { debug: debugs }, filters: [] });
  expect((await dap.finish()).stderr).toContain(`main.xsl:${dap.project.marker('wrong').line}:`);
});
