import fs from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { debug, Project, stylesheet } from '../support/dap-client';
import { checkSeeded, generatedPage, untouchedResult } from '../support/generated-pages';
import type { Files } from '../support/project';

async function atEntry(files: Files | Project, launch = {}) {
  const dap = await debug(files, { launch: { stopOnEntry: true, ...launch } });
  await dap.stopped();
  return dap;
}

/** Runs the stylesheet on the source as it is, and with each word changed in turn. */
const WITH_EACH_WORD_CHANGED = stylesheet(`<xsl:import href="page.xsl"/>
<xsl:mode name="change" on-no-match="shallow-copy"/>
<xsl:template match="text()" mode="change">
  <xsl:param name="word" tunnel="yes"/>
  <xsl:value-of select="if (. is $word) then 'changed' else ."/>
</xsl:template>
<xsl:template match="/">
  <xsl:variable name="source" select="."/>
  <xsl:for-each select="., //text()">
    <xsl:variable name="changed">
      <xsl:apply-templates select="$source/*" mode="change"><xsl:with-param name="word" select="." tunnel="yes"/></xsl:apply-templates>
    </xsl:variable>
    <xsl:for-each select="$changed"><xsl:call-template name="page"/>|</xsl:for-each>
  </xsl:for-each>
</xsl:template>`);

test('a text is said to be in the result exactly if changing it changes the result, and each loss has a cause', async () => {
  const outcomes = new Set<string>();
  await checkSeeded(generatedPage, 3, async (files) => {
    const oracle = untouchedResult({ ...files, 'page.xsl': files['main.xsl'], 'main.xsl': WITH_EACH_WORD_CHANGED });
    const dap = await atEntry(files);
    const [plain, ...changed] = (await oracle).split('|').slice(0, -1);
    for (const [index, result] of changed.entries()) {
      const { data, text } = await dap.request('xslt/ask', { command: `:follow (//text())[${index + 1}]` });
      expect(data.outcome, text).toBe(result === plain ? 'nothing' : 'all');
      expect(data.losses.length > 0, text).toBe(result === plain);
      for (const { cause } of data.losses) outcomes.add(cause.kind);
      for (const { column } of data.arrivals.filter((each) => !each.isComputed))
        expect(plain.slice(column - 1), text).toMatch(new RegExp(`^word${index}x`));
    }
    expect((await dap.finish()).result).toBe(plain);
  });
  expect(outcomes.size).toBeGreaterThan(2);
});

test('a text is followed through each way of making a string of it', async () => {
  const page = fs.readFileSync(packagePath('test', 'fixtures', 'asking', 'strings.xsl'), 'utf8');
  const names =
    `global function lostArgument lostBranch entry lostEntry builtEntry built each tokens analysed grouped recursed
    tunnelled named remark arrow bound mapped serialized banged gathered parsed snapshot lostTest lostCount`.split(
      /\s+/,
    );
  const source = `<r><deep/>${names.map((name, at) => `<${name}>word${at}x</${name}>`).join('')}</r>`;
  const dap = await atEntry({ 'main.xsl': page, 'in.xml': source });
  for (const name of names) {
    const { data, text } = await dap.request('xslt/ask', { command: `:follow /r/${name}/text()` });
    const isInNewTree = name === 'parsed' || name === 'snapshot';
    expect(data.outcome, text).toBe(name.startsWith('lost') ? 'nothing' : isInNewTree ? 'unknown' : 'all');
  }
});

test('a text that is copied and also goes into a string has both places', async () => {
  const main = stylesheet(
    '<xsl:template match="r"><o a="{upper-case(.)}"><xsl:value-of select="."/></o></xsl:template>',
  );
  const dap = await atEntry({ 'main.xsl': main, 'in.xml': '<r>tea</r>' });
  expect(await dap.evaluate(':follow //text()')).toMatch(/goes into "TEA".*\n.*"tea" is written/);
});

test('each way of losing an element is named, with its line', async () => {
  const dap = await atEntry(Project.copyOf('test', 'fixtures', 'asking', 'missing-content'));
  const follow = (line: number) => dap.evaluate(`:follow in.xml:${line}`);
  expect(await follow(2)).toMatch(
    /^\/article\/para\[1\] at in.xml:2 is in the result\.\n.*"Shown\." .* line 1, column 1 /s,
  );
  expect(await follow(3)).toMatch(
    /not in the result.*main.xsl:5 leaves it out, by the predicate \[not\(@audience = 'staff'\)\]\. @audience is "staff"/s,
  );
  expect(await follow(4)).toContain('The empty rule match="aside" at main.xsl:8 takes it');
  expect(await follow(6)).toMatch(
    /in the variable \$notes at main.xsl:4.*the test count\(\$notes\/\*\) > 1 of xsl:if at main.xsl:6:5 is false/s,
  );
  expect(await follow(5)).toMatch(
    /only in part.*"A title\.".*Lost: \/article\/figure\/caption.*main.xsl:9 takes \/article\/figure, and never selects/s,
  );
  await dap.evaluate(':goto 2');
  expect((await dap.stopped()).at).toBe('main.xsl:10');
  await expect(dap.evaluate(':follow 1')).rejects.toThrow('only a node can be followed');
  await expect(dap.evaluate(':follow main.xsl:3')).rejects.toThrow('ask :hits');
});

test('it goes through a pass and a copy, and names the rules that could have won', async () => {
  const dap = await atEntry({
    'main.xsl': stylesheet(`<xsl:mode name="skip" on-no-match="deep-skip"/>
<xsl:template match="/">
  <xsl:variable name="renamed" select="transform(map { 'stylesheet-location': 'pass.xsl', 'source-node': . })?output"/>
  <out><xsl:apply-templates select="$renamed/doc/*"/></out>
</xsl:template>
<xsl:template match="note" priority="2"/><!--@empty-->
<xsl:template match="doc/note">lower</xsl:template><!--@lower-->
<xsl:template match="note[@type = 'tip']" priority="3">tip</xsl:template>
<xsl:template match="box">
  <xsl:apply-templates mode="skip"/><!--@skip-->
</xsl:template>
<xsl:template match="inner">wrong mode</xsl:template>
<xsl:template match="list">
  <xsl:if test="@show = 'yes'"><xsl:apply-templates/></xsl:if>
  <xsl:value-of select="sum(doc('more.xml')//used)"/>
</xsl:template>`),
    'pass.xsl': stylesheet(`<xsl:mode on-no-match="shallow-copy"/>
<xsl:template match="remark"><note><xsl:apply-templates select="@*, node()"/></note></xsl:template>`),
    'in.xml': `<doc>
<remark type="Tip">Gone.</remark>
<box><inner>Skipped.</inner></box>
<list show="Yes"><item>Hidden.</item></list>
<p>Kept.</p>
</doc>`,
    'more.xml': '<more>\n<used>4</used>\n<unused>5</unused>\n</more>',
  });
  const at = (marker: string) => `main.xsl:${dap.project.marker(marker).line}`;
  const remark = await dap.evaluate(':follow in.xml:2');
  expect(remark).toMatch(
    /Taken by match="remark" at pass.xsl.*Taken by match="note".*as its copy in the result of fn:transform/s,
  );
  expect(remark).toContain(`The empty rule match="note" at ${at('empty')} takes it`);
  expect(remark).toContain(`match="doc/note" at ${at('lower')} matches too, but loses by priority`);
  expect(remark).toContain('@type is "Tip". Only letter case differs');
  await dap.evaluate(':goto 2');
  expect((await dap.stopped()).at).toBe('empty');
  expect(await dap.evaluate(':follow')).toMatch(/^\/doc\/note is not in the result.*The empty rule/s);

  expect(await dap.evaluate(':follow in.xml:3')).toMatch(
    /built-in rule at .* skips it\.\n +match="inner" .* matches, but not in the mode skip/,
  );
  expect(await dap.evaluate(':follow in.xml:4')).toMatch(
    /would select it, but does not run: the test @show = 'yes'.*Only letter case/,
  );
  expect(await dap.evaluate(':follow in.xml:5')).toMatch(/is in the result\..*"Kept\."/s);
  expect(await dap.evaluate(':follow more.xml:2')).toMatch(/is in the result\.\n1\. Its text goes into "4"/);
  expect(await dap.evaluate(':follow more.xml:3')).toMatch(/is not in the result.*Nothing selects it/s);
});

test('at an error, it tells of what is written before', async () => {
  const dap = await debug({
    'main.xsl': stylesheet('<xsl:template match="b"><xsl:value-of select="1 idiv count(none)"/></xsl:template>'),
    'in.xml': '<r>\n<a>Early.</a>\n<b/>\n<c>Late.</c>\n</r>',
  });
  expect((await dap.stopped()).reason).toBe('exception');
  expect(await dap.evaluate(':follow in.xml:2')).toContain('is in what the run writes before it fails');
  expect(await dap.evaluate(':follow in.xml:4')).toMatch(
    /is not in what the run writes before it fails.*The run fails before/s,
  );
});
