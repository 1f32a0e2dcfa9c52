import { expect, test } from 'vitest';
import { debug, stylesheet } from '../support/dap-client';

const files = {
  'main.xsl': stylesheet(`
    <xsl:variable name="step" select="10"/>
    <xsl:template match="/">
      <xsl:for-each select="r/i">
        <xsl:variable name="n" select="position()"/>
        <xsl:value-of select="$n"/><!--@loop-->
        <xsl:call-template name="named"/>
      </xsl:for-each>
      <xsl:call-template name="outer"/>
    </xsl:template>
    <xsl:template name="outer"><xsl:for-each select="r"><xsl:call-template name="middle"/></xsl:for-each></xsl:template>
    <xsl:template name="middle"><xsl:call-template name="named"/></xsl:template>
    <xsl:template name="named">
      <xsl:text>,</xsl:text><!--@named-->
    </xsl:template>`),
  'in.xml': `<r>${Array.from({ length: 30 }, (_, index) => `<i v="${index === 24 ? 'x' : index + 1}"/>`).join('')}</r>`,
};

test('a condition that was false is still tested at every hit, forwards and backwards', async () => {
  const dap = await debug(files, { breakAt: [{ at: 'loop', condition: '$n mod $step = 0 and @v' }] });
  await dap.stopped();
  const seen = [await dap.evaluate('$n')];
  for (const motion of ['continue', 'continue', 'reverseContinue', 'continue'] as const) {
    await dap.step(motion);
    seen.push(await dap.evaluate('$n'));
  }
  expect(seen).toEqual(['10', '20', '30', '20', '30']);
});

test('a step stops where the condition is false, and a new condition replaces the old', async () => {
  const dap = await debug(files, { breakAt: [{ at: 'loop', condition: '$n = 5' }] });
  await dap.stopped();
  await dap.step('next');
  await dap.step('next');
  expect((await dap.step('next')).at).toBe('loop');
  await dap.breakAt({ at: 'loop', condition: '$n = 7' });
  await dap.step('continue');
  expect(await dap.evaluate('$n')).toBe('7');
});

test('a condition that fails only at a later hit stops there', async () => {
  const dap = await debug(files, { breakAt: [{ at: 'loop', condition: 'xs:integer(@v) lt 0' }] });
  await dap.stopped();
  expect(await dap.evaluate('$n')).toBe('25');
  expect(dap.output('console')).toContain('FORG0001');
});

test('a condition in a named template sees the focus of each caller', async () => {
  const dap = await debug(files, { breakAt: [{ at: 'named', condition: 'self::r' }] });
  await dap.stopped();
  expect((await dap.stack()).map(({ name }) => name)).toEqual(['named', 'middle', 'outer', 'match="/"']);
});
