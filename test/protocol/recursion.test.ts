import { expect, test } from 'vitest';
import { debug, stylesheet, transform } from '../support/dap-client';
import { engineUnderTest } from '../support/executable';

const recursive = stylesheet(`
<xsl:param name="limit" as="xs:integer"/>
<xsl:template name="xsl:initial-template">
  <xsl:value-of select="f:down(1)"/><!--@start-->
</xsl:template>
<xsl:function name="f:down">
  <xsl:param name="n"/>
  <xsl:choose>
    <xsl:when test="$n = $limit">
      <xsl:sequence select="0"/><!--@bottom-->
    </xsl:when>
    <xsl:otherwise>
      <xsl:sequence select="1 + f:down($n + 1)"/><!--@recurse-->
    </xsl:otherwise>
  </xsl:choose>
</xsl:function>`);

test('recursion 50,000 deep works, and its stack is paged', async () => {
  const dap = await debug({ 'main.xsl': recursive }, { launch: { params: { limit: 50_000 } }, breakAt: ['bottom'] });
  await dap.stopped();
  const { totalFrames } = await dap.request('stackTrace', { threadId: 1, levels: 2 });
  expect(totalFrames).toBe(50_001);
  expect((await dap.stack({ startFrame: 49_999, levels: 5 })).map(({ at }) => at)).toEqual(['recurse', 'start']);
  expect(await dap.scope('Locals', 49_000)).toEqual({ $n: '1000' });
  expect((await dap.finish()).result).toBe('49999');
});

test('endless recursion ends in an error that shows the repeating frames', async () => {
  const { exitCode, stderr } = await transform({ 'main.xsl': recursive }, { params: { limit: -1 } });
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/recursion seems endless.*\n {2}f:down at main.xsl:\d+\n$/);
});

test('a stop deep in a template that calls itself has the focus and the mode of the first call', async () => {
  const main = stylesheet(`<xsl:template match="/"><xsl:apply-templates select="r/*" mode="m"/></xsl:template>
<xsl:template match="b" name="again" mode="m">
  <xsl:param name="n" select="0"/>
  <xsl:if test="$n = 20000">
    <bottom/><!--@bottom-->
  </xsl:if>
  <xsl:if test="$n lt 20000"><xsl:call-template name="again"><xsl:with-param name="n" select="$n + 1"/></xsl:call-template></xsl:if>
</xsl:template>`);
  const dap = await debug({ 'main.xsl': main, 'in.xml': '<r><a/><b/><c/></r>' }, { breakAt: ['bottom'] });
  await dap.stopped();
  expect(await dap.scope('Context')).toMatchObject({ item: '<b/>', position: '2', size: '3', mode: 'm' });
  if (!engineUnderTest().engine) expect(dap.output('console')).toMatch(/over 15000 nested calls.*\n {2}again /);
});
