import { expect, test } from 'vitest';
import { type DapClient, debug, stylesheet, transform } from '../support/dap-client';

const files = {
  'main.xsl': stylesheet(`<xsl:import href="base.xsl"/>
    <xsl:mode name="copy" on-no-match="shallow-copy"/>
    <xsl:template match="doc">
      <xsl:message>once</xsl:message>
      <out>
        <xsl:apply-templates><!--@apply-->
          <xsl:with-param name="mark" select="'*'"/>
        </xsl:apply-templates>
        <xsl:apply-templates select="section" mode="copy"/><!--@copy-->
        <xsl:apply-templates select="title" mode="tpyo"/><!--@typo-->
      </out>
    </xsl:template>
    <xsl:template match="title"><h><xsl:next-match/></h></xsl:template>
    <xsl:template match="aside"><xsl:apply-imports/></xsl:template>
    <xsl:template match="node()[self::p]" mode="copy"/>`),
  'base.xsl': stylesheet(`<xsl:template match="p"><!--@p-->
      <xsl:param name="mark"/>
      <p><xsl:value-of select="$mark"/><xsl:apply-templates/></p>
    </xsl:template>`),
  'in.xml': `<doc><title>T</title><aside>A</aside>
    <section><!--@section-->
      <p>one</p>
      <note>leak</note><!--@note-->
      <note>again</note>
    </section>
  </doc>`,
};

const where = async (dap: DapClient) => (await dap.stack()).map(({ name, at }) => `${name} at ${at}`);

test('stops at the first element of each name and mode that only a built-in rule takes', async () => {
  const dap = await debug(files, { filters: ['unmatched'] });
  const stops: string[] = [];
  for (let stop = await dap.stopOrExit(); stop; stop = await dap.stopOrExit()) {
    const { path, mode, position, size } = await dap.scope('Context');
    stops.push(`${path} ${position}/${size} ${mode} from ${(await dap.stack())[1].at}`);
    if (stops.length === 2) {
      expect(await where(dap)).toEqual(['built-in rule at note', 'match="doc" at apply']);
      expect(await dap.evaluate('string(.)')).toBe('"leak"');
      expect(await dap.request('exceptionInfo', { threadId: 1 })).toMatchObject({
        exceptionId: 'unmatched',
        description: 'No template rule matches /doc/section/note[1] in the unnamed mode, so a built-in rule takes it',
      });
    }
    await dap.resume();
  }
  expect(stops).toEqual([
    '/doc/section 4/5 #unnamed from apply',
    '/doc/section/note[1] 5/9 #unnamed from apply',
    '/doc/section 1/1 copy from copy',
    '/doc/section/note[1] 5/9 copy from copy',
    '/doc/title 1/1 tpyo from typo',
  ]);
  const outcome = await dap.finish();
  expect(outcome.result).toContain('<p>*one</p>');
  expect(outcome.result).toBe((await transform(dap.project, { debug: false })).result);
  expect(outcome.console.match(/once/g)).toHaveLength(1);
});

test('steps go on from an unmatched element, forwards and backwards', async () => {
  const dap = await debug(files, { filters: ['unmatched'] });
  expect((await dap.stopped()).at).toBe('section');
  await expect(dap.request('restartFrame', { frameId: await dap.frameId() })).rejects.toThrow('Restart its caller');
  expect((await dap.step('stepIn')).at).toBe('p');
  expect((await dap.step('continue')).at).toBe('note');
  expect((await dap.step('stepBack')).frame.name).toBe('match="p"');
  expect((await dap.step('continue')).at).toBe('section');
  await dap.request('setExceptionBreakpoints', { filters: [] });
  expect((await dap.step('stepOut')).at).toBe('typo');
});

test('an unmatched root stops before any instruction has run', async () => {
  const dap = await debug({ ...files, 'in.xml': '<book><!--@book--><p/></book>' }, { filters: ['unmatched'] });
  await dap.stopped();
  expect(await where(dap)).toEqual(['built-in rule at book']);
  expect((await dap.step('stepBack')).at).toBe('book');
  expect((await dap.step('next')).at).toBe('p');
});

test('after a run, one line names the elements whose text only a built-in rule copied', async () => {
  const line = async (changed = {}) =>
    /^No rule matched.*/m.exec((await transform({ ...files, ...changed })).console)?.[0];
  expect(await line()).toBe('No rule matched <note>, <title>, so a built-in rule copied their text');
  expect(await line({ 'base.xsl': stylesheet('<xsl:template match="text()" mode="#all"/>') })).toBeUndefined();
});
