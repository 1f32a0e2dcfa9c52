import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { buildsNear } from '../../src/extension/text/builds';
import { ditaKindOf, filesNamedInMap } from '../../src/extension/text/dita-files';
import { withLocalFiles } from '../../src/extension/text/page-files';
import { declarationsOf, modulesNamedIn, requiredParams, rootsOf } from '../../src/extension/text/stylesheet-tree';
import { Project, stylesheet } from '../support/project';

test('a module leads to the stylesheets at the top of its imports, also past a loop', () => {
  const files = {
    'html.xsl': stylesheet('<xsl:import href="lib/all.xsl"/>'),
    'fo.xsl': stylesheet('<xsl:include href="lib/my%20module.xsl"/>'),
    'other.xsl': stylesheet('<!-- <xsl:import href="lib/all.xsl"/> -->'),
    'lib/all.xsl': stylesheet('<xsl:include href="my module.xsl"/>'),
    'lib/my module.xsl': stylesheet('<xsl:include href="all.xsl"/>'),
  };
  const project = Project.create(files);
  const all = Object.keys(files).map((name) => project.path(name));
  expect(rootsOf(project.path('lib/my module.xsl'), all, modulesNamedIn)).toEqual(
    ['fo.xsl', 'html.xsl'].map((name) => project.path(name)),
  );
  expect(rootsOf(project.path('html.xsl'), all, modulesNamedIn)).toEqual([]);
});

test('a parameter is required if the declaration that wins says so, or has a type and no default', () => {
  const project = Project.create({
    'main.xsl': stylesheet(`<xsl:import href="base.xsl"/><xsl:variable name="fixed" select="1"/>
<xsl:param name="year" as="xs:integer"/><xsl:param name="note" as="xs:string?"/>
<xsl:template name="t"><xsl:param name="local" required="yes"/></xsl:template>`),
    'base.xsl': stylesheet('<xsl:param name="fixed" required="yes"/><xsl:param name="shop" required="yes"/>'),
  });
  expect(requiredParams(declarationsOf(project.path('main.xsl'))).map(({ name }) => name)).toEqual(['year', 'shop']);
});

test('a topic leads to the map at the top', () => {
  const project = Project.create({
    'book.ditamap': '<map><mapref href="parts/one.ditamap"/></map>',
    'parts/one.ditamap': '<map><topicref href="../t.xml#t"/><topicref href="https://example.org/t.xml"/></map>',
    't.xml': '<!DOCTYPE task PUBLIC "-//OASIS//DTD DITA Task//EN" "task.dtd"><task id="t"/>',
  });
  const maps = ['book.ditamap', 'parts/one.ditamap'].map((name) => project.path(name));
  expect(ditaKindOf('t.xml', project.read('t.xml'))).toBe('topic');
  expect(rootsOf(project.path('t.xml'), maps, filesNamedInMap)).toEqual([maps[0]]);
});

test('the nearest build is offered, with its wrapper', () => {
  const wrapper = process.platform === 'win32' ? 'gradlew.bat' : 'gradlew';
  const project = Project.create({ 'pom.xml': '', [wrapper]: '', 'docs/build.gradle.kts': '' });
  expect(buildsNear(project.path('docs/src/a.xsl'), project.folder)).toEqual([
    { command: [project.path(wrapper), 'build'], cwd: project.path('docs') },
  ]);
  expect(buildsNear(project.path('a.xsl'), project.folder)).toEqual([
    { command: ['mvn', 'verify'], cwd: project.folder },
  ]);
});

test("a page's style sheets and images are found beside the stylesheet, in a store, or by a file URI", () => {
  const project = Project.create({ 'xsl/css/a.css': '', 'store/b.css': '', 'c d.png': '' });
  const page = `<link rel="stylesheet" href='css/a.css'><link href="../b.css"><img data-src="x" src="${pathToFileURL(project.path('c d.png'))}"><img src="https://example.org/b.css"><a href="css/a.css">`;
  const folders = { bases: [project.path('data'), project.path('xsl')], stores: [project.path('store')] };
  expect(withLocalFiles(page, folders, (file) => `[${path.basename(file)}]`)).toBe(
    '<link rel="stylesheet" href="[a.css]"><link href="[b.css]"><img data-src="x" src="[c d.png]"><img src="https://example.org/b.css"><a href="css/a.css">',
  );
});
