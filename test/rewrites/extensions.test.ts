import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { debug, Project, stylesheet, transform } from '../support/dap-client';
import { expectAnswers } from './answers';

const EXSL = 'xmlns:exsl="http://exslt.org/common"';

test('exsl:node-set and exsl:document are admitted to', () =>
  expectAnswers(
    {
      "function-available('exsl:node-set'), element-available('exsl:document')": 'true true',
      "(1, 2) ! function-available('exsl:node-set', .)": 'true false',
      "('exsl:node-set', 'exsl:nothing', 'concat') ! function-available(.)": 'true false true',
      "('exsl:node-set', 'concat') ! function-available(., 2)": 'false true',
      "('exsl:document', 'exsl:nothing', 'xsl:if') ! element-available(.)": 'true false true',
      $conditional: 'included',
      'exsl:node-set($tree)/a/@n': '1 2',
      "exsl:node-set('a<b')/self::text()": 'a<b',
    },
    {},
    {
      declarations: `<xsl:variable name="tree"><a n="1"/><a n="2"/></xsl:variable>
        <xsl:variable name="conditional" select="'included'" ${EXSL}
          use-when="function-available('exsl:' || 'node-set') and element-available('exsl:document')"/>`,
    },
  ));

describe('exsl:document', () => {
  const files = {
    'in.xml': '<book><ch id="a b"><ch id="c"/></ch></book>',
    'main.xsl': stylesheet(
      `<xsl:template match="ch" ${EXSL} extension-element-prefixes="exsl">
        <xsl:variable name="content"><html><p>é€<br/><xsl:apply-templates/></p></html></xsl:variable>
        <exsl:document href="out/{@id}.html" encoding="ISO-8859-1" indent="no" doctype-public=""><!--@write-->
          <xsl:copy-of select="$content"/><!--@inside-->
          <xsl:fallback>never</xsl:fallback>
        </exsl:document>
        <xsl:value-of select="@id"/>
      </xsl:template>`,
      '1.0',
    ),
  };
  const written = (project: Project) =>
    ['a b', 'c'].map((id) => fs.readFileSync(project.path(`out/${id}.html`), 'latin1'));
  const expected = ['<html><p>é&#8364;<br>c</p></html>', '<html><p>é&#8364;<br></p></html>'];

  test('writes files, also from inside a variable', async () => {
    const project = Project.create(files);
    expect(await transform(project, { debug: false })).toMatchObject({ result: 'a b', stderr: '' });
    expect(written(project)).toEqual(expected);
  });

  test('can be stopped at and in, and writes once however often it is replayed', async () => {
    const dap = await debug(files, { breakAt: ['write', 'inside'] });
    expect((await dap.stopped()).at).toBe('write');
    expect(await dap.evaluate("function-available('exsl:node-set'), count(exsl:node-set($content)/html)")).toMatch(
      /true.*1/,
    );
    expect((await dap.step('continue')).at).toBe('inside');
    expect((await dap.step('continue')).at).toBe('write');
    await dap.step('reverseContinue');
    expect((await dap.finish()).console.match(/Wrote out.c\.html/g)).toHaveLength(1);
    expect(written(dap.project)).toEqual(expected);
  });
});

test.each([
  ['1.0', 'org.dita.dost.util.StringUtils'],
  ['2.0', 'java:org.dita.dost.util.StringUtils'],
  ['3.0', 'xalan://org.dita.dost.util.StringUtils'],
])('in version %s, a Java method in %s fails only where it is reached', async (version, namespace) => {
  const project = Project.create({
    'in.xml': '<quiet/>',
    'loud.xml': '<loud/>',
    'main.xsl': stylesheet(
      `<xsl:template match="quiet">fine</xsl:template>
      <xsl:template match="loud" xmlns:java="${namespace}">
        <xsl:value-of select="java:getFileName(@href, '.')"/><!--@call-->
      </xsl:template>`,
      version,
    ),
  });
  expect((await transform(project)).result).toBe('fine');
  expect((await transform(project, { xml: 'loud.xml' })).stderr).toContain(
    `main.xsl:${project.marker('call').line}:9: XTDE1425 java:getFileName() calls the Java method org.dita.dost.util.StringUtils.getFileName`,
  );
});
