import { expect, test } from 'vitest';
import { debug, stylesheet, transform } from '../support/dap-client';

const invoice = `<Invoice no="7" xmlns:x="urn:x">
  <Lines>
    <Line id="1" type="Big "><Price>10</Price><x:note>a</x:note></Line>
    <Line id="2" type="small"><Price>12,5</Price></Line>
  </Lines>
  <Total>22</Total>
  <svg xmlns="urn:svg"><g/></svg>
</Invoice>`;

const files = {
  'in.xml': invoice,
  'main.xsl': stylesheet(`<xsl:param name="none" select="()"/>
<xsl:function name="f:loud"><xsl:param name="n"/><xsl:message>once</xsl:message><xsl:sequence select="$n"/></xsl:function>
<xsl:template match="Invoice" xmlns:p="urn:x">
  <xsl:variable name="m" select="map { 'colour': 'red', 1: 'one', 'void': () }"/>
  <out a="{f:loud(Lines)/Line[@id = 3]/Price}" b="{$m?color}{doc('in.xml')/Total}"/><!--@here-->
</xsl:template>`),
};

const lastLines = (text: string) =>
  text
    .split('\n')
    .slice(1)
    .filter((line) => !line.startsWith('  '))
    .join('\n');

test('counts each part of the instruction, with the reason at the first empty one', async () => {
  const dap = await debug(files, { breakAt: ['here'] });
  await dap.stopped();
  const [path, lookup, document] = (await dap.evaluate(':explain')).split('\n\n');
  expect(path.split('\n').map((line) => line.replace(/ +<.*/, ''))).toEqual([
    'f:loud(Lines)/Line[@id = 3]/Price is empty:',
    '  1  f:loud(Lines)',
    '  1    Lines',
    '  2  /Line',
    '  0  [@id = 3]',
    '  2    @id = 3      false, false',
    '  2      @id        id="1", id="2"',
    '     /Price         not reached',
    '[@id = 3] keeps nothing: @id is "1", "2".',
  ]);
  expect(lookup).toMatch(/The map has no key "color"\. Its keys are (?=.*"colour")(?=.*\b1\b).*\nTry: \$m\?colour$/);
  expect(document).toMatch(/^doc\('in.xml'\)\/Total is empty:.*\nTry: doc\('in.xml'\)\/\/Total$/s);
  const { result, console } = await dap.finish();
  expect(result).toMatch(/<out.* a="" b=""\/>/);
  expect(console.match(/^once$/gm)).toHaveLength(1);
});

test('each kind of mistake gets its reason, and an expression that works', async () => {
  const dap = await debug(files, { breakAt: ['here'] });
  await dap.stopped();
  const cases = [
    ['svg/g', 'svg asks for no namespace, but that element is in urn:svg.', '*:svg/*:g'],
    ['//note', 'note asks for no namespace, but that element is in urn:x.', '//p:note'],
    ['lines/line/Price', 'There is no lines, but there is Lines: letter case counts.', 'Lines/Line/Price'],
    ['Lines/Lnie[1]/Prise', 'There is no Lnie, but there is Line.', 'Lines/Line[1]/Price'],
    ['Lines/Line/id', 'id is an attribute here, not an element.', 'Lines/Line/@id'],
    ['@Total', 'Total is an element here, not an attribute.', 'Total'],
    ['count(Price)', 'Price lies deeper, as at /Invoice/Lines/Line[1]/Price (in.xml:3).', 'count(.//Price)'],
    ['Invoice/Total', 'Invoice is the context item itself', './Total'],
    ['Total/@no', '@no is on an ancestor, as at /Invoice/@no', 'Total/ancestor::*/@no'],
    [
      "//Line[@type = 'Big']",
      '@type is "Big ", "small". Only white space differs.',
      "//Line[normalize-space(@type) = 'Big']",
    ],
    ["//Line[@type = 'Small']", 'Only letter case differs.', "//Line[@type = 'small']"],
    ["*[contains(@class, ' topic/Total ')]", 'They have no @class.', 'Total'],
    ["$m('1')", 'Only the type differs.', "$m(number('1'))"],
    ["if (@no = 'a  b') then Total else Totl", 'There is no Totl', "if (@no = 'a  b') then Total else Total"],
    ['for $l in //Line return $l ! Prices', 'There is no Prices', 'for $l in //Line return $l ! Price'],
    ['//Line[3]', '[3] keeps nothing: it asks for position 3, and the positions run from 1 to 2.'],
    ['//Line[not(@gone) and @id = 3]', 'keeps nothing. @id = 3 is false: @id is "1", "2".'],
    ["//Line[@id = '3']", 'keeps nothing: @id is "1", "2".'],
    [
      "//Price/ancestor::*[position() = 1 and name() = 'Lines']",
      `name() = 'Lines' is false: name() is "Line".`,
      "//Price/ancestor::*[position() = 1 and name() = 'Line']",
    ],
    ['$none/a', '$none is empty. It is declared at main.xsl:'],
    ['$m?void', 'The map has the key void, but its value is empty.'],
    ['Lines/Line/discount', 'from /Invoice/Lines/Line[1] (in.xml:3) and 1 more. The child axis has only Price, note.'],
    ['Total = 23', 'Total = 23 is false: Total is "22".'],
    ['lines/Line[9]', 'Lines/Line[9] gets further. [9] keeps nothing'],
  ];
  for (const [expression, reason, repaired] of cases) {
    const answer = lastLines(await dap.evaluate(`:explain ${expression}`));
    expect(answer, expression).toContain(reason);
    expect(/^Try: (.*)/m.exec(answer)?.[1], expression).toBe(repaired);
  }
  expect(lastLines(await dap.evaluate(':explain //Line[not(@gone)]/Price'))).toBe('');
  await expect(dap.evaluate(':explain 1 +')).rejects.toThrow('XPST0003');
  await expect(dap.evaluate(':explain $unknown')).rejects.toThrow('XPST0008');
});

test('an empty answer in the console gets a hint, and one in a watch does not', async () => {
  const dap = await debug(files, { breakAt: ['here'] });
  await dap.stopped();
  await dap.evaluateFully('Totl', 0, 'watch');
  expect(await dap.evaluate('()')).toBe('()');
  expect(await dap.evaluate('Lines/line')).toBe('()');
  const { console } = await dap.finish();
  expect(console).toContain('There is no line, but there is Line: letter case counts. Try: Lines/Line\n');
  expect(console.match(/There is no/g)).toHaveLength(1);
});

test('xslt/emptyStep gives the exact place of the first empty step, with its reason', async () => {
  const main = stylesheet(`<xsl:template match="Invoice">
    <xsl:value-of select="Total"/><!--@full-->
    <xsl:value-of select="Lines[1 &lt; 2]
        /Line/price/text()"/><!--@empty-->
  </xsl:template>`);
  const dap = await debug({ 'in.xml': invoice, 'main.xsl': main }, { breakAt: ['full'] });
  await dap.stopped();
  expect(await dap.request('xslt/emptyStep', {})).toEqual({});
  await dap.step('next');
  const { step } = (await dap.request('xslt/emptyStep', {})) as never;
  expect(step).toMatchObject({ line: dap.project.marker('empty').line, reason: expect.stringContaining('Price') });
  expect(main.split('\n')[step.endLine - 1].slice(step.column - 1, step.endColumn - 1)).toBe('price');
});

test('an error names its part, its line and the item, at the stop and in :explain', async () => {
  const dap = await debug({
    'in.xml': invoice,
    'main.xsl': stylesheet(`<xsl:template match="/">
  <xsl:value-of select="let $lines := //Line[@id &lt; 9]
    return sum(for $l in $lines
      return xs:decimal($l/Price))"/><!--@cast-->
</xsl:template>`),
  });
  await dap.stopped();
  const culprit = `xs:decimal($l/Price) at main.xsl:${dap.project.marker('cast').line}`;
  const item =
    /\n {2}\$l is <Line id="2".* at \/Invoice\/Lines\/Line\[2\] \(in.xml:4\), item 2 of 2\n {2}\$l\/Price is <Price>12,5</;
  const { details } = await dap.request('exceptionInfo', { threadId: 1 });
  expect(details?.message).toContain(`In ${culprit}:`);
  expect(details?.message).toMatch(item);
  const answer = await dap.evaluate(':explain');
  expect(answer).toContain(`\n${culprit} raises FORG0001`);
  expect(answer).toMatch(item);
  expect(await dap.evaluate(':explain sum(//Price)')).toMatch(/\/\/Price has <Price>12,5<.*, item 2 of 2$/);
  expect(await dap.evaluate(':explain //Line[xs:decimal(Price) gt 1]/@id')).toMatch(/\n {2}\. is <Line id="2"/);
  expect(await dap.evaluate(':explain string(//Price)')).toMatch(/\/\/Price is 2 items, first <Price>10</);
});

test('in a 1.0 module, the advice is XPath 1.0', async () => {
  const dap = await debug(
    {
      'in.xml': '<a xmlns="urn:a"><b>1</b></a>',
      'main.xsl': `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
<xsl:template match="/">
<xsl:value-of select="a/b[. > '0']"/><!--@here-->
</xsl:template></xsl:stylesheet>`,
    },
    { breakAt: ['here'] },
  );
  await dap.stopped();
  expect(
    lastLines(await dap.evaluate(':explain')),
  ).toBe(`a asks for no namespace, but that element is in urn:a. Bind a prefix to it.
Try: *[local-name() = 'a']/*[local-name() = 'b'][. > '0']`);
});

test(':show and the clipboard give a value in full', async () => {
  const text = 'x'.repeat(200_000);
  const dap = await debug(
    { ...files, 'in.xml': `<Invoice no="a&amp;b"><Lines><t>${text}</t><!--c--></Lines></Invoice>` },
    { breakAt: ['here'] },
  );
  await dap.stopped();
  expect(await dap.evaluate(':show Lines')).toBe(`<Lines><t>${text}</t><!--c--></Lines>`);
  expect(await dap.evaluate(":show @no, 'a\"', [1, 'a\"', (), true()], map { 'k': (1, 2) }")).toBe(
    'no="a&amp;b"\na"\n[1, "a""", (), true()]\nmap{"k": (1, 2)}',
  );
  expect((await dap.evaluateFully('Lines/t', 0, 'clipboard')).result).toBe(`<t>${text}</t>`);
});

test.for([
  [
    '<a xmlns="urn:a"><b/></a>',
    'a/b',
    "main.xsl:\\d+:\\d+: The source's a is in urn:a, but the stylesheet names it only in no namespace",
  ],
  ['<p:a xmlns:p="urn:f"><b xmlns="urn:b"/></p:a>', 'f:a/b', "The source's b is in urn:b"],
  ['<a/>', 'f:a', "The source's a is in no namespace, but the stylesheet names it only in urn:f"],
  ['<a xmlns="urn:a"/>', "a | *[local-name() = 'a']", undefined],
  ['<a><title xmlns="urn:svg"/></a>', 'a/title', undefined],
  ['<a xmlns="urn:f"/>', 'a | f:*', undefined],
] as const)('%s with %s warns of the namespace only if that is the cause', async ([source, select, warning]) => {
  const main = stylesheet(`<xsl:template match="/"><xsl:value-of select="count(${select})"/></xsl:template>`);
  const { console } = await transform({ 'in.xml': source, 'main.xsl': main });
  if (warning) expect(console).toMatch(new RegExp(warning));
  else expect(console).not.toContain('Warning');
});
