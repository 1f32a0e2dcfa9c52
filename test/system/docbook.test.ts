import fs from 'node:fs';
import { expect, test } from 'vitest';
import { debug, Project, transform } from '../support/dap-client';
import { startProcess } from '../support/executable';

const CHUNK = '/usr/share/xml/docbook/stylesheet/docbook-xsl/html/chunk.xsl';
const ENTITIES: Record<string, string> = { nbsp: ' ', amp: '&', lt: '<', gt: '>' };

/** A page's text, white space aside. */
function textOf(html: string): string {
  return html
    .replace(/<[^>]*>/g, '')
    .replace(/&#(x?)(\w+);/g, (_, hex, digits) => String.fromCodePoint(Number.parseInt(digits, hex ? 16 : 10)))
    .replace(/&(\w+);/g, (entity, name) => ENTITIES[name] ?? entity)
    .replace(/\s/g, '');
}

async function xsltproc(project: Project, ...args: string[]): Promise<string> {
  const { status, bytes } = await startProcess('xsltproc', ['--nonet', ...args], { cwd: project.folder }).finished;
  expect(status).toBe(0);
  return bytes.toString('latin1');
}

test('a customisation layer stops inside DocBook, and gives the text that xsltproc gives', async () => {
  const project = Project.copyOf('test', 'fixtures', 'docbook');
  const dap = await debug(project, { launch: { stylesheet: 'custom.xsl', xml: 'book.xml' }, breakAt: ['imports'] });
  await dap.stopped();
  const { frame } = await dap.step('stepIn');
  expect(frame.source?.path).toMatch(/docbook-xsl.html.admon\.xsl$/);
  expect(await dap.evaluate('normalize-space()')).toContain('Café owners pay €3.');

  const { result, stderr } = await dap.finish();
  expect(stderr).toBe('');
  expect(textOf(result)).toBe(textOf(await xsltproc(project, 'custom.xsl', 'book.xml')));
});

test('chunk.xsl writes the files that xsltproc writes', async () => {
  const project = Project.copyOf('test', 'fixtures', 'docbook');
  const pagesIn = (folder: string) =>
    fs
      .readdirSync(project.path(folder))
      .map((name) => [name, textOf(fs.readFileSync(project.path(`${folder}/${name}`), 'latin1'))]);

  await xsltproc(project, '--stringparam', 'base.dir', 'theirs/', CHUNK, 'book.xml');
  const { stderr } = await transform(project, {
    stylesheet: CHUNK,
    xml: 'book.xml',
    params: { 'base.dir': 'ours/' },
  });
  expect(stderr).toBe('');
  expect(pagesIn('theirs').length).toBeGreaterThan(3);
  expect(pagesIn('ours')).toEqual(pagesIn('theirs'));
});
