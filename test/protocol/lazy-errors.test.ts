import { expect, test } from 'vitest';
import { debug, stylesheet } from '../support/dap-client';
import { engineUnderTest } from '../support/executable';

const shown = (select: string, marker: string) =>
  `<xsl:call-template name="show"><!--@${marker}-call-->
      <xsl:with-param name="days" select="${select}"/><!--@${marker}-passed-->
    </xsl:call-template>`;

const files = {
  'in.xml': '<order due="31.01.2026" late="yes"/>',
  'main.xsl': stylesheet(`
<xsl:param name="case"/>
<xsl:variable name="global" select="xs:date(/order/@due)"/><!--@global-->
<xsl:template match="order[$case = 'variable']" name="variable">
  <xsl:variable name="late" select="string(@late)"/>
  <xsl:variable name="due" select="xs:date(@due)"/><!--@variable-->
  <xsl:variable name="days" select="if ($late) then $due - xs:date('2026-01-01') else ()"/>
  <xsl:text>Order </xsl:text>
  ${shown('$days', 'variable')}
</xsl:template>
<xsl:template match="order[$case = 'caught']">
  <xsl:try>
    <xsl:call-template name="variable"/><!--@try-->
    <xsl:catch>saved</xsl:catch>
  </xsl:try>
</xsl:template>
<xsl:template match="order[$case = 'parameter']">
  ${shown('@due ! xs:date(.)', 'parameter')}
</xsl:template>
<xsl:template match="order[$case = 'tunnel']">
  <xsl:call-template name="relay"><!--@tunnel-call-->
    <xsl:with-param name="days" select="@due ! xs:date(.)" tunnel="yes"/><!--@tunnel-->
  </xsl:call-template>
</xsl:template>
<xsl:template match="order[$case = 'argument']">
  <xsl:sequence select="f:show(@due ! xs:date(.), @late)"/><!--@argument-->
</xsl:template>
<xsl:template match="order[$case = 'callee']">
  <xsl:variable name="due" select="f:date('2026-01-01'), f:date(@due)"/><!--@callee-->
  <xsl:text>Order </xsl:text>
  ${shown('$due', 'callee')}
</xsl:template>
<xsl:template match="order[$case = 'content']">
  <xsl:variable name="due" as="item()*">
    <xsl:sequence select="@late"/>
    <xsl:sequence select="xs:date(@due)"/><!--@content-->
  </xsl:variable>
  <xsl:text>Order </xsl:text>
  ${shown('$due', 'content')}
</xsl:template>
<xsl:template match="order[$case = 'global']">
  <xsl:text>Order </xsl:text>
  <xsl:value-of select="f:date('2026-01-01'), $global"/><!--@global-use-->
</xsl:template>
<xsl:template match="order[$case = 'result']">
  <xsl:for-each select="f:dates(('2026-01-01', '2026-01-02', @due))"><!--@result-use-->
    <p/>
  </xsl:for-each>
</xsl:template>
<xsl:template name="relay">
  <xsl:param name="days" tunnel="yes"/>
  <xsl:text>Order </xsl:text>
  <xsl:value-of select="$days, $days"/><!--@tunnel-use-->
</xsl:template>
<xsl:template name="show">
  <xsl:param name="days"/>
  <p>
    <xsl:value-of select="$days"/><!--@use-->
  </p>
</xsl:template>
<xsl:function name="f:show">
  <xsl:param name="days"/>
  <xsl:param name="late"/>
  <xsl:if test="$late">
    <xsl:value-of select="$days"/><!--@argument-use-->
  </xsl:if>
</xsl:function>
<xsl:function name="f:date">
  <xsl:param name="text"/>
  <xsl:sequence select="xs:date($text)"/><!--@date-->
</xsl:function>
<xsl:function name="f:dates">
  <xsl:param name="texts"/>
  <xsl:sequence select="$texts ! xs:date(.)"/><!--@dates-->
</xsl:function>`),
};

const isLazy = engineUnderTest().engine === 'saxon-java';

// Each origin is at the line that plain Saxon names. SaxonJS computes variables and parameters at once, so has no use.
const cases = [
  ['variable', ['variable'], isLazy ? ['use', 'variable-call'] : []],
  ['parameter', ['parameter-passed'], isLazy ? ['use', 'parameter-call'] : []],
  ['tunnel', ['tunnel'], []],
  ['argument', ['argument'], isLazy ? ['argument-use', 'argument'] : []],
  ['callee', ['date', 'callee'], isLazy ? ['use', 'callee-call'] : []],
  ['content', ['content'], isLazy ? ['use', 'content-call'] : []],
  ['global', ['global'], ['global-use']],
  ['result', ['dates'], ['result-use']],
] as const;

test.for(cases)('an error in a lazy %s stops where it arose, above the use', async ([name, origin, use]) => {
  const dap = await debug(files, { launch: { params: { case: name } } });
  await dap.stopped();
  expect((await dap.stack()).map(({ at }) => at)).toEqual([...origin, ...use]);
  expect(await dap.evaluate('$case', origin.length + use.length - 1)).toBe(`"${name}"`);
  expect((await dap.finish()).stderr).toMatch(`main.xsl:${dap.project.marker(origin[0]).line}:`);
});

test.for([cases[0], cases[1], cases[7]])(
  'with no filter, an error in a lazy %s has that place',
  async ([name, origin]) => {
    const dap = await debug(files, { launch: { params: { case: name } }, filters: [] });
    expect((await dap.finish()).stderr).toMatch(`main.xsl:${dap.project.marker(origin[0]).line}:`);
  },
);

test('a caught error in a lazy variable stops at the variable, with the locals of that place', async () => {
  const dap = await debug(files, { launch: { params: { case: 'caught' } }, filters: ['caught'] });
  await dap.stopped();
  expect((await dap.stack()).map(({ at }) => at)).toEqual(['variable', ...cases[0][2], 'try']);
  expect(await dap.scope('Locals')).toEqual({ $late: '"yes"' });
  expect(await dap.finish()).toMatchObject({ exitCode: 0, result: 'saved' });
});
