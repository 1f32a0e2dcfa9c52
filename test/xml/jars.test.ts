import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fileToUri, XmlLoader } from '../../src/xml';
import { Project } from '../support/project';

const CATALOG = `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <public publicId="-//Example//DTD Page//EN" uri="../../dtd/page.dtd"/>
  <rewriteURI uriStartString="https://example.org/" rewritePrefix="classpath:/xsl/"/></catalog>`;

function open() {
  const entries = {
    'org/xmlresolver/catalog.xml': CATALOG,
    'dtd/page.dtd': '<!ENTITY % names SYSTEM "names.ent">%names;',
    'dtd/names.ent': '<!ENTITY name "from the jar">',
    'xsl/a b.xml': '<a/>',
  };
  const project = Project.create({
    'my lib.jar': zipSync(Object.fromEntries(Object.entries(entries).map(([name, text]) => [name, strToU8(text)]))),
    'classes/xsl/own.xml': '<own/>',
    'in.xml': '<!DOCTYPE p PUBLIC "-//Example//DTD Page//EN" "http://example.org/page.dtd"><p>&name;</p>',
  });
  const loader = new XmlLoader();
  loader.follow({ classpath: [project.path('classes'), project.path('my lib.jar')] });
  const read = (href: string, base = fileToUri(project.path('in.xml'))) =>
    loader.loadText(loader.resolve(href, base)).text.trim();
  return { project, loader, read };
}

test("a jar's catalog leads to DTDs and documents on the classpath", () => {
  const { read } = open();
  expect(['in.xml', 'https://example.org/a%20b.xml', 'https://example.org/own.xml'].map((href) => read(href))).toEqual([
    '<p>from the jar</p>',
    '<a/>',
    '<own/>',
  ]);
});

test('a jar: URI is a base for others, in any spelling', () => {
  const { project, loader, read } = open();
  const jar = fileToUri(project.path('my lib.jar'));
  expect(read('../xsl/a b.xml', `jar:${jar}!/dtd/page.dtd`)).toBe('<a/>');
  expect(loader.resolve(`jar:${jar}!/dtd/../xsl/a b.xml`, 'file:///')).toBe(
    loader.resolve('classpath:xsl/a%20b.xml', 'file:///'),
  );
});

test('what is not there, or not on this machine, is refused', () => {
  const { project, read } = open();
  expect(() => read('classpath:absent.xml')).toThrow('no jar or folder in "classpath" has it');
  expect(() => read(`jar:${fileToUri(project.path('my lib.jar'))}!/absent.xml`)).toThrow('the jar has no such entry');
  expect(() => read('jar:https://example.net/a.jar!/a.xml')).toThrow('nothing is fetched from the network');
});
