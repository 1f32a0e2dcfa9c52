import fs from 'node:fs';
import { expect, test } from 'vitest';
import { debug, stylesheet, transform } from '../support/dap-client';

const files = {
  'in.xml': '<a id="x">text</a>',
  'main.xsl': stylesheet(`
<xsl:param name="p" select="'default'"/>
<xsl:param name="f:n" select="0"/>
<xsl:param name="list" select="()"/>
<xsl:variable name="global" select="name(*)"/>
<xsl:template match="a">
  <xsl:variable name="local" select="string(@id)"/>
  <xsl:message>said</xsl:message>
  <xsl:value-of select="$local, $global, $p"/><!--@here-->
</xsl:template>
<xsl:template match="/" mode="f:other">other mode</xsl:template>
<xsl:template name="types">
  <xsl:value-of select="$p instance of xs:untypedAtomic, $p, $f:n instance of xs:integer, sum($list)"/>
</xsl:template>
<xsl:template name="busy">
  <xsl:for-each select="1 to 2000000000 + count(*)">
    <xsl:if test=". = 1"><xsl:message>under way</xsl:message></xsl:if><!--@busy-->
  </xsl:for-each>
</xsl:template>`),
};

test('parameters keep their types, and the run can start at a template or in a mode', async () => {
  const params = { p: `<it's "1">`, 'Q{urn:f}n': 3, list: { xpath: '1 to 3' }, typo: true };
  const { result, console } = await transform(files, { xml: undefined, initialTemplate: 'types', params });
  expect(result).toBe(`true &lt;it's "1"&gt; true 6`);
  expect(console).toMatch(/Warning: .*typo/);
  expect((await transform(files, { initialMode: 'Q{urn:f}other' })).result).toBe('other mode');
  expect(await transform(files, { xml: undefined })).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('initialTemplate'),
  });
});

test('debug: false ignores breakpoints, and output names a file for the result', async () => {
  const dap = await debug(files, { breakAt: ['here'], launch: { debug: false, output: 'new/out.txt' } });
  expect(await dap.trail()).toEqual([]);
  expect(await dap.finish()).toMatchObject({ exitCode: 0, result: '' });
  expect(fs.readFileSync(dap.project.path('new/out.txt'), 'utf8')).toBe('x a default');
});

test('each log level adds to the one before', async () => {
  const logs: Record<string, string> = {};
  for (const logLevel of ['none', 'log', 'trace', 'traceall']) {
    const dap = await debug(files, { breakAt: ['here'], launch: { logLevel } });
    await dap.stopped();
    await dap.evaluate('1 + 1');
    logs[logLevel] = (await dap.finish()).console;
  }
  expect(logs.none).toBe('said\n');
  const added = {
    log: [/XSLT version 3.0/, /Engine: .*because/, /Read in.xml/, /Compiled/, /Finished/],
    trace: [/Breakpoint \d+ hit at main.xsl/, /Stopped at/, /Instrumented lines of main.xsl: \d/, /Evaluating 1 \+ 1/],
    traceall: [
      /\$local = "x" \(xs:string\) at main.xsl:\d+/,
      /\$global = "a"/,
      /Context \/a .*\n {2}@id = "x"/,
      /1 \+ 1: 2/,
    ],
  };
  let previous = logs.none;
  for (const [level, patterns] of Object.entries(added)) {
    for (const pattern of patterns) {
      expect(logs[level]).toMatch(pattern);
      expect(logs.traceall).toMatch(pattern);
      expect(previous).not.toMatch(pattern);
    }
    previous = logs[level];
  }
});

test('a running transformation can be paused, get a breakpoint and be terminated', async () => {
  const dap = await debug(files, { launch: { initialTemplate: 'busy' } });
  await expect.poll(() => dap.output('console'), { timeout: 60_000 }).toContain('under way');
  await dap.request('pause', { threadId: 1 });
  expect(await dap.stopped()).toMatchObject({ reason: 'pause', at: 'busy' });
  await dap.resume();
  await dap.breakAt('busy');
  expect((await dap.stopped()).reason).toBe('breakpoint');
  await dap.breakAt();
  await dap.request('terminate');
  expect(await dap.stopOrExit()).toBeUndefined();
});

test('restart reads the files again and keeps the breakpoints', async () => {
  const dap = await debug(files, { breakAt: ['here'] });
  await dap.stopped();
  dap.project.write({ 'main.xsl': files['main.xsl'].replace("'default'", "'edited'"), 'in.xml': '<a id="y"/>' });
  await dap.request('restart', {});
  expect((await dap.stopped()).at).toBe('here');
  expect(await dap.finish()).toMatchObject({ exitCode: 0, result: 'y a edited' });
});

test('a static parameter that is made static by a shadow attribute takes its value from the launch', async () => {
  const files = {
    'main.xsl': stylesheet(`<xsl:param name="on" _static="{'yes'}" select="false()"/>
      <xsl:template name="xsl:initial-template"><on xsl:use-when="$on"/><end/></xsl:template>`),
  };
  expect(await transform(files)).toMatchObject({ result: '<end/>', stderr: '' });
  expect(await transform(files, { params: { on: true } })).toMatchObject({ result: '<on/><end/>', stderr: '' });
});

test('a static parameter keeps the text and the type that the launch gives', async () => {
  const files = {
    'main.xsl': stylesheet(`<xsl:param name="id" static="yes" required="yes"/>
      <xsl:template name="xsl:initial-template"><xsl:value-of select="$id, $id instance of xs:untypedAtomic"/></xsl:template>`),
  };
  for (const debug of [true, false]) {
    expect(await transform(files, { params: { id: '007' }, debug })).toMatchObject({ result: '007 true', stderr: '' });
  }
});

test.for(['required="yes" select="1"/>', '>text</xsl:param>'])(
  'a value from the launch does not hide the error of a static parameter: %s',
  async (rest) => {
    const main = stylesheet(`<xsl:param name="p" static="yes" ${rest}<xsl:template name="xsl:initial-template"/>`);
    const { exitCode, stderr } = await transform({ 'main.xsl': main }, { params: { p: 2 } });
    expect(exitCode).toBe(1);
    expect(stderr).toContain('XTSE0010');
  },
);
