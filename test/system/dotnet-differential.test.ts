import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { map } from '../dotnet/map';
import { onJava } from '../java/saxon';
import { contentOf } from '../support/content';
import { Project } from '../support/dap-client';
import { Relauncher } from '../support/relauncher';
import { sampleOf } from '../support/sample';

// Each map runs on Mono's XslCompiledTransform and on the engine `compiled`, and the results must be the same.

const maps = fs.readdirSync(packagePath('test', 'fixtures', 'dotnet', 'maps')).filter((name) => name.endsWith('.xsl'));

/** What we say where .NET fails too. */
const FAILURES: Record<string, RegExp> = {
  'fails-fragment-in-path.xsl': /result tree fragment.*msxsl:node-set/,
  'fails-many-nodes.xsl': /exactly one node, but the node-set has 5/,
  'fails-null-result.xsl': /cannot return null/,
  'fails-overflow.xsl': /OverflowException/,
  'fails-overload-by-type.xsl': /u:Show\(\): it is ambiguous/,
};

let project: Project;
let adapter: Relauncher;

beforeAll(async () => {
  project = Project.copyOf('test', 'fixtures', 'dotnet');
  const options = { cwd: project.folder, env: { ...process.env, LC_ALL: 'C.UTF-8' } };
  execFileSync('mcs', ['-out:oracle.exe', packagePath('test', 'dotnet', 'Oracle.cs')], options);
  execFileSync('mono', ['oracle.exe', ...maps.flatMap((map) => [`maps/${map}`, 'order.xml', `${map}.out`])], options);

  adapter = new Relauncher(project, { env: { LC_ALL: 'C.UTF-8', XSLT_DAP_CSHARP: 'mono' } });
});

afterAll(async () => {
  await adapter.close();
  project.remove();
});

const content = (result: string) => (result.startsWith('<?xml') ? contentOf(result) : result);

async function compare(map: string, launch: object) {
  const { result, stderr: error } = await adapter.run({
    stylesheet: `maps/${map}`,
    xml: 'order.xml',
    engine: 'compiled',
    ...launch,
  });
  if (FAILURES[map]) {
    expect(project.read(`${map}.out.error`)).not.toBe('');
    expect(error).toMatch(FAILURES[map]);
  } else {
    expect(error).toBe('');
    expect(content(result)).toBe(content(project.read(`${map}.out`)));
  }
}

test.each(sampleOf(maps, 2))('%s', (map) => compare(map, {}));

// Probes could hide a call that the engine would otherwise leave out or move.
test.each(maps.filter((map) => /^(order|edi|distinct|functoids-cumulative)/.test(map)))('%s without probes', (map) =>
  compare(map, { debug: false }),
);

const withoutScripts = maps.filter(
  (map) =>
    !/:script\b|journal\.xsl/.test(fs.readFileSync(packagePath('test', 'fixtures', 'dotnet', 'maps', map), 'utf8')),
);

test.each(withoutScripts)('%s on Java', (map) => compare(map, { ...onJava(), dialect: 'dotnet' }));

test('Java reads and writes numbers as Mono does', async () => {
  const values = ['. * 1.2', '. div 7', '-. div 3000', '. * 1000000 div 3', '. div 30000000', "concat(., 'e1') + 0"];
  const body = `<xsl:for-each select="//n">${values.map((each) => `<xsl:value-of select="${each}"/>`).join(',')};</xsl:for-each>`;
  const numbers = Array.from({ length: 3000 }, (_, n) => `<n>${(n * 37) / 100}</n>`);
  project.write({
    'n.xsl': map('', `<xsl:template match="/">${body}</xsl:template>`)['main.xsl'],
    'n.xml': `<r>${numbers.join('')}</r>`,
  });
  execFileSync('mono', ['oracle.exe', 'n.xsl', 'n.xml', 'n.out'], { cwd: project.folder });
  const { result } = await adapter.run({ stylesheet: 'n.xsl', xml: 'n.xml', dialect: 'dotnet', ...onJava() });
  expect(result.split(';')).toEqual(project.read('n.out').split(';'));
});
