// Records the W3C cases, and holds each replay against the untouched engine.
import path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { placeCase } from '../conformance/cases';
import { debugged } from '../conformance/debugged';
import { javaSuite } from '../conformance/java';
import { everyNthCase, SAMPLES } from '../conformance/sample';
import { saxonJsSuite } from '../conformance/saxonjs';
import { sharedRun } from '../conformance/shared-run';

const { engines, scratch } = sharedRun('replay');

describe.for([
  ['SaxonJS', saxonJsSuite, SAMPLES.replayOnSaxonJs],
  ['Saxon for Java', javaSuite(), SAMPLES.replayOnJava],
] as const)('on %s', ([, suite, sample]) => {
  const baseline = suite.untouched();
  afterAll(() => baseline.close());
  const cases = everyNthCase(sample).filter(({ name }) => !(name in suite.impossible));

  test.for(cases.map((listed) => [listed.name, listed] as const))('%s', async ([name, listed]) => {
    const testCase = placeCase(listed, scratch);
    const recording = path.join(scratch, name, 'case.xsltrec');
    const expected = await baseline.run(testCase);
    const recorded = await debugged(testCase, { ...suite.launch, record: recording }, engines, 0);
    expect(recorded.outcome.messages.pop()).toContain('Before you send it');
    expect(recorded.outcome, recorded.stderr).toEqual(expected);

    const nothingElse = { stylesheet: undefined, xml: undefined, initialTemplate: undefined, params: undefined };
    const replayed = await debugged(testCase, { ...suite.launch, ...nothingElse, replay: recording }, engines, 0);
    // A replay writes no result document. If one differed from the recorded one, a warning would be among the messages.
    expect(replayed.outcome, replayed.stderr).toEqual({ ...expected, documents: {} });
  });
});
