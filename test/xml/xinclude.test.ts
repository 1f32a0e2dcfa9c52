import { describe, expect, test } from 'vitest';
import { Problem } from '../../src/problem';
import { fileToUri, XmlLoader } from '../../src/xml';
import { type Files, Project } from '../support/project';

const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';

function expand(files: Files) {
  const project = Project.create(files);
  const loader = new XmlLoader();
  loader.follow({ xinclude: true });
  try {
    const { text, idAttributes } = loader.loadText(fileToUri(project.path('in.xml')));
    return { text: text.replaceAll(` ${XI}`, ''), idAttributes };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { error: error.describe(project.folder).replaceAll(project.folder, '').replaceAll('\\', '/') };
  }
}

const including = (attributes: string, content = '') =>
  `<r ${XI}>\n<xi:include ${attributes}>${content}</xi:include></r>`;
const inside = (markup: string) => `<r>&#10;${markup}</r>`;

const PART = `<!DOCTYPE part [<!ATTLIST p id ID #IMPLIED>]><?pi?><part xmlns:n="urn:n" xml:lang="de"><p id="one"><n:b/></p><q xml:id="two"><i>x</i></q></part>`;
const IN_PART = 'xmlns:n="urn:n" xml:base="sub/part.xml" xml:lang="de"';

describe('includes', () => {
  test.each([
    ['href="sub/part.xml" xpointer="one"', `<p id="one" ${IN_PART}><n:b></n:b></p>`],
    ['href="sub/part.xml" xpointer="element(two/1)"', `<i ${IN_PART}>x</i>`],
    ['href="sub/part.xml" xpointer="other(a^)) element(/1/9) element(/1/2/1)"', `<i ${IN_PART}>x</i>`],
    ['href="sub/part.xml" xpointer="xmlns(m=urn:n)xpointer(id(\'one\')/m:b | //i/text())"', `<n:b ${IN_PART}></n:b>x`],
    ['href="part.xml" xml:base="sub/" xpointer="element(/1/2/1)"', `<i ${IN_PART}>x</i>`],
    ['href="latin.txt" parse="text" encoding="ISO-8859-1"', '&#60;é&#13;&#10;'],
  ])('%s', (attributes, markup) => {
    const files = {
      'in.xml': including(attributes),
      'sub/part.xml': PART,
      'latin.txt': Buffer.from('<é\r\n', 'latin1'),
    };
    expect(expand(files).text).toBe(inside(markup));
  });

  test('a whole document, with its IDs, and without the default namespace around it', () => {
    const { text, idAttributes } = expand({
      'in.xml': `<r xmlns="urn:r" ${XI}><xi:include href="a b.xml"/></r>`,
      'a b.xml': PART,
    });
    expect(text).toMatch(
      /^<r xmlns="urn:r"><\?pi \?><part xmlns:n="urn:n" xml:lang="de" xmlns="" xml:base="a%20b.xml"><p/,
    );
    expect(idAttributes).toEqual([{ element: 'p', attribute: 'id' }]);
  });

  test('a fallback, which can include in turn, and which is not looked at if it is not needed', () => {
    const fallback = '<xi:fallback>none <xi:include href="a.xml"/></xi:fallback>';
    expect(expand({ 'in.xml': including('href="absent.xml"', fallback), 'a.xml': '<a/>' }).text).toBe(
      inside('none <a xml:base="a.xml"></a>'),
    );
    expect(expand({ 'in.xml': including('href="b.xml"', fallback), 'b.xml': '<b/>' }).text).toBe(
      inside('<b xml:base="b.xml"></b>'),
    );
  });

  test('a part of its own document, and a part that the other document includes', () => {
    const files = {
      'in.xml': `<r ${XI}><s xml:id="s"><xi:include href="a.xml" xpointer="b"/></s><xi:include xpointer="s"/></r>`,
      'a.xml': including('href="b.xml"'),
      'b.xml': '<b xml:id="b"/>',
    };
    expect(expand(files).text).toBe(`<r>${'<s xml:id="s"><b xml:id="b" xml:base="b.xml"></b></s>'.repeat(2)}</r>`);
  });
});

describe('refuses', () => {
  test.each([
    ['href="absent.xml"', 'in.xml:2:1: Cannot read /absent.xml: no such file, and this xi:include has no xi:fallback'],
    ['href="https://example.org/a.xml"', 'nothing is fetched from the network'],
    ['href="a.xml" xpointer="none"', 'in.xml:2:1: The xpointer "none" finds nothing'],
    ['href="a.xml#id"', 'Put the fragment in "xpointer"'],
    ['href="a.xml" parse="html"', '"parse" must be'],
    ['', 'needs an href or an xpointer'],
    ['href="broken.xml"', 'broken.xml:1:'],
    ['href="back.xml"', 'in.xml:2:1: This xi:include includes itself: /in.xml:2 → /back.xml:2 → /in.xml:2'],
    ['xpointer="element(/1)"', 'includes itself'],
  ])('%s', (attributes, message) => {
    const files = {
      'in.xml': including(attributes),
      'a.xml': '<a/>',
      'broken.xml': '<a>',
      'back.xml': including('href="in.xml"'),
    };
    expect(expand(files).error).toContain(message);
  });

  test('a few files that stand for a huge document', () => {
    const level = (n: number) => `<l ${XI}>${`<xi:include href="${n + 1}.xml"/>`.repeat(10)}</l>`;
    const files = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [n ? `${n}.xml` : 'in.xml', level(n)]));
    expect(expand({ ...files, '20.xml': '<leaf/>' }).error).toMatch(
      /XInclude makes this document larger than the limit of 10,0\d\d,\d+ characters/,
    );
  });
});
