import { afterAll, describe, expect, test } from 'vitest';
import { Engines } from '../../src/launchers/engines';
import { packagePath } from '../../src/package-path';
import { untouchedSaxon } from '../conformance/java';
import { type Check, commonChecks, expectChecks, sameOutcome } from '../instrument/same-result';
import { saxonClasspath, saxonVersions } from '../java/saxon';
import { stylesheet } from '../support/project';

process.env.XSLT_DAP_CACHE = packagePath('.cache', 'test');

const ERR = 'Q{http://www.w3.org/2005/xqt-errors}';
const caught = (select: string, answer: string) =>
  `<xsl:try select="${select}"><xsl:catch select="${answer}"/></xsl:try>`;

const files = {
  'in.xml': `<!DOCTYPE r [
    <!ENTITY chapter SYSTEM "part/chapter.xml"><!ENTITY section SYSTEM "part/deep/section.xml">
    <!ENTITY word SYSTEM "part/word.txt">]>
    <r>&word;&chapter;<a/>&chapter;</r>`,
  'part/chapter.xml': '<?xml version="1.0" encoding="UTF-8"?><c>&section;<d/></c><?last?>',
  'part/deep/section.xml': '<s href="note.xml"/>',
  'part/deep/note.xml': '<note>found</note>',
  'part/word.txt': 'word',
  'broken.xml': '<a><b></a>',
};

const checks: Record<string, Check> = {
  ...commonChecks,
  'a missing document': [
    caught("doc('missing.xml')", `local-name-from-QName($${ERR}code), contains($${ERR}description, 'I/O error')`),
    'FODC0002 true',
  ],
  'an ill-formed document': [caught("doc('broken.xml')", `local-name-from-QName($${ERR}code)`), 'FODC0002'],
  'a document that is not available': [
    "<xsl:value-of select=\"doc-available('gone.xml'), doc-available('broken.xml')\"/>",
    'false false',
  ],
  'base URIs in external entities': [
    `<xsl:value-of select="r, (r/c[1]/descendant-or-self::*, r/a, r/processing-instruction()[2]) ! replace(base-uri(), '.*/', '')"/>`,
    'word chapter.xml section.xml chapter.xml in.xml chapter.xml',
  ],
  'a reference from an external entity': ['<xsl:value-of select="document((//s)[1]/@href)"/>', 'found'],
};

describe.each(saxonVersions())('Saxon %s gives what it gives without the debugger', (version) => {
  const classpath = saxonClasspath(version);
  const java = { untouched: untouchedSaxon(classpath), engines: new Engines(), launch: { classpath } };
  afterAll(() => Promise.all([java.untouched.close(), java.engines.dispose()]));

  test('for names, value templates, base URIs and documents', () => expectChecks(checks, java, files));

  test('for a module in XML 1.1', async () => {
    const body = `<xsl:output version="1.1" omit-xml-declaration="no"/>
      <xsl:template match="/"><a xmlns:p="urn:p" b="&#x1;"><c xmlns:p="">&#x7;&#x85;&#x2028;</c></a></xsl:template>`;
    const main = `<?xml version="1.1"?>${stylesheet(body).replace(' omit-xml-declaration="yes"', '')}`;
    expect((await sameOutcome({ 'main.xsl': main }, java)).result).toContain('&#x7;&#x85;');
  });

  test('for a template from an external entity', async () => {
    const entity = {
      'main.xsl': `<!DOCTYPE xsl:stylesheet [<!ENTITY rule SYSTEM "part/rule.ent">]>${stylesheet('&rule;')}`,
      'part/rule.ent': `<xsl:template match="/"><xsl:value-of select="doc('deep/note.xml'), static-base-uri()"/></xsl:template>`,
    };
    expect((await sameOutcome({ ...files, ...entity }, java)).result).toMatch(/^found file:.*part\/rule\.ent$/);
  });

  test('for an instruction below a literal result element from an external entity', async () => {
    const rule = stylesheet('<xsl:template match="/">&body;</xsl:template>');
    const entity = {
      'main.xsl': `<!DOCTYPE xsl:stylesheet [<!ENTITY body SYSTEM "part/body.ent">]>${rule}`,
      'part/body.ent': `<out><in><xsl:value-of select="doc('deep/note.xml')"/></in></out>`,
    };
    expect((await sameOutcome({ ...files, ...entity }, java)).result).toBe('<out><in>found</in></out>');
  });

  test('for an initial mode that has no rules', async () => {
    const rule = '<xsl:template match="/"><xsl:apply-templates mode="bare"/></xsl:template>';
    const asPackage = `<xsl:package version="3.0" declared-modes="no" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
      ${rule}</xsl:package>`;
    for (const main of [stylesheet(rule), asPackage]) {
      expect((await sameOutcome({ 'main.xsl': main }, java, 'Q{}bare')).error).toBe('XTDE0045');
    }
  });

  test('for an optional parameter of a function', async () => {
    const body = `<xsl:function name="f:f"><xsl:param name="n" required="no"/></xsl:function>
      <xsl:template match="/"><xsl:value-of select="f:f(1)"/></xsl:template>`;
    expect((await sameOutcome({ 'main.xsl': stylesheet(body) }, java)).error).toBe('XTSE0020');
  });
});
