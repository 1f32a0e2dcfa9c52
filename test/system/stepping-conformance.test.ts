// Steps into the expressions of the W3C cases, and watches their results grow.
import { afterAll, describe, expect, test } from 'vitest';
import { Session } from '../../src/session/session';
import { placeCase } from '../conformance/cases';
import { debugged } from '../conformance/debugged';
import { javaSuite } from '../conformance/java';
import { runWithStops } from '../conformance/run-with-stops';
import { everyNthCase, SAMPLES } from '../conformance/sample';
import { saxonJsSuite } from '../conformance/saxonjs';
import { sharedRun } from '../conformance/shared-run';
import { placeKey } from '../conformance/witness/copy';
import { signaturesIn } from '../conformance/witness/signatures';

const STOPS = 40;

/** Cases whose output so far is not available at some stop, and why. They fail when they start to pass. */
const REFUSED: Record<string, string> = {
  'maps-017 on SaxonJS': 'Its result is JSON',
  'maps-017 on Saxon for Java': 'Its result is JSON',
  'string-122 on Saxon for Java': 'At a stop inside a `for` expression, the run and the side run cannot be lined up',
};
const REFUSAL = 'The output so far is not available, because';

/** What a serializer writes only with the next element: the end of a start tag, a prolog, HTML's meta, indentation. */
const HELD_BACK = /^(>|<\?xml .*?\?>|<(!DOCTYPE|meta http-equiv="Content-Type")[^>]*>|\s)*$/;

const { engines, scratch } = sharedRun('stepping');

describe.for([
  ['SaxonJS', saxonJsSuite, SAMPLES.steppingOnSaxonJs],
  ['Saxon for Java', javaSuite(), SAMPLES.steppingOnJava],
] as const)('on %s', ([engine, suite, sample]) => {
  const launch = { ...suite.launch, stepIntoXPath: true };
  const baseline = suite.untouched();
  afterAll(() => baseline.close());
  let confirmed = 0;
  const cases = everyNthCase(sample).filter(({ name }) => !(name in suite.impossible));

  test.for(cases.map((listed) => [listed.name, listed] as const))('%s', async ([name, listed]) => {
    const testCase = placeCase(listed, scratch);
    const [expected, stepped] = await Promise.all([baseline.run(testCase), debugged(testCase, launch, engines, STOPS)]);
    expect(stepped.outcome, stepped.stderr).toEqual(expected);
    const { result } = expected;
    if (result === undefined) return;

    const session = new Session(engines);
    const texts: string[] = [];
    const writing: { place: string; text: string }[] = [];
    await runWithStops(testCase, launch, session, async ({ place }) => {
      const text = await session.outputSoFar().then(({ results: [principal], building }) => {
        if (principal.isCurrent && !building) writing.push({ place: placeKey(place), text: principal.text });
        return principal.text;
      }, String);
      return texts.push(text) < STOPS && 'in';
    });
    const shown = texts.filter((text) => !text.includes(REFUSAL));
    expect(shown.length < texts.length, `refusals in ${texts.join('\n')}`).toBe(`${name} on ${engine}` in REFUSED);
    const strays = shown.filter((text, index) => !(shown[index + 1] ?? result).startsWith(text));
    expect(strays, 'texts that the result does not go on from').toEqual([]);

    // The untouched engine tells where each instruction's elements start. A stop there must show the text up to one.
    const elements = (await signaturesIn(result, testCase, baseline)).filter((each) => each.isAlwaysElement);
    for (const { place, text } of writing) {
      const gaps = elements
        .filter((each) => each.place === place)
        .map(({ offset }) => (offset < text.length ? 'past it' : result.slice(text.length, offset - 1)));
      if (gaps.length === 0) continue;
      expect(gaps, `what is missing before ${place} writes`).toContainEqual(expect.stringMatching(HELD_BACK));
      if (text !== '') confirmed++;
    }
  });

  test('the untouched engine has confirmed outputs that are not empty', () => {
    console.log(`${confirmed} outputs confirmed in ${cases.length} cases`);
    expect(confirmed).toBeGreaterThan(cases.length / 2);
  });
});
