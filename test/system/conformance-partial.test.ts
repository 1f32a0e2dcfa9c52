import { expect, test } from 'vitest';
import { placeCase } from '../conformance/cases';
import { debugged } from '../conformance/debugged';
import { everyNthCase, SAMPLES } from '../conformance/sample';
import { sharedRun } from '../conformance/shared-run';

const STOPS = 60;

const { engines, scratch } = sharedRun('partial');

// The conformance suite holds the whole compile against the untouched engine.
const cases = everyNthCase(SAMPLES.partial);
test.for(cases.map((listed) => [listed.name, listed] as const))(
  '%s gives and shows the same from a partial build with folded probes',
  { timeout: 120_000 },
  async ([, listed]) => {
    const testCase = placeCase(listed, scratch);
    const session = async (compile: string) => {
      const { outcome, stops, shown, stderr } = await debugged(testCase, { compile }, engines, STOPS);
      // The engine's own idea of an error's line depends on the instructions around it.
      const error = stops > 0 ? stderr : stderr.replace(/:\d+:\d+:/, '');
      return { outcome, error, shown: shown.filter((line) => !line.startsWith('$err:line-number')) };
    };
    expect(await session('partial')).toEqual(await session('whole'));
  },
);
