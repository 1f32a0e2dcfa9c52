import { afterAll, expect, test } from 'vitest';
import { listedCases, placeCase, type UntouchedEngine } from './cases';
import { debugged } from './debugged';
import { sharedRun } from './shared-run';

const STOPS = 200;

export interface Suite {
  /** Launch attributes that choose the engine. */
  launch: Record<string, unknown>;
  untouched(): UntouchedEngine;
  /** Cases that cannot give the untouched engine's outcome, with the reason. They still run, and must still differ. */
  impossible: Record<string, string>;
  /** Cases that run no instruction, so that no probe is hit. */
  withoutInstructions: string[];
  /** This file's share of the cases, as [index, count], so that files can run side by side. */
  shard?: [number, number];
}

/** One test per W3C case: with probes it gives what the untouched engine gives, straight through and with stops. */
export function conformanceSuite({ launch, untouched, impossible, withoutInstructions, shard = [0, 1] }: Suite): void {
  const { engines, scratch } = sharedRun('w3c');
  const baseline = untouched();
  afterAll(() => baseline.close());

  const cases = listedCases().filter((_, index) => index % shard[1] === shard[0]);
  test.for(cases.map((listed) => [listed.name, listed] as const))('%s', { timeout: 60_000 }, async ([name, listed]) => {
    const testCase = placeCase(listed, scratch);
    const [expected, straight] = await Promise.all([baseline.run(testCase), debugged(testCase, launch, engines, 0)]);
    const stopping = await debugged(testCase, launch, engines, STOPS);
    if (name in impossible) {
      expect([straight.outcome, stopping.outcome], 'it passes now: take it off the list').not.toEqual([
        expected,
        expected,
      ]);
      return;
    }
    expect(straight.outcome, `straight through; ${straight.stderr}`).toEqual(expected);
    expect(stopping.outcome, `with stops; ${stopping.stderr}`).toEqual(expected);
    if (!expected.error)
      expect(stopping.stops > 0, 'whether probes were hit').toBe(!withoutInstructions.includes(name));
  });
}
