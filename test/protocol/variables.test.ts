import { expect, test } from 'vitest';
import { debug, stylesheet } from '../support/dap-client';

const files = {
  'in.xml': `<shop xmlns:p="urn:p">
  <item id="a" p:price="2">Tea<!--note--></item>
  <shelf><item id="b" p:price="3">Cup</item><item id="c" p:price="4">Pot</item></shelf>
</shop>`,
  'main.xsl': stylesheet(`
<xsl:param name="rate" select="2"/>
<xsl:variable name="items" select="//item"/>
<xsl:key name="f:by-id" match="item" use="@id"/>
<xsl:template match="/">
  <xsl:variable name="x" select="'outer'"/>
  <xsl:apply-templates select="shop/*[not(@hidden)]" mode="list"><!--@apply-->
    <xsl:with-param name="passing" select="shop/item/@*:price" as="xs:integer" tunnel="yes"/>
    <xsl:with-param name="taken" tunnel="yes"><t>tree</t></xsl:with-param>
    <xsl:with-param name="plain" select="$x"/>
  </xsl:apply-templates>
</xsl:template>
<xsl:template match="item" mode="list">
  <xsl:param name="plain"/>
  <xsl:param name="taken" tunnel="yes"/>
  <xsl:variable name="x" select="1"/>
  <xsl:variable name="x" select="$x + 0.5"/>
  <xsl:variable name="rate" select="'local'"/>
  <xsl:variable name="tree"><a n="1">one</a><a>two</a></xsl:variable>
  <xsl:variable name="data" select="map { 'list': [1, ('a', true())], 7: 1 to 250 }"/>
  <xsl:value-of select="$x, $rate, $tree, count($data), $plain, $taken"/><!--@here-->
  <xsl:variable name="later" select="0"/>
</xsl:template>
<xsl:function name="f:cost">
  <xsl:param name="item"/>
  <xsl:sequence select="$item/@*:price * $rate + count($items)"/><!--@cost-->
</xsl:function>`),
};

test('each frame has its own context, locals and tunnel parameters, with their types', async () => {
  const dap = await debug(files, { breakAt: ['here'] });
  await dap.stopped();
  expect((await dap.stack()).map(({ name, at }) => [name, at])).toEqual([
    ['match="item" mode="list"', 'here'],
    ['match="/"', 'apply'],
  ]);
  expect(await dap.scope('Context')).toMatchObject({ path: '/shop/item', position: '1', size: '2', mode: 'list' });
  expect(await dap.variables('Locals')).toMatchObject({
    $plain: { value: '"outer"', type: 'xs:string', evaluateName: '$plain' },
    $x: { value: '1.5', type: 'xs:decimal' },
    $tree: { type: 'document-node()' },
    $data: { type: 'map(*)' },
  });
  expect(Object.keys(await dap.scope('Locals'))).toEqual(['$plain', '$taken', '$x', '$rate', '$tree', '$data']);
  expect(await dap.variables('Tunnel')).toMatchObject({
    $passing: { value: '2', type: 'xs:integer' },
    $taken: { value: expect.stringContaining('tree') },
  });
  expect(await dap.variables('Globals')).toMatchObject({ $rate: { value: '2' }, $items: { type: 'element()+' } });
  expect(await dap.scope('Locals', 1)).toEqual({ $x: '"outer"' });
  expect(await dap.scope('Tunnel', 1)).toEqual({});

  // These two come through the built-in rule for the shelf.
  await dap.step('continue');
  await dap.step('continue');
  expect(await dap.scope('Context')).toMatchObject({ path: '/shop/shelf/item[2]', position: '2', size: '2' });
  expect(await dap.stack()).toHaveLength(2);
});

test('values open lazily and in pages, and each evaluateName gives its value', async () => {
  const dap = await debug(files, { breakAt: ['here'] });
  await dap.stopped();
  const { item } = await dap.variables('Context');
  const members = await dap.children(item);
  expect(members.map(({ name, value }) => `${name} ${value}`)).toEqual([
    '@id "a"',
    '@p:price "2"',
    'text() "Tea"',
    'comment() <!--note-->',
  ]);
  expect(await dap.request('locations', { locationReference: item.valueLocationReference })).toMatchObject({
    line: 2,
    column: 3,
  });

  const { $data, $tree } = await dap.variables('Locals');
  const entries = await dap.children($data);
  const long = entries.find(({ name }) => name === '7');
  expect(long).toMatchObject({ indexedVariables: 250, type: 'xs:integer+' });
  const page = await dap.children(long, { filter: 'indexed', start: 200, count: 2 });
  expect(page.map(({ name, value }) => [name, value])).toEqual([
    ['[201]', '201'],
    ['[202]', '202'],
  ]);
  expect(await dap.children(long)).toHaveLength(250);

  const array = await dap.children(entries.find(({ name }) => name === '"list"'));
  for (const variable of [...members, ...entries, ...page, ...array, ...(await dap.children($tree))]) {
    const again = await dap.evaluateFully(variable.evaluateName);
    expect(again.type).toBe(variable.type);
    expect(again.result).toContain(variable.value);
  }
  await dap.step('continue');
  await expect(dap.children(item)).rejects.toThrow(/ended/);
});

test('a preview has the namespace, and dots only where something is left out', async () => {
  const dap = await debug(
    {
      'in.xml':
        '<r xmlns="urn:r" xmlns:p="urn:p">\n <p:a xtrf="file:/x" xtrc="a:1" n="1">text</p:a>\n <b>one <i/> </b>\n</r>',
      'main.xsl': stylesheet(`<xsl:template match="/*">
  <xsl:variable name="one"><r>3</r></xsl:variable>
  <xsl:variable name="mixed">lead<r>3</r><s/></xsl:variable>
  <xsl:value-of select="$one, $mixed"/><!--@here-->
</xsl:template>`),
    },
    { breakAt: ['here'] },
  );
  await dap.stopped();
  expect(await dap.scope('Locals')).toEqual({ $one: '<r>3</r>', $mixed: '…<r>3</r>…' });
  const members = await dap.children((await dap.variables('Context')).item);
  expect(members.map(({ name, value }) => `${name}: ${value}`)).toEqual([
    'p:a: <p:a xmlns:p="urn:p" n="1" …>text</p:a>',
    'b: <b xmlns="urn:r">…one…</b>',
    'white space: 3 text nodes with only white space',
  ]);
  expect(await dap.evaluate(`count(${members[2].evaluateName})`)).toBe('3');
  expect((await dap.children(members[1])).map(({ name }) => name)).toEqual(['text()[1]', 'i', 'text()[2]']);
});

test('XPath sees what an expression at that place would', async () => {
  const dap = await debug(files, { breakAt: ['here', 'cost'] });
  await dap.stopped();
  const answers = {
    '$x * 2': '3',
    $rate: '"local"',
    'f:cost(.)': '7',
    '(//item)[3] => f:cost()': '11',
    'for-each(//item, f:cost#1)': '(7, 9, 11)',
    "key('f:by-id', 'c')/string()": '"Pot"',
    '//item[@id != current()/@id][position() = last()]/string()': '"Pot"',
    'position(), last()': '(1, 2)',
    "let $x := map { 'a': [1] } return $x?a?1 || '!'": '"1!"',
    '$tree/a[2]': '<a>two</a>',
    "doc('in.xml')/*/name()": '"shop"',
    "count(document('')//xsl:template)": '2',
    '()': '()',
  };
  for (const [expression, answer] of Object.entries(answers))
    expect(await dap.evaluate(expression), expression).toBe(answer);
  expect(await dap.evaluate('$x, name(*)', 1)).toBe('("outer", "shop")');

  const errors = {
    '1 +': 'XPST0003',
    $later: 'XPST0008',
    'f:none()': 'XPST0017',
    '1 idiv 0': 'FOAR0001',
    "key('none', 1)": 'XTDE1260',
    'current-group()': 'XTDE1061',
  };
  for (const [expression, code] of Object.entries(errors)) await expect(dap.evaluate(expression)).rejects.toThrow(code);

  const complete = async (text: string) =>
    (await dap.request('completions', { text, column: text.length + 1, frameId: await dap.frameId() })).targets.map(
      ({ label }) => label,
    );
  expect(await complete('1 + $t')).toEqual(['$taken', '$tree']);
  expect(await complete('f:c')).toEqual(['f:cost']);
  expect(await complete('normalize-s')).toEqual(['normalize-space']);

  expect(await dap.trail()).toEqual(['here', 'here']);
  expect((await dap.finish()).result).toBe('1.5 local onetwo 1 outer tree'.repeat(3));
});

test("a 1.0 module gets XPath 1.0's answers, as the stylesheet does", async () => {
  const expressions = [
    "concat(//p, '.')",
    "//p + '1'",
    '//none * 2',
    '1 div 0',
    '-//p',
    "//p = '02'",
    '//p = 02',
    "'10' > '9'",
    '//none = false()',
    "substring(123, '2')",
    'name(//p)',
    'string-length(12.50)',
    'count(//p[. > 1])',
    "round('1.5')",
  ];
  const escaped = expressions.map((text) => `<xsl:value-of select="${text}"/>|`).join('');
  const body = `<xsl:template match="/">\n<xsl:text/><!--@here-->\n${escaped}</xsl:template>`;
  const dap = await debug(
    { 'in.xml': '<a><p>1</p><p>2</p></a>', 'main.xsl': stylesheet(body, '1.0') },
    { breakAt: [{ at: 'here', condition: "concat(//p, '') = 1" }] },
  );
  await dap.stopped();
  let typed = '';
  for (const expression of expressions) typed += `${(await dap.evaluate(`string(${expression})`)).slice(1, -1)}|`;
  expect(typed).toBe((await dap.finish()).result);
});

/** The Context scope at each stop at `here`. */
async function contextsAt(body: string, xml = '<r><a/><b/><c/></r>'): Promise<Record<string, string>[]> {
  const dap = await debug({ 'in.xml': xml, 'main.xsl': stylesheet(body) }, { breakAt: ['here'] });
  const contexts: Record<string, string>[] = [];
  while (await dap.stopOrExit()) {
    contexts.push(await dap.scope('Context'));
    await dap.resume();
  }
  return contexts;
}

test('the size in a rule is that of the built-in rule that xsl:next-match led to', async () => {
  const contexts = await contextsAt(`
<xsl:template match="r"><xsl:next-match/></xsl:template>
<xsl:template match="b" priority="1"><xsl:next-match/></xsl:template>
<xsl:template match="a | b"><x/></xsl:template><!--@here-->`);
  expect(contexts.map(({ position, size }) => `${position} of ${size}`)).toEqual(['1 of 3', '2 of 3']);
});

test('the size of a selection that starts with a lookup is counted in its focus', async () => {
  const contexts = await contextsAt(`
<xsl:template match="/">
  <xsl:for-each select="[4, 5]">
    <xsl:apply-templates select="?*"/>
  </xsl:for-each>
</xsl:template>
<xsl:template match=".[. instance of xs:integer]"><x/></xsl:template><!--@here-->`);
  expect(contexts.map(({ size }) => size)).toEqual(['2', '2']);
});

test('the size of one source of a merge group is not available, and is no error', async () => {
  const contexts = await contextsAt(`
<xsl:template match="/">
  <xsl:merge>
    <xsl:merge-source name="s" select="1"><xsl:merge-key select="."/></xsl:merge-source>
    <xsl:merge-action>
      <xsl:for-each select="current-merge-group('s')">
        <x/><!--@here-->
      </xsl:for-each>
    </xsl:merge-action>
  </xsl:merge>
</xsl:template>`);
  expect(contexts.map(({ size }) => size)).toEqual([expect.stringMatching(/^not available, .* not for each source$/)]);
});

test('the size is not available where an item that the run never reaches fails', async () => {
  const contexts = await contextsAt(`
<xsl:template match="/">
  <xsl:iterate select="for $n in 1 to count(//*) * 2 return 1 idiv (8 - $n)">
    <xsl:break/><!--@here-->
  </xsl:iterate>
</xsl:template>`);
  expect(contexts.map(({ size }) => size)).toEqual([expect.stringMatching(/^not available, .* fails: FOAR0001/)]);
});

test('an accumulator that does not apply to the node shows no error', async () => {
  const contexts = await contextsAt(
    `
<xsl:accumulator name="n" initial-value="0"><xsl:accumulator-rule match="*" select="$value + 1"/></xsl:accumulator>
<xsl:mode use-accumulators="n"/>
<xsl:template match="/">
  <xsl:for-each select="r/@id">
    <x/><!--@here-->
  </xsl:for-each>
</xsl:template>`,
    '<r id="1"/>',
  );
  expect(contexts.map((context) => context["accumulator-before('n')"])).toEqual([
    expect.stringMatching(/^not available here: /),
  ]);
});

test('an accumulator that fails shows its own error before and after the node', async () => {
  const [context] = await contextsAt(`
<xsl:accumulator name="n" initial-value="0"><xsl:accumulator-rule match="b" select="1 idiv $value"/></xsl:accumulator>
<xsl:mode use-accumulators="n"/>
<xsl:template match="c"><x/></xsl:template><!--@here-->`);
  expect(context["accumulator-before('n')"]).toMatch(/^error: FOAR0001/);
  expect(context["accumulator-after('n')"]).toMatch(/^error: FOAR0001/);
});

test('an attribute set does not claim the unnamed mode, as it keeps that of its user', async () => {
  const contexts = await contextsAt(`
<xsl:template match="/"><xsl:apply-templates mode="m"/></xsl:template>
<xsl:template match="r" mode="m"><x xsl:use-attribute-sets="s"/></xsl:template>
<xsl:attribute-set name="s">
  <xsl:attribute name="a">1</xsl:attribute><!--@here-->
</xsl:attribute-set>`);
  expect(contexts.map(({ mode }) => mode)).toEqual([expect.stringMatching(/^not available, /)]);
});

test('a stylesheet without a global context item has none in its globals, and a focus in its rules', async () => {
  const files = {
    'main.xsl': stylesheet(`<xsl:global-context-item use="absent"/>
      <xsl:variable name="g">
        <xsl:message>global</xsl:message><!--@global-->
      </xsl:variable>
      <xsl:template match="b">
        <xsl:copy-of select="$g"/><!--@rule-->
      </xsl:template>`),
    'in.xml': '<a><b/><c/></a>',
  };
  const dap = await debug(files, { breakAt: ['rule', 'global'] });
  const contexts = {};
  for (const _stop of [1, 2]) {
    const { at } = await dap.stopped();
    contexts[at] = await dap.scope('Context');
    await dap.resume();
  }
  expect(contexts).toMatchObject({
    rule: { path: '/a/b', position: '1', size: '2' },
    global: { item: expect.stringContaining('absent') },
  });
});

test('a global that xsl:evaluate computes is shown, also before the run has used it', async () => {
  const dap = await debug(
    {
      'in.xml': '<a/>',
      'main.xsl': stylesheet(`<xsl:param name="code" select="'string(12 * 12)'"/>
        <xsl:variable name="value" as="xs:string"><xsl:evaluate xpath="$code" context-item="."/></xsl:variable>
        <xsl:template match="/">
          <out><xsl:value-of select="$value"/></out><!--@out-->
        </xsl:template>`),
    },
    { breakAt: ['out'] },
  );
  await dap.stopped();
  expect((await dap.scope('Globals')).$value).toBe('"144"');
  expect((await dap.finish()).result).toBe('<out>144</out>');
});
