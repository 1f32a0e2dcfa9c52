// :why against the rule that really fires, and :origin against the results, on the W3C cases.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { readLaunch } from '../../src/launch/read-launch';
import { displayPlace, type Place } from '../../src/problem';
import type { Stop } from '../../src/session/api';
import { Session } from '../../src/session/session';
import { type Case, listedCases, placeCase } from '../conformance/cases';
import { sharedRun } from '../conformance/shared-run';
import { engineUnderTest } from '../support/executable';

/** Every nth case runs, from a given one. `W3C_SAMPLE=1` runs them all. */
const [EVERY, FIRST = 0] = (process.env.W3C_SAMPLE ?? '6').split('+').map(Number);
const RULES_PER_CASE = 25;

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

async function run(
  { stylesheet, xml, initialTemplate, folder }: Case,
  session: Session,
  onStop: (stop: Stop) => Promise<void>,
) {
  const exited = new Promise((resolve, reject) => {
    session.on('stopped', (stop) =>
      onStop(stop)
        .then(() => session.resume('continue'))
        .catch(reject),
    );
    session.on('exited', resolve);
  });
  session.setExceptionFilters([]);
  const attributes = { stylesheet, xml, initialTemplate, cwd: folder, logLevel: 'none', stopOnEntry: true };
  session.launch(readLaunch({ ...attributes, ...engineUnderTest() }).config);
  session.configurationDone();
  await exited.finally(() => session.dispose());
}

const sample = (every: number) =>
  listedCases()
    .filter((_, index) => index % every === FIRST)
    .map((listed) => placeCase(listed, scratch));

test('the winner of :why is the rule that fires', async () => {
  const disagreements: string[] = [];
  let checked = 0;
  for (const testCase of sample(EVERY).filter(({ stylesheet }) =>
    /match\s*=.*match\s*=|import|include/s.test(fs.readFileSync(stylesheet, 'utf8')),
  )) {
    const session = new Session(engines);
    let left = RULES_PER_CASE;
    const breakAtRules = (isOn: boolean) => {
      for (const file of session.loadedSources()) {
        session.setBreakpoints(
          file,
          isOn ? session.breakpointLocations(file, 1, Number.POSITIVE_INFINITY).filter(isRule) : [],
        );
      }
    };
    await run(testCase, session, async ({ reason, place }) => {
      if (reason === 'entry') breakAtRules(true);
      const [, caller] = (await session.stack({ count: 2 })).frames;
      const isApplied = caller ? /^<[\w:]*apply-templates/.test(textAt(caller.place)) : !testCase.initialTemplate;
      if (!isRule(place) || !isApplied) return;
      const answer = await session.evaluate(':why').then(({ text }) => text, String);
      if (!answer.includes(`\n1. ${displayPlace(place, testCase.folder)} `)) {
        disagreements.push(`${testCase.name}: line ${place.line} fires, but ${answer}`);
      }
      checked++;
      if (--left === 0) breakAtRules(false);
    });
  }
  expect(disagreements).toEqual([]);
  // All the cases fire about 500 rules; this only guards against checking next to none.
  expect(checked).toBeGreaterThan(400 / EVERY);
});

test(':origin accounts for whole results', async () => {
  const refusals: string[] = [];
  let answered = 0;
  for (const testCase of sample(EVERY * 4)) {
    const session = new Session(engines);
    await run(testCase, session, async () => {
      const answer = await session.evaluate(':origin e').then(({ text }) => text, String);
      if (/Error|could not be followed/.test(answer) && !answer.includes('the transformation fails'))
        refusals.push(`${testCase.name}: ${answer.slice(0, 300)}`);
      else if (answer.includes(' by ')) answered++;
    });
  }
  expect(refusals).toEqual([]);
  expect(answered).toBeGreaterThan(50 / EVERY);
});
