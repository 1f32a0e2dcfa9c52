import { once } from 'node:events';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Case, Outcome, UntouchedEngine } from './cases';

export function untouchedSaxonJs(): UntouchedEngine {
  const options = { execArgv: [], resourceLimits: { stackSizeMb: 256, maxYoungGenerationSizeMb: 192 } };
  const [compiler, runner] = [0, 1].map(() => new Worker(path.join(__dirname, 'untouched-saxonjs-worker.js'), options));
  const ask = async (worker: Worker, job: unknown) => {
    worker.postMessage(job);
    return (await once(worker, 'message'))[0];
  };
  // Thousands of cases in a row run one stylesheet with other parameters. Only a witness rewrites a file between runs.
  let compiled: { key: string; sef?: string; error?: string } | undefined;
  const run = async (testCase: Case) => {
    const { stylesheet, params = [] } = testCase;
    const key = JSON.stringify([stylesheet, params.filter((each) => each.isStatic)]);
    if (!process.env.W3C_QUICK || compiled?.key !== key) compiled = { key, ...(await ask(compiler, testCase)) };
    const { sef, error } = compiled;
    return error ? { messages: [], documents: {}, error } : ask(runner, { ...testCase, sef });
  };
  // One at a time, so that a test that gave up waiting does not leave its answer to the next.
  let last: Promise<Outcome> | undefined;
  return {
    run(testCase) {
      last = Promise.resolve(last).then(() => run(testCase));
      return last;
    },
    async close() {
      await Promise.all([compiler.terminate(), runner.terminate()]);
    },
  };
}
