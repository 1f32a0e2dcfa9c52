import { expect, test } from 'vitest';
import { debug, stylesheet } from '../support/dap-client';

test('a run that outgrows its memory ends with a clear error, and the adapter lives on', async () => {
  const main = stylesheet(`<xsl:param name="count" select="2000000000"/>
<xsl:template name="xsl:initial-template">
  <all><xsl:for-each select="1 to $count"><n/></xsl:for-each></all><!--@grows-->
</xsl:template>`);
  const dap = await debug({ 'main.xsl': main }, { env: { NODE_OPTIONS: '--max-old-space-size=150' } });
  const { exitCode, stderr } = await dap.finish();
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(new RegExp(`main.xsl:${dap.project.marker('grows').line}:.*SaxonJS has run out of memory`));
  expect((await dap.send('threads')).success).toBe(true);
});
