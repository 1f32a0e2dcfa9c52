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
import { generatedStylesheet } from './generated-stylesheets';

process.env.XSLT_DAP_CACHE = packagePath('.cache', 'test');
const seeded = {
  seed: Number(process.env.SEED ?? 20),
  numRuns: Number(process.env.RUNS ?? (isFullRun ? 10 : 4)),
  endOnFailure: true,
};
const engines = new Engines();
const untouched = untouchedSaxonJs();
afterAll(() => Promise.all([engines.dispose(), untouched.close()]));

test('generated stylesheets give the same with probes, with stops and without', async () => {
  const project = Project.create({ 'in.xml': '<r><i>1</i><i>2</i></r>' });
  let count = 0;
  const property = fc.asyncProperty(generatedStylesheet, async (text) => {
    const name = `case${count++}`;
    project.write({ [`${name}/main.xsl`]: text });
    const folder = project.path(`${name}/out`);
    fs.mkdirSync(folder);
    const testCase = { name, folder, stylesheet: project.path(`${name}/main.xsl`), xml: project.path('in.xml') };
    const [expected, straight] = await Promise.all([untouched.run(testCase), debugged(testCase, {}, engines, 0)]);
    // SaxonJS alone fails with internal errors on some bodies that hold only unused variables.
    fc.pre(expected.error !== 'unknown' && !expected.result?.includes('SXJS0004'));
    expect(straight.outcome).toEqual(expected);
    const stopping = await debugged(testCase, {}, engines, 40);
    expect(stopping.outcome).toEqual(expected);
    expect(stopping.stops > 0).toBe(expected.error === undefined);
  });
  await fc.assert(property, seeded);
});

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
  await fc.assert(property, { ...seeded, numRuns: 40 });
});
