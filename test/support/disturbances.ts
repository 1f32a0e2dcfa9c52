import fs from 'node:fs';
import fc from 'fast-check';
import type { DapClient } from './dap-client';
import { isFullRun } from './sample';

const move = (motion: Parameters<DapClient['resume']>[0]) => async (dap: DapClient) => {
  await dap.resume(motion);
  return dap.stopOrExit();
};

/** What a user can do at a stop that must not change the result. Each gives nothing if the run has then ended. */
const DISTURBANCES: Record<string, (dap: DapClient) => Promise<unknown>> = {
  stepIn: move('stepIn'),
  next: move('next'),
  stepBack: move('stepBack'),
  reverseContinue: move('reverseContinue'),
  output: (dap) => dap.evaluate(':output'),
  origin: (dap) => dap.evaluate(':origin ;'),
  follow: async (dap) => dap.evaluate(':follow /*', (await dap.stack()).length - 1),
  result: (dap) => dap.evaluate(':result //node()'),
  hits: async (dap) => dap.evaluate(`:hits main.xsl:${(await dap.stack())[0].line} .`),
  profile: (dap) => dap.evaluate(':profile'),
  explain: (dap) => dap.evaluate(':explain').catch(String),
  variables: (dap) => Promise.all([dap.scope('Globals'), dap.scope('Context')]),
  watch: (dap) => dap.evaluateFully('$late', 0, 'watch').catch(String),
  async edit({ project }) {
    project.write({ 'main.xsl': `\n${project.read('main.xsl').replaceAll(';', '!')}`, 'in.xml': '<other/>' });
    return true;
  },
  async remove({ project }) {
    for (const name of ['in.xml', 'codes.xml']) fs.rmSync(project.path(name), { force: true });
    return true;
  },
};

const names = Object.keys(DISTURBANCES);

/** Seeded mixes, each with every disturbance at least once. `SEED` and `RUNS` widen the search. */
export function checkMixes(check: (disturb: (dap: DapClient) => Promise<void>) => Promise<void>): Promise<void> {
  const twice = [...names, 'stepIn', 'stepIn', 'next', 'stepBack'];
  const mixes = fc.shuffledSubarray(twice, { minLength: twice.length });
  const property = fc.asyncProperty(mixes, (mix) =>
    check(async (dap) => {
      await dap.stopped();
      for (const name of mix) if (!(await DISTURBANCES[name](dap))) return;
    }),
  );
  const numRuns = Number(process.env.RUNS ?? (isFullRun ? 20 : 2));
  return fc.assert(property, { seed: Number(process.env.SEED ?? 22), numRuns, endOnFailure: true });
}
