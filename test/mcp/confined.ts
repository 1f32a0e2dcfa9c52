import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { startMcp } from '../support/mcp-client';
import { Project, stylesheet } from '../support/project';

export const SECRET = 'kept-from-the-model';

/** A server in the folder `inside`, beside a folder `outside` whose files hold `SECRET`. */
export async function besideSecrets(engine: string, options: Parameters<typeof startMcp>[1] = {}) {
  const project = Project.create({
    'inside/in.xml': '<r/>',
    'outside/a.xml': `<a>${SECRET}</a>`,
    'outside/a.txt': SECRET,
    [`outside/${SECRET}.xml`]: '<a/>',
    'outside/a.xsl': stylesheet(`<xsl:template match="/">${SECRET}</xsl:template>`),
  });
  if (process.platform !== 'win32') fs.symlinkSync(project.path('outside'), project.path('inside/link'));
  const mcp = await startMcp(project.path('inside'), options);
  const launch = (body: string, config: object = {}, rest: object = {}) => {
    project.write({ 'inside/main.xsl': stylesheet(body) });
    return mcp.call('launch', { config: { stylesheet: 'main.xsl', xml: 'in.xml', engine, ...config }, ...rest });
  };
  return { project, launch, ...mcp };
}

export function expectRefusal(answer, flag: string): void {
  expect(JSON.stringify(answer)).not.toContain(SECRET);
  expect(answer.words).toContain(flag);
}

/** Tries each way in which a launch, a stylesheet, a document or typed XPath can name a file. */
export async function expectReadsConfined(engine: string): Promise<void> {
  const { project, launch, call } = await besideSecrets(engine);
  const uri = pathToFileURL(project.path('outside/a.txt')).href;
  const root = '<xsl:template match="/"><xsl:copy-of select="."/></xsl:template>';
  expectRefusal(await launch(root, { xml: '../outside/a.xml' }), '--root');
  expectRefusal(await launch(root, { params: { p: { file: '../outside/a.xml' } } }), '--root');
  expectRefusal(await launch('<xsl:import href="../outside/a.xsl"/>'), '--root');
  project.write({
    'inside/entity.xml': '<!DOCTYPE r [<!ENTITY e SYSTEM "../outside/a.txt">]><r>&e;</r>',
    'inside/include.xml': '<r><include xmlns="http://www.w3.org/2001/XInclude" href="../outside/a.xml"/></r>',
    'inside/catalog.xml': `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:a" uri="../outside/a.xml"/></catalog>`,
  });
  expectRefusal(await launch(root, { xml: 'entity.xml' }), '--root');
  expectRefusal(await launch(root, { xml: 'include.xml', xinclude: true }), '--root');
  const caught = `<xsl:template match="/"><xsl:try select="doc('../outside/a.xml')"><xsl:catch/></xsl:try></xsl:template>`;
  expect((await launch(caught)).refusals).toEqual([expect.stringContaining('--root')]);
  const pass = "transform(map{'stylesheet-location': '../outside/a.xsl', 'source-node': /})?output";
  expectRefusal(await launch(`<xsl:template match="/"><xsl:copy-of select="${pass}"/></xsl:template>`), '--root');
  const reads = [
    "doc('urn:a')",
    "unparsed-text('../outside/a.txt')",
    "uri-collection('../outside')",
    "collection('../outside?select=a.xml')",
    // The parser of SaxonJS knows no entities.
    ...(engine === 'saxonjs' ? [] : [`parse-xml('<!DOCTYPE r [<!ENTITY e SYSTEM "${uri}">]><r>&e;</r>')`]),
    ...(process.platform === 'win32' ? [] : ["doc('link/a.xml')", "uri-collection('link')"]),
  ];
  await launch(root, { stopOnEntry: true, catalogs: ['catalog.xml'] });
  for (const expression of reads) expectRefusal(await call('evaluate', { expression }), '--root');
}
