import { describe, expect, test } from 'vitest';
import { stylesheet } from '../support/dap-client';
import { sampleOf } from '../support/sample';
import { unseenProject } from './own-cache';

const GROWS = 'The run needs code that is not compiled yet';

const files = {
  'main.xsl': stylesheet(`
    <xsl:import href="base.xsl"/>
    <xsl:variable name="limit" select="1"/>
    <xsl:template match="/">
      <xsl:message>start</xsl:message>
      <out><xsl:apply-templates select="doc/a"/></out><!--@apply-->
    </xsl:template>`).replace(/(<xsl:output[^>]*>)\s*(<xsl:import[^>]*>)/, '$2$1'),
  'base.xsl': stylesheet(`
    <xsl:template match="a"><xsl:message>a</xsl:message><A/></xsl:template>
    <xsl:template match="b">
      <xsl:variable name="n" select="number(@n)"/>
      <B><xsl:apply-templates mode="deep"/></B><!--@b-->
    </xsl:template>
    <xsl:template match="c"><C/></xsl:template>
    <xsl:template match="i" mode="deep">
      <xsl:message>i</xsl:message><!--@i-->
    </xsl:template>
    <xsl:template match="never">
      <xsl:call-template name="helper"/><!--@call-->
      <xsl:value-of select="$limit + f:twice(1)"/><!--@sum-->
    </xsl:template>
    <xsl:template name="helper"><xsl:param name="p"/><h/></xsl:template>
    <xsl:template name="other"/>
    <xsl:function name="f:twice"><xsl:param name="n"/><xsl:sequence select="2 * $n"/></xsl:function>`),
  'in.xml': '<doc><a/><b n="7"><i/></b><c/></doc>',
};

test('an edit that leads into code that was left out has that compiled, and nothing is repeated', async () => {
  const { start, run, edit } = unseenProject(files);
  expect((await run()).console).not.toContain(GROWS);
  edit('main.xsl', 'doc/a', 'doc/*');

  const dap = await start({ breakAt: ['i'] });
  expect((await dap.stopped()).at).toBe('i');
  expect(dap.output('console')).toContain(GROWS);
  expect((await dap.stack()).map(({ at }) => at)).toEqual(['i', 'b', 'apply']);
  expect(await dap.scope('Locals', 1)).toEqual({ $n: '7' });
  await dap.step('stepBack');
  expect((await dap.step('stepBack')).at).toBe('b');
  const { result, console } = await dap.finish();
  expect(result).toBe('<out><A/><B/><C/></out>');
  expect(console.match(/^(start|a|i)$/gm)).toEqual(['start', 'a', 'i']);

  const again = await run();
  expect(again.console).toContain('from the cache');
  expect(again.console).not.toContain(GROWS);
  expect(again.result).toBe(result);
});

test('stepping goes on into a stub', async () => {
  const { start, run, edit } = unseenProject(files);
  await run();
  edit('main.xsl', 'doc/a', 'doc/b');
  const dap = await start({ breakAt: ['apply'] });
  await dap.stopped();
  await dap.step('stepIn');
  expect(dap.output('console')).not.toContain(GROWS);
  expect((await dap.step('stepIn')).frame.name).toBe('match="b"');
  expect(dap.output('console')).toContain(GROWS);
});

test('another input has its code compiled before the run starts', async () => {
  const { project, run } = unseenProject({ ...files, 'main.xsl': files['main.xsl'].replace('doc/a', 'doc/*') });
  project.write({ 'in.xml': '<doc><a/></doc>', 'other.xml': files['in.xml'] });
  await run();
  const { result, console } = await run({ xml: 'other.xml' });
  expect(result).toBe('<out><A/><B/><C/></out>');
  expect(console).not.toContain(GROWS);
  expect((await run()).console).toContain('from the cache');
});

test('an expression can call a function that the run never does', async () => {
  const dap = await unseenProject(files).start({ breakAt: ['apply'] });
  await dap.stopped();
  expect(await dap.evaluate('f:twice(21)')).toBe('42');
  const { result, console } = await dap.finish();
  expect(console).toContain('The value needs code that is not compiled yet');
  expect(console.match(/^start$/gm)).toHaveLength(1);
  expect(result).toBe('<out><A/></out>');
});

test('coverage counts each instruction once when the run is replayed for a stub', async () => {
  const { project, run, edit } = unseenProject(files);
  await run();
  edit('main.xsl', 'doc/a', 'doc/*');
  expect((await run({ coverage: 'partial.info' })).console).toContain(GROWS);
  await run({ coverage: 'whole.info', compile: 'whole' });
  expect(project.read('partial.info')).toBe(project.read('whole.info'));
});

test('a stylesheet that never ends still reaches its breakpoint', async () => {
  const dap = await unseenProject({
    'main.xsl': stylesheet(`<xsl:template name="xsl:initial-template">
      <xsl:iterate select="1 to 2000000000"><!--@loop-->
        <xsl:if test=". lt 0">never</xsl:if>
      </xsl:iterate>
    </xsl:template>`),
  }).start({ breakAt: ['loop'] });
  expect((await dap.stopped()).at).toBe('loop');
});

describe('a static error in code that the run does not need is reported as without probes', () => {
  const edits = [
    ['in an expression', 'base.xsl', '$limit + f', '$limit + ) f'],
    ['when a template that it calls is renamed', 'base.xsl', 'template name="helper"', 'template name="aide"'],
    ['when that gets a required parameter', 'base.xsl', 'name="p"', 'name="p" required="yes"'],
    ['when a function gets another parameter', 'base.xsl', '<xsl:param name="n"/>', '$&<xsl:param name="m"/>'],
    ['when a global is removed', 'main.xsl', 'name="limit"', 'name="most"'],
    ['when the type of a global changes', 'main.xsl', 'select="1"', `select="'one'"`],
    ['when two templates get one name', 'base.xsl', 'name="other"', 'name="helper"'],
  ];
  test.for(sampleOf(edits, 2))('%s', async ([, file, from, to]) => {
    const { run, edit } = unseenProject(files);
    expect((await run()).exitCode).toBe(0);
    edit(file, from, to);
    const [edited, plain] = await Promise.all([run(), run({ debug: false })]);
    expect(plain.stderr).toMatch(/X[PT][A-Z]{2}\d{4}/);
    expect(edited).toMatchObject({ exitCode: 1, stderr: plain.stderr, result: '' });
    expect(edited.console).not.toMatch(/^start$/m);
  });

  test('at the first launch', async () => {
    const { project, run, edit } = unseenProject(files);
    edit('base.xsl', '$limit', '$unknown');
    const { exitCode, stderr } = await run();
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(new RegExp(`base.xsl:${project.marker('sum').line}:\\d+: XPST0008`));
  });
});

test('a compile that will be long names the other engine, and one from the cache does not', async () => {
  const large = files['base.xsl'].replace('</xsl:stylesheet>', `<f:data>${'<row/>'.repeat(1500)}</f:data>$&`);
  const { run } = unseenProject({ ...files, 'base.xsl': large });
  expect((await run({ compile: 'auto' })).console).toContain('"engine": "fastest"');
  expect((await run({ compile: 'auto' })).console).not.toContain('fastest');
});

test.for([
  ['current() without a focus', '<xsl:sequence select="f:inner()"/>', 'inner'],
  ['a context item of the wrong type', '<xsl:call-template name="typed"/>', 'outer'],
])('the stop before an instruction comes even where that fails at once: %s', async ([, call, marker]) => {
  const dap = await unseenProject({
    'main.xsl': stylesheet(`<xsl:template match="/">
        <first/>
        ${call}<!--@outer-->
      </xsl:template>
      <xsl:template name="typed">${marker === 'outer' ? '<xsl:context-item as="xs:string"/>' : ''}</xsl:template>
      <xsl:function name="f:inner">
        <xsl:sequence select="name(current())"/><!--@inner-->
      </xsl:function>`),
    'in.xml': '<r/>',
  }).start({ breakAt: [marker] });
  expect(await dap.stopped()).toMatchObject({ reason: 'breakpoint', at: marker });
  expect((await dap.step('continue')).reason).toBe('exception');
});
