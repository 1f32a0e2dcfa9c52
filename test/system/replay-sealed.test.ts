import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Tokens } from '../../src/inputs/tokens';
import { packagePath } from '../../src/package-path';
import { readRecording } from '../../src/recording/read-recording';
import { recordingOf } from '../../src/recording/write-recording';
import { plainSaxon } from '../java/plain-saxon';
import { saxonClasspath } from '../java/saxon';
import { runCli } from '../support/executable';
import { type Files, Project, stylesheet } from '../support/project';

/** The oldest and the newest Saxon differ most in the hooks that the host uses. */
const VERSIONS = process.env.XSLT_DAP_TEST_SAXON?.split(',') ?? ['10', '13'];

const flagsFor = (version: string, ...others: string[]): string[] =>
  [...others, ...saxonClasspath(version)].flatMap((entry) => ['--classpath', entry]);

/** A stylesheet that writes a line for each expression: its name, and then its value or its error. */
function trying(expressions: Record<string, string>, declarations = ''): string {
  const lines = Object.entries(expressions).map(
    ([name, xpath]) => `<xsl:text>${name}: </xsl:text>
    <xsl:try xmlns:err="http://www.w3.org/2005/xqt-errors">
      <xsl:value-of select="translate(serialize((${xpath}), map { 'method': 'adaptive' }), '&#10;', '~')"/>
      <xsl:catch><xsl:value-of select="'error', $err:code, $err:description"/></xsl:catch>
    </xsl:try><xsl:text>&#10;</xsl:text>`,
  );
  return stylesheet(`<xsl:output method="text"/>${declarations}
    <xsl:template match="/">${lines.join('\n')}</xsl:template>`);
}

const withEntity = (uri: string): string =>
  `parse-xml('&lt;!DOCTYPE a [&lt;!ENTITY e SYSTEM &quot;${uri}&quot;>]>&lt;a>&amp;e;&lt;/a>')`;
const withDtd = (uri: string): string => `parse-xml('&lt;!DOCTYPE a SYSTEM &quot;${uri}&quot;>&lt;a/>')`;
const PASS = stylesheet('<xsl:template match="/"><xsl:copy-of select="."/></xsl:template>');

const DATA: Files = {
  'in.xml': '<r/>',
  'data/b.xml': '<!DOCTYPE a SYSTEM "../a.dtd"><a/>',
  'data/a.xml': '<a>first</a>',
  'data/note.txt': 'café\r\nline\n',
  'data/map.json': '{"k": [1, "é"]}',
  'data/bytes.bin': Uint8Array.of(0, 255, 7),
  'data/sniffed': '<?xml version="1.0"?><sniffed/>',
  'data/deep/c.xml': '<c/>',
  'mixed/bad.xml': '<bad',
  'mixed/good.xml': '<good/>',
  'listed/unread.txt': 'never wanted',
  'list.xml': '<collection><doc href="data/note.txt"/><doc href="data/a.xml"/></collection>',
  'lacking.xml': '<collection><doc href="data/none.txt"/></collection>',
  'lacking-type.xml': '<collection><doc href="data/none"/></collection>',
  'pack.zip': zipSync({ 'z.xml': strToU8('<z/>'), 'z.txt': strToU8('zipped') }),
  'a.dtd': '<!ATTLIST a kind CDATA "default">',
  'entity.txt': 'from the entity',
  'pass.xsl': PASS,
};

const READS: Record<string, string> = {
  members: "collection('data')",
  uris: "uri-collection('data?recurse=yes;select=*.xml')",
  typed: "collection('data?select=*.json;content-type=text/plain')",
  lenient: "collection('mixed?on-error=ignore')",
  metadata: "collection('data?select=*.txt;metadata=yes') ! (?name, ?length, ?last-modified, ?can-read, ?fetch())",
  unfetched: "collection('listed?metadata=yes') ! ?length",
  catalog: "collection('list.xml')",
  zip: "collection('pack.zip'), uri-collection('pack.zip')",
  entity: withEntity('entity.txt'),
  dtd: withDtd('a.dtd'),
  fragment: "parse-xml-fragment('a&lt;b/>')",
  json: "json-doc('data/map.json')",
  source: "transform(map { 'stylesheet-location': 'pass.xsl', 'source-location': resolve-uri('data/a.xml') })?output",
  static: '$static',
  noFolder: "collection('none')",
  noMember: "collection('lacking.xml')",
  noSniffedMember: "collection('lacking-type.xml')",
  noDocument: "doc('none.xml')",
  noEntity: withEntity('none.txt'),
};

test.for(VERSIONS)('what Saxon %s reads by itself is as in a plain run, and in the recording', async (version) => {
  const declarations = `<xsl:variable name="static" static="yes" select="string(${withEntity('entity.txt')})"/>`;
  const project = Project.create({ ...DATA, 'main.xsl': trying(READS, declarations) });
  const elsewhere = Project.create();
  const recording = elsewhere.path('r.xsltrec');
  const plain = await plainSaxon(['-s:in.xml', '-xsl:main.xsl'], project.folder, version);
  expect(plain).toContain('from the entity');
  const record = ['run', 'main.xsl', 'in.xml', '--record', recording, ...flagsFor(version)];
  expect((await runCli(record, { cwd: project.folder })).stdout).toBe(plain);
  expect(Object.keys(unzipSync(fs.readFileSync(recording))).join()).not.toContain('unread.txt');
  project.remove();
  const replayed = await runCli(['run', '--replay', recording, ...flagsFor(version)], { cwd: elsewhere.folder });
  expect(replayed).toMatchObject({ status: 0, stdout: plain });
});

test.for(VERSIONS)('a replay on Saxon %s loads no class, and reads no file outside itself', async (version) => {
  const outside = Project.create({
    'secret.txt': 'SECRET',
    'secret.dtd': '<!ATTLIST a kind CDATA "SECRET">',
    'more/SECRET.xml': '<a>SECRET</a>',
    'streamed.xml': '<a>SECRET</a>',
    'list.xml': '<collection><doc href="secret.txt"/></collection>',
    'pack.zip': zipSync({ 'z.txt': strToU8('SECRET') }),
  });
  const marking = packagePath('test', 'fixtures', 'java', 'Marking.java');
  execFileSync('javac', ['-J-XX:TieredStopAtLevel=1', '-d', outside.folder, marking]);
  const marks = (): string[] => fs.readdirSync(outside.folder).filter((name) => name.endsWith('.marker'));
  const uri = (name: string): string => pathToFileURL(outside.path(name)).href;
  const configured = `(map { 'stylesheet-text': unparsed-text('reads.xsl'), 'source-node': /,
    'vendor-options': map { QName('http://saxon.sf.net/', 'configuration'): doc('config.xml') } })?output`;
  const reads: Record<string, string> = {
    entity: withEntity(uri('secret.txt')),
    dtd: withDtd(uri('secret.dtd')),
    document: `doc('${uri('more/SECRET.xml')}')`,
    folder: `collection('${uri('more')}')`,
    names: `uri-collection('${uri('more')}')`,
    catalog: `collection('${uri('list.xml')}')`,
    zip: `collection('${uri('pack.zip')}')`,
    streamed: 'f:streamed()',
    // Before Saxon 12, a source that cannot be read ends the whole run with a NullPointerException.
    ...(Number(version) >= 12 && {
      source: `transform(map { 'stylesheet-location': 'pass.xsl', 'source-location': '${uri('more/SECRET.xml')}' })?output`,
    }),
    configured: `transform${configured}`,
    lookedUp: `function-lookup(QName('http://www.w3.org/2005/xpath-functions', 'transform'), 1)${configured}`,
    evaluated: 'f:evaluated()',
  };
  const loads: Record<string, string> = {
    collation: "compare('a', name(*), 'http://saxon.sf.net/collation?class=Marking' || name(/))",
    parser: "collection('own?parser=Marking')",
  };
  const functions = `<xsl:function name="f:streamed">
    <xsl:source-document href="${uri('streamed.xml')}"><xsl:copy-of select="."/></xsl:source-document></xsl:function>
    <xsl:function name="f:evaluated"><xsl:evaluate context-item="doc('in.xml')" xpath="&quot;transform${configured}&quot;"/></xsl:function>`;
  const project = Project.create({
    'in.xml': '<r/>',
    'own/a.xml': '<a/>',
    'pass.xsl': PASS,
    'reads.xsl': stylesheet(
      `<xsl:template match="/"><xsl:value-of select="unparsed-text('${uri('secret.txt')}')"/></xsl:template>`,
    ),
    'config.xml': '<configuration xmlns="http://saxon.sf.net/ns/configuration" edition="HE"/>',
    'main.xsl': trying({ ...reads, ...loads }, functions),
  });
  const flags = flagsFor(version, outside.folder);
  const recording = project.path('r.xsltrec');
  const recorded = await runCli(['run', 'main.xsl', 'in.xml', '--record', recording, ...flags], {
    cwd: project.folder,
  });
  const telling = (output: string): string[] =>
    [...output.matchAll(/^(\w+): (?!error).*SECRET/gm)].map(([, name]) => name as string);
  expect(telling(recorded.stdout), recorded.stdout + recorded.stderr).toEqual(Object.keys(reads));
  expect(marks().length, recorded.stdout).toBeGreaterThanOrEqual(Object.keys(loads).length);
  for (const name of marks()) fs.rmSync(outside.path(name));

  // A stranger's recording need not have what its stylesheet asks for, and can have any settings.
  const runs = await readRecording(recording);
  const feature = ['http://saxon.sf.net/feature/standardErrorOutputFile', outside.path('log.marker')];
  for (const { inputs } of runs) {
    inputs.set(Tokens.of('settings'), Tokens.of(false, 'en', 1, ...feature));
    for (const question of inputs.keys())
      if (question.includes(`${path.basename(outside.folder)}/`)) inputs.delete(question);
  }
  fs.writeFileSync(recording, await recordingOf(runs));

  const replayed = await runCli(['run', '--replay', recording, ...flags], { cwd: project.folder });
  expect(replayed.stdout.match(/^\w+(?=: error)/gm), replayed.stdout + replayed.stderr).toEqual(
    Object.keys({ ...reads, ...loads }),
  );
  expect(replayed.stdout).toMatch(/^configured: .*a recording runs no script or class/m);
  expect(replayed.stdout.match(/^\w+(?=: error \S*FOXT0004)/gm)).toEqual(['configured', 'lookedUp', 'evaluated']);
  expect(marks()).toEqual([]);
});
