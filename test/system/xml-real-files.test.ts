// Needs Debian's dita-ot, docbook-xml, docbook-xsl and xsltproc.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { fileToUri, uriToFile } from '../../src/xml';
import { Workspace } from '../xml/workspace';

const ditaCatalog = '/usr/share/dita-ot/catalog-dita.xml';

const outlineStylesheet = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="text" encoding="UTF-8"/>
  <xsl:template match="*">
    <xsl:value-of select="concat('(', namespace-uri(), ' ', name())"/>
    <xsl:for-each select="@*">
      <xsl:sort select="name()"/>
      <xsl:value-of select="concat(' ', name(), '=', .)"/>
    </xsl:for-each>
    <xsl:apply-templates/>)</xsl:template>
</xsl:stylesheet>`;

function withSystemCatalog(): Workspace {
  const files = new Workspace({ 'outline.xsl': outlineStylesheet });
  vi.stubEnv('XML_CATALOG_FILES', undefined);
  return files;
}

/** xsltproc must see in our text, without any catalog, what it sees in the original with them. */
function expectSameAsXsltproc(files: Workspace, file: string, text: string): void {
  const outline = (input: string, catalogs: string) =>
    execFileSync('xsltproc', ['--nonet', files.file('outline.xsl'), input], {
      env: { ...process.env, XML_CATALOG_FILES: catalogs },
      encoding: 'utf8',
      stdio: 'pipe',
    });
  files.write({ 'plain.xml': text });
  expect(outline(files.file('plain.xml'), ''), file).toBe(outline(file, `${ditaCatalog} /etc/xml/catalog`));
}

function filesUnder(folder: string, names: RegExp): string[] {
  const found = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => names.test(name));
  expect(found).not.toEqual([]);
  return found.map((name) => path.join(folder, name));
}

describe('real files', () => {
  it('DITA topics and maps get their defaults', () => {
    const files = withSystemCatalog();
    const loader = files.loader(ditaCatalog);
    for (const file of filesUnder(
      path.resolve(import.meta.dirname, '../fixtures/inputs/dita-guide'),
      /\.dita(map)?$/,
    )) {
      const { text } = loader.loadText(fileToUri(file));
      expect(text).toContain('class="- ');
      expectSameAsXsltproc(files, file, text);
    }
    expect(files.warnings).toEqual([]);
  });

  it('DocBook 4.5 loads through the system catalog, with a customisation', () => {
    const files = withSystemCatalog().write({
      'in.xml': `<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd" [
        <!ENTITY % local.para.attrib "audience CDATA 'all'"><!ENTITY chapter SYSTEM "chapter.xml">
      ]><book id=" b "><title>Caf&eacute; &mdash; &frac12;</title>&chapter;</book>`,
      'chapter.xml': '<chapter><para>&alpha;</para>\n<programlisting>a &lt; b</programlisting></chapter>',
    });
    const { text, idAttributes } = files.loader().loadText(files.uri('in.xml'));
    expect(text).toContain('audience="all"');
    expect(idAttributes).toContainEqual({ element: 'book', attribute: 'id' });
    expectSameAsXsltproc(files, files.file('in.xml'), text);
    expect(files.warnings).toEqual([]);
  });

  it("DocBook's stylesheets are found by their URL, and read as xsltproc reads them", () => {
    const files = withSystemCatalog();
    const loader = files.loader();
    const main = loader.resolve('http://docbook.sourceforge.net/release/xsl/current/html/docbook.xsl', files.uri('a'));
    for (const file of filesUnder(path.dirname(uriToFile(main)), /\.xsl$/)) {
      expectSameAsXsltproc(files, file, loader.loadText(fileToUri(file)).text);
    }
  });
});
