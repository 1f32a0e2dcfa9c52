// :origin against the instructions that really wrote the results of the W3C cases.
import { expect, onTestFinished, test } from 'vitest';
import { Session } from '../../src/session/session';
import { placeCase } from '../conformance/cases';
import { debugged } from '../conformance/debugged';
import { javaSuite } from '../conformance/java';
import { runWithStops } from '../conformance/run-with-stops';
import { everyNthCase, SAMPLES } from '../conformance/sample';
import { saxonJsSuite } from '../conformance/saxonjs';
import { sharedRun } from '../conformance/shared-run';
import { placeKey } from '../conformance/witness/copy';
import { type Signature, signaturesIn } from '../conformance/witness/signatures';
import { isFullRun } from '../support/sample';

/** Each question costs a run. */
const PLACES_PER_CASE = 6;

/** Cases that may be answered with "not available", and why. */
const MAY_BE_REFUSED: Record<string, string> = {
  'maps-017': 'Its result is JSON, which cannot be lined up with what the instructions write',
  'try-020': 'A caught error abandons a result document, so there are more of them in the notes than in the results',
};

/** One test goes through all the cases of a sample, which in a full run are hundreds. */
const timeout = (isFullRun || process.env.W3C_SAMPLE ? 120 : 15) * 60_000;

const { engines, scratch } = sharedRun('origin');

/** The last that each instruction wrote, as a mistake in lining up carries on to the end. */
function spread(signatures: Signature[]): Signature[] {
  const last = [...new Map(signatures.map((signature) => [signature.place, signature])).values()];
  return last.filter((_, index) => index % Math.ceil(last.length / PLACES_PER_CASE) === 0);
}

const withoutFirst = (path: string) => path.replaceAll('[1]', '');

test.for([
  ['SaxonJS', () => saxonJsSuite, SAMPLES.originOnSaxonJs],
  ['Saxon for Java', javaSuite, SAMPLES.originOnJava],
] as const)(
  ':origin names the instruction and the node that wrote a result on %s',
  { timeout },
  async ([, suite, sample]) => {
    const { launch, untouched } = suite();
    const engine = untouched();
    onTestFinished(() => engine.close());
    const cases = everyNthCase(sample).map((listed) => placeCase(listed, scratch));
    const wrong: string[] = [];
    const counts = { answered: 0, attributed: 0 };
    for (const testCase of cases) {
      const { result } = (await debugged(testCase, launch, engines, 0)).outcome;
      if (result === undefined) continue;
      const signatures = spread(await signaturesIn(result, testCase, engine));
      const session = new Session(engines);
      await runWithStops(testCase, launch, session, async () => {
        const answer = await session.evaluate(':origin e').then(({ text }) => text, String);
        if (testCase.name in MAY_BE_REFUSED && answer.includes('Origins are not available')) return;
        if (/Error|could not be followed/.test(answer)) wrong.push(`${testCase.name}: ${answer.slice(0, 300)}`);
        else if (answer.includes(' by ')) counts.answered++;

        for (const { offset, place, source } of signatures) {
          const claim = await session.originAt(offset).then((origin) => {
            const node = source === undefined ? '' : (origin?.source?.path ?? '');
            return origin ? `${placeKey(origin.stack[0].place)} ${withoutFirst(node)}` : 'the serializer';
          }, String);
          const truth = `${place} ${withoutFirst(source ?? '')}`;
          if (claim !== truth) wrong.push(`${testCase.name}: offset ${offset} is by ${truth}, and not by ${claim}`);
          counts.attributed++;
        }
      });
    }
    console.log(`${counts.attributed} attributions compared in ${cases.length} cases`);
    expect(wrong).toEqual([]);
    // These only guard against checking next to nothing.
    expect(counts.answered).toBeGreaterThan(cases.length * 0.3);
    expect(counts.attributed).toBeGreaterThan(cases.length);
  },
);
