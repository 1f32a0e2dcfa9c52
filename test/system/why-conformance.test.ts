// :why against the rule that really fires, on the W3C cases.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { displayPlace, type Place } from '../../src/problem';
import { Session } from '../../src/session/session';
import { placeCase } from '../conformance/cases';
import { runWithStops } from '../conformance/run-with-stops';
import { everyNthCase, SAMPLES } from '../conformance/sample';
import { sharedRun } from '../conformance/shared-run';
import { engineUnderTest } from '../support/executable';

const RULES_PER_CASE = 25;

/** Cases in which :why is known to be wrong on SaxonJS, and why. They fail when they start to pass. */
const WRONG_ON_SAXONJS: Record<string, string> = {
  'id-034': 'A pattern that starts with id() raises XPTY0004 when :why tries it',
};

const { engines, scratch } = sharedRun('why');

const textAt = ({ file, line, column }: Place) =>
  fs
    .readFileSync(file, 'utf8')
    .split(/\r\n?|\n/)
    .slice(line - 1)
    .join('\n')
    .slice(column - 1);

/** A stylesheet that writes a stylesheet has literal `template` elements too. */
function isRule(place: Place) {
  const [tag, prefix] = /^<(?:(\w+):)?template\s[^>]*\bmatch\s*=/.exec(textAt(place)) ?? [];
  const binding = new RegExp(`xmlns${prefix ? `:${prefix}` : ''}\\s*=\\s*.http://www.w3.org/1999/XSL/Transform.[\\s>]`);
  return tag !== undefined && binding.test(fs.readFileSync(place.file, 'utf8'));
}

const sample = everyNthCase(SAMPLES.why);

test('the winner of :why is the rule that fires', { timeout: sample.length * 10_000 }, async () => {
  const disagreements: string[] = [];
  let checked = 0;
  const cases = sample.map((listed) => placeCase(listed, scratch));
  for (const testCase of cases.filter(({ stylesheet }) =>
    /match\s*=.*match\s*=|import|include/s.test(fs.readFileSync(stylesheet, 'utf8')),
  )) {
    const session = new Session(engines);
    const wrong: string[] = [];
    let left = RULES_PER_CASE;
    const breakAtRules = (isOn: boolean) => {
      for (const file of session.loadedSources()) {
        session.setBreakpoints(
          file,
          isOn ? session.breakpointLocations(file, 1, Number.POSITIVE_INFINITY).filter(isRule) : [],
        );
      }
    };
    await runWithStops(testCase, engineUnderTest(), session, async ({ reason, place }) => {
      if (reason === 'entry') breakAtRules(true);
      const [, caller] = (await session.stack({ count: 2 })).frames;
      const isApplied = caller ? /^<[\w:]*apply-templates/.test(textAt(caller.place)) : !testCase.initialTemplate;
      if (!isRule(place) || !isApplied) return;
      const answer = await session.evaluate(':why').then(({ text }) => text, String);
      if (!answer.includes(`\n1. ${displayPlace(place, testCase.folder)} `)) {
        wrong.push(`${testCase.name}: line ${place.line} fires, but ${answer}`);
      }
      checked++;
      if (--left === 0) breakAtRules(false);
    });
    const isListed = testCase.name in WRONG_ON_SAXONJS && engineUnderTest().engine !== 'saxon-java';
    if (!isListed) disagreements.push(...wrong);
    else if (wrong.length === 0) disagreements.push(`${testCase.name} passes now: take it off the list`);
  }
  expect(disagreements).toEqual([]);
  // All the cases fire about 500 rules; this only guards against checking next to none.
  expect(checked).toBeGreaterThan(cases.length * 0.6);
});
