import { expect, test } from 'vitest';
import { debug, stylesheet } from '../support/dap-client';

// The first pause leaves watches with the run, so all that follows it is described as the run goes by.
const files = {
  'in.xml': '<a id="x y"><b>t</b></a>',
  'main.xsl': stylesheet(`<xsl:template match="a">
      <xsl:for-each select="1 to 2">
        <xsl:variable name="n" select=". * 1"/>
        <xsl:message select="'turn', $n"/> <!--@turn-->
      </xsl:for-each>
      <xsl:variable name="tree">{ "two"&#10;lines</xsl:variable>
      <xsl:variable name="nested"><c d="e">f</c></xsl:variable>
      <xsl:call-template name="many">
        <xsl:with-param name="text" select="string(@id)"/>
        <xsl:with-param name="token" select="xs:token(@id)"/>
        <xsl:with-param name="attribute" select="@id"/>
        <xsl:with-param name="others" select="b, exists(b), number(count(b)) div 4"/>
        <xsl:with-param name="trees" select="$tree, $nested"/>
      </xsl:call-template>
      <xsl:variable name="yes" select="exists(b)"/>
      <xsl:variable name="none" select="c"/>
      <xsl:variable name="long" select="string-join((1 to 1001 * count(b)) ! '𝒳')"/>
      <xsl:value-of select="$yes, count($none), string-length($long)"/>
    </xsl:template>
    <xsl:template name="many">
      <xsl:param name="text"/><xsl:param name="token"/><xsl:param name="attribute"/><xsl:param name="others"/><xsl:param name="trees"/>
      <xsl:value-of select="count(($text, $token, $attribute, $others, $trees)), ''"/>
    </xsl:template>`),
};
const TRACED = [
  '$n = 1 (xs:integer)',
  'turn 1',
  '$n = 2 (xs:integer)',
  'turn 2',
  '$tree = "{ "two"↵lines" (document-node())',
  '$nested = <c d="e">f</c> (document-node())',
  '$text = "x y" (xs:string)',
  '$token = "x y" (xs:token)',
  '$attribute = "x y" (attribute(id))',
  '$others = (<b>t</b>, true, 0.25) (item()+)',
  '$trees = ("{ "two"↵lines", <c d="e">f</c>) (document-node()+)',
  '$yes = true (xs:boolean)',
  '$none = () (empty-sequence())',
  `$long = "${'𝒳'.repeat(1000)}…" (xs:string)`,
];
const traced = (log) => log.match(/^(\$.*(?= at main)|turn.*)/gm);
const launch = { logLevel: 'traceall' };

test('each variable is logged with its value, in order with the messages', async () => {
  const { console, result } = await (await debug(files, { launch })).finish();
  expect(traced(console)).toEqual(TRACED);
  expect(result).toBe('8 true 0 1001');
});

test('a breakpoint stops where a variable is logged, and going back logs nothing twice', async () => {
  const dap = await debug(files, { breakAt: ['turn'], launch });
  await dap.stopped();
  await dap.resume();
  expect((await dap.stopped()).at).toBe('turn');
  expect(await dap.evaluate('$n')).toBe('2');
  await dap.breakAt();
  await dap.request('reverseContinue', { threadId: 1 });
  await dap.stopped();
  expect(traced((await dap.finish()).console)).toEqual(TRACED);
});
