import fs from 'node:fs';
import { expect, test } from 'vitest';
import { debug, stylesheet, transform } from '../support/dap-client';

const files = {
  'in.xml': '<list><n>1</n><n>2</n><n>3</n><n>4</n></list>',
  'other.xml': '<other>first</other>',
  'main.xsl': stylesheet(`
<xsl:template match="/">
  <xsl:variable name="world" select="string-join((current-dateTime(), random-number-generator()?number, doc('other.xml')), ' ')"/>
  <xsl:result-document href="side.txt" method="text">side</xsl:result-document>
  <xsl:for-each select="list/n">
    <xsl:message select="'message', string(.)"/><!--@message-->
    <xsl:value-of select="generate-id()"/><!--@id-->
  </xsl:for-each>
  <xsl:if test="$world = ''">never</xsl:if><!--@end-->
</xsl:template>`),
};

test('a replay sees the same clock, random numbers and documents, and repeats nothing', async () => {
  const dap = await debug(files, { breakAt: [{ at: 'id', logMessage: 'log {.} {{}}' }, 'end'] });
  await dap.stopped();
  const world = await dap.evaluate('$world');
  dap.project.write({ 'other.xml': '<other>second</other>' });
  fs.rmSync(dap.project.path('side.txt'));
  expect((await dap.step('reverseContinue')).reason).toBe('entry');
  expect((await dap.step('continue')).at).toBe('end');
  expect(await dap.evaluate('$world')).toBe(world);

  const { console, result } = await dap.finish();
  expect(console.match(/^(message|log) .*/gm)).toEqual([1, 2, 3, 4].flatMap((n) => [`message ${n}`, `log ${n} {}`]));
  expect(fs.existsSync(dap.project.path('side.txt'))).toBe(false);
  expect(result).toBe((await transform(dap.project, { debug: false })).result);
});

test.for([
  ['3', ['3']],
  ['>=3', ['3', '4']],
  ['%2', ['2', '4']],
])('the hit count %s', async ([hitCondition, expected]) => {
  const dap = await debug(files, { breakAt: [{ at: 'id', hitCondition: hitCondition as string }] });
  const seen = [];
  for (; await dap.stopOrExit(); await dap.resume()) {
    seen.push(await dap.evaluate('xs:integer(.)'));
    // Passing a hit again must not count it again.
    await dap.step('stepBack');
    await dap.step('next');
  }
  expect(seen).toEqual(expected);
});

test('a condition that fails says so once, and stops', async () => {
  const dap = await debug(files, {
    breakAt: [
      { at: 'id', condition: '$nobody' },
      { at: 'end', hitCondition: 'often' },
    ],
  });
  expect(await dap.trail()).toEqual(['id', 'id', 'id', 'id']);
  expect(dap.output('console').match(/XPST0008/g)).toHaveLength(1);
});

test('the message filter stops at each xsl:message, which is shown once and with its place', async () => {
  const dap = await debug(files, { filters: ['message'] });
  expect(await dap.stopped()).toMatchObject({ reason: 'exception', at: 'message' });
  expect(await dap.request('exceptionInfo', { threadId: 1 })).toMatchObject({ description: 'message 1' });
  expect(await dap.trail()).toEqual(['message', 'message', 'message']);
  const messages = dap.events('output').filter(({ output }) => output.startsWith('message'));
  expect(messages.map(({ line }) => line)).toEqual(Array(4).fill(dap.project.marker('message').line));
});

test('a step back passes over a call with more instructions than the trail holds, and on to the start', async () => {
  const main = stylesheet(`
<xsl:template name="xsl:initial-template"><!--@start-->
  <xsl:call-template name="long"/><!--@call-->
  <end/><!--@end-->
</xsl:template>
<xsl:template name="long"><xsl:for-each select="1 to 140000"><xsl:if test=". = 0">never</xsl:if></xsl:for-each></xsl:template>`);
  const dap = await debug({ 'main.xsl': main }, { breakAt: ['end'] });
  await dap.stopped();
  expect(await dap.step('stepBack')).toMatchObject({ reason: 'step', at: 'call' });
  expect((await dap.step('next')).at).toBe('end');
  await dap.request('restartFrame', { frameId: await dap.frameId() });
  expect((await dap.stopped()).at).toBe('start');
  expect((await dap.finish()).result).toBe('<end/>');
});
