import { describe, expect, test } from 'vitest';
import { debug, stylesheet, transform } from '../support/dap-client';
import { answering, expectAnswers } from './answers';

const latin1 = (text: string) => Buffer.from(text, 'latin1');
const files = {
  'catalog.xml': `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
    <rewriteURI uriStartString="plugin:com.acme:" rewritePrefix="acme/"/>
    <rewriteURI uriStartString="platform:/" rewritePrefix="acme/"/>
    <rewriteURI uriStartString="http://acme.example/" rewritePrefix="acme/"/>
  </catalog>`,
  'in.xml': '<in plugin="plugin:com.acme:" web="http://acme.example/" file="strings.xml"/>',
  'acme/strings.xml': '<!DOCTYPE s [<!ATTLIST s class CDATA "- s ">]><?workdir /w?><s next="de/more.xml"> <t/> </s>',
  'acme/de/more.xml': latin1('<?xml version="1.0" encoding="windows-1252"?><m>\x80</m>'),
  'acme/notes.txt': latin1('caf\xe9 \x80\nzwei'),
  'acme/plain.txt': 'set encoding="ISO-8859-1" é',
  'acme/data.json': '{"é": 1}',
  'acme/page.html': '<p>open',
  'Résumé 100% #1/a b.xml': '<odd/>',
};
const launch = { catalogs: ['catalog.xml'] };

describe.each([true, false])('with debug: %s', (debug) => {
  test('documents come through catalogs, with the URI and identity of their file', () =>
    expectAnswers(
      {
        "doc('plugin:com.acme:strings.xml')/s/@class": '- s ',
        "doc(/in/@plugin || 'strings.xml') is doc('acme/strings.xml')": 'true',
        "document(/in/@web || 'strings.xml') is document('platform:/strings.xml')": 'true',
        "doc(/in/@web || 'strings.xml') ! (document-uri(), base-uri()) ! (. = resolve-uri('acme/strings.xml'))":
          'true true',
        "document(doc(/in/@plugin || 'strings.xml')/s/@next)": '€',
        "document('de/more.xml', doc(/in/@plugin || 'strings.xml'))": '€',
        "document(/in/@file, doc('acme/strings.xml'))/processing-instruction()": '/w',
        "count(document((/in/@web || 'strings.xml', 'acme/strings.xml', 'in.xml')))": '2',
        "count(doc(/in/@web || 'strings.xml')//text())": '0',
        "doc(replace(document-uri(/), '///', '/')) is /": 'true',
        "document('')/*/local-name()": 'stylesheet',
        "doc('Résumé 100% %231/' || 'a b.xml')/*/name()": 'odd',
        "('strings.xml', 'none.xml', 'page.html') ! doc-available('http://acme.example/' || .)": 'true false false',
        "doc(/in/@plugin || 'none.xml')": 'FODC0002',
        'count(doc(/in/@none))': '0',
        'doc(count(/in))': 'XPTY0004',
        '$streamed, $early': '- s  é',
      },
      files,
      {
        launch: { ...launch, debug },
        declarations: `<xsl:strip-space elements="s"/>
          <xsl:variable name="early" static="yes" select="substring(unparsed-text('platform:/notes.txt', 'cp1252'), 4, 1)"/>
          <xsl:variable name="streamed">
            <xsl:source-document href="{/in/@web}strings.xml"><xsl:value-of select="s/@class"/></xsl:source-document>
          </xsl:variable>`,
      },
    ));

  test('text is raw, in any encoding, with the error codes of the engine', () =>
    expectAnswers(
      {
        "doc('acme/strings.xml')/s/name(), unparsed-text('acme/strings.xml')": `s ${files['acme/strings.xml']}`,
        "unparsed-text('acme/de/more.xml') => substring-after('?>')": '<m>€</m>',
        "unparsed-text-lines(/in/@web || 'notes.txt', 'windows-1252')": 'café € zwei',
        "('windows-1251', 'iso-8859-2') ! substring(unparsed-text('acme/notes.txt', .), 4, 1)": 'й é',
        "unparsed-text(/in/@plugin || 'plain.txt')": files['acme/plain.txt'],
        "unparsed-text(/in/@plugin || 'page.html')": '<p>open',
        "'acme/plain.txt' ! unparsed-text#1(.)": files['acme/plain.txt'],
        "json-doc(/in/@web || 'data.json')?é": '1',
        "('plain.txt', 'notes.txt', 'none.txt') ! unparsed-text-available('platform:/' || .)": 'true false false',
        "unparsed-text('acme/notes.txt')": 'FOUT1190',
        "unparsed-text('acme/plain.txt', 'no-such')": 'FOUT1190',
        "unparsed-text('acme/none.txt')": 'FOUT1170',
        "unparsed-text('acme/plain.txt#a')": 'FOUT1170',
      },
      files,
      { launch: { ...launch, debug } },
    ));
});

test('collections are folders or collection catalogs', () =>
  expectAnswers(
    {
      "collection('acme?select=*.xml')/*/name()": 's',
      "collection('acme?match=.*%5C-?%5C.xml')/*/name()": 's',
      "collection(/in/@plugin || '?select=*.(xml|dita);recurse=yes') ! name(*)": 'm s',
      "collection('acme?select=strings.xml') is doc('acme/strings.xml')": 'true',
      "uri-collection('acme') ! tokenize(., '/')[last()]": 'data.json notes.txt page.html plain.txt strings.xml',
      "uri-collection('acme')[1] instance of xs:anyURI": 'true',
      "collection('acme?select=*.json')?é, collection('acme?select=plain.*')": `1 ${files['acme/plain.txt']}`,
      "collection('list.xml') ! name(*)": 'odd s',
      "collection('acme?select=*.*ml')": 'FODC0002',
      "count(collection('acme?select=*.*ml;on-error=ignore'))": '1',
      "collection('nowhere')": 'FODC0002',
    },
    {
      ...files,
      'list.xml': '<collection><doc href="Résumé 100% %231/a b.xml"/><doc href="platform:/strings.xml"/></collection>',
    },
    { launch },
  ));

test('typed expressions read as the stylesheet does, and a replay sees what the first run saw', async () => {
  const main = answering(["unparsed-text('acme/plain.txt'), doc('acme/de/more.xml'), doc-available('late.xml')"]);
  const dap = await debug({ ...files, 'main.xsl': main }, { launch, breakAt: ['end'] });
  await dap.stopped();
  expect(await dap.evaluate("doc(/in/@web || 'de/more.xml') is doc('acme/de/more.xml')")).toContain('true');
  expect(await dap.evaluate("unparsed-text-lines(/in/@plugin || 'notes.txt', 'cp1252')[1]")).toContain('café €');
  expect(await dap.evaluate("count(collection('acme?select=*.xml;recurse=yes'))")).toBe('2');
  dap.project.write({ 'acme/plain.txt': 'changed', 'acme/de/more.xml': '<changed/>', 'late.xml': '<late/>' });
  await dap.step('stepBack');
  expect(JSON.parse((await dap.finish()).result)).toEqual([`${files['acme/plain.txt']} € false`]);
});

test.each([
  ['ill-formed.xml', '<a>\n <b></a>', /ill-formed\.xml:2:5: The end tag/],
  ['text.xml', '\ntext <a/>', /text\.xml:2:1: /],
  ['http://unmapped.invalid/a.xml', undefined, /nothing is fetched from the network.*"catalogs"/],
])('reading %s fails at the instruction, with the cause', async (href, content, cause) => {
  const main = stylesheet('<xsl:template match="/">\n<xsl:copy-of select="document(in/@href)"/></xsl:template>');
  const outcome = await transform({
    'main.xsl': main,
    'in.xml': `<in href="${href}"/>`,
    ...(content && { [href]: content }),
  });
  expect(outcome.exitCode).toBe(1);
  expect(outcome.stderr).toMatch(/^main\.xsl:\d+:1: FODC0002/);
  expect(outcome.stderr).toMatch(cause);
});
