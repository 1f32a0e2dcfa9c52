// Steps into the expressions of the W3C cases, and watches their results grow.
import { afterAll, describe, expect, test } from 'vitest';
import { Session } from '../../src/session/session';
import { placeCase } from '../conformance/cases';
import { debugged } from '../conformance/debugged';
import { javaSuite } from '../conformance/java';
import { runWithStops } from '../conformance/run-with-stops';
import { everyNthCase } from '../conformance/sample';
import { saxonJsSuite } from '../conformance/saxonjs';
import { sharedRun } from '../conformance/shared-run';

const STOPS = 40;

/** Cases whose output so far is not available, and why. */
const REFUSED: Record<string, string> = {};

const { engines, scratch } = sharedRun('stepping');

describe.for([
  ['SaxonJS', saxonJsSuite, 48],
  ['Saxon for Java', javaSuite(), 12],
] as const)('on %s', ([, suite, every]) => {
  const launch = { ...suite.launch, stepIntoXPath: true };
  const baseline = suite.untouched();
  afterAll(() => baseline.close());
  const cases = everyNthCase(every).filter(({ name }) => !(name in suite.impossible));

  test.for(cases.map((listed) => [listed.name, listed] as const))('%s', async ([name, listed]) => {
    const testCase = placeCase(listed, scratch);
    const [expected, stepped] = await Promise.all([baseline.run(testCase), debugged(testCase, launch, engines, STOPS)]);
    expect(stepped.outcome, stepped.stderr).toEqual(expected);
    const { result } = expected;
    if (result === undefined) return;

    const session = new Session(engines);
    const texts: string[] = [];
    await runWithStops(testCase, launch, session, async () => {
      const text = await session.outputSoFar().then(({ results }) => results[0].text, String);
      return texts.push(text) < STOPS && 'in';
    });
    const strays = texts.filter((text, index) => !(texts[index + 1] ?? result).startsWith(text));
    if (name in REFUSED) expect(strays[0]).toContain('The output so far is not available, because');
    else expect(strays, 'texts that the result does not go on from').toEqual([]);
  });
});
