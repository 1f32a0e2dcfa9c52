import type { ExecutionSink } from '../engine/execution';
import type { LaunchConfig } from '../launch/config';
import { displayPath, Problem } from '../problem';
import type { Log } from '../program/log';
import { CallProfile } from '../questions/profile/call-profile';
import { cpuprofileOf } from '../questions/profile/cpuprofile';
import { lcovOf } from '../questions/profile/lcov';
import type { Transformation } from '../transformation/transformation';
import { writeResult } from './write-result';

/** The files that the launch attributes `profile` and `coverage` ask for. */
export class Reports {
  /** The profile of the user's own run. It is dropped once that run has been inspected or replayed. */
  private callProfile?: CallProfile;
  private written?: Promise<boolean>;

  constructor(
    private readonly transformation: Transformation,
    private readonly config: LaunchConfig,
    private readonly log: Log,
  ) {
    const { profile, coverage, debug } = config;
    if ((profile || coverage) && debug && !transformation.original && !transformation.altered)
      this.callProfile = new CallProfile(transformation.programs);
  }

  /** The part of the sink of the user's run that takes its probes, if they are wanted. */
  get sink(): ExecutionSink {
    return this.callProfile ? { recorded: (events, isUntouched) => this.recorded(events, isUntouched) } : {};
  }

  /**
   * Takes events from the user's run. A replay would count probes twice, and an inspection can compute a global without
   * counting it. After either, the profile is dropped and a side run makes the reports.
   */
  private recorded(events: Float64Array, isUntouched: boolean): void {
    if (this.callProfile?.hasEnded) return;
    if (isUntouched) this.callProfile?.add(events);
    else this.callProfile = undefined;
  }

  /** Writes the reports, once, when the run has ended or failed. If that fails, it logs why and gives false. */
  write(signal: AbortSignal): Promise<boolean> {
    this.written ??= this.writeFiles(signal).then(
      () => true,
      (error) => {
        if (!(error instanceof Problem)) throw error;
        this.log.error(error);
        return false;
      },
    );
    return this.written;
  }

  private async writeFiles(signal: AbortSignal): Promise<void> {
    const { profile, coverage, cwd } = this.config;
    if ((!profile && !coverage) || this.transformation.original || this.transformation.altered) return;
    const callProfile = this.callProfile?.hasEnded
      ? this.callProfile
      : await CallProfile.ofSideRun(await this.probed(), signal);
    for (const [file, format] of [
      [profile, cpuprofileOf],
      [coverage, lcovOf],
    ] as const) {
      if (!file) continue;
      writeResult(file, Buffer.from(format(callProfile)));
      this.log.at('log', `Wrote ${displayPath(file, cwd)}`);
    }
  }

  private async probed(): Promise<Transformation> {
    const { transformation } = this;
    if (this.config.debug) return transformation;
    return transformation.rebuilt(async (compiler) =>
      compiler
        .build(await compiler.load())
        .addProbes()
        .foldProbes(),
    );
  }
}
