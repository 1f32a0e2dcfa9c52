import type { ComparedRun } from '../questions/diff/diff';
import type { Transformation } from '../transformation/transformation';

/** The latest run of a session, and the one before its last restart or change of a value. Both stay alive for `:diff`. */
export class KeptRuns {
  earlier?: ComparedRun;
  private latest?: ComparedRun;

  /** Keeps a run in place of the latest. */
  keep(run: ComparedRun): void {
    const { latest } = this;
    run.transformation.detach();
    this.latest = run;
    this.release(latest?.transformation);
  }

  /** Makes the latest run the earlier one. A launch that has not come to a run leaves the earlier one as it is. */
  turnOver(next?: ComparedRun): void {
    const { earlier, latest = earlier } = this;
    [this.earlier, this.latest] = [latest, next];
    this.release(earlier?.transformation);
  }

  /** Disposes of a transformation, and of the one that it is a change of, unless a kept run needs them. */
  release(transformation: Transformation | undefined): void {
    const withBase = (each?: Transformation): (Transformation | undefined)[] => [each, each?.altered?.base];
    const needed = [this.earlier, this.latest].flatMap((run) => withBase(run?.transformation));
    for (const each of withBase(transformation)) if (!needed.includes(each)) each?.dispose();
  }

  dispose(): void {
    const all = [this.earlier, this.latest];
    this.earlier = this.latest = undefined;
    for (const run of all) this.release(run?.transformation);
  }
}
