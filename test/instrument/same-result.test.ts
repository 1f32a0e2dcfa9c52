import { afterAll, expect, test } from 'vitest';
import { Engines } from '../../src/launchers/engines';
import { packagePath } from '../../src/package-path';
import { untouchedSaxonJs } from '../conformance/untouched-saxonjs';
import { debug, stylesheet } from '../support/dap-client';
import { type Check, commonChecks, expectChecks, sameOutcome } from './same-result';

process.env.XSLT_DAP_CACHE = packagePath('.cache', 'test');
const saxonJs = { engines: new Engines(), untouched: untouchedSaxonJs() };
afterAll(() => Promise.all([saxonJs.engines.dispose(), saxonJs.untouched.close()]));

const RAW = '<xsl:text disable-output-escaping="yes">&lt;</xsl:text>';
const KEPT = '<a><</a>';
const LOST = '<a>&lt;</a>';

let modes = 0;
function typedRule(type: string, body: string, expected: string): Check {
  const mode = `mode${modes++}`;
  const rule = `<xsl:template match="a" mode="${mode}" as="${type}">${body}</xsl:template>`;
  return [`<xsl:apply-templates select="r/a" mode="${mode}"/>`, expected, rule];
}

const element = `<a>${RAW}</a>`;
const choice = `<xsl:choose><xsl:when test="*">${element}</xsl:when><xsl:otherwise>${element}</xsl:otherwise></xsl:choose>`;
const escapingChecks = {
  'a copy': typedRule('element(a)', `<xsl:copy>${RAW}</xsl:copy>`, KEPT),
  'a loop': typedRule('element(a)*', `<xsl:for-each select=".">${element}</xsl:for-each>`, KEPT),
  'an optional choice': typedRule('element()?', choice, KEPT),
  'a required choice': typedRule('element()', choice, LOST),
  'a call': [
    '<xsl:call-template name="caller"/>',
    KEPT,
    `<xsl:template name="caller" as="node()"><xsl:call-template name="callee"/></xsl:template>
    <xsl:template name="callee" as="element(a)">${element}</xsl:template>`,
  ],
  'after a parameter': typedRule('element()', `<xsl:param name="p"/>${element}`, LOST),
  'one or more': typedRule('element()+', element + element, LOST + LOST),
} satisfies Record<string, Check>;

/** Gives how many lines after the start of the `xsl:try` the engine places the error. */
function caughtLine(body: string, expected: string): Check {
  const line = '$Q{http://www.w3.org/2005/xqt-errors}line-number';
  const attempt = (content: string) => `<xsl:try>${content}<xsl:catch select="${line}"/></xsl:try>`;
  return [
    `<xsl:variable name="lines" as="xs:integer*">${attempt('\n<xsl:sequence select="error()"/>')}${attempt(body)}
    </xsl:variable><xsl:value-of select="$lines[2] - $lines[1]"/>`,
    expected,
  ];
}

const memberTypeChecks: Record<string, Check> = {
  'a function for a signature': [
    '<xsl:value-of select="f:adder(1)(1e0)"/>',
    '2',
    `<xsl:function name="f:adder" as="function(xs:double) as xs:double"><xsl:param name="n"/>
      <xsl:variable name="step" select="$n"/><xsl:sequence select="function($x) { $x + $step }"/></xsl:function>`,
  ],
  'integers for doubles in a map': [
    '<xsl:value-of select="$prices?tea"/>',
    '3',
    `<xsl:variable name="prices" as="map(xs:string, xs:double)">
      <xsl:map><xsl:map-entry key="'tea'" select="3"/></xsl:map></xsl:variable>`,
  ],
  'nodes for strings in the map of a template': [
    `<xsl:variable name="row" as="map(xs:string, xs:string)"><xsl:call-template name="row"/></xsl:variable>
    <xsl:value-of select="$row?a"/>`,
    '1',
    `<xsl:template name="row" as="map(xs:string, xs:string)"><xsl:map-entry key="'a'" select="r/a"/></xsl:template>`,
  ],
  'nodes for strings in an array': [
    `<xsl:variable name="texts" as="array(xs:string)"><xsl:choose>
      <xsl:when test="r"><xsl:sequence select="[r/a]"/></xsl:when>
      <xsl:otherwise><xsl:sequence select="[r]"/></xsl:otherwise>
    </xsl:choose></xsl:variable><xsl:value-of select="array:size($texts)"/>`,
    '1',
  ],
};

test("probes keep SaxonJS's result, also where it strays from the specification", async () => {
  const checks: Record<string, Check> = {
    ...commonChecks,
    ...escapingChecks,
    ...memberTypeChecks,
    'a key has only its first instruction': [
      "<xsl:value-of select=\"count(key('k', 'first')), count(key('k', 'second'))\"/>",
      '1 0',
      '<xsl:key name="k" match="a"><xsl:sequence select="\'first\'"/><xsl:sequence select="\'second\'"/></xsl:key>',
    ],
    'the entity functions need no focus': [
      '<xsl:value-of select="f:entity()"/>',
      '',
      `<xsl:function name="f:entity">
        <xsl:sequence select="unparsed-entity-uri('logo') || unparsed-entity-public-id('logo')"/></xsl:function>`,
    ],
    'the line of an error in an instruction': caughtLine('\n\n<xsl:if\ntest="error()"><e/></xsl:if>', '3'),
    'the line of an error in a variable': caughtLine(
      '\n\n<xsl:variable name="v" select="error()"/>\n<xsl:sequence select="$v"/>',
      '2',
    ),
  };
  await expectChecks(checks, saxonJs);
});

test('the probes of a large stylesheet keep inferred types too', async () => {
  await expectChecks({ ...memberTypeChecks, padding: ['', '', `<f:data>${'<e/>'.repeat(1000)}</f:data>`] }, saxonJs);
});

test('the stubs of a partial build keep inferred types too', async () => {
  const choice = `<xsl:choose>
    <xsl:when test="$a"><xsl:sequence select="map { 'a': $a }"/></xsl:when>
    <xsl:otherwise><xsl:variable name="none" select="1"/><xsl:sequence select="map { 'a': $none }"/></xsl:otherwise>
  </xsl:choose>`;
  const unusedBranch: Check = [
    '<xsl:value-of select="f:row(r/a)?a"/>',
    '1',
    `<xsl:function name="f:row" as="map(xs:string, xs:string)"><xsl:param name="a"/>${choice}</xsl:function>`,
  ];
  await expectChecks(
    { ...memberTypeChecks, ...escapingChecks, unusedBranch },
    { ...saxonJs, launch: { compile: 'partial' } },
  );
});

test('the adaptive method writes what its encoding lacks', async () => {
  const body = `<xsl:output method="adaptive" encoding="us-ascii"/>
    <xsl:template match="/"><xsl:comment>é</xsl:comment></xsl:template>`;
  expect((await sameOutcome({ 'main.xsl': stylesheet(body) }, saxonJs)).result).toContain('é');
});

test('a function with a reserved name and a typed map stops, can be typed, and is traced by :origin', async () => {
  const body = `<xsl:function name="f:map" as="map(xs:string, xs:string)"><xsl:param name="n"/>
  <xsl:sequence select="map { 'n': $n }"/><!--@inside-->
</xsl:function>
<xsl:template match="/"><out><xsl:value-of select="f:map('word')?n"/></out></xsl:template>`;
  const dap = await debug({ 'in.xml': '<r/>', 'main.xsl': stylesheet(body) }, { breakAt: ['inside'] });
  await dap.stopped();
  expect(await dap.evaluate("f:map($n)?n || f:map#1('s')?n")).toBe('"words"');
  expect(await dap.evaluate(':origin word')).toContain('xsl:value-of');
});

test('conflicting declarations keep their code, and are reported at one of them', async () => {
  const body = `<xsl:template match="/"/>
<xsl:mode name="m" on-no-match="shallow-copy"/><xsl:mode name="m" on-no-match="fail"/><!--@bad-->`;
  const dap = await debug({ 'in.xml': '<a/>', 'main.xsl': stylesheet(body) });
  expect((await dap.finish()).stderr).toMatch(
    new RegExp(`^main.xsl:${dap.project.marker('bad').line}:\\d+: XTSE0545 `),
  );
});
