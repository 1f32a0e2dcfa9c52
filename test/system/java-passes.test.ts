import { expect, test } from 'vitest';
import { plainSaxon } from '../java/plain-saxon';
import { onJava, saxonClasspath, saxonVersions } from '../java/saxon';
import { debug, stylesheet } from '../support/dap-client';

/** Runs a pass in each way that Saxon treats differently, and shows ids, which count the documents that it has built. */
const files = {
  'in.xml': '<r/>',
  'main.xsl': stylesheet(`<xsl:variable name="two" select="2"/>
    <xsl:function name="f:twice"><xsl:param name="n"/>
      <xsl:sequence select="$two * $n"/><!--@twice-->
    </xsl:function>
    <xsl:template match="/">
      <xsl:variable name="usual" select="map { 'source-node': ., 'stylesheet-params': map { QName('', 'f'): f:twice#1 } }"/>
      <xsl:for-each select="1 to 2">
        <xsl:for-each select="map { 'stylesheet-location': 'pass.xsl' }, map { 'stylesheet-node': doc('pass.xsl') },
            map { 'stylesheet-location': 'pass.xsl', 'static-params': map { QName('', 's'): 1 } },
            map { 'stylesheet-location': 'pass.xsl', 'cache': false(), 'enable-assertions': true() }">
          <xsl:try select="transform(map:merge((., $usual)))?output">
            <xsl:catch><asserted/></xsl:catch>
          </xsl:try>
        </xsl:for-each>
      </xsl:for-each>
      <xsl:sequence select="transform(map:merge((map { 'stylesheet-location': 'pass.xsl', 'source-node': parse-xml('&lt;last/>') }, $usual)))?output/p/string(@s)"/>
    </xsl:template>`),
  'pass.xsl':
    stylesheet(`<xsl:import href="part.xsl"/><xsl:param name="f"/><xsl:param name="s" static="yes" select="0"/>
    <xsl:template match="/">
      <xsl:variable name="tree"><t/></xsl:variable>
      <xsl:if test="not(/r)"><xsl:message>in the pass</xsl:message></xsl:if>
      <xsl:assert test="$s = 1"/>
      <p id="{generate-id($tree)}" s="{$s}" base="{static-base-uri()}"><xsl:value-of select="$f(21)"/></p><!--@write-->
    </xsl:template>`),
  'part.xsl': stylesheet(''),
};

test.for(saxonVersions())("passes give plain Saxon %s's result, whatever is inspected in them", async (version) => {
  const dap = await debug(files, { launch: { classpath: saxonClasspath(version) }, breakAt: ['write', 'twice'] });
  expect((await dap.stopped()).at).toBe('write');
  expect(await dap.evaluate('count($tree/t)')).toBe('1');
  expect(await dap.evaluate('f:twice($two)', 1)).toBe('4');
  expect((await dap.step('continue')).at).toBe('twice');
  expect(await dap.evaluate('$two * $n')).toBe('42');
  const { result, console } = await dap.finish();
  expect(result).toBe(await plainSaxon(['-xsl:main.xsl', '-s:in.xml'], dap.project.folder, version));
  expect(console.match(/^in the pass$/gm)).toHaveLength(1);
});

// SaxonJS runs such a pass without debugging.
test('a message has its own place after an assertion inside it has held, in a pass that checks assertions', async () => {
  const dap = await debug(
    {
      'main.xsl':
        stylesheet(`<xsl:template name="xsl:initial-template"><xsl:sequence select="transform(map { 'stylesheet-location': 'pass.xsl',
      'initial-template': QName('', 'go'), 'enable-assertions': true() })?output"/></xsl:template>`),
      'pass.xsl': stylesheet(`<xsl:template name="go">
      <xsl:message><!--@message-->
        <xsl:call-template name="check"/>
        <xsl:text>checked</xsl:text>
      </xsl:message></xsl:template>
      <xsl:template name="check"><xsl:assert test="true()"/></xsl:template>`),
    },
    { launch: onJava() },
  );
  await dap.finish();
  const message = dap.events('output').find(({ output }) => output === 'checked\n');
  expect(message?.line).toBe(dap.project.marker('message').line);
});
