import { randomUUID } from 'node:crypto';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { expect, test } from 'vitest';
import { debug, stylesheet, transform } from '../support/dap-client';

const start = (body: string) => stylesheet(`<xsl:template name="xsl:initial-template">${body}</xsl:template>`);

test('a launch that a restart has replaced leaves the breakpoints alone', async () => {
  const files = {
    'main.xsl': start('<old/>'),
    'other.xsl': start('\n<new/><!--@new-->'),
  };
  const warm = await debug(files, { launch: { compile: 'partial' } });
  await warm.finish();
  const dap = await debug(warm.project, { launch: { compile: 'partial' }, breakAt: ['new'] });
  await dap.request('restart', { arguments: dap.attributes({ stylesheet: 'other.xsl' }) });
  const stop = await dap.stopped();
  expect(stop.at).toBe('new');
  expect(dap.events<Dap.BreakpointEvent>('breakpoint').at(-1)?.breakpoint.verified).toBe(true);
});

test('a pause that a step back has answered does not stop the run again', async () => {
  const dap = await debug({ 'main.xsl': start('\n<a/><!--@a-->\n<b/><!--@b-->\n<c/>') }, { breakAt: ['b'] });
  await dap.stopped();
  await dap.setBreakpoints('main.xsl', []);
  await Promise.all([dap.resume('stepBack'), dap.request('pause', { threadId: 1 })]);
  expect((await dap.stopped()).at).toBe('a');
  expect(await dap.trail()).toEqual([]);
});

test('an error that quotes a stack overflow keeps its code and its words', async () => {
  const raise = `<xsl:sequence select="error(xs:QName('f:mine'), 'Maximum call stack size exceeded')"/>`;
  const { stderr } = await transform({ 'main.xsl': start(raise) });
  expect(stderr).toMatch(/Q\{urn:f\}mine Maximum call stack size exceeded/);
});

test('a message has its own place, also after an assertion inside it has held', async () => {
  const dap = await debug({
    'main.xsl': start(`
      <xsl:message><!--@message-->
        <xsl:call-template name="check"/>
        <xsl:text>checked</xsl:text>
      </xsl:message></xsl:template>
      <xsl:template name="check"><xsl:assert test="true()"/>`),
  });
  await dap.finish();
  const message = dap.events<Dap.OutputEvent>('output').find(({ output }) => output === 'checked\n');
  expect(message?.line).toBe(dap.project.marker('message').line);
});

test('a result document that cannot be written is reported, also when the run then fails', async () => {
  const { stderr, exitCode } = await transform({
    taken: 'a file where the folder should be',
    'main.xsl': start(`<xsl:result-document href="taken/a.xml"><a/></xsl:result-document>
      <xsl:message terminate="yes">giving up</xsl:message>`),
  });
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/Cannot write .*a\.xml.*XTMM9000/s);
});

test('an error in a pattern does not spoil the compile after it has been mended', async () => {
  const rule = (match: string) => stylesheet(`<xsl:template match="${match}">${randomUUID()}</xsl:template>`);
  const dap = await debug({ 'main.xsl': rule('copy-of($x)//a'), 'in.xml': '<a/>' });
  expect((await dap.finish()).stderr).toMatch(/XTSE0340|XPST00/);
  dap.project.write({ 'main.xsl': rule('a') });
  await dap.request('restart');
  await dap.event('terminated');
  expect(await dap.finish()).toMatchObject({ exitCode: 0 });
});
