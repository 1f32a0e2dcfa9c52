import { expect, test } from 'vitest';
import { type DapClient, debug, Project, stylesheet } from '../support/dap-client';
import { engineUnderTest, runCli } from '../support/executable';
import type { Files } from '../support/project';

const page = {
  'main.xsl': stylesheet(`<xsl:output method="html" indent="yes"/>
<xsl:param name="tax" select="0"/>
<xsl:template match="/">
  <html><body at="{current-dateTime()}" luck="{random-number-generator()?number}">
    <xsl:apply-templates select="shop/item"/>
  </body></html>
</xsl:template>
<xsl:template match="item"><!--@rule-->
  <xsl:variable name="price" select="@price * 2 + $tax"/><!--@price-->
  <p id="{generate-id()}" class="item"><!--@p-->
    <xsl:value-of select="'Costs', $price, 'today'"/><!--@value-->
    <xsl:if test="@price > 5"><!--@if-->
      <br/><!--@br-->
    </xsl:if>
  </p>
</xsl:template>`),
  'in.xml': '<shop>\n<item price="3"/>\n<item price="7" kind="new"/>\n</shop>',
};

/** Edits files, restarts, and asks. */
async function diffAfter(dap: DapClient, edits: Record<string, [string, string]>, launch = {}): Promise<string> {
  for (const [file, [old, fresh]] of Object.entries(edits))
    dap.project.write({ [file]: dap.project.read(file).replace(old, fresh) });
  await dap.request('restart', { arguments: dap.attributes({ stopOnEntry: true, ...launch }) });
  await dap.stopped();
  return dap.evaluate(':diff');
}

async function atEntry(files: Files) {
  const dap = await debug(files, { launch: { stopOnEntry: true } });
  await dap.stopped();
  return { dap, at: (marker: string) => `main.xsl:${dap.project.marker(marker).line}` };
}

test('each difference has its writers, and the runs part at a value, a branch or a rule', async () => {
  const { dap, at } = await atEntry(page);
  await expect(dap.evaluate(':diff')).rejects.toThrow('no earlier run');
  expect(await diffAfter(dap, { 'in.xml': ['<shop>', '<shop><!-- shifts the ids --><other/>'] })).toMatch(
    /^No differences\.\n/,
  );

  const value = await diffAfter(dap, {
    'main.xsl': [
      '<xsl:template match="item"><!--@rule-->\n  <xsl:variable name="price" select="@price * 2',
      '\n\n<xsl:template match="item"><!--@rule-->\n  <xsl:variable name="price" select="@price * 3',
    ],
  });
  expect(value).toMatch(/^2 differences:\n1\. Line/);
  expect(value).toContain(
    `before: "6" by xsl:value-of at ${at('value')}, for /shop/item[1] at in.xml:2\n   now:    "9" by xsl:value-of at ${at('value')}`,
  );
  expect(value).toContain(
    `3. The runs part at a value, in xsl:variable at ${at('price')}, for /shop/item[1]\n   before: @price * 2 + $tax is 6\n   now:    @price * 3 + $tax is 9`,
  );
  await dap.evaluate(':goto 2');
  expect([(await dap.stopped()).at, await dap.evaluate('$price')]).toEqual(['value', '21']);

  const branch = await diffAfter(dap, { 'main.xsl': ['@price > 5', '@price > 1'] });
  expect(branch).toMatch(new RegExp(`^1 difference:\n.*\n +before: nothing\n +now: +"<br>" by <br> at ${at('br')}`));
  expect(branch).toContain(`The runs part after xsl:if at ${at('if')}, for /shop/item[1]`);

  const rule = await diffAfter(dap, {
    'main.xsl': ['</xsl:stylesheet>', '<xsl:template match="item[@kind]"/><!--@new-->\n</xsl:stylesheet>'],
  });
  expect(rule).toContain(
    `The runs part at a rule, for /shop/item[2]\n   before: match="item" at ${at('rule')}\n   now:    match="item[@kind]" at ${at('new')}`,
  );

  const param = await diffAfter(dap, {}, { params: { tax: 1 } });
  expect(param).toMatch(/^1 difference:.*"9".*"10".*the parameter tax: not set before, 1 now/s);
});

test('text goes by lines, result documents and errors count, and a run that has ended can be compared', async () => {
  const { dap } = await atEntry({
    'main.xsl': stylesheet(`<xsl:output method="text"/>
<xsl:template match="/">
  <xsl:value-of select="r/n ! (10 idiv .)" separator="&#10;"/>
  <xsl:result-document href="side.xml" method="xml"><s b="{r/n[1]}" a="1"/></xsl:result-document>
</xsl:template>`),
    'in.xml': '<r><n>1</n><n>2</n><n>5</n></r>',
  });
  await dap.finish();
  const changed = await diffAfter(dap, { 'in.xml': ['<n>1', '<n>3'] });
  expect(changed).toMatch(
    /^2 differences:\n1\. Line 1, column 1 of the result\n.*"10".*\n.*"3".*\n2\. Line 1, .* of side.xml\n.*"1".*\n.*"3"/,
  );
  expect(changed).toContain('Inputs that differ:\n   in.xml:1');
  expect(await diffAfter(dap, { 'main.xsl': ['b="{r/n[1]}" a="1"', 'a="1" b="{r/n[1]}"'] })).toMatch(/^No differences/);
  expect(await diffAfter(dap, { 'in.xml': ['<n>2', '<n>0'] })).toMatch(
    /The earlier run succeeds\.\nThis run fails with FOAR0001/,
  );
});

test('xslt-dap diff compares recordings from two folders, and lists the inputs that differ', async () => {
  const { engine, classpath = [] } = engineUnderTest();
  const flags = [...(engine ? ['--engine', engine] : []), ...classpath.flatMap((jar) => ['--classpath', jar])];
  const kept = Project.create();
  const versions = { a: page, b: { ...page, 'in.xml': page['in.xml'].replace('"3"', '"4"') } };
  for (const [name, files] of Object.entries(versions)) {
    const project = Project.create(files);
    await runCli(['run', 'main.xsl', 'in.xml', '--record', kept.path(`${name}.xsltrec`), ...flags], {
      cwd: project.folder,
    });
    project.remove();
  }
  const diff = (...files: string[]) => runCli(['diff', ...files, ...flags], { cwd: kept.folder });
  const { status, stdout } = await diff('a.xsltrec', 'b.xsltrec');
  expect(stdout).toMatch(
    /1 difference:.*"6" by xsl:value-of at recording:main.xsl.*"8".*part at a value.*Inputs that differ:\n {3}recording:in.xml:2\n$/s,
  );
  expect(status).toBe(3);
  expect(await diff('a.xsltrec', 'a.xsltrec')).toMatchObject({
    status: 0,
    stdout: 'main.xsl on in.xml:\nNo differences.\n',
  });
  expect(await diff('a.xsltrec')).toMatchObject({ status: 2, stderr: expect.stringContaining('two recordings') });
});

test('an element that is added before a like one is one whole difference', async () => {
  const main = stylesheet(`<xsl:param name="from" select="2"/>
<xsl:template match="/"><l><xsl:for-each select="$from to 2"><i n="{.}"/></xsl:for-each></l></xsl:template>`);
  const dap = await debug({ 'main.xsl': main, 'in.xml': '<r/>' }, { launch: { stopOnEntry: true } });
  await dap.stopped();
  await dap.evaluate(':set $from := 1');
  await dap.stopped();
  expect(await dap.evaluate(':diff')).toMatch(/^1 difference:.*now: +"<i n="1"\/>" by/s);
});
