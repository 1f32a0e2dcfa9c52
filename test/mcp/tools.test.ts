import { expect, test } from 'vitest';
import { launchAttributes } from '../../src/launch/attributes';
import { runCli } from '../support/executable';
import { startMcp } from '../support/mcp-client';
import { Project, stylesheet } from '../support/project';

const menu = { stylesheet: 'menu.xsl', xml: 'menu.xml' };
const config = { stylesheet: 'main.xsl', xml: 'in.xml' };

const loop = () =>
  Project.create({
    'in.xml': '<r><i>1</i><i>2</i><i>3</i></r>',
    'main.xsl': stylesheet(`<xsl:template match="/">
  <xsl:variable name="outer" select="'above'"/>
  <out><xsl:apply-templates select="r/i"/></out>
</xsl:template>
<xsl:template match="i">
  <xsl:variable name="n" select="xs:integer(.)"/><!--@bind-->
  <xsl:message select="'at ' || $n"/><!--@message-->
  <v><xsl:value-of select="$n * 10"/></v><!--@write-->
</xsl:template>`),
  });

test('there are four tools, and the schema of config has the launch attributes', async () => {
  const { client } = await startMcp(Project.create().folder);
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name)).toEqual(['launch', 'resume', 'evaluate', 'terminate']);
  expect(Object.keys(tools[0].inputSchema.properties.config.properties)).toEqual(Object.keys(launchAttributes));
  expect(client.getInstructions()).toMatch(/:origin.*:follow.*:why.*:explain/s);
});

test('each bug of the menu is found in one call, or in a second after seeing the result', async () => {
  const project = Project.copyOf('samples', 'menu');
  const at = (text) => ({ file: project.path('menu.xsl'), line: project.lineOf('menu.xsl', text) });
  const { call } = await startMcp(project.folder);

  const first = await call('launch', { config: menu, evaluate: [':origin NaN'] });
  expect(first).toMatchObject({ state: 'ended', status: 0, result: expect.stringContaining('Fish pie: NaN') });
  const { origin } = first.answers[0].data.matches[0].stretches[0];
  expect(origin.stack[0].place).toMatchObject(at('format-number'));
  expect(origin.source.place).toMatchObject({
    file: project.path('menu.xml'),
    line: project.lineOf('menu.xml', '14,50'),
  });

  const leak = await call('evaluate', { expression: ':follow //note' });
  expect(leak.state).toBe('ended');
  expect(leak.words).toContain(`built-in rule at menu.xsl:${at('select="*"').line}`);

  const rule = await call('evaluate', { expression: ':why /menu/dish[1]' });
  expect(rule.words).toMatch(
    new RegExp(`menu.xsl:${at('dish[@vegan]').line} .*\\n +loses: earlier in declaration order`),
  );

  project.write({ 'menu.xsl': project.read('menu.xsl').replace('[@vegan]"', '[@vegan]" priority="1"') });
  const mended = await call('launch', { config: menu, evaluate: [':diff'] });
  expect(mended.answers[0].data.count).toBe(1);
  expect(mended.answers[0].text).toContain('vegan');
});

test('it stops, steps forward and back, evaluates in a frame, and gives each message once', async () => {
  const project = loop();
  const { call } = await startMcp(project.folder);
  const breakpoints = [{ file: 'main.xsl', line: project.marker('message').line, condition: '$n = 2' }];
  const stop = await call('launch', { config, breakpoints, evaluate: ['$n + 1', '.', 'nothing'] });
  expect(stop).toMatchObject({ state: 'stopped', ...project.marker('message'), messages: [{ text: 'at 1' }] });
  expect(stop.stack).toHaveLength(2);
  expect(stop.variables).toContainEqual(expect.objectContaining({ name: '$n', text: '2' }));
  expect(stop.answers).toMatchObject([
    { text: '3', type: 'xs:integer' },
    { place: { file: project.path('in.xml'), line: 1, column: 12 } },
    { hint: expect.stringContaining('nothing') },
  ]);
  expect((await call('evaluate', { expression: '$outer', frame: 1 })).answers[0].text).toContain('above');
  expect(await call('resume', { motion: 'back' })).toMatchObject(project.marker('bind'));
  const next = await call('resume', {
    motion: 'continue',
    breakpoints: [{ file: 'main.xsl', line: project.marker('write').line }],
  });
  expect(next).toMatchObject({ ...project.marker('write'), messages: [{ text: 'at 2' }] });
  const end = await call('resume', { breakpoints: [] });
  expect(end).toMatchObject({
    state: 'ended',
    result: '<out><v>10</v><v>20</v><v>30</v></out>',
    messages: [{ text: 'at 3' }],
  });

  const hits = await call('evaluate', { expression: `:hits main.xsl:${project.marker('write').line} $n` });
  expect(hits).toMatchObject({ state: 'ended', words: expect.stringContaining('3 hits') });
  expect(hits.messages).toBeUndefined();
  expect(await call('evaluate', { expression: ':goto 3' })).toMatchObject({
    state: 'stopped',
    ...project.marker('write'),
  });
  expect(await call('evaluate', { expression: ':set $n := 7' })).toMatchObject({
    state: 'stopped',
    ...project.marker('write'),
  });
  expect((await call('resume')).result).toContain('<v>70</v>');
  expect((await call('terminate')).state).toBe('ended');
});

test('a question after the end sees the inputs that the run had', async () => {
  const project = loop();
  const { call } = await startMcp(project.folder);
  await call('launch', { config });
  project.write({ 'in.xml': '<r/>' });
  expect((await call('evaluate', { expression: 'count(//i)' })).answers[0].text).toBe('3');
});

test('an error is a stop with its cause, and a static error ends the launch with its place', async () => {
  const project = loop();
  project.write({
    'in.xml': '<r><i>x</i></r>',
    'bad.xsl': stylesheet('<xsl:template match="/"><xsl:value-of select="$no"/></xsl:template><!--@bad-->'),
  });
  const { call } = await startMcp(project.folder);
  const stop = await call('launch', { config });
  expect(stop).toMatchObject({
    state: 'stopped',
    reason: 'exception',
    ...project.marker('bind'),
    text: expect.stringContaining('FORG0001'),
  });
  const refused = await call('launch', { config: { ...config, stylesheet: 'bad.xsl' } });
  expect(refused).toMatchObject({
    state: 'ended',
    status: 1,
    errors: [{ code: 'XPST0008', ...project.marker('bad') }],
  });
});

test('a wrong call says what to do, and the server goes on', async () => {
  const project = loop();
  const { call } = await startMcp(project.folder);
  const refusal = async (name, args) => {
    const { isError, words } = await call(name, args);
    expect(isError).toBe(true);
    return words;
  };
  expect(await refusal('resume', {})).toContain('Call launch');
  expect(await refusal('evaluate', { expression: '1' })).toContain('Call launch');
  expect(await refusal('launch', { config: { stylsheet: 'main.xsl' } })).toContain('Did you mean "stylesheet"');
  expect(await refusal('launch', { config, breakpoints: [{ file: 'other.xsl', line: 1 }] })).toContain(
    'other.xsl does not exist',
  );
  expect(await refusal('resume', { motion: 'jump' })).toContain('motion');
  const stop = await call('launch', {
    config: { ...config, stopOnEntry: true },
    breakpoints: [{ file: 'main.xsl', line: 900 }],
  });
  expect(stop.warnings[0].text).toContain('main.xsl:900 was not set');
  expect(await refusal('evaluate', { expression: '1', frame: 9 })).toContain('counts from 0');
  expect(await refusal('evaluate', { expression: '1 +' })).toContain('XPST0003');
  expect((await call('evaluate', { expression: '1 + 1' })).answers[0].text).toBe('2');
});

test('an answer is bounded, and its rest comes in pages', async () => {
  const project = Project.create({
    'in.xml': '<r/>',
    'main.xsl': stylesheet(
      `<xsl:template match="/"><o><xsl:for-each select="1 to 900"><xsl:message select="."/><v n="{.}">"😀</v></xsl:for-each></o></xsl:template>`,
    ),
  });
  const { call } = await startMcp(project.folder);
  const whole = await call('launch', { config, maxChars: 1_000_000 });
  expect(whole.messages).toHaveLength(900);
  let page = await call('launch', { config });
  let text = '';
  for (; page.more; page = await call('evaluate', { expression: ':rest' })) {
    expect(page.size).toBeLessThanOrEqual(8000);
    expect(page.more).toContain(':rest');
    text += page.words.slice(0, page.words.lastIndexOf('\n… '));
  }
  expect(text + page.words).toBe(whole.words);
});

test('a run that does not stop answers running, reports progress, and can be paused or cancelled', async () => {
  const project = Project.create({
    'in.xml': '<r/>',
    'main.xsl': stylesheet(`<xsl:template match="/">
<xsl:iterate select="1 to 100000"><xsl:iterate select="1 to 100000"><xsl:if test=". = 0">x</xsl:if></xsl:iterate></xsl:iterate><!--@loop-->
</xsl:template>`),
  });
  const { call } = await startMcp(project.folder);
  await call('launch', { config: { ...config, stopOnEntry: true } });
  const slow = await call('evaluate', {
    expression: 'count((1 to 100000)[some $i in 1 to 100000 satisfies $i = -.])',
    timeout: 0.3,
  });
  expect(slow).toMatchObject({ state: 'stopped', isError: true, words: expect.stringContaining('larger timeout') });
  expect(await call('resume', { timeout: 0.3, evaluate: ['1 + 1'] })).toMatchObject({
    state: 'running',
    words: expect.stringContaining('"pause"'),
  });
  expect((await call('evaluate', { expression: '.' })).words).toContain('"pause"');
  expect(await call('resume', { motion: 'pause' })).toMatchObject({
    state: 'stopped',
    ...project.marker('loop'),
    answers: [{ text: '2' }],
  });

  const cancel = new AbortController();
  await expect(
    call('launch', { config }, { signal: cancel.signal, onprogress: () => cancel.abort() }),
  ).rejects.toThrow();
  expect(await call('resume')).toMatchObject({ state: 'ended', isError: true });
});

test('it replays a recording whose files are gone', async () => {
  const source = Project.copyOf('samples', 'menu');
  const project = Project.create();
  const recorded = await runCli(['run', 'menu.xsl', 'menu.xml', '--record', project.path('a.xsltrec')], {
    cwd: source.folder,
  });
  source.remove();
  const { call } = await startMcp(project.folder);
  const stop = await call('launch', { config: { replay: 'a.xsltrec' }, breakpoints: [{ file: 'menu.xsl', line: 18 }] });
  expect(stop).toMatchObject({ state: 'stopped', file: 'recording:menu.xsl', line: 18 });
  const end = await call('resume', { breakpoints: [], evaluate: [':origin NaN'] });
  expect(end).toMatchObject({
    state: 'ended',
    result: recorded.stdout,
    words: expect.stringContaining('at recording:menu.xsl:18'),
  });
});
