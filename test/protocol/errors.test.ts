import fs from 'node:fs';
import { expect, test } from 'vitest';
import { type DapClient, debug, stylesheet } from '../support/dap-client';

const placeOf = (dap: DapClient, marker: string) => `main.xsl:${dap.project.marker(marker).line}:`;

const files = {
  'in.xml': '<a id="a"><n>1</n><n>x</n></a>',
  'main.xsl': stylesheet(`
<xsl:param name="case"/>
<xsl:variable name="fine" select="count(//n)"/>
<xsl:template match="/">
  <xsl:message>before</xsl:message>
  <xsl:variable name="zero" select="count(//none)"/>
  <xsl:choose>
    <xsl:when test="$case = 'callee'"><xsl:value-of select="f:divide($zero)"/></xsl:when>
    <xsl:when test="$case = 'caller'">
      <xsl:value-of select="f:divide(1) idiv $zero"/><!--@caller-->
    </xsl:when>
    <xsl:when test="$case = 'raised'">
      <p>
        <xsl:sequence select="error(xs:QName('f:raised'), string(f:divide(1)))"/><!--@raised-->
      </p>
    </xsl:when>
    <xsl:when test="$case = 'template'">
      <xsl:for-each select="a/n">
        <p n="{xs:integer(.)}"/><!--@template-->
      </xsl:for-each>
    </xsl:when>
    <xsl:when test="$case = 'late-attribute'">
      <p><b/><xsl:call-template name="attribute"/></p>
    </xsl:when>
    <xsl:when test="$case = 'global'">
      <xsl:value-of select="$fine idiv $zero"/><!--@global-->
    </xsl:when>
    <xsl:when test="$case = 'terminate'">
      <xsl:message terminate="yes"><!--@terminate-->
        <xsl:value-of select="'giving up', f:divide(1)"/>
      </xsl:message>
    </xsl:when>
    <xsl:when test="$case = 'caught'">
      <xsl:try>
        <xsl:value-of select="f:divide($zero)"/>
        <xsl:catch>saved</xsl:catch>
      </xsl:try>
    </xsl:when>
    <xsl:when test="f:divide(1) idiv $zero">never</xsl:when><!--@test-->
  </xsl:choose>
</xsl:template>
<xsl:template name="attribute">
  <xsl:comment/>
  <xsl:copy-of select="a/@id"/><!--@late-attribute-->
</xsl:template>
<xsl:function name="f:divide">
  <xsl:param name="by"/>
  <xsl:sequence select="6 idiv $by"/><!--@callee-->
</xsl:function>`),
};

test.for([
  ['callee', 'FOAR0001', 2],
  ['caller', 'FOAR0001', 1],
  ['raised', 'raised', 1],
  ['template', 'FORG0001', 1],
  ['late-attribute', 'XTDE0410', 2],
  ['global', 'FOAR0001', 1],
  ['terminate', 'XTMM9000', 1],
  ['test', 'FOAR0001', 1],
] as const)('a dynamic error stops where it happens: %s', async ([name, code, frames]) => {
  const dap = await debug(files, { launch: { params: { case: name } } });
  expect(await dap.stopped()).toMatchObject({ reason: 'exception', at: name });
  expect(await dap.stack()).toHaveLength(frames);
  expect((await dap.scope('Locals', frames - 1)).$zero).toBe('0');
  expect((await dap.request('exceptionInfo', { threadId: 1 })).exceptionId).toContain(code);
  const { exitCode, stderr, console, result } = await dap.finish();
  expect({ exitCode, result }).toEqual({ exitCode: 1, result: '' });
  expect(stderr).toMatch(new RegExp(`^${placeOf(dap, name)}\\d+: \\S*${code} [^\\n]*\\n$`));
  expect(console.match(/^before/gm)).toHaveLength(1);
});

test('from an error, the user can walk back to its cause', async () => {
  const dap = await debug(files, { launch: { params: { case: 'callee' } } });
  await dap.stopped();
  await dap.step('stepBack');
  await dap.step('stepBack');
  expect(await dap.stack()).toHaveLength(1);
  expect(await dap.evaluate('$zero')).toBe('0');
  expect((await dap.step('continue')).reason).toBe('exception');
  expect((await dap.finish()).stderr.match(/FOAR0001/g)).toHaveLength(1);
});

test('the caught filter stops where a caught error was raised', async () => {
  const dap = await debug(files, { launch: { params: { case: 'caught' } }, filters: ['caught'] });
  expect(await dap.stopped()).toMatchObject({ reason: 'exception', at: 'callee' });
  expect(await dap.request('exceptionInfo', { threadId: 1 })).toMatchObject({ exceptionId: 'FOAR0001' });
  expect(await dap.trail()).toEqual([]);
  expect(await dap.finish()).toMatchObject({ exitCode: 0, result: 'saved' });
});

test('without the filter, a failed run names the place and leaves the output file as it was', async () => {
  const dap = await debug(
    { ...files, 'out.xml': 'old' },
    { launch: { params: { case: 'raised' }, output: 'out.xml' }, filters: [] },
  );
  const { exitCode, stderr } = await dap.finish();
  expect(exitCode).toBe(1);
  expect(stderr).toContain(placeOf(dap, 'raised'));
  expect(fs.readFileSync(dap.project.path('out.xml'), 'utf8')).toBe('old');
});

test.for([
  ['<xsl:value-of select="f:known($nobody)"/>', 'XPST0008'],
  ['<xsl:value-of select="f:known(1, 2)"/>', 'XPST0017'],
  ['<xsl:value-of select="1 +"/>', 'XPST0003'],
  ['<xsl:call-template name="nobody"/>', 'XTSE0650'],
  ['<a xsl:use-when="$nobody"/>', 'XPST0008'],
])("a static error is reported at the user's line, in the user's terms: %s", async ([instruction, code]) => {
  const body = `<xsl:template match="/">
  <first/>
  ${instruction}<!--@bad-->
</xsl:template>
<xsl:function name="f:known"><xsl:param name="a"/></xsl:function>`;
  const dap = await debug({ 'in.xml': '<a/>', 'main.xsl': stylesheet(body) });
  const { exitCode, stderr } = await dap.finish();
  expect(exitCode).toBe(1);
  expect(stderr).toContain(`${placeOf(dap, 'bad')}3: ${code} `);
  expect(stderr).not.toMatch(/xslt-?dap/i);
});
