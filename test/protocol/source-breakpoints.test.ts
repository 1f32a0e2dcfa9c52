import { pathToFileURL } from 'node:url';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { expect, test } from 'vitest';
import { type DapClient, debug, Project, stylesheet } from '../support/dap-client';

const files = {
  'main.xsl': stylesheet(`
    <xsl:template match="/">
      <xsl:apply-templates select="//item"/>
      <xsl:for-each select="reverse(//item), doc('codes.xml')//code">
        <xsl:sort select="1"/>
        <row/><!--@loop-->
        <again/>
      </xsl:for-each>
      <xsl:for-each-group select="//item" group-by="@kind">
        <group/><!--@group-->
      </xsl:for-each-group>
    </xsl:template>
    <xsl:template match="item"><!--@rule-->
      <xsl:variable name="made"><item/></xsl:variable>
      <xsl:call-template name="named"><xsl:with-param name="made" select="$made"/></xsl:call-template>
    </xsl:template>
    <xsl:template name="named"><xsl:param name="made"/><xsl:copy-of select="$made"/></xsl:template>`),
  'in.xml': `<!DOCTYPE list [<!ENTITY more SYSTEM "more.xml">]>
    <list>
      <item id="1" kind="a"/><!--@first-->
      <item id="2"
          kind="b"><!--@tagEnd-->
        text<!--@inside-->
      </item>
      &more;
    </list>`,
  'more.xml': '\n<item id="3" kind="a"/><!--@entity-->',
  'codes.xml': '<codes>\n<code id="x"/>\n<code id="y"/><!--@code-->\n</codes>',
  'unread.xml': '<unread/><!--@unread-->',
};

async function stops(dap: DapClient) {
  const seen: string[] = [];
  for (let stop = await dap.stopOrExit(); stop; stop = await dap.stopOrExit()) {
    seen.push(`${stop.at} ${await dap.evaluate('string(@id)')}`);
    await dap.resume();
  }
  return seen;
}

async function linkOf(dap: DapClient, expression: string) {
  const locationReference = (await dap.evaluateFully(expression)).valueLocationReference;
  if (!locationReference) return undefined;
  const { source, line } = await dap.request<Dap.LocationsResponse>('locations', { locationReference });
  return dap.project.nameOf(source.path as string, line);
}

test('stops when a rule or a loop takes the element, in the source, an entity or a loaded document', async () => {
  const dap = await debug(files, { launch: { stopOnEntry: true } });
  await dap.stopped();
  const [inside, entity, code, unread] = await dap.breakAt('inside', 'entity', 'code', 'unread');
  expect(inside).toMatchObject({ verified: true, line: dap.project.lineOf('in.xml', 'id="2"') });
  expect([entity.verified, code.verified]).toEqual([true, false]);
  await dap.resume();
  expect(await stops(dap)).toEqual(['rule "2"', 'rule "3"', 'loop "3"', 'loop "2"', 'loop "y"', 'group "2"']);
  expect(dap.latest(code).verified).toBe(true);
  expect(dap.latest(unread)).toMatchObject({ verified: false, message: 'The run has not read this file' });
});

test('takes conditions, hit counts and log messages, and links nodes to their lines', async () => {
  const dap = await debug(files, {
    breakAt: [
      { at: 'first', hitCondition: '2' },
      { at: 'tagEnd', logMessage: 'took {@id}' },
      { at: 'entity', condition: 'position() = 3' },
    ],
  });
  expect((await dap.stopped()).at).toBe('rule');
  expect(await linkOf(dap, '.')).toBe('entity');
  expect(await linkOf(dap, '//item[1]/@kind')).toBe('first');
  expect(await linkOf(dap, 'parse-xml("<a/>")/*')).toBeUndefined();
  expect((await dap.step('continue')).at).toBe('loop');
  expect(await dap.evaluate('string(@id)')).toBe('"1"');
  expect((await dap.step('reverseContinue')).at).toBe('rule');
  expect((await dap.finish()).console.match(/took 2/g)).toHaveLength(3);
});

test("binds in the author's file of a preprocessed DITA topic", async () => {
  const project = Project.create({
    'main.xsl': stylesheet('<xsl:template match="*"><xsl:apply-templates/></xsl:template><!--@rule-->'),
    'topic.dita':
      '<topic>\n<p audience="other"/><!--@filtered-->\n<div><p id="kept"/></div><!--@kept-->\n<p/>\n</topic>',
  });
  const stamp = (xtrc: string) => `xtrf="${pathToFileURL(project.path('topic.dita'))}" xtrc="${xtrc}"`;
  project.write({ 'in.xml': `<topic ${stamp('topic:1')}><p id="kept" ${stamp('p:2')}/><p ${stamp('p:3')}/></topic>` });
  const dap = await debug(project, { launch: { stopOnEntry: true } });
  await dap.stopped();
  const [filtered] = await dap.breakAt('filtered', 'kept');
  expect(filtered).toMatchObject({ verified: false, message: expect.stringContaining('preprocessing') });
  expect(await linkOf(dap, '//p[1]')).toBe('kept');
  await dap.resume();
  expect(await stops(dap)).toEqual(['rule "kept"']);
});

test.each([
  ['every', ['index', 'render', 'helper', 'index', 'render', 'helper']],
  ['once', ['render', 'render']],
])('with sourceStops %s, two elements stop at %j', async (sourceStops, expected) => {
  const main = stylesheet(`<xsl:template match="r"><xsl:apply-templates select="*"/></xsl:template>
<xsl:template match="part">
  <xsl:variable name="words"><xsl:apply-templates select="note" mode="index"/></xsl:variable>
  <div size="{string-length($words)}"><xsl:apply-templates select="note"/></div>
</xsl:template>
<xsl:template match="note" mode="index"><xsl:value-of select="."/></xsl:template><!--@index-->
<xsl:template match="note"><p><xsl:apply-templates select="." mode="class"/><xsl:value-of select="."/></p></xsl:template><!--@render-->
<xsl:template match="note" mode="class"><xsl:attribute name="class" select="name()"/></xsl:template><!--@helper-->`);
  const source = '<r><part>\n<note>a</note><!--@a-->\n</part><part>\n<note>b</note><!--@b-->\n</part></r>';
  const dap = await debug({ 'main.xsl': main, 'in.xml': source }, { launch: { sourceStops }, breakAt: ['a', 'b'] });
  expect(await dap.trail()).toEqual(expected);
});
