import { expect, test } from 'vitest';
import { runCli } from '../support/executable';
import { type Files, Project, stylesheet } from '../support/project';

const showing = (xpath: string) =>
  stylesheet(`<xsl:param name="p"/><xsl:template match="/"><xsl:value-of select="${xpath}"/></xsl:template>`);
const run = (files: Files, ...args: string[]) => runCli(['run', ...args], { cwd: Project.create(files).folder });
const including = (attributes: string) =>
  `<in xmlns:xi="http://www.w3.org/2001/XInclude">\n<xi:include href="parts.xml" ${attributes}><xi:fallback/></xi:include></in>`;

test("XInclude 1.1's fragid and set-xml-id", async () => {
  const files = {
    'main.xsl': showing("in/*/(name() || '|' || @xml:id || '|' || .)"),
    'in.xml': including('fragid="b" set-xml-id="new"'),
    'parts.xml': '<parts><p xml:id="a">A</p><p xml:id="b">B</p></parts>',
  };
  expect((await run(files, 'main.xsl', 'in.xml', '--xinclude')).stdout).toBe('p|new|B');
});

test('an xpointer that takes too long is refused, whatever its fallback', async () => {
  const files = {
    'main.xsl': showing('.'),
    'in.xml': including('xpointer="xpointer(//*[count(//*[count(//*) > 0]) = 0])"'),
    'parts.xml': `<parts>${'<p/>'.repeat(2000)}</parts>`,
  };
  const { status, stderr } = await run(files, 'main.xsl', 'in.xml', '--xinclude');
  expect(stderr).toMatch(/in\.xml:2:1: .*takes longer than the limit/);
  expect(status).toBe(1);
});

test('JSON that is too deep is refused, and brackets in its strings do not count', async () => {
  const deep = await run(
    { 'main.xsl': showing('1'), 'in.json': `\n${'['.repeat(1e6)}${']'.repeat(1e6)}` },
    'main.xsl',
    'in.json',
  );
  expect(deep).toMatchObject({ status: 1, stderr: expect.stringMatching(/in\.json:2:10001: .*limit of 10,000/) });
  const main = stylesheet('<xsl:template match="."><xsl:value-of select="string-length(?1)"/></xsl:template>');
  const flat = await run({ 'main.xsl': main, 'in.json': `["\\"${'['.repeat(20_000)}"]` }, 'main.xsl', 'in.json');
  expect(flat.stdout).toBe('20001');
});

test.for([
  ['/in/@lang', 'de'],
  ["doc('codes.xml')", 'beside the stylesheet'],
])("Oxygen's parameter %s is evaluated as if it stood in the stylesheet", async ([xpath, expected]) => {
  const field = (name: string, value: string) => `<field name="${name}">${value}</field>`;
  const text = (name: string, value: string) => field(name, `<String>${value}</String>`);
  const pdu = '$'.concat('{pdu}');
  const parameter = `${field('paramDescription', `<paramDescriptor>${text('localName', 'p')}</paramDescriptor>`)}
    ${text('value', xpath)}${field('hasXPathValue', '<Boolean>true</Boolean>')}`;
  const files = {
    'project.xpr': `<project><meta><options><serialized><serializableOrderedMap><entry><String>scenarios</String><scenario-array><scenario>
      ${text('name', 'S')}${text('type', 'XSL')}${text('inputXSLURL', `${pdu}/xsl/main.xsl`)}${text('inputXMLURL', `${pdu}/in.xml`)}
      ${field('xsltParams', `<list><transformationParameter>${parameter}</transformationParameter></list>`)}
      </scenario></scenario-array></entry></serializableOrderedMap></serialized></options></meta></project>`,
    'xsl/main.xsl': showing('$p'),
    'xsl/codes.xml': '<codes>beside the stylesheet</codes>',
    'in.xml': '<in lang="de"/>',
  };
  expect((await run(files, '--config', 'project.xpr')).stdout).toBe(expected);
});

test("the dialect xsltproc has lxml's regular expressions, and excludes a prefix in an included module too", async () => {
  const module = (attributes: string, body: string) =>
    `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:re="http://exslt.org/regular-expressions" ${attributes}>${body}</xsl:stylesheet>`;
  const files = {
    'main.xsl': module(
      'exclude-result-prefixes="re"',
      '<xsl:include href="part.xsl"/><xsl:output omit-xml-declaration="yes"/>',
    ),
    'part.xsl': module(
      '',
      `<xsl:template match="in"><o><xsl:value-of select="concat(re:test(., '^item', 'i'), re:match(., '([A-Z]+)-(\\d)')[3], re:replace(., '\\d', 'g', '#'))"/></o></xsl:template>`,
    ),
    'in.xml': '<in>Item XY-42</in>',
  };
  expect((await run(files, 'main.xsl', 'in.xml', '--dialect', 'xsltproc')).stdout.trim()).toBe(
    '<o>true4Item XY-##</o>',
  );
});
