import { afterAll, expect, test } from 'vitest';
import { type Listed, placeCase, type UntouchedEngine } from './cases';
import { debugged } from './debugged';
import { sharedRun } from './shared-run';
import { foreignErrors } from './shown-errors';
import { compareValues } from './shown-values';
import { Witness } from './witness/witness';

/** `W3C_QUICK` makes fewer stops and leaves out the witness, which costs several more compiles for each case. */
const IS_QUICK = Boolean(process.env.W3C_QUICK);
const STOPS = IS_QUICK ? 25 : 200;

export const RUNS_ITSELF = 'It runs its own file as a pass, and that file is not the witness';

/** Gives one reason for several cases, whose names are separated by white space. */
export function because(reason: string, names: string): Record<string, string> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, reason]));
}

export const IMPOSSIBLE_ON_EVERY_ENGINE = {
  ...because('It prints the time', 'cvt-042 evaluate-052'),
  'copy-1401': 'An entity of its source is missing, and our error names the place but has no code',
  'error-0640o-2': 'The error is in the default of a static parameter, which the launch replaces',
};

export interface Suite {
  /** Launch attributes that choose the engine. */
  launch: Record<string, unknown>;
  untouched(): UntouchedEngine;
  /** Cases that cannot give the untouched engine's outcome, with the reason. They still run, and must still differ. */
  impossible: Record<string, string>;
  /** Cases whose stops the witness cannot confirm, with the reason. They are still compared, and must still differ. */
  incomparable: Record<string, string>;
}

/**
 * One test per W3C case. With probes it gives what the untouched engine gives, straight through and with stops, and
 * the stops show what the untouched engine has.
 */
export function conformanceSuite(suite: Suite, cases: Listed[]): void {
  const { launch, untouched, impossible, incomparable } = suite;
  const { engines, scratch } = sharedRun('w3c');
  const counts = { stops: 0, values: 0 };
  let baseline = untouched();
  afterAll(async () => {
    await baseline.close();
    console.log(`${counts.values} values compared at ${counts.stops} stops`);
  });

  const rows = cases.map((listed) => [listed.name, listed] as const);
  test.for(rows)('%s', { timeout: 120_000 }, async ([name, listed], { signal, onTestFinished }) => {
    // After a timeout, the untouched engine may still be busy with this case.
    onTestFinished(async () => {
      if (!signal.aborted) return;
      await baseline.close();
      baseline = untouched();
    });
    const testCase = placeCase(listed, scratch);
    const [expected, straight] = await Promise.all([
      baseline.run(testCase),
      debugged(testCase, launch, engines, 0, signal),
    ]);
    const stopping = await debugged(testCase, launch, engines, STOPS, signal);
    if (name in impossible) {
      expect([straight.outcome, stopping.outcome], 'it passes now: take it off the list').not.toEqual([
        expected,
        expected,
      ]);
      return;
    }
    expect(straight.outcome, `straight through; ${straight.stderr}`).toEqual(expected);
    expect(stopping.outcome, `with stops; ${stopping.stderr}`).toEqual(expected);
    if (IS_QUICK) return;
    if (!expected.error && stopping.stops === 0) {
      const witness = new Witness(testCase);
      witness.askInEveryTemplate();
      const { reports, error } = await witness.run(baseline);
      expect({ entered: [...reports.keys()], error }, 'no probe was hit').toEqual({ entered: [] });
    }

    const errors = await foreignErrors(testCase, stopping.scopes, baseline);
    const { compared, wrong } = await compareValues(testCase, stopping, baseline);
    if (name in incomparable) {
      expect([...errors, ...wrong], 'it agrees now: take it off the list').not.toEqual([]);
      return;
    }
    expect(errors, 'shown errors that the stylesheet does not have').toEqual([]);
    expect(wrong, 'shown values that the untouched engine does not have').toEqual([]);
    counts.stops += stopping.stops;
    counts.values += compared;
  });
}
