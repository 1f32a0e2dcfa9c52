import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { afterThisTest, Project, stylesheet } from '../support/project';
import { recordAndReplay } from '../support/replaying';

const FLAGS = ['--engine', 'saxonjs'];
const IXSL = 'http://saxonica.com/ns/interactiveXSLT';
const PREFIXES = `xmlns:ixsl="${IXSL}" xmlns:js="http://saxonica.com/ns/globalJS" xmlns:err="http://www.w3.org/2005/xqt-errors"`;
const REFUSAL = 'a recording runs no script';

/** JavaScript that writes the marker file of this name, as an XPath string. */
function marking(markers: Project, name: string): string {
  const file = `decodeURI(\`${encodeURI(markers.path(name))}\`)`;
  return `'process.mainModule.require(\`fs\`).writeFileSync(${file}, \`\`) || 1'`;
}

const attempt = (name: string, instruction: string): string =>
  `<xsl:text>${name}: </xsl:text><xsl:try ${PREFIXES}>
    <xsl:variable name="value" as="item()*">${instruction}</xsl:variable>
    <xsl:value-of select="if (exists($value)) then 'done' else 'nothing'"/>
    <xsl:catch select="$err:description"/>
  </xsl:try><xsl:text>&#10;</xsl:text>`;

const evaluated = (xpath: string): string => `<xsl:sequence select="${xpath}"/>`;

test('a replay runs no JavaScript of the stylesheet, by whichever way it is called', async () => {
  const markers = Project.create();
  const script = (name: string): string => marking(markers, name);
  const pass = `<xsl:template name="xsl:initial-template" ${PREFIXES}>${evaluated(`ixsl:eval(${script('pass')})`)}</xsl:template>`;
  const ways = {
    eval: evaluated(`ixsl:eval(${script('eval')})`),
    global: evaluated(`js:eval(${script('global')})`),
    window: evaluated(`ixsl:call(ixsl:window(), 'eval', [${script('window')}])`),
    fromNode: evaluated(
      `ixsl:call(ixsl:call(ixsl:get(/, 'constructor'), 'constructor', ['return ' || ${script('fromNode')}]), 'call', [])`,
    ),
    lookup: evaluated(`function-lookup(QName('${IXSL}', 'eval'), 1)(${script('lookup')})`),
    evaluate: `<xsl:evaluate xpath="'ixsl:' || 'eval($code)'"><xsl:with-param name="code" select="${script('evaluate')}"/></xsl:evaluate>`,
    pass: evaluated("transform(map { 'stylesheet-location': 'pass.xsl', 'delivery-format': 'raw' })?output"),
  };
  const attempts = Object.entries(ways).map(([name, instruction]) => attempt(name, instruction));
  const files = {
    'main.xsl': stylesheet(`<xsl:template match="/">${attempts.join('')}</xsl:template>`),
    'pass.xsl': stylesheet(pass),
  };
  let written: string[] = [];
  const { recorded, replayed } = await recordAndReplay(files, FLAGS, () => {
    written = fs.readdirSync(markers.folder);
    for (const name of written) fs.rmSync(markers.path(name));
  });
  expect(written.sort(), recorded.stdout + recorded.stderr).toEqual(Object.keys(ways).sort());
  expect(fs.readdirSync(markers.folder)).toEqual([]);
  expect(replayed.stdout.trim().split('\n'), replayed.stderr).toEqual(
    Object.keys(ways).map((name) => expect.stringMatching(`^${name}: .*${REFUSAL}`)),
  );
});

test('the compile of a replay runs no JavaScript in a static expression', async () => {
  const markers = Project.create();
  // The call of function-lookup keeps the recorded run's compile out of the cache.
  const select = `function-lookup(QName('${IXSL}', 'eval'), 1)(${marking(markers, 'static')})`;
  const body = `<xsl:variable name="v" static="yes" select="${select}"/>
    <xsl:template match="/" use-when="$v = 1">ran</xsl:template>`;
  const { recorded, replayed } = await recordAndReplay({ 'main.xsl': stylesheet(body) }, FLAGS, () =>
    fs.rmSync(markers.path('static')),
  );
  expect(recorded.stdout).toBe('ran');
  expect(fs.readdirSync(markers.folder)).toEqual([]);
  expect(replayed).toMatchObject({ status: 1, stderr: expect.stringContaining(REFUSAL) });
});

test('a replay asks no server, and reads no file that SaxonJS would open by itself', async () => {
  const server = http.createServer((_, response) => response.end('<a/>'));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  afterThisTest(() => void server.close());
  // A read of a file with such a name is taken for Node's own, and does not go to the inputs.
  const secret = pathToFileURL(Project.create({ 'node_modules/a.js': 'SECRET' }).path('node_modules/a.js'));
  const read = `function-lookup(QName('http://www.w3.org/2005/xpath-functions', 'unparsed-text'), 1)('${secret}')`;
  const body = `<xsl:template match="/" ${PREFIXES}>
    <xsl:message><xsl:try select="${read}"><xsl:catch select="'unread'"/></xsl:try></xsl:message>
    <ixsl:schedule-action document="http://127.0.0.1:${(server.address() as AddressInfo).port}/a.xml">
      <xsl:call-template name="later"/>
    </ixsl:schedule-action>
  </xsl:template>
  <xsl:template name="later"/>`;
  const { recorded, replayed } = await recordAndReplay({ 'main.xsl': stylesheet(body) }, FLAGS);
  expect(recorded).toMatchObject({ status: 0, stderr: expect.stringContaining('SECRET') });
  expect(replayed.stderr).toMatch(new RegExp(`unread[^]*The network is not available, because ${REFUSAL}`));
  expect(replayed.status).toBe(1);
});
