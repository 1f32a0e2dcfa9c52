import { execFileSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { plainSaxon } from '../java/plain-saxon';
import { onJava } from '../java/saxon';
import { type DapClient, debug, Project, type Setup, stylesheet } from '../support/dap-client';

let home: string;
beforeAll(() => {
  home = execFileSync(packagePath('.ci', 'install-xspec'), { encoding: 'utf8' }).trim();
});

const description = (attributes: string, body: string) =>
  `<x:description xmlns:x="http://www.jenitennison.com/xslt/xspec" xmlns:f="urn:f" ${attributes}>\n${body}\n</x:description>`;

const filesFor = (runAs = '') => ({
  'price.xsl': stylesheet(`<xsl:template match="item">
  <p class="price">
    <xsl:value-of select="format-number(f:gross(@net), '0.0')"/><!--@write-->
  </p>
</xsl:template>
<xsl:function name="f:gross" visibility="public">
  <xsl:param name="net"/>
  <xsl:sequence select="xs:decimal($net) * 1.2"/><!--@gross-->
</xsl:function>`),
  'shared.xspec': description(
    '',
    `<x:scenario label="a paragraph" shared="yes">
  <x:expect label="is one" test="count(/p) = 1"/><!--@shared-->
</x:scenario>
<x:scenario label="the function"><!--@function-->
  <x:call function="f:gross"><x:param select="10"/></x:call><!--@call-->
  <x:expect label="adds tax" select="13"/><!--@tax-->
</x:scenario>`,
  ),
  'price.xspec': description(
    `stylesheet="price.xsl" ${runAs}`,
    `<x:import href="shared.xspec"/>
<x:scenario label="an item"><!--@item-->
  <x:variable name="net" select="10"/><!--@net-->
  <x:context><item net="{$net}"/></x:context><!--@context-->
  <x:scenario label="on sale"><!--@sale-->
    <x:like label="a paragraph"/>
    <x:expect label="shows two decimals"><p class="...">12.00</p></x:expect><!--@decimals-->
    <x:expect label="is later" pending="why" select="1"/>
  </x:scenario>
</x:scenario>`,
  ),
});

const run = (files: Parameters<typeof debug>[0], setup: Setup = {}) =>
  debug(files, { ...setup, launch: { stylesheet: 'price.xspec', ...onJava(), ...setup.launch } });
const stackOf = async (dap: DapClient) => (await dap.stack()).map(({ at }) => at);
const verdictsOf = (dap: DapClient) =>
  dap.events('xslt/checked')[0].checks.map(({ text, status }) => `${text}: ${status}`);

test.for(['', 'run-as="external"'])(
  "one stack leads from a scenario into the code, and the report is XSpec's own (%s)",
  async (runAs) => {
    const dap = await run(filesFor(runAs), { filters: ['assertion'], breakAt: ['gross', 'shared'] });
    await dap.stopped();
    expect(await stackOf(dap)).toEqual(['gross', 'write', 'context', 'sale', 'item']);
    expect(await dap.scope('Locals', 2)).toMatchObject({ $net: '10' });
    await dap.step('continue');
    expect(await stackOf(dap)).toEqual(['shared', 'sale', 'item']);
    expect(await dap.evaluate('string(/p) || $x:result/@class || $net')).toBe('"12.0price10"');
    expect(await dap.step('continue')).toMatchObject({
      at: 'decimals',
      text: expect.stringContaining('shows two decimals'),
    });
    const writer = `xsl:value-of at price.xsl:${dap.project.marker('write').line}`;
    const cause = `At /p/text() the result has "12.0", and "12.00" is expected.\nThat is written by ${writer}.`;
    expect(await dap.evaluate(':explain')).toBe(cause);
    await dap.step('continue');
    expect(await stackOf(dap)).toEqual(['gross', 'call', 'function']);

    const { exitCode, result, console } = await dap.finish();
    expect(exitCode).toBe(3);
    expect(console).toContain('The result has 12.0, and 13 is expected.');
    expect(verdictsOf(dap)).toEqual([
      'an item › on sale › is one: passed',
      'an item › on sale › shows two decimals: failed',
      'an item › on sale › is later: pending',
      'the function › adds tax: failed',
    ]);
    const { folder } = dap.project;
    await plainSaxon([`-xsl:${home}/src/compiler/compile-xslt-tests.xsl`, '-s:price.xspec', '-o:compiled.xsl'], folder);
    const plain = await plainSaxon(['-xsl:compiled.xsl', '-it:{http://www.jenitennison.com/xslt/xspec}main'], folder);
    const timeless = (report: string) => report.replace(/date="[^"]*"/, '');
    expect(timeless(result)).toBe(timeless(plain));
  },
);

test('steps go through the scenarios, and one can be run alone', async () => {
  const dap = await run(filesFor(), { launch: { stopOnEntry: true } });
  expect((await dap.stopped()).at).toBe('item');
  expect(await dap.trail('next')).toEqual(['net', 'sale', 'context', 'shared', 'decimals', 'function', 'call', 'tax']);

  const alone = await run(filesFor(), { launch: { scenario: 'the function', debug: false } });
  await alone.finish();
  expect(verdictsOf(alone)).toEqual(['the function › adds tax: failed']);
  expect(await (await run(filesFor(), { launch: { scenario: 'on sail' } })).finish()).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('Did you mean "on sale"?'),
  });
});

test.for([
  ['shared', 'count(/p) = 1', 'count(/p) =', /XPST0003/],
  ['shared', 'count(/p) = 1', 'count(/p)', /Non-boolean @test/],
  ['call', 'f:gross"', 'f:net"', /XPST0017/],
  ['function', /<x:call.*<\/x:call>/, '', /no x:call or x:context/],
] as const)('a mistake at %s is reported there: %#', async ([marker, from, to, message]) => {
  const files = filesFor();
  const dap = await run({ ...files, 'shared.xspec': files['shared.xspec'].replace(from, to) });
  const { exitCode, stderr } = await dap.finish();
  expect(stderr).toMatch(new RegExp(`^shared.xspec:${dap.project.marker(marker).line}:\\d+: `));
  expect(stderr + dap.output('console')).toMatch(message);
  expect(exitCode).toBe(1);
});

test('a test of a schema stops in both, and only a failed expectation is an exception', async () => {
  const project = Project.copyOf('test', 'fixtures', 'schematron');
  project.write({
    'price.xspec': description(
      'schematron="rules.sch"',
      `<x:scenario label="an order"><!--@scenario-->
  <x:context href="order.xml"/><!--@context-->
  <x:expect-assert id="T-1"/>
  <x:expect-assert id="L-2"/><!--@wanted-->
</x:scenario>`,
    ),
  });
  const dap = await run(project, { filters: ['assertion'], breakAt: ['sum'] });
  await dap.stopped();
  expect(await stackOf(dap)).toEqual(['sum', 'whole', 'totals', 'context', 'scenario']);
  expect(await dap.evaluate(':explain')).toContain('which has no @currency');
  expect(await dap.trail()).toEqual(['sum', 'wanted']);
  expect(verdictsOf(dap)).toEqual(['an order › assert T-1: passed', 'an order › assert L-2: failed']);
});
