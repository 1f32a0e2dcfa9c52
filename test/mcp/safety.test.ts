import { once } from 'node:events';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { startMcp } from '../support/mcp-client';
import { ProcessFamily } from '../support/processes';
import { Project, stylesheet } from '../support/project';
import { besideSecrets, expectReadsConfined, expectRefusal, SECRET } from './confined';

const copy = '<xsl:template match="/"><xsl:copy-of select="."/></xsl:template>';
const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';

test('nothing is read outside the roots', () => expectReadsConfined('saxonjs'));

test.each([false, true])("the client's roots can be read (the protocol of 2026: %s)", async (isModern) => {
  const other = Project.create({ 'a.xml': `<a>${SECRET}</a>` });
  const { launch } = await besideSecrets('saxonjs', { roots: [other.folder], isModern });
  expect((await launch(copy, { xml: other.path('a.xml') })).result).toContain(SECRET);
  expectRefusal(await launch(copy, { xml: '../outside/a.xml' }), '--root');
});

test('--root adds a folder', async () => {
  const { launch } = await besideSecrets('saxonjs', { flags: ['--root', '../outside'] });
  expect((await launch(copy, { xml: '../outside/a.xml' })).result).toContain(SECRET);
});

test("what the system's catalog points to can be read with its modules, but not its neighbours", async () => {
  const system = Project.create({
    'catalog.xml':
      '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><public publicId="-//A" uri="a.dtd"/></catalog>',
    'a.dtd': '<!ENTITY % m SYSTEM "a.mod">%m;',
    'a.mod': '<!ENTITY e "from the module">',
    'other.xml': `<a>${SECRET}</a>`,
  });
  const { project, launch } = await besideSecrets('saxonjs', {
    env: { XML_CATALOG_FILES: system.path('catalog.xml') },
  });
  project.write({ 'inside/in.xml': '<!DOCTYPE r PUBLIC "-//A" "http://example.org/a.dtd"><r>&e;</r>' });
  expect((await launch(copy)).result).toBe('<r>from the module</r>');
  expectRefusal(await launch(copy, { xml: system.path('other.xml') }), '--root');
});

test('no code runs without --allow-commands', async () => {
  const { project, launch, call } = await besideSecrets('saxonjs');
  const command = [process.execPath, '-e', 'require("fs").writeFileSync("ran", "")'];
  for (const config of [
    { command },
    { ditaOt: {} },
    { classpath: ['.'] },
    { initializers: ['a.B'] },
    { saxonConfig: 'in.xml' },
    { extensionObjects: { 'urn:a': { assembly: 'in.xml', class: 'A' } } },
  ]) {
    expect(await launch(copy, config)).toMatchObject({
      isError: true,
      words: expect.stringContaining('--allow-commands'),
    });
  }
  expect(fs.existsSync(project.path('inside/ran'))).toBe(false);
  for (const [language, code] of [
    ['JScript', 'function f() { return 6 * 7; }'],
    ['C#', 'public int f() { return 6 * 7; }'],
  ]) {
    project.write({
      'inside/script.xsl': `<xsl:stylesheet version="1.0" ${XSL} xmlns:msxsl="urn:schemas-microsoft-com:xslt" xmlns:u="urn:u">
<msxsl:script language="${language}" implements-prefix="u">${code}</msxsl:script>
<xsl:template match="/"><xsl:value-of select="u:f()"/></xsl:template></xsl:stylesheet>`,
    });
    const answer = await launch('', { stylesheet: 'script.xsl', engine: 'auto' });
    expect(answer).toMatchObject({ isError: true, words: expect.stringContaining('--allow-commands') });
  }
  const js = "Q{http://saxonica.com/ns/globalJS}eval('6 * 7')";
  expectRefusal(
    await launch(`<xsl:template match="/"><xsl:value-of select="${js}"/></xsl:template>`),
    '--allow-commands',
  );
  await launch(copy, { stopOnEntry: true });
  expect(await call('evaluate', { expression: js })).toMatchObject({
    isError: true,
    words: expect.stringContaining('--allow-commands'),
  });
});

const chunks = {
  'xsl:result-document': stylesheet(
    '<xsl:template match="/"><xsl:result-document href="side.xml"><a/></xsl:result-document>done</xsl:template>',
  ),
  'exsl:document': `<xsl:stylesheet version="1.0" ${XSL} xmlns:exsl="http://exslt.org/common" extension-element-prefixes="exsl">
<xsl:template match="/"><exsl:document href="side.xml"><a/></exsl:document>done</xsl:template></xsl:stylesheet>`,
};

test('no file is written without --allow-writes', async () => {
  const { project, launch } = await besideSecrets('saxonjs', { flags: ['--allow-commands'] });
  for (const name of ['output', 'record', 'profile', 'coverage']) {
    expect(await launch(copy, { [name]: 'side.xml' })).toMatchObject({
      isError: true,
      words: expect.stringContaining('--allow-writes'),
    });
  }
  for (const [name, text] of Object.entries(chunks)) {
    project.write({ 'inside/chunks.xsl': text });
    const answer = await launch('', {
      stylesheet: 'chunks.xsl',
      dialect: name === 'exsl:document' ? 'xsltproc' : 'auto',
    });
    expect(answer).toMatchObject({
      result: expect.stringContaining('done'),
      refusals: [expect.stringMatching(/side.xml.*--allow-writes/)],
    });
  }
  expect(fs.existsSync(project.path('inside/side.xml'))).toBe(false);
});

test('--allow-writes writes inside the roots', async () => {
  const { project, launch } = await besideSecrets('saxonjs', { flags: ['--allow-writes'] });
  project.write({ 'inside/chunks.xsl': chunks['xsl:result-document'] });
  const answer = await launch('', { stylesheet: 'chunks.xsl', output: 'out.txt', record: 'a.xsltrec' });
  expect(answer.wrote).toEqual(['side.xml', 'out.txt'].map((name) => project.path(`inside/${name}`)));
  expect(fs.existsSync(project.path('inside/a.xsltrec'))).toBe(true);
  expectRefusal(await launch(copy, { output: '../outside/out.txt' }), '--root');
});

test.runIf(process.platform === 'linux')(
  'when its input closes, the server ends, and so does the build that it runs',
  async () => {
    const project = Project.create();
    const family = new ProcessFamily();
    const { call, client } = await startMcp(project.folder, { flags: ['--allow-commands'], env: family.env });
    const command = [process.execPath, '-e', 'console.log("begun"); setInterval(() => 0, 1000)'];
    let answer = await call('launch', { config: { command, debug: false }, timeout: 0.2 });
    while (!answer.printed) answer = await call('resume', { timeout: 0.2 });
    expect(family.living().length).toBeGreaterThan(1);
    const server = client.transport._process;
    server.stdin.end();
    expect(await once(server, 'exit')).toEqual([0, null]);
    await expect.poll(() => family.living()).toEqual([]);
  },
);
