import { unlessProblem } from '../../problem';
import { focusOf } from '../../transformation/inspection/focus';
import { routeTo } from '../../transformation/inspection/node-route';
import { bearingOfWrite } from '../origin/real-moments';
import { INITIAL_MODE } from '../origin/taps';
import { originCall, type Trace } from '../origin/trace';
import type { Write } from '../origin/write-log';
import type { QuestionContext } from '../question';
import type { Bearing } from '../whole-run/bearing';
import { findBearing } from '../whole-run/bearing';
import type { WholeRun } from '../whole-run/whole-run';
import type { RuleChoice } from '../why/why';
import { why } from '../why/why';

/** What to ask `:why`, and at which point of the real run, to learn which rules the taker of a lost node has beaten. */
export interface RuleQuery {
  cause: { choice?: RuleChoice };
  bearing: Bearing;
  argument: string;
}

export async function ruleQueryAt(
  taker: Write,
  cause: RuleQuery['cause'],
  trace: Trace,
  run: WholeRun,
): Promise<RuleQuery | undefined> {
  const { tap, applied, event } = taker;
  const bearing = tap.role === 'round' ? undefined : await bearingOfWrite(taker, trace, run);
  if (!bearing) return undefined;
  if (tap.role === 'rule') return { cause, bearing, argument: '.' };
  // The real run has no stop in a built-in rule, so the node is reached from the instruction that has led there.
  const { pause } = trace;
  const { isInKnownTree, steps } = await routeTo(
    originCall('items', event),
    pause,
    (await focusOf(pause.topFrame))?.item,
  );
  const mode = !applied || applied.mode === INITIAL_MODE ? '' : ` mode=${applied.mode}`;
  return isInKnownTree ? { cause, bearing, argument: ['root(.)', ...steps].join('/') + mode } : undefined;
}

/** The side program lacks the rules that never run, so the real one is asked. */
export async function addRuleChoices(
  queries: RuleQuery[],
  run: WholeRun,
  { log, signal }: QuestionContext,
): Promise<void> {
  if (queries.length === 0) return;
  await run.survey(signal, async (pauseAt) => {
    for (const { cause, bearing, argument } of queries) {
      const passing = await findBearing(bearing, run, pauseAt);
      if (passing === undefined) continue;
      const frame = (await pauseAt(passing)).topFrame;
      cause.choice = await why(argument, { frame, log, signal, offerRows: () => undefined }).catch(unlessProblem);
    }
  });
}
