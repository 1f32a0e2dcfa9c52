import { expect, test } from 'vitest';
import { debug, stylesheet, transform } from '../support/dap-client';

const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
const text = (body: string) => stylesheet(`<xsl:output method="text"/>${body}`);

test('an included element links to its own file, and takes breakpoints there', async () => {
  const files = {
    'in.xml': `<book ${XI}>\n<p>own</p><xi:include href="sub/part.xml"/></book>`,
    'sub/part.xml': '<part>\n\n<p>in</p><!--@included-->\n</part>',
    'other.xml': `<xi:include ${XI} href="sub/part.xml" xpointer="element(/1/1)"/>`,
    'main.xsl': text(`<xsl:template match="p">
      <xsl:value-of select="., ends-with(base-uri(), '/sub/part.xml'), doc('other.xml')"/>;</xsl:template>
      <xsl:template match="text()"/>`),
  };
  const dap = await debug(files, { launch: { xinclude: true }, breakAt: ['included'] });
  await dap.stopped();
  const { item } = await dap.variables('Context');
  expect(item.value).toBe('<p>in</p>');
  const { source, line } = await dap.request('locations', { locationReference: item.valueLocationReference });
  expect(dap.project.nameOf(source.path, line)).toBe('included');
  expect((await dap.finish()).result).toBe('own false in;in true in;');

  const { result, console } = await transform(files);
  expect(result).toBe('own false ;');
  expect(console).toMatch(/Warning: in.xml:2:11: .*set "xinclude" to true/);
});

test('a run starts on a JSON source as its parsed value, and a parameter can be a document', async () => {
  const files = {
    'in.json': Buffer.from('\ufeff{"lines": [{"sku": "é", "qty": 3}]}', 'utf16le'),
    'codes.xml': '<codes><code sku="é">Tea</code></codes>',
    'main.xsl': text(`<xsl:param name="codes"/><xsl:variable name="all" select="?lines?*"/>
      <xsl:template match=".[. instance of map(*)]">
        <xsl:value-of select="?lines?1?qty, $codes//code[@sku = $all?sku]"/><!--@show-->
      </xsl:template>`),
  };
  const dap = await debug(files, {
    launch: { xml: 'in.json', params: { codes: { file: 'codes.xml' } } },
    breakAt: ['show'],
  });
  await dap.stopped();
  expect(await dap.scope('Context')).toMatchObject({ position: '1', size: '1' });
  expect(await dap.evaluate('?lines?1?sku')).toBe('"é"');
  expect((await dap.finish()).result).toBe('3 Tea');

  const wrong = await transform({ ...files, 'in.json': '{\n  "a": 1,\n}' }, { xml: 'in.json' });
  expect(wrong.stderr).toMatch(/^in.json:3:1: FOJS0001 This is not valid JSON: .*no comma may come last/);
  expect(wrong.exitCode).toBe(1);
  const empty = await transform({ ...files, 'in.json': '' }, { xml: 'in.json' });
  expect(empty.stderr).toContain('in.json:1:1: FOJS0001 This is not valid JSON: the file is empty');
});

test.each(['[1, 2]', 'null'])('the JSON source %s is one value, or none', async (json) => {
  const main = text('<xsl:template match="."><xsl:value-of select="last(), array:size(.)"/></xsl:template>');
  const { result, stderr } = await transform({ 'in.json': json, 'main.xsl': main }, { xml: 'in.json' });
  expect([result, stderr]).toEqual([json === 'null' ? '' : '1 2', '']);
});

test('a map that calls json-to-xml(/) gets its JSON source as text', async () => {
  const main = text(`<xsl:template match="/"><xsl:value-of select="json-to-xml(/)//*[@key = 'a']"/></xsl:template>`);
  expect((await transform({ 'in.json': '{"a":\r\n"<&>"}', 'main.xsl': main }, { xml: 'in.json' })).result).toBe('<&>');
});
