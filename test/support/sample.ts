import { test } from 'vitest';

/** `.ci/run` takes a fixed sample of the slow suites, to stay within its time. `XSLT_DAP_TEST_FULL=1` takes all. */
export const isFullRun = process.env.XSLT_DAP_TEST_FULL === '1';

/** Declares a test that is too slow for the sample, so that only a full run has it. */
export const testInFullRun = (isFullRun ? test : () => {}) as (...args: unknown[]) => void;

/** Every nth case from the first on, or in a full run, all. */
export function sampleOf<Case>(cases: Case[], every: number): Case[] {
  return isFullRun ? cases : cases.filter((_, index) => index % every === 0);
}
