import type { Failure } from '../../engine/engine';
import { Problem } from '../../problem';
import { Debuggees } from '../../transformation/inspection/debuggee';
import type { Pause } from '../../transformation/inspection/pause';
import type { Transformation } from '../../transformation/transformation';
import { Passings } from './passings';
import type { Result } from './results';
import { ResultCollector } from './results';

const wholeRuns = new WeakMap<Transformation, WholeRun>();

/** All that a transformation does, from one unseen run to its end or its error. The user's own run is not touched. */
export class WholeRun {
  private constructor(
    readonly transformation: Transformation,
    readonly passings: Passings,
    /** The principal result, and then the result documents. A run that fails has none. */
    readonly results: Result[],
    readonly failure?: Failure,
  ) {}

  static async of(transformation: Transformation, signal: AbortSignal): Promise<WholeRun> {
    const known = wholeRuns.get(transformation);
    if (known) return known;
    const passings = new Passings(transformation.programs);
    const collector = new ResultCollector(transformation);
    const ending = await collector.finish(
      transformation.run({ sink: { ...passings.sink, effect: collector.effect }, signal }),
    );
    if (!Array.isArray(ending) && ending.isFatal) throw new Problem(ending.message);
    const run = Array.isArray(ending)
      ? new WholeRun(transformation, passings, ending)
      : new WholeRun(transformation, passings, [], ending);
    wholeRuns.set(transformation, run);
    return run;
  }

  get problem(): Problem | undefined {
    return this.failure && new Problem(this.failure.message, { code: this.failure.code });
  }

  /** Lends `look` a further run, which it can hold at any passing. That is quickest in the order of the passings. */
  async survey<Answer>(signal: AbortSignal, look: (pauseAt: PauseAt) => Promise<Answer>): Promise<Answer> {
    const { transformation, passings } = this;
    const execution = transformation.run({ signal });
    const debuggees = new Debuggees(transformation, execution);
    let latest: Pause | undefined;
    try {
      return await look(async (passing) => {
        const moment = passings.momentAt(passing);
        latest?.end();
        await execution.goTo(moment);
        latest = await debuggees.pauseAt(moment);
        return latest;
      });
    } finally {
      execution.close();
      transformation.executable.prepareSpare();
    }
  }
}

/** Takes a survey to a passing. That ends the pause which it gave before. */
export type PauseAt = (passing: number) => Promise<Pause>;
