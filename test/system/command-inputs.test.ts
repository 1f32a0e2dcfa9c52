// A copy has all that the build gave its transformation, and the build is the same as without us.
import { expect, test } from 'vitest';
import { application, debugBuild, expectSameAs, plainBuild, saxonCommand } from '../java/builds';
import { DapClient, Project, stylesheet } from '../support/dap-client';
import { sampleOf } from '../support/sample';

const shop = {
  'lib.txt': stylesheet(`<xsl:template name="price">
  <xsl:value-of select="doc('mem:prices')//p[@id = current()]"/>
</xsl:template>`),
  'main.xsl': stylesheet(`<xsl:import href="mem:lib"/>
<xsl:strip-space elements="*"/>
<xsl:param name="edition" static="yes" select="'first'"/>
<xsl:param name="rate"/><xsl:param name="day"/><xsl:param name="last"/><xsl:param name="options"/><xsl:param name="builder"/>
<xsl:template match="order">
  <bill ticket="{f:next()}" edition="{$edition}" note="{unparsed-text('mem:note')}" made="{generate-id(f:make())}">
    <xsl:apply-templates><xsl:sort collation="urn:by-length" select="string()"/></xsl:apply-templates>
    <xsl:variable name="tree"><t/></xsl:variable>
    <end ids="{generate-id($tree/t)} {generate-id(doc('mem:prices')/*)} {generate-id(item[2])}" again="{generate-id($tree)}"/>
    <xsl:comment select="$rate, $day, $last, $options?sizes, $builder"/><!--@end-->
  </bill>
</xsl:template>
<xsl:template match="item" use-when="$edition = 'second'">
  <xsl:variable name="loud" select="f:shout(string())"/>
  <line name="{$loud}" again="{$loud}"><xsl:call-template name="price"/></line><!--@line-->
</xsl:template>`),
};

// The order puts the oldest and the newest Saxon in the sample.
test.for(sampleOf(['10', '11', '13', '12'], 2))(
  's9api on Saxon %s: inputs in memory, and extension functions that run once',
  async (version) => {
    const project = Project.create(shop);
    const command = application('S9apiApp', [], version);
    const plain = await plainBuild(project, command);
    expect(plain.stdout).toBe('calls: 5\n');
    const dap = await debugBuild(project, command, { breakAt: ['line', 'end'] });
    expect((await dap.stopped()).at).toBe('line');
    expect((await dap.stack()).map(({ name }) => name)).toEqual([
      'match="item"',
      'match="order"',
      'main.xsl on a document in memory',
    ]);
    expect(await dap.scopes(2)).toEqual([]);
    expect(await dap.scope('Locals')).toEqual({ $loud: '"OJ3"' });
    expect(await dap.scope('Context')).toMatchObject({ position: '1', size: '3' });
    const types = '$rate instance of xs:decimal, $day + xs:dayTimeDuration("P1D"), $options?sizes?1, string($builder)';
    expect(await dap.evaluate(`string-join((${types}), ' ')`)).toBe('"true 2001-02-04 4 opaque"');
    expect(await dap.evaluate("doc('mem:prices')//p/string()")).toBe('"3"');
    await expect(dap.evaluate("doc-available('mem:other')")).rejects.toThrow('only its resolvers could find');
    expect(await dap.evaluate(':why')).toContain('match="item"');

    await dap.step('continue');
    expect(await dap.evaluate('$loud')).toBe('"TEA4"');
    expect((await dap.step('reverseContinue')).at).toBe('line');
    expect(await dap.evaluate('$loud')).toBe('"OJ3"');
    expect(await dap.evaluate(':origin COFFEE5')).toContain(`main.xsl:${project.marker('line').line}`);
    await dap.breakAt('end');
    expect((await dap.step('continue')).at).toBe('end');
    const ids = /ids="(.*?)"/.exec(plain.files['out1.xml'])?.[1];
    const copied = "string-join(($tree/t, doc('mem:prices')/*, item[2]) ! generate-id(), ' ')";
    expect(await dap.evaluate(copied)).toBe(`"${ids}"`);
    const { result, console } = await expectSameAs(plain, dap);
    expect(result).toBe(plain.stdout);
    expect(console).not.toContain('Warning');
    expect(console).toMatch(/The build ran 1 transformation:\n +1 × main\.xsl, \d+\.\d\d s/);
  },
);

test('only a call that the user types runs in the build', async () => {
  const project = Project.create({
    'main.xsl': stylesheet(`<xsl:variable name="unused" select="f:next()"/>
<xsl:function name="f:indirect"><xsl:sequence select="f:shout('never')"/></xsl:function>
<xsl:template match="/"><out/><!--@here--></xsl:template>`),
  });
  const dap = await debugBuild(project, application('S9apiApp'), { breakAt: ['here'] });
  await dap.stopped();
  expect((await dap.scope('Globals')).$unused).toContain('extension function');
  await expect(dap.evaluate('f:indirect()')).rejects.toThrow('runs again only if you type that call');
  expect(await dap.evaluate('f:shout(//item[2])')).toBe('"COFFEE1"');
  expect(await dap.evaluate('f:make()/made/@n/string()')).toBe('"2"');
  expect((await dap.finish()).result).toBe('calls: 2\n');
});

test('a stylesheet from a string takes the breakpoints of its file, and a module in memory is shown as text', async () => {
  const dap = await debugBuild(Project.create(shop), application('S9apiApp', ['text']), { breakAt: ['line'] });
  expect((await dap.stopped()).at).toBe('line');
  await dap.step('stepIn');
  const { frame } = await dap.step('stepIn');
  expect([frame.name, frame.source?.name]).toEqual(['price', expect.stringMatching(/^lib@/)]);
  const { content } = await dap.request('source', { sourceReference: frame.source?.sourceReference });
  expect(content.split('\n')[frame.line - 1]).toContain('price');
  await dap.setBreakpoints('main.xsl', []);
  await dap.request('setBreakpoints', { source: frame.source, breakpoints: [{ line: frame.line }] });
  expect((await dap.step('continue')).frame.name).toBe('price');
  expect((await dap.finish()).exitCode).toBe(0);
});

test.for([
  ['an error', '1 idiv count(nothing)', 'FOAR0001'],
  ["an extension function's exception", 'f:broken()', 'out of order'],
  ['a missing document', "doc('mem:nothing')", 'FODC'],
])('%s stops with no breakpoint, and the build prints what it always does', async ([, select, text]) => {
  const project = Project.create({
    'main.xsl': stylesheet(`<xsl:template match="/"><out><xsl:apply-templates select="//item"/></out></xsl:template>
<xsl:template match="item[2]">
  <xsl:value-of select="${select}"/><!--@bad-->
</xsl:template>`),
  });
  const command = application('S9apiApp');
  const plain = await plainBuild(project, command);
  const dap = await debugBuild(project, command);
  expect(await dap.stopped()).toMatchObject({ at: 'bad', reason: 'exception', text: expect.stringContaining(text) });
  expect(await dap.evaluate('string()')).toBe('"coffee"');
  expect(plain.stdout).toContain('\tat net.sf.saxon.trans.XsltController.applyTemplates');
  expect((await expectSameAs(plain, dap)).result).toBe(plain.stdout);
});

test('an initial function is a transformation too', async () => {
  const project = Project.create({
    'main.xsl': stylesheet(`<xsl:function name="f:main" visibility="public"><xsl:param name="order"/>
  <xsl:sequence select="map { 'items': count($order//item) }"/><!--@here-->
</xsl:function>`),
  });
  const dap = await debugBuild(project, application('S9apiApp', ['function']), { breakAt: ['here'] });
  await dap.stopped();
  expect(await dap.evaluate('count($order//item)')).toBe('3');
  const { result, console } = await dap.finish();
  expect(result).toContain('"items":3');
  expect(console).not.toContain('Warning');
});

test('JAXP: a DOM that was changed, and a second stylesheet that the first one writes to', async () => {
  const project = Project.create({
    'in.xml': '<r>\n<a>1</a><!--@source-->\n</r>',
    'main.xsl': stylesheet(`<xsl:param name="count"/>
<xsl:template match="/"><first><xsl:apply-templates select="r/a"/></first></xsl:template>
<xsl:template match="a"><n><xsl:value-of select="$count, ../@added"/></n></xsl:template><!--@rule-->`),
    'second.xsl': stylesheet('<xsl:template match="n"><xsl:value-of select="."/></xsl:template><!--@second-->'),
  });
  const command = application('JaxpApp');
  const plain = await plainBuild(project, command);
  const dap = await debugBuild(project, command, { breakAt: ['second', 'source'] });
  expect((await dap.stopped()).at).toBe('second');
  expect(await dap.evaluate('string()')).toBe('"3 in memory"');
  await dap.setBreakpoints('second.xsl', []);
  expect((await dap.step('continue')).at).toBe('rule');
  expect(await dap.evaluate('$count instance of xs:integer and ../@added = "in memory"')).toBe('true');
  await expectSameAs(plain, dap);
});

test("Saxon's command line: DTD defaults, IDs, entities, passes, the clock, properties and the environment", async () => {
  const project = Project.create({
    'in.xml': `<!DOCTYPE r [<!ATTLIST a key ID #IMPLIED kind CDATA "plain"><!ENTITY part SYSTEM "sub/part.xml">
<!NOTATION png SYSTEM "png"><!ENTITY logo SYSTEM "logo.png" NDATA png>]><r xmlns:p="urn:p"><a key="k"><?pi data?><!--c--></a>&part;<z/></r>`,
    'sub/part.xml': '<p:b/>',
    'pass.xsl': stylesheet('<xsl:template match="/">\n<passed n="{count(//*)}"/><!--@pass--></xsl:template>'),
    'main.xsl': stylesheet(`<xsl:template match="/">
  <xsl:variable name="facts" select="string-join((id('k')/@kind, //*:b/base-uri(), //z/base-uri(), unparsed-entity-uri('logo'),
    count(//node()), doc('in.xml') is /, static-base-uri(), current-dateTime(), system-property('shop'),
    environment-variable('SHOP'), generate-id(//z)), ' ')"/>
  <xsl:message select="$facts"/>
  <xsl:copy-of select="transform(map { 'stylesheet-location': 'pass.xsl', 'source-node': / })?*"/><!--@call-->
  <xsl:value-of select="$facts"/>
</xsl:template>`),
  });
  const [java, ...rest] = saxonCommand(['-s:in.xml', '-xsl:main.xsl', '-o:out.xml']);
  const dap = await debugBuild(project, [java, '-Dshop=property', ...rest], {
    breakAt: ['pass'],
    launch: { env: { SHOP: '$HOME; "x"' } },
  });
  await dap.stopped();
  expect((await dap.stack()).map(({ at }) => at)).toEqual(['pass', 'call', 'main.xsl:1']);
  const facts = dap.output('stderr').trim();
  expect(facts).toMatch(/^plain .*sub\/part\.xml .*in\.xml .*logo\.png \d+ (true|false) .* property \$HOME; "x" d/);
  expect(await dap.evaluate('$facts', 1)).toBe(`"${facts}"`);
  expect(await dap.finish()).toMatchObject({ exitCode: 0, stderr: `${facts}\n` });
});

test('a used package, and a module that the build reads from its copy of the resources', async () => {
  const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f" version="3.0"';
  const main = `<xsl:stylesheet ${XSL}><xsl:use-package name="urn:lib"/>
<xsl:template name="xsl:initial-template"><out><xsl:value-of select="f:twice(21)"/></out></xsl:template></xsl:stylesheet>`;
  const project = Project.create({
    'src/main/resources/main.xsl': main,
    'target/classes/main.xsl': main,
    'lib.xsl': `<xsl:package name="urn:lib" ${XSL}><xsl:function name="f:twice" visibility="public"><xsl:param name="n"/>
<xsl:sequence select="$n * 2"/><!--@twice--></xsl:function></xsl:package>`,
  });
  const dap = new DapClient(project);
  await dap.initialize();
  await dap.launch({ command: saxonCommand(['-it', '-xsl:target/classes/main.xsl', '-lib:lib.xsl']) });
  await dap.setBreakpoints('src/main/resources/main.xsl', [2]);
  await dap.breakAt('twice');
  await dap.request('configurationDone');
  expect(await dap.trail()).toEqual(['src/main/resources/main.xsl:2', 'twice']);
  expect((await dap.finish()).result).toContain('>42<');
});

test.for([
  ['relative', '12'],
  ['relative', '10'],
  ['absolute', '12'],
])('%s paths in place of URIs, in a JVM with a folder of its own, on Saxon %s', async ([kind, version]) => {
  const project = Project.create({
    'part/in.xml': '<r>\n<a/><!--@source-->\n</r>',
    'part/more.xml': '<more>found</more>',
    'part/xsl/lib.xsl': stylesheet('<xsl:template match="a"><b/></xsl:template><!--@rule-->'),
    'part/xsl/main.xsl': stylesheet(`<xsl:import href="lib.xsl"/>
<xsl:template match="r">
  <xsl:variable name="facts" select="string-join((static-base-uri(), base-uri(), doc('../more.xml')), ' ')"/>
  <xsl:message select="$facts"/>
  <xsl:apply-templates/><!--@call-->
</xsl:template>`),
  });
  const paths = ['xsl/main.xsl', 'in.xml', 'out.xml'].map((file) =>
    kind === 'relative' ? file : project.path(`part/${file}`),
  );
  const command = ['sh', '-c', 'cd part && "$@"', 'sh', ...application('PathsApp', paths, version)];
  const plain = await plainBuild(project, command);
  expect(plain.stderr).toContain('found');
  const dap = await debugBuild(project, command, { breakAt: ['call', 'source'], launch: { xml: 'part/in.xml' } });
  expect((await dap.stopped()).at).toBe('call');
  expect(await dap.evaluate('$facts')).toBe(`"${plain.stderr.trim()}"`);
  expect(await dap.trail('continue')).toEqual(['rule']);
  expect((await expectSameAs(plain, dap)).console).not.toContain('Warning');
});
