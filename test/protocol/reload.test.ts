import fs from 'node:fs';
import { expect, test } from 'vitest';
import { type DapClient, debug, Project, stylesheet, transform } from '../support/dap-client';

const ITEM = `<xsl:template match="item">
  <xsl:variable name="label" select="@name || '!'"/>
  <p><xsl:value-of select="$label"/></p><!--@write-->
</xsl:template>`;
const files = {
  'main.xsl': stylesheet(`<xsl:import href="items.xsl"/>
<xsl:template match="/"><xsl:message>begun</xsl:message>
  <xsl:apply-templates select="shop/*"/><!--@apply-->
</xsl:template>`),
  'items.xsl': stylesheet(ITEM),
  'in.xml': '<shop>\n<item name="Tea"/>\n<item name="Jam"/>\n<item name="Rye"/>\n</shop>',
};

async function stoppedAtJam(project = Project.create(files), launch = {}): Promise<DapClient> {
  const dap = await debug(project, { launch: { reload: true, ...launch }, breakAt: ['write'] });
  await dap.stopped();
  await dap.step('continue');
  await dap.setBreakpoints('items.xsl', []);
  return dap;
}

function edit({ project }: DapClient, name: string, from: string, to: string): void {
  project.write({ [name]: project.read(name).replace(from, to) });
}

const printed = (dap: DapClient, text: string) =>
  dap.take(text, (message) => message.event === 'output' && message.body.output.includes(text));

test('a saved module comes back to the same instruction for the same node, with :diff ready', async () => {
  const dap = await stoppedAtJam();
  dap.project.write({ 'items.xsl': stylesheet(`<!-- moved -->\n\n${ITEM.replace("'!'", "'?'")}`) });
  expect(await dap.stopped()).toMatchObject({ reason: 'reload', at: 'write' });
  expect(await dap.evaluate('$label')).toBe('"Jam?"');
  expect(await dap.evaluate(':diff')).toMatch(/Tea!.*Tea\?/s);
  expect(await dap.request('xslt/finalResult')).toEqual({ text: '<p>Tea?</p><p>Jam?</p><p>Rye?</p>' });

  edit(dap, 'items.xsl', '<p><xsl:value-of select="$label"/></p>', '<p class="x"><xsl:value-of select="$label"/></p>');
  expect(await dap.stopped()).toMatchObject({ reason: 'reload', at: 'write' });
  expect(await dap.evaluate('$label')).toBe('"Jam?"');
  const { result, console } = await dap.finish();
  expect(result).toBe((await transform(dap.project)).result);
  expect(console.match(/begun/g)).toHaveLength(3);
  expect(console).not.toContain('Warning');
});

test('a source that an editor replaces leads to the same node, though it has another position', async () => {
  const dap = await stoppedAtJam();
  dap.project.write({ 'in.new': files['in.xml'].replace('<shop>', '<shop>\n<item name="Oat"/>') });
  fs.renameSync(dap.project.path('in.new'), dap.project.path('in.xml'));
  expect((await dap.stopped()).at).toBe('write');
  expect(await dap.evaluate('@name || position()')).toBe('"Jam3"');
});

test('a file that does not compile keeps the old run, and its repair reloads', async () => {
  const dap = await stoppedAtJam();
  edit(dap, 'items.xsl', '"$label"', '"$lable"');
  await printed(dap, 'Nothing is reloaded');
  expect(dap.output('stderr')).toMatch(new RegExp(`items.xsl:${dap.project.marker('write').line}:.*XPST0008`));
  expect(await dap.evaluate('$label')).toBe('"Jam!"');
  expect(dap.events('xslt/reloaded')).toEqual([]);

  edit(dap, 'items.xsl', '"$lable"', '"upper-case($label)"');
  expect((await dap.stopped()).at).toBe('write');
  expect(await dap.finish()).toMatchObject({ exitCode: 0, result: '<p>TEA!</p><p>JAM!</p><p>RYE!</p>' });
});

test('a node or an instruction that is gone is said to be', async () => {
  const dap = await stoppedAtJam();
  edit(dap, 'in.xml', '<item name="Jam"/>\n', '');
  await dap.stopped();
  expect(dap.output('console')).toMatch(/Warning: The node \/shop\/item\[2\] is gone/);

  const other = await stoppedAtJam();
  other.project.write({ 'items.xsl': stylesheet(ITEM.replace(/ {2}<p>.*\n/, '')) });
  await other.stopped();
  expect(other.output('console')).toMatch(/Warning: The .*p.* at the stop is gone/);
  expect(await other.evaluate('string(@name)')).toBe('"Jam"');
});

test('a replay takes up a saved module, and keeps its recorded source', async () => {
  const project = Project.create(files);
  await transform(project, { record: 'run.xsltrec' });
  fs.rmSync(project.path('in.xml'));
  const dap = await stoppedAtJam(project, { replay: 'run.xsltrec', stylesheet: undefined });
  edit(dap, 'items.xsl', "'!'", "'?'");
  expect((await dap.stopped()).at).toBe('write');
  expect((await dap.finish()).result).toBe('<p>Tea?</p><p>Jam?</p><p>Rye?</p>');
});

test('an edit that makes the run fail earlier stops at that error', async () => {
  const dap = await stoppedAtJam();
  edit(dap, 'items.xsl', `@name || '!'`, 'xs:integer(@name)');
  expect(await dap.stopped()).toMatchObject({ reason: 'exception', text: expect.stringContaining('FORG0001') });
});
