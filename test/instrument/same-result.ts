import fs from 'node:fs';
import { expect } from 'vitest';
import type { Engines } from '../../src/launchers/engines';
import type { Outcome, UntouchedEngine } from '../conformance/cases';
import { debugged } from '../conformance/debugged';
import { type Files, Project, stylesheet } from '../support/project';

export interface Comparison {
  untouched: UntouchedEngine;
  engines: Engines;
  launch?: Record<string, unknown>;
}

/** Runs `main.xsl` on the engine alone and with some stops, and gives the outcome, which must be the same. */
export async function sameOutcome(files: Files, comparison: Comparison, initialMode?: string): Promise<Outcome> {
  const { untouched, engines, launch = {} } = comparison;
  const project = Project.create({ 'in.xml': '<r><a>1</a></r>', ...files });
  const folder = project.path('out');
  fs.mkdirSync(folder);
  const testCase = {
    name: 'case',
    folder,
    stylesheet: project.path('main.xsl'),
    xml: project.path('in.xml'),
    initialMode,
  };
  const [expected, { outcome, stderr }] = await Promise.all([
    untouched.run(testCase),
    debugged(testCase, launch, engines, 10),
  ]);
  expect(outcome, stderr).toEqual(expected);
  return outcome;
}

/** Instructions, the text that they must give, and the declarations that they need. */
export type Check = [instructions: string, expected: string, declarations?: string];

/** Runs all checks in one stylesheet, as a compile takes most of the time. */
export async function expectChecks(checks: Record<string, Check>, comparison: Comparison, files: Files = {}) {
  const rows = Object.entries(checks);
  const body = rows.map(([, [instructions]]) => `<check>${instructions}</check>`).join('\n');
  const declarations = rows.map(([, [, , own = '']]) => own).join('\n');
  const main = stylesheet(`${declarations}<xsl:template match="/">${body}</xsl:template>`);
  const { result = '', error } = await sameOutcome({ ...files, 'main.xsl': main }, comparison);
  expect(error).toBeUndefined();
  const texts = [...result.matchAll(/<check\/>|<check>(.*?)<\/check>/gs)].map(([, text = '']) => text);
  expect(Object.fromEntries(rows.map(([name], index) => [name, texts[index]]))).toEqual(
    Object.fromEntries(rows.map(([name, [, expected]]) => [name, expected])),
  );
}

const RESERVED_NAMES = `array attribute comment document-node element empty-sequence function if item map namespace-node
  node processing-instruction schema-attribute schema-element switch text typeswitch`.split(/\s+/);

const identity = (name: string) =>
  `<xsl:function name="${name}"><xsl:param name="n"/><xsl:sequence select="$n"/></xsl:function>`;

const BASE = '<xsl:value-of select="static-base-uri()"/>';

/** What both engines agree on. */
export const commonChecks: Record<string, Check> = {
  'reserved function names': [
    `<xsl:value-of select="sum((${RESERVED_NAMES.map((name) => `f:${name}(1), f:${name}#1(1)`)}))"/>`,
    `${2 * RESERVED_NAMES.length}`,
    RESERVED_NAMES.map((name) => identity(`f:${name}`)).join(''),
  ],
  'a reserved name declared with its URI': [
    "<xsl:value-of select=\"for-each(1, function-lookup(QName('urn:g', 'text'), 1))\"/>",
    '1',
    identity('Q{urn:g}text'),
  ],
  'empty braces in a shadow attribute': [
    '<xsl:value-of _select="{(: { :)$four} {}* {(: none :)}2"/>',
    '8',
    '<xsl:param name="four" static="yes" select="4"/>',
  ],
  'empty braces in other value templates': [
    '<e a="{}x{ (: none :) }{f:if(1)}" xsl:expand-text="yes">{}y{(: none :)}{f:if(2)}</e>',
    '<e a="x1">y2</e>',
  ],
  'a static expression reads its own module': [
    "<xsl:value-of _select=\"{count(doc('')/*/xsl:template[@match = '/'])}\"/>",
    '1',
  ],
  'white space beside an excluded element': ['\n <e xsl:use-when="false()"/>x<e xsl:use-when="false()"/> ', 'x'],
  'xml:base in a variable': [
    '<xsl:value-of select="$untyped, $typed"/>',
    'http://example.org/a/ http://example.org/b/',
    `<xsl:variable name="untyped"><e xml:base="http://example.org/a/">${BASE}</e></xsl:variable>
    <xsl:variable name="typed" as="element()"><e xml:base="http://example.org/b/">${BASE}</e></xsl:variable>`,
  ],
  'xml:base in a template and a function': [
    '<xsl:call-template name="based"/><xsl:sequence select="f:based(1)"/>',
    'http://example.org/c/http://example.org/d/',
    `<xsl:template name="based"><xsl:value-of xml:base="http://example.org/c/" select="static-base-uri()"/></xsl:template>
    <xsl:function name="f:based"><xsl:param name="n"/>
      <xsl:value-of xml:base="http://example.org/d/" select="static-base-uri()"/></xsl:function>`,
  ],
};
