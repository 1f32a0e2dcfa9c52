import { describe, expect, it } from 'vitest';
import { NotFound } from '../../src/xml';
import { positionAfter, problemOf, Workspace } from './workspace';

// ‸ marks where the error is to be reported.
const illFormed: [xml: string, cause: string][] = [
  ['‸', 'empty'],
  ['<!-- only -->‸', 'no root element'],
  ['‸text<a/>', 'to start the root element'],
  ['<a/>\n‸<b/>', 'only one root'],
  ['<a/>‸text', 'may follow the root'],
  ['<a>\n<b>\n‸</a>', '</a> does not match the start tag <b> on line 2'],
  ['<a>\n<b>text‸', 'end tag of <b>, which starts on line 2'],
  ['<a>\r\n<p a="1" ‸a="2"/></a>', '"a" is given twice'],
  ['<a xmlns:p="u" xmlns:q="u" p:b="" ‸q:b=""/>', 'under two prefixes'],
  ['<a b=‸1/>', 'in quotes'],
  ['<a checked‸/>', '"=" after the attribute name "checked"'],
  ['<a b="1"‸c="2"/>', 'white space'],
  ['<a b=‸"1/>', 'never closed'],
  ['<a test="x ‸< 1"/>', '&lt;'],
  ['<a>1 <‸ 2</a>', '&lt;'],
  ['<a>R &‸ D</a>', '&amp;'],
  ['<a href="?x=1‸&y=2"/>', 'lacks its ";"'],
  ['<a>‸&nbsp;</a>', '&nbsp; is not declared'],
  ['<a>‸&#0;</a>', 'does not allow'],
  ['<a>‸&#xD800;</a>', 'does not allow'],
  ['<a>‸&#x;</a>', 'character reference'],
  ['<a>\r‸\u000b</a>', 'U+000B'],
  ['<?xml version="1.1"?><a>‸\u0080</a>', 'as a reference'],
  ['<a>‸]]></a>', ']]&gt;'],
  ['<a><!-- a ‸-- b --></a>', '"--" is not allowed'],
  ['<a>‸<!-- a</a>', 'never closed'],
  ['<a>‸<![CDATA[ a</a>', 'never closed'],
  ['<a>‸<?p </a>', 'never closed'],
  ['\n‸<?xml version="1.0"?><a/>', 'very start'],
  ['<?xml ‸encoding="UTF-8"?><a/>', '"version"'],
  ['<a‸\u00a0b="1"/>', 'U+00A0'],
  ['<a><b xmlns:p="u"/>‸<p:c/></a>', 'prefix "p"'],
  ['<a ‸xmlns:p=""/>', 'must not be empty'],
  ['<a ‸xmlns:xml="u"/>', 'reserved'],
  ['‸<a:b:c xmlns:a="u"/>', 'not a valid name'],
  ['<!DOCTYPE a [<!ENTITY e "<b>">]><a>‸&e;</b></a>', 'in the text of &e;'],
  ['<!DOCTYPE a [<!ENTITY e "</a>">]><a>‸&e;', 'no start tag in the same entity'],
  ['<!DOCTYPE a [<!ENTITY e "&#60;">]><a b="‸&e;"/>', 'not allowed in an attribute value'],
  ['<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a b="‸&e;"/>', 'external entity'],
  ['<!DOCTYPE a [<!ENTITY e SYSTEM "e.png" NDATA png>]><a>‸&e;</a>', 'unparsed'],
  ['<!DOCTYPE a [<!ENTITY % p "x"><!ENTITY e "‸%p;">]><a/>', 'between declarations'],
  ['<!DOCTYPE a [‸<![INCLUDE[]]>]><a/>', 'external DTD'],
  ['<!DOCTYPE a [<!ELEMENT a (b, c ‸| d)>]><a/>', 'content model'],
  ['<!DOCTYPE a [<!ATTLIST a b ‸STRING #IMPLIED>]><a/>', 'attribute type'],
  ['<!DOCTYPE a PUBLIC "a‸[" "a.dtd"><a/>', 'public id'],
  ['<!DOCTYPE a PUBLIC "a"‸><a/>', 'system id'],
  ['<!DOCTYPE a [<!ENTITY e "x">‸<a/>', '"]" to end the DTD'],
];

describe('ill-formed XML', () => {
  it.each(illFormed)('%j', (marked, cause) => {
    const files = new Workspace({ 'in.xml': marked.replace('‸', '') });
    const place = { file: files.file('in.xml'), ...positionAfter(marked.slice(0, marked.indexOf('‸'))) };
    for (const method of ['loadText', 'loadTree', 'elementPlaces'] as const) {
      const problem = problemOf(() => files.loader()[method](files.uri('in.xml')));
      expect(problem.message).toContain(cause);
      expect(problem.place).toEqual(place);
    }
  });
});

describe('a file that cannot be read', () => {
  it('is NotFound when it is missing', () => {
    const files = new Workspace();
    const problem = problemOf(() => files.xml('absent.xml'));
    expect(problem).toBeInstanceOf(NotFound);
    expect(problem.message).toContain(files.file('absent.xml'));
  });

  it.for([
    ['urn:example:a.xml', /urn:example:a.xml.*network.*"catalogs"/],
    ['plugin:org.example:a.xml', /plugin:org.example:a.xml.*"ditaOt".*catalog-dita.xml in "catalogs"/],
  ] as const)('is NotFound when it is not local, as %s', ([uri, advice]) => {
    const problem = problemOf(() => new Workspace().loader().loadText(uri));
    expect(problem).toBeInstanceOf(NotFound);
    expect(problem.message).toMatch(advice);
  });

  it('is another problem when it is a folder', () => {
    const problem = problemOf(() => new Workspace({ 'in.xml/a': '' }).xml());
    expect(problem).not.toBeInstanceOf(NotFound);
    expect(problem.message).toContain('folder');
  });
});
