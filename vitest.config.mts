import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const minutes = 60_000;

/** Starts the suites that take minutes first, so that none is left running alone at the end. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number =>
      /docbook|vscode|windows|conformance-[sp]|(java|origin)-conformance|dita-(debug|ant)/.test(moduleId) ? 0 : 1;
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

/** The suites that need only Node too, but would take `npm test` past three minutes on two cores. */
const LONG = [
  'test/{cache,dotnet,instrument,program,rewrites}/**/*.test.ts',
  'test/protocol/{constructs,dialects,explain,launch,launch-state,lazy-errors,origin,output,passes,recursion,replay}.test.ts',
  'test/protocol/{sources,static-errors,unmatched,variables,why,xpath-stepping}.test.ts',
  'test/dita/without-toolkit.test.ts',
  'test/adapter/{memory,protocol-rules}.test.ts',
];

export default defineConfig({
  test: {
    // Tests mostly wait for the processes that they start.
    maxWorkers: '100%',
    sequence: { sequencer: LongestFirst },
    projects: [
      // Needs nothing but Node.
      {
        test: {
          name: 'core',
          include: ['test/**/*.test.ts'],
          exclude: ['test/system/**', 'test/optional/**', ...LONG],
          testTimeout: 4 * minutes,
          hookTimeout: 2 * minutes,
        },
      },
      { test: { name: 'long', include: LONG, testTimeout: 4 * minutes, hookTimeout: 2 * minutes } },
      // Needs real toolkits, a browser or the W3C's cases; .ci/run installs them.
      {
        test: {
          name: 'system',
          include: ['test/system/**/*.test.ts'],
          testTimeout: 15 * minutes,
          hookTimeout: 15 * minutes,
        },
      },
      // Needs a checkout of w3c/xslt30-test in W3C_SUITE, and takes hours on SaxonJS.
      { test: { name: 'w3c', include: ['test/conformance/public-suite.ts'], hookTimeout: 2 * minutes } },
      // Needs tools that .ci/run does not install, such as DITA-OT 4 in DITA_HOME.
      {
        test: {
          name: 'optional',
          include: ['test/optional/**/*.test.ts'],
          testTimeout: 15 * minutes,
          hookTimeout: 15 * minutes,
        },
      },
    ],
  },
});
