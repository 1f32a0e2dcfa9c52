import path from 'node:path';
import { expect, test } from 'vitest';
import { plainSaxon } from '../java/plain-saxon';
import { saxonClasspath } from '../java/saxon';
import { type DapClient, debug, Project, stylesheet, transform } from '../support/dap-client';

const library = (
  name: string,
  body: string,
  version = '1.0',
) => `<xsl:package name="urn:${name}" package-version="${version}"
  version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f" exclude-result-prefixes="f">
${body}
</xsl:package>`;

/** main.xsl uses shop.xsl and overrides parts of it; that uses base.xsl. All three have a `$home` and include shared.xsl. */
const files = {
  'in.xml': '<r><item id="a">3</item></r>',
  'shared.xsl': stylesheet(`<xsl:function name="f:home" visibility="private">
    <xsl:sequence select="$home"/><!--@shared-->
  </xsl:function>`),
  'base.xsl': library(
    'base',
    `<xsl:expose component="*" names="*" visibility="public"/>
    <xsl:include href="shared.xsl"/>
    <xsl:variable name="home" select="'base'" visibility="private"/>
    <xsl:function name="f:twice"><xsl:param name="n"/>
      <xsl:sequence select="2 * $n * count(f:home())"/><!--@twice-->
    </xsl:function>`,
  ),
  'old-base.xsl': library(
    'base',
    '<xsl:function name="f:twice" visibility="public"><xsl:param name="n"/>0</xsl:function>',
    '0.9',
  ),
  'shop.xsl': library(
    'shop',
    `<xsl:use-package name="urn:base" package-version="1.0"/>
    <xsl:include href="shared.xsl"/>
    <xsl:param name="currency" select="'EUR'"/>
    <xsl:variable name="home" select="'shop'"/>
    <xsl:variable name="tax" select="1" visibility="public"/>
    <xsl:key name="id" match="*" use="@id"/>
    <xsl:mode name="list" visibility="public"/>
    <xsl:template match="item" mode="list" priority="9">
      <price in="{f:home(), $currency}"><xsl:value-of select="f:price(.)"/></price><!--@rule-->
    </xsl:template>
    <xsl:function name="f:price" visibility="public"><xsl:param name="item"/>
      <xsl:sequence select="f:twice(f:twice($item)) + $tax"/><!--@original-->
    </xsl:function>`,
  ),
  'main.xsl': stylesheet(`
    <xsl:use-package name="urn:shop" package-version="1.0">
      <xsl:override>
        <xsl:variable name="tax" select="100"/>
        <xsl:function name="f:price"><xsl:param name="item"/>
          <xsl:variable name="usual" select="xsl:original($item)"/><!--@override-->
          <xsl:sequence select="$usual + $usual"/>
        </xsl:function>
        <xsl:template match="item[1]" mode="list">
          <first><xsl:next-match/></first><!--@next-->
        </xsl:template>
      </xsl:override>
    </xsl:use-package>
    <xsl:include href="shared.xsl"/>
    <xsl:variable name="home" select="'main'"/>
    <xsl:template match="/">
      <out of="{f:home()}" id="{generate-id()}"><xsl:apply-templates select="r/item" mode="list"/></out><!--@apply-->
    </xsl:template>`),
};
const packages = ['old-base.xsl', 'base.xsl', 'shop.xsl'];
const launch = () => ({ packages, classpath: saxonClasspath(), params: { currency: 'GBP' } });
const places = async (dap: DapClient) => (await dap.stack()).map(({ at }) => at);

test("stops in used packages and in overrides, with one stack and each package's own names", async () => {
  const dap = await debug(files, { launch: launch(), breakAt: [{ at: 'twice', condition: '$n = 6' }] });
  await dap.stopped();
  expect(await places(dap)).toEqual(['twice', 'original', 'override', 'rule', 'next', 'apply']);
  expect(await dap.scope('Globals', 0)).toEqual({ $home: '"base"' });
  // Saxon runs xsl:original without the override of $tax, as its result below shows.
  expect(await dap.scope('Globals', 1)).toEqual({ $home: '"shop"', $tax: '1', $currency: '"GBP"' });
  expect(await dap.scope('Globals', 3)).toEqual({ $home: '"shop"', $tax: '100', $currency: '"GBP"' });
  expect(await dap.scope('Globals', 2)).toEqual({ $home: '"main"', $tax: '100', $currency: '"GBP"' });
  for (const [depth, home] of ['base', 'shop', 'main'].entries())
    expect(await dap.evaluate('f:home()', depth)).toBe(`"${home}"`);
  expect(await dap.evaluate("key('id', 'a') is .", 3)).toBe('true');
  expect(await dap.evaluate('f:price(.)', 3)).toBe('26');
  await expect(dap.evaluate('f:twice(1)', 2)).rejects.toThrow('XPST0017');
  expect(await dap.evaluate(':why', 3)).toMatch(/1\. main.xsl.*\n.*precedence\n2\. shop.xsl/);
  expect(await dap.evaluate(':origin 26')).toContain(`at shop.xsl:${dap.project.marker('rule').line}`);

  const args = ['-xsl:main.xsl', '-s:in.xml', `-lib:${packages.join(path.delimiter)}`, 'currency=GBP'];
  expect((await dap.finish()).result).toBe(await plainSaxon(args, dap.project.folder));
});

test('a breakpoint in a module that several packages include stops in each', async () => {
  const dap = await debug(files, { launch: launch(), breakAt: ['shared'] });
  const homes = new Set<string>();
  for (let stop = await dap.stopOrExit(); stop; stop = await dap.stopOrExit()) {
    homes.add(await dap.evaluate('$home'));
    await dap.resume();
  }
  expect([...homes]).toEqual(['"main"', '"shop"', '"base"']);
});

test('a package that is missing, wrong or on the wrong engine gets a clear error', async () => {
  const project = Project.create(files);
  const errorOf = async (attributes: object) => (await transform(project, { ...launch(), ...attributes })).stderr;
  expect(await errorOf({ packages: ['shop.xsl'] })).toMatch(/^shop.xsl:3:\d+: XTSE3000 .*urn:base.*"packages"/);
  expect(await errorOf({ packages: ['shared.xsl'] })).toMatch(/^shared.xsl:1:1: .*xsl:package/);
  expect(await errorOf({ engine: 'saxonjs' })).toContain('"packages" needs Saxon on Java');
  project.write({ 'base.xsl': files['base.xsl'].replace('2 * $n', '$none') });
  expect(await errorOf({})).toMatch(new RegExp(`^base.xsl:${project.marker('twice').line}:\\d+: XPST0008`));
});

test('a name means the component that the package accepts, from the version that Saxon takes', async () => {
  const offer = (name: string, version: string) =>
    library(name, `<xsl:variable name="v" select="'${name} ${version}'" visibility="public"/>`, version);
  const offers = {
    'a1.xsl': offer('a', '1.2'),
    'a2.xsl': offer('a', '1.10'),
    'a3.xsl': offer('a', '2'),
    'b.xsl': offer('b', '1'),
  };
  const main = stylesheet(`<xsl:use-package name="urn:a" package-version="1.*"/>
    <xsl:use-package name="urn:b"><xsl:accept component="variable" names="v" visibility="hidden"/></xsl:use-package>
    <xsl:template name="xsl:initial-template">
      <xsl:value-of select="$v"/><!--@read-->
    </xsl:template>`);
  const attributes = { packages: Object.keys(offers), classpath: saxonClasspath() };
  const dap = await debug({ ...offers, 'main.xsl': main }, { launch: attributes, breakAt: ['read'] });
  await dap.stopped();
  expect(await dap.scope('Globals')).toEqual({ $v: '"a 1.10"' });
  expect((await dap.finish()).result).toBe('a 1.10');
});
