import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { describe, expect, test } from 'vitest';
import { type DapClient, debug, Project, stylesheet, transform } from '../support/dap-client';

const places = async (dap: DapClient) => (await dap.stack()).map(({ at }) => at);

/** main.xsl runs pass.xsl once for each `n`, and that runs inner.xsl. All three have a `$level` and an `f:level`. */
const level = (name: string) => `<xsl:variable name="level" select="'${name}'"/><!--@${name}-global-->
  <xsl:function name="f:level"><xsl:sequence select="upper-case($level)"/></xsl:function>`;
const chain = {
  'in.xml': '<r>\n<n>3</n>\n<n>4</n><!--@four-->\n</r>',
  'main.xsl': stylesheet(`${level('main')}
    <xsl:param name="fails" as="xs:boolean?"/>
    <xsl:key name="n" match="n" use="."/>
    <xsl:template match="/">
      <out>
        <xsl:for-each select="r/n">
          <xsl:variable name="mine" select="string()"/>
          <xsl:sequence select="transform(map { 'stylesheet-location': 'sub/pass.xsl', 'initial-mode': QName('', 'm'), 'initial-match-selection': ., 'stylesheet-params': map { QName('', 'by'): count(.[not($fails)]) } })?output[$mine]"/><!--@call-->
          <sep/><!--@after-->
        </xsl:for-each>
      </out>
    </xsl:template>`),
  'sub/pass.xsl': stylesheet(`${level('pass')}
    <xsl:param name="by"/>
    <xsl:mode name="m"/>
    <xsl:template match="n" mode="m"><!--@rule-->
      <xsl:variable name="own" select="xs:integer(.)"/><!--@own-->
      <xsl:message select="'seen', $own"/><!--@message-->
      <half><xsl:value-of select="12 * $own idiv $by"/></half><!--@half-->
      <xsl:sequence select="transform(map { 'stylesheet-location': 'inner.xsl', 'initial-function': xs:QName('f:go'), 'function-params': [$own] })?output"/><!--@inner-call-->
    </xsl:template>`),
  'sub/inner.xsl': stylesheet(`${level('inner')}
    <xsl:function name="f:go" visibility="public"><!--@go-->
      <xsl:param name="x"/>
      <deep><xsl:value-of select="$level, $x"/></deep><!--@deep-->
    </xsl:function>`),
};
const RESULT = '<out><half>36</half><deep>inner 3</deep><sep/><half>48</half><deep>inner 4</deep><sep/></out>';

describe('a chain of passes', () => {
  test('has one stack, whose frames each have their own variables, globals, functions and keys', async () => {
    const dap = await debug(chain, { breakAt: [{ at: 'deep', condition: '$x = 4' }] });
    await dap.stopped();
    expect(await places(dap)).toEqual(['deep', 'inner-call', 'call']);
    expect((await dap.stack()).map(({ name }) => name)).toEqual(['f:go', 'match="n" mode="m"', 'match="/"']);
    expect((await dap.stack({ startFrame: 2, levels: 5 })).map(({ at }) => at)).toEqual(['call']);
    expect(await dap.scope('Locals', 0)).toEqual({ $x: '4' });
    expect(await dap.scope('Locals', 1)).toEqual({ $own: '4' });
    expect(await dap.scope('Locals', 2)).toEqual({ $mine: '"4"' });
    expect(await dap.scope('Context', 1)).toMatchObject({ path: '/r/n[2]', position: '1', size: '1', mode: 'm' });
    expect(await dap.scope('Context', 2)).toMatchObject({ position: '2', size: '2', mode: '#unnamed' });
    expect(await dap.scope('Globals', 1)).toEqual({ $by: '1', $level: '"pass"' });
    for (const [depth, name] of ['inner', 'pass', 'main'].entries()) {
      expect(await dap.evaluate("$level || ' ' || f:level()", depth)).toBe(`"${name} ${name.toUpperCase()}"`);
    }
    expect(await dap.evaluate("key('n', '3') is ../n[1]", 2)).toBe('true');
    await expect(dap.evaluate('$mine', 1)).rejects.toThrow('XPST0008');
    expect(await dap.evaluate(':why', 1)).toMatch(/in mode m:\n1\. sub.pass\.xsl:\d+ match="n"/);
    const { result, console } = await dap.finish();
    expect(result).toBe(RESULT);
    expect(console.match(/^seen \d$|^Loading the pass.*/gm)).toHaveLength(4);
  });

  test('is stepped into, over, out of and back through', async () => {
    const dap = await debug(chain, { breakAt: ['call'] });
    await dap.stopped();
    const step = async (motion: Parameters<DapClient['step']>[0]) => (await dap.step(motion)).at;
    expect(await step('next')).toBe('after');
    expect(await step('stepBack')).toBe('call');
    expect([await step('stepIn'), await step('stepBack'), await step('stepIn')]).toEqual(['rule', 'call', 'rule']);
    expect([await step('next'), await step('next'), await step('stepBack')]).toEqual(['own', 'message', 'own']);
    expect(await step('stepOut')).toBe('after');
    await dap.setBreakpoints('main.xsl', []);
    await dap.breakAt('inner-call');
    expect(await step('reverseContinue')).toBe('inner-call');
    expect([await step('stepIn'), await step('stepOut')]).toEqual(['go', 'after']);
    const { result, console } = await dap.finish();
    expect(result).toBe(RESULT);
    expect(console.match(/^seen \d$/gm)).toEqual(['seen 3', 'seen 4']);
  });

  test('binds a breakpoint when its module loads, and says that it waits until then', async () => {
    const dap = await debug({ ...chain, 'unused.xsl': stylesheet('') }, { launch: { stopOnEntry: true } });
    await dap.stopped();
    const [inPass] = await dap.breakAt({ at: 'half', hitCondition: '2' });
    const [unused] = await dap.setBreakpoints('unused.xsl', [1]);
    const [named] = await dap.breakOnFunctions({ name: 'f:go', condition: '$x = 4' });
    for (const each of [inPass, unused, named])
      expect(each).toMatchObject({ verified: false, message: expect.stringMatching(/waiting/i) });
    await dap.step('continue');
    expect(await dap.evaluate('$own')).toBe('4');
    expect([dap.latest(inPass).verified, dap.latest(named).verified]).toEqual([true, true]);
    expect(await dap.trail()).toEqual(['go']);
    expect(dap.latest(unused)).toMatchObject({ verified: false, message: 'The run never loaded this file' });
  });

  test('stops at a source element, a global and a message inside a pass', async () => {
    const dap = await debug(chain, { breakAt: ['four', 'inner-global'], filters: ['message'] });
    const stops = [];
    for (let stop = await dap.stopOrExit(); stop; stop = await dap.stopOrExit()) {
      stops.push((await places(dap)).join(' < ').replace(/main\.xsl:\d+/, 'loop'));
      await dap.resume();
    }
    const ofRound = ['message < call', 'inner-global < inner-call < call'];
    expect(stops).toEqual([...ofRound, 'loop', 'rule < call', ...ofRound]);
  });

  test('stops at an error inside a pass, with its place', async () => {
    const dap = await debug(chain, { launch: { params: { fails: true } } });
    expect((await dap.stopped()).text).toMatch(/^FOAR0001/);
    expect(await places(dap)).toEqual(['half', 'call']);
    expect((await dap.finish()).stderr).toContain(`pass.xsl:${dap.project.marker('half').line}:`);
  });

  test('is crossed by :origin, :profile, coverage and traceall', async () => {
    const dap = await debug(chain, { breakAt: ['after'], launch: { coverage: 'lcov.info', logLevel: 'traceall' } });
    await dap.stopped();
    const at = (marker: string) => `\\S*\\.xsl:${dap.project.marker(marker).line}\\b.*\\n\\s*`;
    expect(await dap.evaluate(':origin inner 4')).toMatch(
      new RegExp(`by xsl:value-of\\n\\s*at ${at('deep')}at ${at('inner-call')}at ${at('call')}`),
    );
    expect(await dap.evaluate(':profile')).toMatch(/ 1 .*inner\.xsl:\d+ f:go/);
    const { console } = await dap.finish();
    expect(console.match(/^\$(own|by) = \d/gm)).toEqual(['$by = 1', '$own = 3', '$by = 1', '$own = 4']);
    const ofPass = dap.project
      .read('lcov.info')
      .split('end_of_record')
      .find((record) => record.includes('pass.xsl'));
    expect(ofPass).toContain(`DA:${dap.project.marker('half').line},2\n`);
  });

  test('gives the same result and messages without debugging', async () => {
    const { result, console } = await transform(chain, { debug: false, logLevel: 'none' });
    expect([result, console]).toEqual([RESULT, 'seen 3\nseen 4\n']);
  });
});

const running = (options: string, rest = '') =>
  stylesheet(`${rest}<xsl:template name="xsl:initial-template">
    <xsl:sequence select="transform(map { ${options}, 'initial-template': xs:QName('xsl:initial-template') })?output"/><!--@call-->
  </xsl:template>`);
const start = (body: string, rest = '') =>
  stylesheet(`${rest}<xsl:template name="xsl:initial-template">${body}</xsl:template>`);

describe('a stylesheet that is given', () => {
  test("as a file's node takes the breakpoints of that file, and keeps the white space of the node", async () => {
    const files = {
      'main.xsl': running("'stylesheet-node': doc('pass.xsl')", '<xsl:strip-space elements="*"/>'),
      'pass.xsl': start('\n<a>x<xsl:text> </xsl:text>y</a><!--@a-->'),
    };
    const dap = await debug(files, { breakAt: ['a'] });
    await dap.stopped();
    expect(await places(dap)).toEqual(['a', 'call']);
    expect((await dap.finish()).result).toBe('<a>xy</a>');
  });

  test.each([
    ['as a generated node', "'stylesheet-node': $generated"],
    ['as text', "'stylesheet-text': serialize($generated), 'stylesheet-base-uri': string(static-base-uri())"],
  ])('%s is shown through `source`, where it takes breakpoints', async (_, options) => {
    const generator = `<xsl:namespace-alias stylesheet-prefix="g" result-prefix="xsl" xmlns:g="urn:g"/>
      <xsl:variable name="generated" xmlns:g="urn:g"><g:stylesheet version="3.0"><g:import href="part.xsl"/>
        <g:template name="xsl:initial-template"><a><g:value-of select="1 + 1"/></a><g:call-template name="part"/></g:template>
      </g:stylesheet></xsl:variable>`;
    const files = {
      'main.xsl': running(options, generator),
      'part.xsl': stylesheet('<xsl:template name="part">\n<b/><!--@part--></xsl:template>'),
    };
    const dap = await debug(files, { breakAt: ['part'] });
    await dap.stopped();
    const trace = () => dap.request<Dap.StackTraceResponse>('stackTrace', { threadId: 1 });
    const { source, line } = (await trace()).stackFrames[1];
    const args = { source, sourceReference: source?.sourceReference };
    const lines = (await dap.request<Dap.SourceResponse>('source', args)).content.split('\n');
    expect(lines[line - 1].trim()).toBe('<xsl:call-template name="part"/>');
    const wanted = lines.findIndex((each) => each.includes('1 + 1')) + 1;
    await dap.request('setBreakpoints', { source, breakpoints: [{ line: wanted }] });
    expect((await dap.step('reverseContinue')).frame).toMatchObject({ source, line: wanted });
    expect((await dap.finish()).result).toBe('<a>2</a><b/>');
  });

  test('with static parameters is built for each set of values', async () => {
    const files = {
      'main.xsl': start(`<xsl:for-each select="true(), false(), true()">
        <xsl:sequence select="transform#1(map { 'stylesheet-location': 'pass.xsl', 'initial-template': xs:QName('xsl:initial-template'),
          'static-params': map { QName('', 'on'): ., QName('', 'table'): map { 'a': [1.5, xs:date('2020-01-01')] } } })?output"/>
      </xsl:for-each>`),
      'pass.xsl': start(
        `\n<on xsl:use-when="$on"/><!--@on-->\n<xsl:value-of select="$table?a ! (?1 * 2, year-from-date(?2))"/>`,
        '<xsl:param name="on" static="yes" required="yes"/><xsl:param name="table" static="yes" select="()"/>',
      ),
    };
    const dap = await debug(files, { breakAt: ['on'] });
    expect(await dap.trail()).toEqual(['on', 'on']);
    const { result, console } = await dap.finish();
    expect(result).toBe('<on/>3 20203 2020<on/>3 2020');
    expect(console.match(/^Loading the pass/gm)).toHaveLength(2);
  });

  test('with a static parameter that is a node runs without debugging, and says so', async () => {
    const { result, console } = await transform({
      'main.xsl': running(
        "'stylesheet-location': 'pass.xsl', 'static-params': map { QName('', 'p'): parse-xml('&lt;p>hi&lt;/p>') }",
      ),
      'pass.xsl': start('<xsl:value-of select="\'ran\'"/>', '<xsl:param name="p" static="yes" select="()"/>'),
    });
    expect(result).toBe('ran');
    expect(console).toContain('pass.xsl runs through fn:transform without debugging, because its static parameter p');
  });
});

test("a pass's static error has its place, and can still be caught", async () => {
  const call = `<xsl:sequence select="transform(map { 'stylesheet-location': 'pass.xsl', 'initial-template': xs:QName('xsl:initial-template') })?output"/>`;
  const project = Project.create({
    'main.xsl': start(`<xsl:try>${call}<xsl:catch><xsl:message>caught</xsl:message></xsl:catch></xsl:try>\n${call}`),
    'pass.xsl': start('\n<xsl:value-of select="$none"/><!--@wrong-->'),
  });
  const { stderr, console } = await transform(project);
  expect(console).toContain('caught\n');
  expect(stderr).toMatch(new RegExp(`^pass.xsl:${project.marker('wrong').line}:\\d+: XPST0008`));
});

test("a later error with the code of a pass's static error keeps its own place", async () => {
  const project = Project.create({
    'main.xsl':
      start(`<xsl:try select="transform(map { 'stylesheet-location': 'pass.xsl' })?output"><xsl:catch/></xsl:try>
      <xsl:sequence select="error(QName('http://www.w3.org/2005/xqt-errors', 'XPST0008'), 'mine')"/><!--@later-->`),
    'pass.xsl': start('<xsl:value-of select="$none"/>'),
  });
  const { stderr } = await transform(project);
  expect(stderr).toMatch(new RegExp(`^main.xsl:${project.marker('later').line}:\\d+: `));
});

test('an error after a pass has ended, or caught around one, is shown where it was raised', async () => {
  const call = (fails: boolean) =>
    `transform(map { 'stylesheet-location': 'pass.xsl', 'initial-template': xs:QName('xsl:initial-template'), 'stylesheet-params': map { QName('', 'fails'): ${fails}() } })?output`;
  const dap = await debug(
    {
      'main.xsl': start(`<xsl:try>
        <xsl:sequence select="${call(true)}"/><!--@tried-->
        <xsl:catch/></xsl:try>
        <xsl:value-of select="xs:integer(${call(false)})"/><!--@cast-->`),
      'pass.xsl': start(
        '<xsl:if test="$fails">\n<xsl:sequence select="error()"/><!--@raise-->\n</xsl:if><a>word</a>',
        '<xsl:param name="fails"/>',
      ),
    },
    { filters: ['caught', 'uncaught'] },
  );
  await dap.stopped();
  expect(await places(dap)).toEqual(['raise', 'tried']);
  await dap.step('continue');
  expect(await places(dap)).toEqual(['cast']);
});

test('the clock and the documents that a pass reads stay as they were when stepping back', async () => {
  const dap = await debug(
    {
      'main.xsl': start(`
        <xsl:variable name="stamped" select="transform(map { 'stylesheet-location': 'pass.xsl', 'initial-template': xs:QName('xsl:initial-template') })?output"/>
        <xsl:copy-of select="$stamped"/>
        <a/>
        <b><xsl:value-of select="$stamped"/></b><!--@last-->`),
      'pass.xsl': start(`<xsl:value-of select="current-dateTime(), random-number-generator()?number, doc('d.xml')"/>`),
      'd.xml': '<d>first</d>',
    },
    { breakAt: ['last'] },
  );
  await dap.stopped();
  const before = await dap.evaluate('string($stamped)');
  dap.project.write({ 'd.xml': '<d>second</d>' });
  await dap.step('stepBack');
  expect(await dap.evaluate('string($stamped)')).toBe(before);
  expect(await dap.evaluate(':origin first')).toContain('pass.xsl');
  expect((await dap.finish()).result).toContain(before.slice(1, -1));
});
