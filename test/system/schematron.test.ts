import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { debugBuild, saxonCommand } from '../java/builds';
import { plainSaxon } from '../java/plain-saxon';
import { onJava } from '../java/saxon';
import { compilePlainly, schematronCompilers } from '../java/schematron';
import { type DapClient, debug, Project, type Setup } from '../support/dap-client';

let compilers: ReturnType<typeof schematronCompilers>;
beforeAll(() => {
  compilers = schematronCompilers();
});

const order = () => Project.copyOf('test', 'fixtures', 'schematron');
const check = (project: Project, setup: Setup = {}) =>
  debug(project, { ...setup, launch: { stylesheet: 'rules.sch', xml: 'order.xml', ...onJava(), ...setup.launch } });
const stackOf = async (dap: DapClient) => (await dap.stack()).map(({ name, at }) => `${name} @${at}`);
const placeOf = (project: Project, marker: string) => {
  const { file, line } = project.marker(marker);
  return `${path.relative(project.folder, file)}:${line}`;
};
const edited = (from: string | RegExp, to: string, project = order()) => {
  project.write({ 'rules.sch': project.read('rules.sch').replace(from, to) });
  return project;
};

test.for([
  ['SchXslt2', 'xslt3'],
  ['SchXslt 1', 'xslt2'],
  ['SchXslt 1 for XSLT 1.0', 'xslt'],
  ['skeleton', 'xslt2'],
] as const)('%s with the binding %s stops in the schema, and gives its own SVRL', async ([name, binding]) => {
  const project = edited('"xslt2"', `"${binding}"`);
  const launch = { schematronCompiler: name === 'SchXslt2' ? undefined : compilers[name] };
  const dap = await check(project, { launch, filters: ['assertion'], breakAt: ['counted', 'price', 'gift'] });
  expect(await dap.stopped()).toMatchObject({ at: 'sum', text: 'T-1 The total is not the sum of its parts.' });
  expect(await stackOf(dap)).toEqual(['assert T-1 @sum', 'rule context="o:order" @whole', 'pattern totals @totals']);
  const explanation = await dap.evaluate(':explain');
  expect(explanation).toMatch(/^As written: @total = sum\(\$parts\)\n@total = sum\(o:line.*is false/);
  expect(explanation).toMatch(/@total is "30"; sum\(.* is 15/);
  expect(explanation).toContain(`(${placeOf(project, 'no-currency')}), which has no @currency`);
  expect(await dap.evaluate(':why o:line[3]')).toMatch(
    /1\. \S+ rule context="o:line" takes it\n2\. .*gift.* is shadowed by 1/,
  );

  await dap.step('continue');
  expect(await stackOf(dap)).toEqual([
    'assert C-1 @counted',
    'extends counted @extends',
    'rule context="o:line" @line',
    'pattern lines @lines',
  ]);
  expect(await dap.scope('Locals')).toEqual({ $count: '1' });
  expect(await dap.scope('Globals')).toEqual({ $most: '2' });
  await dap.step('continue');
  expect(await dap.step('continue')).toMatchObject({ at: 'many', text: 'L-1 There are 2 of this.' });
  // The last rule is shadowed, so nothing in it stops.
  expect(await dap.trail()).toEqual(['counted']);

  const { exitCode, result, console } = await dap.finish();
  expect(exitCode).toBe(3);
  expect(console).toContain(
    `Failed: assert T-1 at ${placeOf(project, 'sum')}, for /order at order.xml:1\n  The total is`,
  );
  expect(console).toContain(`Fired: report L-1 at ${placeOf(project, 'many')}, for /order/line[2] at order.xml:3`);
  await compilePlainly(project, 'rules.sch', compilers[name]);
  const timeless = (svrl: string) => svrl.replace(/(?<=<dct:created>)[^<]*/g, '');
  expect(timeless(result)).toBe(timeless(await plainSaxon(['-xsl:compiled.xsl', '-s:order.xml'], project.folder)));
});

test('steps go through the schema alone, forward and back, unless the generated code is asked for', async () => {
  const dap = await check(order(), { launch: { stopOnEntry: true } });
  expect((await dap.stopped()).at).toBe('totals');
  const forward = ['gifts', 'lines', 'whole', 'sum', 'line', 'count', 'counted', 'many', 'line'];
  for (const at of forward) expect((await dap.step('next')).at).toBe(at);
  for (const at of ['many', 'counted']) expect((await dap.step('stepBack')).at).toBe(at);
  await dap.request('restartFrame', { frameId: await dap.frameId() });
  expect((await dap.stopped()).at).toBe('line');
  expect(await dap.evaluate(`:hits ${placeOf(dap.project, 'sum')} name()`)).toMatch(/^2 hits.*"order".*"gifts"/s);

  const shown = await check(order(), { launch: { showGenerated: true }, breakAt: ['sum'] });
  expect((await shown.stopped()).frame.source?.name).toMatch(/^rules.sch.xsl@/);
});

test('a phase leaves patterns out, and coverage shows the rule that never fired', async () => {
  const inPhase = await check(order(), { launch: { phase: 'sums' } });
  const [unbound] = await inPhase.breakAt('many');
  expect((await inPhase.finish()).result).not.toContain('L-1');
  expect(inPhase.latest(unbound)).toMatchObject({ verified: false, message: expect.stringContaining('phase') });
  expect(await (await check(order(), { launch: { phase: 'sum' } })).finish()).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('It has sums'),
  });

  const dap = await check(order(), { launch: { coverage: 'lcov.info' } });
  await dap.finish();
  const [, ofRules] = dap.project.read('lcov.info').split(`SF:${dap.project.path('rules.sch')}`);
  for (const [marker, count] of Object.entries({ line: 3, gift: 0, free: 0 }))
    expect(ofRules).toContain(`\nDA:${dap.project.marker(marker).line},${count}\n`);
});

test.for([
  ['a syntax error', '$price = 0', '$price = = 0', 'free', /XPST0003/],
  ['an unknown variable', '$price = 0', '$cost = 0', 'free', /XPST0008/],
  ['a wrong context', `o:line[@kind = 'gift']`, 'x:line', 'gift', /XPST0081|XTSE0/],
  [
    'an unknown abstract pattern',
    'id="gifts" is-a="adds-up"',
    'id="gifts" is-a="add-up"',
    'gifts',
    /Did you mean adds-up/,
  ],
  ['an unknown abstract rule', 'rule="counted"', 'rule="other"', 'extends', /no abstract rule "other"/],
  ['a dynamic error', 'test="@count"', 'test="xs:date(@count) = current-date()"', 'counted', /FORG0001/],
] as const)('%s is reported at its own line', async ([, from, to, marker, message]) => {
  const project = edited(
    '<let name="most"',
    '<ns prefix="xs" uri="http://www.w3.org/2001/XMLSchema"/><let name="most"',
    edited(from, to),
  );
  const { exitCode, stderr } = await (await check(project)).finish();
  expect(stderr).toMatch(new RegExp(`^${placeOf(project, marker)}:\\d+: `));
  expect(stderr).toMatch(message);
  expect(exitCode).toBe(1);
});

test('the compile is cached until a file of the schema changes, a save reloads, and a recording replays', async () => {
  const project = order();
  const first = await (await check(project, { launch: { record: 'run.xsltrec' } })).finish();
  const dap = await check(project, { launch: { reload: true }, breakAt: ['sum'] });
  await dap.stopped();
  await dap.step('continue');
  expect(dap.output('console')).toContain('Schematron compiled to XSLT: taken from the cache');
  project.write({ 'parts/amounts.sch': `\n${project.read('parts/amounts.sch').replace('@total =', '@total &gt;=')}` });
  expect(await dap.stopped()).toMatchObject({ reason: 'reload', at: 'sum' });
  expect(await dap.evaluate('name()')).toBe('"gifts"');
  expect((await dap.finish()).result).not.toContain('failed-assert');

  const replay = await debug(
    {},
    { launch: { ...onJava(), replay: project.path('run.xsltrec') }, filters: ['assertion'] },
  );
  await replay.take('a stop', (message) => message.event === 'stopped');
  expect(await replay.request('stackTrace', { threadId: 1, levels: 1 })).toMatchObject({
    stackFrames: [{ name: 'assert T-1', source: { name: expect.stringContaining('amounts.sch') } }],
  });
  await replay.request('setExceptionBreakpoints', { filters: [] });
  await replay.resume();
  expect(await replay.finish()).toMatchObject({ exitCode: 3, result: first.result });
});

test('a shipped schema explains itself, and binds breakpoints in its source where that is certain', async () => {
  const project = order();
  await compilePlainly(project, 'rules.sch', compilers.skeleton);
  const alone = await check(project, { launch: { stylesheet: 'compiled.xsl' }, filters: ['assertion'] });
  expect(await alone.stopped()).toMatchObject({
    at: expect.stringMatching(/^compiled.xsl:/),
    text: expect.stringContaining('T-1'),
  });
  expect(await alone.evaluate(':explain')).toContain('which has no @currency');
  expect((await alone.finish()).exitCode).toBe(0);

  edited('test="@count"', 'test="@count &gt; 0"', project);
  const build = await debugBuild(project, saxonCommand(['-xsl:compiled.xsl', '-s:order.xml']), { breakAt: ['sum'] });
  await build.stopped();
  expect((await stackOf(build)).slice(0, 3)).toEqual([
    'assert T-1 @sum',
    'rule context="o:order" @whole',
    'pattern totals @totals',
  ]);
  const [changed, same] = await build.breakAt('counted', 'many');
  expect([changed.verified, same.verified]).toEqual([false, true]);
  expect(await build.trail()).toEqual(['sum', 'many', 'many', 'many']);
});

test("a build that compiles the schema first does not stop where that reads the breakpoint's element", async () => {
  const project = order();
  const steps = [
    [`-xsl:${compilers.SchXslt2[0]}`, '-s:rules.sch', '-o:compiled.out'],
    ['-xsl:compiled.out', '-s:order.xml'],
  ];
  const script = steps
    .map((args) =>
      saxonCommand(args)
        .map((word) => `'${word}'`)
        .join(' '),
    )
    .join(' && ');
  const build = await debugBuild(project, ['sh', '-c', script], { breakAt: ['sum'] });
  await build.stopped();
  expect((await stackOf(build))[0]).toBe('assert T-1 @sum');
  expect(await build.trail()).toEqual(['sum']);
});
