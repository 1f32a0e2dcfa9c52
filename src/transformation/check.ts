import type { Place } from '../problem';

/** What a schema has found, or how a test has come out. */
export interface Check {
  kind: 'assert' | 'report' | 'expect';
  status: 'passed' | 'failed' | 'pending';
  /** The id of an assertion, or the one that XSpec gives an expectation. */
  id?: string;
  /** An assertion's message, or an expectation's label after those of its scenarios. */
  text: string;
  /** Where its author wrote it. */
  place?: Place;
  /** The node that an assertion is about. */
  node?: { path: string; place?: Place };
  /** The test of an expectation that is only true or false. */
  test?: string;
  comparison?: Comparison;
}

export interface Comparison {
  expected: string;
  actual: string;
  /** Where the two first differ, and what each has there. */
  first?: { path: string; expected: string; actual: string; writer?: { instruction: string; place: Place } };
}
