import fs from 'node:fs';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { instrument } from '../../src/instrument/instrument';
import { Engines } from '../../src/launchers/engines';
import { packagePath } from '../../src/package-path';
import { loadStylesheet } from '../../src/stylesheet/load';
import type { Stylesheet } from '../../src/stylesheet/model';
import { serializeModule } from '../../src/stylesheet/serialize';
import { fileToUri, XmlLoader } from '../../src/xml';
import { debugged } from '../conformance/debugged';
import { untouchedSaxonJs } from '../conformance/untouched-saxonjs';
import { Project } from '../support/project';
import { isFullRun } from '../support/sample';
import { generatedStylesheet, shortBodies } from './generated-stylesheets';

process.env.XSLT_DAP_CACHE = packagePath('.cache', 'test');
const engines = new Engines();
const untouched = untouchedSaxonJs();
afterAll(() => Promise.all([engines.dispose(), untouched.close()]));

/** `SEED` and `RUNS` override these. */
const seeded = (runs: number) => ({
  seed: Number(process.env.SEED ?? 20),
  numRuns: Number(process.env.RUNS ?? runs),
  endOnFailure: true,
});

/** Each of `runs` stylesheets must give what the untouched engine gives, straight through and with its first 40 stops. */
async function compareGenerated(stylesheets: fc.Arbitrary<string>, runs: number) {
  const project = Project.create({ 'in.xml': '<r><i>1</i><i>2</i></r>' });
  let count = 0;
  let ranToTheEnd = 0;
  const property = fc.asyncProperty(stylesheets, async (text) => {
    const name = `case${count++}`;
    project.write({ [`${name}/main.xsl`]: text });
    const folder = project.path(`${name}/out`);
    fs.mkdirSync(folder);
    const testCase = { name, folder, stylesheet: project.path(`${name}/main.xsl`), xml: project.path('in.xml') };
    const expected = await untouched.run(testCase);
    // SaxonJS alone fails with internal errors on some bodies that hold only unused variables.
    fc.pre(expected.error !== 'unknown' && !expected.result?.includes('SXJS0004'));
    expect((await debugged(testCase, {}, engines, 0)).outcome).toEqual(expected);
    const stopping = await debugged(testCase, {}, engines, 40);
    expect(stopping.outcome).toEqual(expected);
    expect(stopping.stops > 0).toBe(expected.error === undefined);
    if (expected.error === undefined) ranToTheEnd++;
  });
  await fc.assert(property, seeded(runs));
  // A static error in one body keeps all the others from running.
  expect(ranToTheEnd, 'stylesheets without a static error').toBeGreaterThan(seeded(runs).numRuns / 2);
}

test('deeply nested instructions give the same with probes, with stops and without', () =>
  compareGenerated(generatedStylesheet, isFullRun ? 10 : 4));

test('so do many short bodies in one stylesheet', () => compareGenerated(shortBodies, isFullRun ? 4 : 1));

test('instrumenting twice equals instrumenting once, and every probe is tagged', async () => {
  const project = Project.create();
  const load = (): Promise<Stylesheet> => {
    const loader = new XmlLoader({ catalogs: [], log: { warn: expect.unreachable, trace: () => undefined } });
    return loadStylesheet(fileToUri(project.path('main.xsl')), {
      loader,
      paramsFor: () => ({}),
      evaluateStatic: expect.unreachable,
    });
  };
  const textOf = ({ modules, places }: Stylesheet) => serializeModule(modules[0].root, places);
  const property = fc.asyncProperty(generatedStylesheet, async (text) => {
    project.write({ 'main.xsl': text });
    const stylesheet = await load();
    const { probes, packages } = instrument(stylesheet);
    const once = textOf(stylesheet);
    instrument(stylesheet);
    expect(textOf(stylesheet)).toBe(once);
    const stopping = probes.filter(({ kind }, probe) => kind !== 'site' || probe === packages[0].builtInProbe);
    expect(once.match(/break\(/g)).toHaveLength(stopping.length);
    const inserted = once.match(/<xsl:sequence select="[^"]*xsltDapHit[^>]*>/g) ?? [];
    expect(inserted.filter((probe) => !probe.includes('dbg:probe="1"'))).toEqual([]);
    expect(project.read('main.xsl')).toBe(text);
  });
  await fc.assert(property, { ...seeded(40), numRuns: 40 });
});
