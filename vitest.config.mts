import path from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const minutes = 60_000;

/**
 * The system suites that take minutes start first, in this order, so that none is left running alone at the end.
 * `windows` takes the package that `vscode` makes, so it comes too late to have to wait for it.
 */
const LONGEST = [
  /dita-debug/,
  /vscode/,
  /docbook/,
  /conformance/,
  /windows|command-|dita-|dotnet-|other-tools|manual|install/,
];

/** The files of one project stay together, as only then can those of `long` share their processes. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ project, moduleId }: TestSpecification): number => {
      if (project.name !== 'system') return LONGEST.length + 1;
      const index = LONGEST.findIndex((pattern) => pattern.test(path.basename(moduleId)));
      return index < 0 ? LONGEST.length : index;
    };
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

/** A build of a few topics ends before Java's optimising compiler pays, which would double its processor time. */
const quickJava = (name: string) => [
  name,
  `${process.env[name] ?? ''} -XX:TieredStopAtLevel=1 -XX:+UseSerialGC`.trim(),
];

/** The suites that need only Node too, but would take `npm test` past three minutes on two cores. */
const LONG = [
  'test/{cache,dotnet,instrument,program,rewrites}/**/*.test.ts',
  'test/protocol/{constructs,dialects,explain,launch,launch-state,lazy-errors,origin,output,passes,recursion,replay}.test.ts',
  'test/protocol/{sources,static-errors,unmatched,variables,why,xpath-stepping}.test.ts',
  'test/protocol/{causes,diff,follow,hits,reload,set}.test.ts',
  'test/recording/{replay,same-world,sealed}.test.ts',
  'test/dita/without-toolkit.test.ts',
  'test/mcp/*.test.ts',
  'test/adapter/{memory,protocol-rules}.test.ts',
];

const setupFiles = ['test/support/restore-environment.ts'];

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
          setupFiles,
          testTimeout: 4 * minutes,
          hookTimeout: 2 * minutes,
        },
      },
      // Its files share their processes, and so the adapters that earlier files have warmed.
      {
        test: {
          name: 'long',
          include: LONG,
          isolate: false,
          setupFiles,
          testTimeout: 4 * minutes,
          hookTimeout: 2 * minutes,
        },
      },
      // Needs real toolkits, a browser or the W3C's cases; .ci/run installs them.
      {
        test: {
          name: 'system',
          include: ['test/system/**/*.test.ts'],
          env: Object.fromEntries(['ANT_OPTS', 'MAVEN_OPTS'].map(quickJava)),
          globalSetup: 'test/support/run-folder.ts',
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
