import type { Prepared } from '../launchers/file/launcher';
import { displayPath, Problem } from '../problem';
import type { Log } from '../program/log';
import { cpuprofileOf } from '../questions/profile/cpuprofile';
import { lcovOf } from '../questions/profile/lcov';
import { Recording } from '../questions/profile/recording';
import { withBuild } from '../transformation/replay/side-run';
import { writeResult } from './write-result';

/** The files that the launch attributes `profile` and `coverage` ask for. */
export class Reports {
  /** Of the user's own run, for as long as that is as good as an unwatched one. */
  private recording?: Recording;
  private written?: Promise<boolean>;

  constructor(
    private readonly prepared: Prepared,
    private readonly log: Log,
  ) {
    const { profile, coverage, debug } = prepared.config;
    if ((profile || coverage) && debug) this.recording = new Recording(prepared.program.table);
  }

  get wantsEvents(): boolean {
    return this.recording !== undefined;
  }

  /** A replay would count twice, and an inspection can compute a global unrecorded. Either leaves the count to a side run. */
  recorded(events: Float64Array, isUntouched: boolean): void {
    if (this.recording?.hasEnded) return;
    if (isUntouched) this.recording?.add(events);
    else this.recording = undefined;
  }

  /** For when the run has ended or failed. False if a file could not be written, which it reports. */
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
    const { profile, coverage, cwd } = this.prepared.config;
    if (!profile && !coverage) return;
    const recording = this.recording?.hasEnded
      ? this.recording
      : await Recording.ofSideRun(await this.probed(), signal);
    for (const [file, format] of [
      [profile, cpuprofileOf],
      [coverage, lcovOf],
    ] as const) {
      if (!file) continue;
      writeResult(file, Buffer.from(format(recording)));
      this.log.at('log', `Wrote ${displayPath(file, cwd)}`);
    }
  }

  private async probed(): Promise<Prepared> {
    const { prepared } = this;
    if (prepared.config.debug) return prepared;
    return withBuild(prepared, prepared.compiler.build(await prepared.reload()).addCheapestProbes());
  }
}
