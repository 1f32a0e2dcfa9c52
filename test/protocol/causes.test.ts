import { expect, test } from 'vitest';
import { debug, Project, stylesheet } from '../support/dap-client';

async function atLine(name: string, line: number) {
  const dap = await debug(Project.copyOf('test', 'fixtures', 'asking', name), { launch: { stopOnEntry: true } });
  await dap.stopped();
  await dap.setBreakpoints('main.xsl', [line]);
  await dap.step('continue');
  return dap;
}

test(':why names the predicate or the step on which a rule for the node fails', async () => {
  const answer = await (await atLine('why-predicate', 6)).evaluate(':why');
  expect(answer).toContain(
    `main.xsl:3 match="note[@type = 'warning']" fails on the predicate [@type = 'warning']. @type is "Warning". Only letter case differs.`,
  );
  expect(answer).toContain(
    'main.xsl:4 match="section/note" fails on the step section. The parent of /doc/note (in.xml:1) is doc.',
  );

  const dap = await debug(
    {
      'main.xsl': stylesheet(`<xsl:template match="/"><xsl:apply-templates select="//p[2]"/></xsl:template>
<xsl:template match="p[1]"/>
<xsl:template match="chapter//p"/>
<xsl:template match="div[@open]/p"/>
<xsl:template match="*[contains(@class, ' p ')][not(@hidden)]"/>
<xsl:template match="*[contains(@class, ' other ')][@x]"/>
<xsl:template match="q[@x]"/>
<xsl:template match="p[@x]" mode="m"/>
<xsl:template match="p"/><!--@winner-->`),
      'in.xml': '<div opened="1"><p/><p class=" p " hidden="yes"/></div>',
    },
    { breakAt: ['winner'] },
  );
  await dap.stopped();
  const { data } = await dap.request('xslt/ask', { command: ':why' });
  expect(data.misses.map(({ part, reason }) => `${part}: ${reason}`)).toEqual([
    expect.stringMatching(/^the predicate \[not\(@hidden\)\]: @hidden is hidden="yes"/),
    expect.stringMatching(/^the predicate \[@open\]: .*only @opened/),
    'the step chapter: /div/p[2] (in.xml:1) has no such ancestor.',
    'the predicate [1]: It is at position 2 of 2.',
  ]);
  await dap.evaluate(':goto 1');
  expect((await dap.stopped()).at).toBe('winner');
});

test(':explain goes through a variable and a function, and into key, deep-equal and a comparison', async () => {
  const dap = await atLine('explain-deeper', 12);
  const answer = await dap.evaluate(':explain');
  expect(answer).toMatch(
    /\$lines is empty\. It is declared at main.xsl:9\. .*main.xsl:6 selects \$order\/Line\. There is no Line, but there is line/,
  );
  expect(answer).toContain("What it asks for is in catalog.xml.\nTry: key('product', line/@ref, $catalog)");
  expect(answer).toContain(
    'they first differ at /p/text(): the first has "12 ", and the second has "12  ". Only white space differs.',
  );
  expect(answer).toContain('> compares these as strings, and not as numbers');
  expect(await dap.evaluate(':explain @limit > @total')).toContain('as strings');
  expect(await dap.evaluate(':explain @total > 1300')).not.toContain('as strings');
  expect(await dap.evaluate(":explain key('product', 'p9')")).not.toContain('catalog.xml');
  const differences = {
    '(1, 2), (1, 2, 3)': 'at [3]: the first has nothing, and the second has the number 3',
    "map { 'a': [1, 'x'] }, map { 'a': [1, 'X'] }":
      'at ?a?2: the first has "x", and the second has "X". Only letter case',
    "parse-xml('<a><b/><b c=\"1\"/></a>'), parse-xml('<a><b/><b/></a>')":
      'at /a/b[2]/@c: the first has c="1", and the second has nothing',
    "parse-xml('<a/>'), parse-xml('<a xmlns=\"urn:x\"/>')": 'the first is in no namespace, and the second in urn:x',
    '$expected, $expected/p': 'the first has a document node, and the second has <p>',
  };
  for (const [operands, reason] of Object.entries(differences))
    expect(await dap.evaluate(`:explain deep-equal(${operands})`)).toContain(reason);
});

test(':explain follows parameters, globals and tests to their first cause', async () => {
  const dap = await debug(
    {
      'main.xsl': stylesheet(`<xsl:param name="language" select="()"/>
<xsl:variable name="config" select="/doc/Config"/>
<xsl:template match="doc">
  <xsl:variable name="isDraft" select="@status = 'draft'"/>
  <xsl:call-template name="show"><!--@call-->
    <xsl:with-param name="flag" select="$isDraft"/><!--@flag-->
    <xsl:with-param name="far" select="$config/@x" tunnel="yes"/>
  </xsl:call-template>
</xsl:template>
<xsl:template name="show">
  <xsl:param name="flag"/>
  <xsl:param name="far" tunnel="yes"/>
  <xsl:apply-templates select="config"><xsl:with-param name="titel" select="1"/></xsl:apply-templates>
  <xsl:value-of select="$flag, $far, $language, f:pick(., 'b'), f:inner(none)"/><!--@show-->
</xsl:template>
<xsl:template match="config">
  <xsl:param name="title" select="()"/>
  <xsl:value-of select="$title"/><!--@config-->
</xsl:template>
<xsl:function name="f:pick">
  <xsl:param name="from"/>
  <xsl:param name="kind"/>
  <xsl:variable name="found" select="$from/config[@kind = $kind]"/>
  <xsl:choose>
    <xsl:when test="$kind = 'a'"><xsl:sequence select="1"/></xsl:when>
    <xsl:otherwise><xsl:sequence select="$found"/></xsl:otherwise>
  </xsl:choose>
</xsl:function>
<xsl:function name="f:inner">
  <xsl:param name="given"/>
  <xsl:sequence select="$given"/><!--@inner-->
</xsl:function>`),
      'in.xml': '<doc status="Draft"><config kind="c" x="1"/></doc>',
    },
    { breakAt: ['config', 'show', 'inner'], launch: { params: { langauge: 'de' } } },
  );
  await dap.stopped();
  expect(dap.output('console')).toContain('no parameter langauge; its value is not used. Did you mean language?');
  expect(await dap.evaluate(':explain')).toMatch(
    /does not pass it, so it has its default\. It passes \$titel at .*, which this template lacks/,
  );
  await dap.step('continue');
  const flag = `main.xsl:${dap.project.marker('flag').line}`;
  expect(await dap.evaluate(':explain $flag')).toMatch(
    new RegExp(`passed \\$isDraft at ${flag}.*@status is "Draft". Only letter case`),
  );
  expect(await dap.evaluate(':explain $far')).toMatch(
    /passed \$config\/@x.*\$config is empty.*There is no Config, but there is config/,
  );
  expect(await dap.evaluate(':explain $language')).toContain('The run was given langauge');
  expect(await dap.evaluate(":explain f:pick(., 'b')")).toMatch(
    /takes xsl:otherwise.*\$found is empty.*keeps nothing: @kind is "c"; \$kind is "b"/,
  );
  await dap.step('continue');
  expect(await dap.evaluate(':explain')).toMatch(/It is passed none at .*none selects nothing/);
});

test(':origin finds what is made in vain, and :result what has no text to search for', async () => {
  const replaced = await atLine('lost-attribute', 4);
  expect(await replaced.evaluate(':origin callout')).toMatch(
    /does not get into the result.*at main.xsl:4.*replaced by a later class="note", from xsl:attribute at main.xsl:10/s,
  );

  const dap = await debug(
    {
      'main.xsl': stylesheet(`<xsl:output method="html"/>
<xsl:template match="/">
  <html><body>
    <xsl:variable name="notes"><n>dropped note</n></xsl:variable>
    <xsl:if test="count($notes/*) gt 1"><xsl:copy-of select="$notes"/></xsl:if>
    <xsl:try>half done<xsl:value-of select="1 idiv count(none)"/><xsl:catch/></xsl:try>
    <table><xsl:apply-templates select="r/c"/></table>
    <br/><script>if (a &lt; b) x('&lt;td>')</script>
    <xsl:result-document href="more.xml" method="xml"><td xmlns="urn:x" a="&amp;"/></xsl:result-document>
  </body></html>
</xsl:template>
<xsl:template match="c">
  <td><!--@cell-->
    <xsl:value-of select="."/>
  </td>
</xsl:template>`),
      'in.xml': '<r>\n<c>1</c>\n<c/>\n</r>',
    },
    { launch: { stopOnEntry: true } },
  );
  await dap.stopped();
  expect(await dap.evaluate(':origin dropped note')).toMatch(
    /It is in the variable \$notes.*does not run: the test count/s,
  );
  expect(await dap.evaluate(':origin half done')).toContain('It is discarded: an error follows it in xsl:try');
  expect(await dap.evaluate(':origin never made')).toBe('The result does not contain "never made".');
  expect(await dap.evaluate(':result //@a')).toMatch(
    /^1 node:\n1\. \/td\/@a at line 1, .* of more.xml\n +"a="&amp;"" is written by <td>/,
  );
  expect(await dap.evaluate(':result //nav')).toBe('//nav selects nothing in the result.');
  await expect(dap.evaluate(':result //[')).rejects.toThrow('XPST0003');
  expect(await dap.evaluate(':result /html//td[not(node())]')).toMatch(
    /^1 node:\n1\. \/html\/body\/table\/td\[2\] .*written by <td>.*for \/r\/c\[2\] at in.xml:3/s,
  );
  await dap.evaluate(':goto 1');
  expect([(await dap.stopped()).at, (await dap.scope('Context')).path]).toEqual(['cell', '/r/c[2]']);
});

test(':output shows the variables that are being built', async () => {
  const dap = await debug(
    {
      'main.xsl': stylesheet(`<xsl:template match="/">
  <xsl:variable name="page"><ul><xsl:apply-templates select="r/i"/></ul></xsl:variable>
  <xsl:copy-of select="$page"/>
</xsl:template>
<xsl:template match="i">
  <xsl:variable name="label">
    <b><xsl:value-of select="."/></b>
    <i/><!--@inner-->
  </xsl:variable>
  <li><xsl:copy-of select="$label"/></li>
</xsl:template>`),
      'in.xml': '<r><i>one</i><i>two</i></r>',
    },
    { breakAt: [{ at: 'inner', condition: ". = 'two'" }] },
  );
  await dap.stopped();
  const { values } = await dap.request('xslt/output', {});
  expect(values.map(({ name, text }) => [name, text.replace(/<li>$/, '')])).toEqual([
    ['the variable $page', '<ul><li><b>one</b><i/></li>'],
    ['the variable $label', '<b>two</b>'],
  ]);
  expect(await dap.evaluate(':output')).toMatch(/So far in the variable \$label \(main.xsl:\d+\):\n<b>two<\/b>/);
});
