import { describe, expect, test } from 'vitest';
import { debug, stylesheet, transform } from '../support/dap-client';

describe('the list of keys for a raw topic', () => {
  const toolkitRules = stylesheet(`<xsl:param name="WORKDIR"/><xsl:param name="PATH2PROJ"/>
    <xsl:param name="KEYREF-FILE" select="concat($WORKDIR,$PATH2PROJ,'keydef.xml')"/>
    <xsl:template match="/"><xsl:value-of select="name(document($KEYREF-FILE)/*)"/></xsl:template>`);
  const files = {
    't.dita': '<topic id="t"><p keyref="k"/></topic>',
    'toolkit.xsl': toolkitRules,
    'mine.xml': '<mine/>',
  };
  const importing = (body: string): string =>
    stylesheet(body).replace('<xsl:output', '<xsl:import href="toolkit.xsl"/><xsl:output');

  test('is empty where the toolkit’s is missing, and the warning says so', async () => {
    const outcome = await transform({ ...files, 'main.xsl': importing('') }, { xml: 't.dita' });
    expect(outcome.result).toBe('stub');
    expect(outcome.console).toContain('$KEYREF-FILE is set to an empty list');
  });

  test.each([
    ['a default of the user’s', { 'main.xsl': importing(`<xsl:param name="KEYREF-FILE" select="'mine.xml'"/>`) }, {}],
    ['a parameter', { 'main.xsl': importing('') }, { 'KEYREF-FILE': 'mine.xml' }],
    ['a folder that has one', { 'main.xsl': importing(''), 'k/keydef.xml': '<mine/>' }, { WORKDIR: 'k/' }],
    ['a list that is there', { 'main.xsl': importing(''), 'keydef.xml': '<mine/>' }, {}],
  ])('gives way to %s', async (_, more, params) => {
    const outcome = await transform({ ...files, ...more }, { xml: 't.dita', params });
    expect(outcome.result).toBe('mine');
    expect(outcome.console).toContain('1 unresolved keyref');
    expect(outcome.console).not.toContain('KEYREF-FILE');
  });
});

describe('a toolkit’s message', () => {
  const instruction = (name: string, value: string): string =>
    `<xsl:processing-instruction name="${name}">${value}</xsl:processing-instruction>`;
  const prefix = instruction('error-code', 'DOTX001W') + instruction('level', 'WARN');
  const files = {
    'in.xml': '<a/>',
    'main.xsl': stylesheet(`<xsl:template match="/">
      <xsl:message>${prefix}[DOTX001W][WARN]: Coded</xsl:message>
      <xsl:message>${prefix}Bare</xsl:message>
      <xsl:message>${instruction('error-code', 'mine')}Not the toolkit's</xsl:message>
      <xsl:message terminate="yes">${prefix}Last</xsl:message>
    </xsl:template>`),
  };

  test('loses its processing instructions and keeps its code, also in the error that it ends in', async () => {
    const outcome = await transform(files, { logLevel: 'none' });
    expect(outcome.console.trim().split('\n')).toEqual([
      '[DOTX001W][WARN]: Coded',
      '[DOTX001W][WARN]: Bare',
      "<?error-code mine?>Not the toolkit's",
      '[DOTX001W][WARN]: Last',
    ]);
    expect(outcome.stderr).toContain('XTMM9000');
    expect(outcome.stderr).not.toContain('<?');
  });

  test('reads the same at a stop', async () => {
    const client = await debug(files, { filters: ['message'] });
    expect((await client.stopped()).text).toBe('xsl:message [DOTX001W][WARN]: Coded');
  });
});

test.each([
  ['an import', '<xsl:include href="plugin:org.dita.base:xsl/a.xsl"/>', '<a/>'],
  [
    'a document',
    `<xsl:template match="/"><xsl:copy-of select="doc('plugin:org.dita.base:a.xml')"/></xsl:template>`,
    '<a/>',
  ],
  ['an entity', '', '<!DOCTYPE a [<!ENTITY e SYSTEM "plugin:org.dita.base:a.ent">]><a>&e;</a>'],
])('a plugin: URI of %s that no catalog maps leads to the toolkit', async (_, body, source) => {
  const { stderr } = await transform({ 'main.xsl': stylesheet(body), 'in.xml': source });
  expect(stderr).toMatch(/plug-in org\.dita\.base.*"ditaOt".*catalog-dita\.xml/);
  expect(stderr).not.toContain('network');
});
