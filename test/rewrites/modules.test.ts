import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { debug, Project, stylesheet, transform } from '../support/dap-client';

const place = (project: Project, marker: string) => {
  const { file, line } = project.marker(marker);
  return `${file.slice(project.folder.length + 1)}:${line}:`;
};

test('a module can be embedded in another document', async () => {
  const dap = await debug(
    {
      'in.xml': '<a/>',
      'main.xsl': stylesheet('<xsl:import href="lib/page.xml#style"/>'),
      'lib/page.xml': `<page xmlns:xsl="http://www.w3.org/1999/XSL/Transform" title="Page">
        <xsl:stylesheet id="style" version="2.0"><xsl:include href="#more"/>
          <xsl:template match="/">
            <xsl:value-of select="document('')/page/@title, $more"/><!--@embedded-->
          </xsl:template>
        </xsl:stylesheet>
        <xsl:stylesheet xml:id="more" version="2.0"><xsl:variable name="more" select="2"/></xsl:stylesheet>
      </page>`,
    },
    { breakAt: ['embedded'] },
  );
  expect((await dap.stopped()).at).toBe('embedded');
  expect((await dap.finish()).result).toBe('Page 2');
});

test.each([
  ['missing.xsl', /XTSE0165 Cannot read .*missing\.xsl: no such file/],
  ['http://unmapped.invalid/a.xsl', /XTSE0165 .*nothing is fetched from the network/],
  ['in.xml#none', /XTSE0165 .*in\.xml has no xsl:stylesheet with the id "none"/],
  ['main.xsl', /XTSE0210 .*main\.xsl → .*middle\.xsl → .*main\.xsl/],
])('an import of %s fails at the importing line', async (href, cause) => {
  const project = Project.create({
    'in.xml': '<a/>',
    'main.xsl': stylesheet('<xsl:import href="middle.xsl"/>'),
    'middle.xsl': stylesheet(`<xsl:import href="${href}"/><!--@import-->`),
  });
  const { stderr, exitCode } = await transform(project);
  expect(stderr).toContain(place(project, 'import'));
  expect(stderr).toMatch(cause);
  expect(exitCode).toBe(1);
});

test.skipIf(process.platform === 'win32')(
  'documents are found in a folder whose name a URL parser would change',
  async () => {
    const folder = 'line\nbreak\t%41';
    const project = Project.create({
      [`${folder}/in.xml`]: '<a/>',
      [`${folder}/given.xml`]: '<given/>',
      [`${folder}/read.xml`]: '<read/>',
      [`${folder}/t.txt`]: 'text',
      [`${folder}/main.xsl`]: stylesheet(`<xsl:param name="p"/>
      <xsl:template match="/"><xsl:value-of select="name($p/*), name(doc('read.xml')/*), unparsed-text('t.txt')"/></xsl:template>`),
    });
    const params = { p: { file: `${folder}/given.xml` } };
    const launch = { stylesheet: `${folder}/main.xsl`, xml: `${folder}/in.xml`, params, record: 'run.xsltrec' };
    for (const each of [launch, { stylesheet: undefined, xml: undefined, replay: 'run.xsltrec' }])
      expect(await (await debug(project, { launch: each })).finish()).toMatchObject({
        result: 'given read text',
        stderr: '',
      });
  },
);

test('awkward names and links work for modules, documents, breakpoints and results', async () => {
  const folder = 'C# é 100% %41';
  const project = Project.create({
    [`${folder}/in #1.xml`]: '<a href="d ä%231.xml"/>',
    [`${folder}/d ä#1.xml`]: '<d>data</d>',
    [`${folder}/t 5%.txt`]: 'text',
    [`${folder}/main.xsl`]: stylesheet('<xsl:import href="linked/l ö.xsl"/>'),
    'real/l ö.xsl': stylesheet(`<xsl:template match="/">
      <xsl:value-of select="document(a/@href), unparsed-text('../t 5%.txt')"/><!--@linked-->
      <xsl:result-document href="r é.txt" method="text">more</xsl:result-document>
    </xsl:template>`),
  });
  const { file, line } = project.marker('linked');
  fs.symlinkSync(project.path('real'), project.path(`${folder}/linked`), 'junction');
  const launch = { stylesheet: `${folder}/main.xsl`, xml: `${folder}/in #1.xml`, output: `${folder}/out #2.txt` };
  const dap = await debug(project, { launch: { ...launch, stopOnEntry: true } });
  await dap.stopped();
  expect(await dap.setBreakpoints(file, [line])).toMatchObject([{ verified: true }]);
  expect((await dap.step('continue')).at).toBe('linked');
  expect((await dap.finish()).stderr).toBe('');
  expect([project.read(launch.output), project.read(`${folder}/r é.txt`)]).toEqual(['data text', 'more']);
});

describe('two modules with one name', () => {
  const twins = (first: string, second: string) => {
    const module = (name: string, select: string) =>
      stylesheet(`<xsl:template name="${name}">\n<xsl:value-of select="${select}"/><!--@${name}-->\n</xsl:template>`);
    return Project.create({
      'in.xml': '<a>x</a>',
      'main.xsl': stylesheet(`<xsl:import href="one/xsl/common.xsl"/><xsl:import href="two/xsl/common.xsl"/>
        <xsl:template match="/"><xsl:call-template name="one"/><xsl:call-template name="two"/></xsl:template>`),
      'one/xsl/common.xsl': module('one', first),
      'two/xsl/common.xsl': module('two', second),
    });
  };

  test('have their own breakpoints', async () => {
    expect(await (await debug(twins('1', 'xs:integer(a)'), { breakAt: ['one'], filters: [] })).trail()).toEqual([
      'one',
    ]);
  });

  test.each([
    ['a static', '$none'],
    ['a dynamic', 'xs:integer(a)'],
  ])('keep %s error apart', async (_kind, select) => {
    const project = twins('1', select);
    expect((await transform(project)).stderr).toContain(place(project, 'two'));
  });
});
