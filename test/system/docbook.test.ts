import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { onJava } from '../java/saxon';
import { debug, Project, transform } from '../support/dap-client';
import { startProcess } from '../support/executable';
import { isFullRun } from '../support/sample';

const CHUNK = '/usr/share/xml/docbook/stylesheet/docbook-xsl/html/chunk.xsl';
const ENTITIES: Record<string, string> = { nbsp: '\u00a0', amp: '&', lt: '<', gt: '>' };

/** As xsltproc, SaxonJS and Saxon for Java write them. */
const GENERATED_ID = /\b(id[mp]?\d+|d\d+[a-z]\w*)\b/g;

const decoded = (html: string) =>
  html
    .replace(/&#(x?)(\w+);/g, (_, hex, digits) => String.fromCodePoint(Number.parseInt(digits, hex ? 16 : 10)))
    .replace(/&(\w+);/g, (entity, name) => ENTITIES[name] ?? entity);

/** A page's tags, with their attributes, and the texts between them. Generated ids count from the first in the page. */
function markupOf(html: string): string[] {
  const ids = [...new Set(html.match(GENERATED_ID))];
  // SaxonJS serializes as HTML5, with a doctype, and xsltproc ends with a line feed.
  return html
    .replace(/^<!DOCTYPE html>\n|\n$/g, '')
    .replace(GENERATED_ID, (id) => `generated${ids.indexOf(id)}`)
    .split(/(<[^>]*>)/)
    .filter((token) => token !== '')
    .map(decoded);
}

/** SaxonJS needs minutes to compile DocBook, and so does that only in a full run. */
const ENGINES: Record<string, () => object> = {
  Java: () => ({ ...onJava(), dialect: 'xsltproc' }),
  ...(isFullRun && { SaxonJS: () => ({}) }),
};

async function xsltproc(project: Project, ...args: string[]): Promise<string> {
  const { status, bytes } = await startProcess('xsltproc', ['--nonet', ...args], { cwd: project.folder }).finished;
  expect(status).toBe(0);
  return bytes.toString('latin1');
}

describe.each(Object.entries(ENGINES))('on %s', (_, engine) => {
  test('a customisation layer stops inside DocBook, and gives the markup that xsltproc gives', async () => {
    const project = Project.copyOf('test', 'fixtures', 'docbook');
    const launch = { ...engine(), stylesheet: 'custom.xsl', xml: 'book.xml' };
    const dap = await debug(project, { launch, breakAt: ['imports'] });
    await dap.stopped();
    const { frame } = await dap.step('stepIn');
    expect(frame.source?.path).toMatch(/docbook-xsl.html.admon\.xsl$/);
    expect(await dap.evaluate('normalize-space()')).toContain('Café owners pay €3.');

    const { result, stderr } = await dap.finish();
    expect(stderr).toBe('');
    expect(markupOf(result)).toEqual(markupOf(await xsltproc(project, 'custom.xsl', 'book.xml')));
  });

  test('chunk.xsl writes the files that xsltproc writes', async () => {
    const project = Project.copyOf('test', 'fixtures', 'docbook');
    const pagesIn = (folder: string) =>
      fs
        .readdirSync(project.path(folder))
        .map((name) => [name, markupOf(fs.readFileSync(project.path(`${folder}/${name}`), 'latin1'))]);

    await xsltproc(project, '--stringparam', 'base.dir', 'theirs/', CHUNK, 'book.xml');
    const { stderr } = await transform(project, {
      ...engine(),
      stylesheet: CHUNK,
      xml: 'book.xml',
      params: { 'base.dir': 'ours/' },
    });
    expect(stderr).toBe('');
    expect(pagesIn('theirs').length).toBeGreaterThan(3);
    expect(pagesIn('ours')).toEqual(pagesIn('theirs'));
  });
});
