import { expect, test } from 'vitest';
import { type DapClient, debug, stylesheet } from '../support/dap-client';

const FIRST = `<xsl:template match="a">
  <first/><!--@first-->
</xsl:template>
`;
const main = stylesheet(`<xsl:template match="/"><xsl:apply-templates select="r/*"/></xsl:template>
${FIRST}<xsl:template match="b"><!--@rule-->
  <xsl:value-of select="name()"/><!--@second-->
  <xsl:message>done</xsl:message><!--@message-->
</xsl:template>`);
const files = { 'main.xsl': main, 'in.xml': '<r><a/><b/><a/></r>' };

const edit = (dap: DapClient, text: string) => dap.project.write({ 'main.xsl': text });

test('after an edit, breakpoints, frames and messages keep to their instructions, and the change is said once', async () => {
  const dap = await debug(files, { breakAt: ['first', 'second'] });
  await dap.stopped();
  const added = '<xsl:template match="c">\n  <new/><!--@new-->\n</xsl:template>\n';
  edit(dap, main.replace(FIRST, added + FIRST).replace('select="name()"', 'select="local-name()"'));
  const [isNew, ...moved] = await dap.breakAt('new', 'first', 'second');
  expect(isNew).toMatchObject({ verified: false, message: expect.stringContaining('Restart') });
  expect(moved).toMatchObject(['first', 'second'].map((at) => ({ verified: true, line: dap.project.marker(at).line })));
  expect((await dap.stack())[0].at).toBe('first');
  expect((await dap.step('continue')).at).toBe('second');
  expect((await dap.step('next')).at).toBe('message');
  expect((await dap.step('continue')).at).toBe('first');
  expect(dap.events('output').find(({ output }) => output === 'done\n').line).toBe(dap.project.marker('message').line);
  expect(dap.output('console').match(/main.xsl has changed.*restart/g)).toHaveLength(1);
  expect(dap.events('xslt/changed')).toMatchObject([{ source: { path: dap.project.path('main.xsl') } }]);

  await dap.request('restart');
  expect((await dap.stopped()).at).toBe('first');
  expect(dap.latest(isNew).verified).toBe(true);
});

test('breakpoints that the editor has not sent again still stop, and a removed line shows in the old text', async () => {
  const dap = await debug(files, { breakAt: ['first', 'second'] });
  await dap.stopped();
  const { line } = dap.project.marker('first');
  edit(dap, main.replace(FIRST, ''));
  expect((await dap.step('continue')).at).toBe('second');
  const { frame } = await dap.step('continue');
  expect(frame).toMatchObject({ line, source: { name: expect.stringMatching(/^main.xsl@/) } });
  expect(await dap.request('source', { sourceReference: frame.source.sourceReference })).toMatchObject({
    content: main,
  });
  expect((await dap.finish()).result).toBe('<first/>b<first/>');
});

test('places follow text that is not saved', async () => {
  const dap = await debug(files, { breakAt: ['first'] });
  const { frame } = await dap.stopped();
  const source = { path: dap.project.path('main.xsl') };
  await dap.request('xslt/edited', { source, text: main.replace(FIRST, `\n\n${FIRST.replace('<first', '  <first')}`) });
  expect((await dap.stack())[0]).toMatchObject({ line: frame.line + 2, column: frame.column + 2 });
  await dap.request('xslt/edited', { source });
  expect((await dap.stack())[0].line).toBe(frame.line);
});
