import { expect, test } from 'vitest';
import type { OutputBody } from '../../src/adapter/custom-messages';
import { type DapClient, debug, stylesheet, transform } from '../support/dap-client';

const soFar = async (dap: DapClient) => (await dap.request('xslt/output', {})) as OutputBody;
const principal = async (dap: DapClient) => (await soFar(dap)).results[0].text;

const list = {
  'main.xsl': stylesheet(`<xsl:template match="/">
      <xsl:message>once</xsl:message><!--@start-->
      <list kind="{name(*)}"><!--@list-->
        <xsl:apply-templates select="doc/item"/><!--@apply-->
        <end/><!--@end-->
      </list>
    </xsl:template>
    <xsl:template match="item"><!--@item-->
      <xsl:variable name="label"><!--@variable-->
        <b><xsl:value-of select="@name"/></b><!--@label-->
      </xsl:variable>
      <row><!--@row-->
        <xsl:attribute name="n" select="position()"/><!--@attribute-->
        <xsl:copy-of select="$label"/><!--@copy-->
        <xsl:value-of select="."/><!--@value-->
      </row>
    </xsl:template>`),
  'in.xml': '<doc><item name="a">1 &lt; 2</item><item name="b">two</item></doc>',
};

test('follows each stop, also backwards, and leaves the run as it is', async () => {
  const dap = await debug(list, { breakAt: ['start', 'apply', 'attribute', 'value', 'end'] });
  const seen: string[] = [];
  for (let stop = await dap.stopped(); ; stop = await dap.step('continue')) {
    seen.push(await principal(dap));
    if (stop.at === 'end') break;
  }
  const first = '<list kind="doc"><row n="1"><b>a</b>1 &lt; 2</row>';
  expect(seen).toEqual([
    '',
    '<list kind="doc">',
    '<list kind="doc"><row',
    '<list kind="doc"><row n="1"><b>a</b>',
    `${first}<row`,
    `${first}<row n="2"><b>b</b>`,
    `${first}<row n="2"><b>b</b>two</row>`,
  ]);
  for (const earlier of seen.slice(0, -1).reverse()) {
    await dap.step('reverseContinue');
    expect(await principal(dap)).toBe(earlier);
  }
  expect(await dap.evaluate(':output')).toBe('Nothing has been written to the result so far.');
  await dap.setBreakpoints('main.xsl', []);
  const outcome = await dap.finish();
  expect(outcome.result).toBe((await transform(dap.project, { debug: false })).result);
  expect(outcome.console.match(/once/g)).toHaveLength(1);
});

test('says when a variable is being built, in the command and in the scope', async () => {
  const dap = await debug(list, { breakAt: ['label'] });
  await dap.stopped();
  const building = `the variable $label (main.xsl:${dap.project.marker('label').line}:9)`;
  const text = await principal(dap);
  expect(text).toMatch(/^<list kind="doc">(<row n="1">)?$/);
  expect(await dap.evaluate(':output')).toBe(
    `${text}\n\nThe run is building ${building}, so what it makes now is not written.`,
  );
  expect((await dap.scopes()).at(-1)).toMatchObject({ name: 'Output', expensive: true });
  expect(await dap.scope('Output')).toEqual({ result: text, building });
});

test('covers result documents, with the serializer of each', async () => {
  const dap = await debug(
    {
      'main.xsl': stylesheet(`<xsl:template match="/">
        <index>
          <xsl:for-each select="//page">
            <xsl:result-document href="{@id}.html" method="html" indent="no">
              <p><br/>
                <xsl:value-of select="."/><!--@text-->
              </p>
            </xsl:result-document>
            <link to="{@id}"/>
          </xsl:for-each>
        </index>
      </xsl:template>`),
      'in.xml': '<doc><page id="one">1</page><page id="two">2</page></doc>',
    },
    { breakAt: ['text'], launch: { output: 'index.xml' } },
  );
  await dap.stopped();
  await dap.step('continue');
  expect((await soFar(dap)).results).toEqual([
    { name: 'result', text: '<index><link to="one"/>', isCurrent: false },
    { name: 'one.html', text: '<p><br>1</p>', isCurrent: false },
    { name: 'two.html', text: '<p><br>', isCurrent: true },
  ]);
  expect(await dap.evaluate(':output')).toContain(
    'Result documents so far: one.html, two.html (being written)\n\ntwo.html so far:\n<p><br>',
  );
  expect(await dap.evaluate(':output one.html')).toBe('<p><br>1</p>');
  await expect(dap.evaluate(':output three.html')).rejects.toThrow('has not begun three.html');
});

test('closes the elements that built-in rules copy', async () => {
  const dap = await debug(
    {
      'main.xsl': stylesheet(`<xsl:mode on-no-match="shallow-copy"/>
        <xsl:template match="x">
          <y/><!--@y-->
        </xsl:template>`),
      'in.xml': '<a><b><c>1</c></b><x/><d e="f"><g/><x/></d></a>',
    },
    { breakAt: ['y'] },
  );
  await dap.stopped();
  expect(await principal(dap)).toBe('<a><b><c>1</c></b>');
  await dap.step('continue');
  expect(await principal(dap)).toBe('<a><b><c>1</c></b><y/><d e="f"><g/>');
});

test('with :origin, works up to the error of a run that fails', async () => {
  const dap = await debug(
    {
      'main.xsl': stylesheet(`<xsl:template match="/">
        <shares><xsl:apply-templates select="//n"/></shares>
      </xsl:template>
      <xsl:template match="n">
        <xsl:element name="share{position()}">
          <xsl:text>is </xsl:text><!--@is-->
          <xsl:value-of select="12 idiv xs:integer(.)"/><!--@divide-->
        </xsl:element>
      </xsl:template>`),
      'in.xml': '<r><n>4</n><n>0</n><n>3</n></r>',
    },
    { breakAt: ['is'], filters: ['uncaught'] },
  );
  await dap.stopped();
  expect(await principal(dap)).toBe('<shares><share1>');
  await dap.setBreakpoints('main.xsl', []);
  expect(await dap.step('continue')).toMatchObject({ reason: 'exception', at: 'divide' });
  expect(await dap.evaluate(':output')).toMatch(/^<shares><share1>is 3<\/share1><share2>is \n\nThe run fails, so/);
  const origin = await dap.evaluate(':origin 3');
  expect(origin).toContain('1 match in what the run writes before it fails');
  expect(origin).toContain(`at main.xsl:${dap.project.marker('divide').line} match="n"`);
  expect(await dap.evaluate(':origin is 4')).toBe('What the run writes before it fails does not contain "is 4".');
  expect((await dap.finish()).exitCode).toBe(1);
});

test('in a pass, shows what the caller has written', async () => {
  const dap = await debug(
    {
      'main.xsl': stylesheet(`<xsl:template match="/">
        <out><first/>
          <xsl:sequence select="transform(map { 'stylesheet-location': 'pass.xsl', 'source-node': . })?output"/>
          <last/><!--@last-->
        </out>
      </xsl:template>`),
      'pass.xsl': stylesheet(`<xsl:template match="/">
        <made>
          <xsl:value-of select="name(*)"/><!--@inside-->
        </made>
      </xsl:template>`),
      'in.xml': '<doc/>',
    },
    { breakAt: ['inside', 'last'] },
  );
  await dap.stopped();
  expect(await soFar(dap)).toMatchObject({
    results: [{ text: '<out><first/>' }],
    building: 'the result of the pass pass.xsl',
  });
  await dap.step('continue');
  expect(await principal(dap)).toBe('<out><first/><made>doc</made>');
});

test('says why it cannot follow JSON', async () => {
  const dap = await debug(
    {
      'main.xsl': stylesheet(`<xsl:output method="json"/>
        <xsl:template match="/"><xsl:sequence select="map { 'a': name(*) }"/></xsl:template>`),
      'in.xml': '<doc/>',
    },
    { launch: { stopOnEntry: true } },
  );
  await dap.stopped();
  await expect(dap.evaluate(':output')).rejects.toThrow(/The output so far is not available, because .*JSON/);
  expect((await dap.scope('Output')).result).toContain('not available, because');
});
