import path from 'node:path';
import type { InputTable } from '../inputs/inputs';
import type { LaunchConfig } from '../launch/config';
import type { LauncherServices } from '../launchers/launcher';
import { quietServices } from '../launchers/launcher';
import { prepareLaunched } from '../launchers/prepare-launched';
import { recordedLaunchOf, replayRequest } from '../launchers/replay/recorded-launch';
import { Problem, unlessProblem } from '../problem';
import type { Log } from '../program/log';
import { contentsOf } from '../recording/contents';
import type { RecordedRun, RunOutcome } from '../recording/recording';
import { recordingOf } from '../recording/write-recording';
import type { Transformation } from '../transformation/transformation';
import { fileToUri } from '../xml';
import { writeResult } from './write-result';

type Begun = Parameters<LauncherServices['reading']>;

/** Collects the transformations of a launch for the attribute `record`, and writes the recording. */
export class Recorder {
  private readonly runs: RecordedRun[] = [];
  private begun?: Begun;
  private written = { count: 0, done: Promise.resolve(true) };

  /** `log` must still print while the launch is ending. */
  constructor(
    private readonly config: LaunchConfig,
    private readonly services: LauncherServices,
    private readonly log: Log,
  ) {}

  begin(...begun: Begun): void {
    // Of a DITA-OT launch only the page is recorded, whichever steps of preprocessing the user has stopped in.
    this.begun = this.config.ditaOt && begun[0].copy ? undefined : begun;
  }

  /**
   * Adds the transformation that has begun. There is none to give if it did not compile. If it `wasInspected`, the inputs
   * can hold more than the run has read, such as a document that the user has looked at.
   */
  async add(outcome: RunOutcome, transformation?: Transformation, wasInspected = false): Promise<void> {
    const { isOwnRecording } = this.config;
    if (!this.begun || (isOwnRecording && outcome.error)) return;
    const [request, { description }] = this.begun;
    this.begun = undefined;
    const { config, original, copy, inputs } = request;
    if (transformation && config.ditaOt) readAuthorsFiles(transformation);
    const run: RecordedRun = {
      name:
        original?.name ??
        [config.stylesheet, config.xml].flatMap((file) => (file ? path.basename(file) : [])).join(' on '),
      engine: { name: request.engine.name, description },
      isCopy: copy !== undefined,
      launch: recordedLaunchOf(config),
      inputs: new Map(inputs.used),
      outcome,
    };
    this.runs.push(wasInspected && !isOwnRecording ? { ...run, inputs: await this.readByReplay(run, request) } : run);
  }

  /** Writes the recording, unless it has nothing new. If that fails, it logs why and gives false. */
  write(): Promise<boolean> {
    const count = this.runs.length;
    if (count > this.written.count) this.written = { count, done: this.writeFile([...this.runs]) };
    return this.written.done;
  }

  /** Like `write`, at the end of a launch that the user sees. */
  finish(): Promise<boolean> {
    if (this.runs.length === 0 && !this.config.isOwnRecording)
      this.log.warn('No recording was written, as no transformation has run to its end or to an error');
    return this.write();
  }

  private async writeFile(runs: RecordedRun[]): Promise<boolean> {
    const { record = '', cwd, isOwnRecording } = this.config;
    try {
      const bytes = await recordingOf(runs);
      writeResult(record, bytes);
      const heading = `Wrote ${this.log.path(record)} (${Math.ceil(bytes.length / 1024)} KB). Before you send it, check what it holds:`;
      if (!isOwnRecording) this.log.at('none', [heading, ...contentsOf(runs, cwd)].join('\n'));
      return true;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (!isOwnRecording) this.log.error(new Problem(`The recording was not written: ${error.message}`));
      return isOwnRecording === true;
    }
  }

  /** The inputs that an unseen replay asks for. */
  private async readByReplay(run: RecordedRun, { engine, sourceMap }: Begun[0]): Promise<InputTable> {
    const request = await replayRequest(run, this.config, engine, sourceMap);
    const lifetime = new AbortController();
    const signal = AbortSignal.any([lifetime.signal, this.services.signal]);
    try {
      const replayed = await prepareLaunched(request, quietServices({ ...this.services, signal }));
      const { error } = (await replayed.run().finish()) ?? {};
      if (error && !run.outcome.error) throw new Problem(error.message);
      if (run.launch.isDitaOt) readAuthorsFiles(replayed);
    } catch (error) {
      // The user's run is over and has its result, which must not be lost for this.
      if (!(error instanceof Problem) || signal.aborted) throw error;
      this.log.warn(`A replay of ${run.name} will fail: ${error.message}`);
    } finally {
      lifetime.abort();
    }
    return request.inputs.used;
  }
}

/** Reads the files that the source was preprocessed from, so that a replay can show its elements where they were written. */
function readAuthorsFiles({ documents, setup, sourceMap }: Transformation): void {
  const { text } = documents.read(setup.sourceUri as string);
  const stamps = text.matchAll(new RegExp(` ${sourceMap.stampAttributes[0]}="([^"]*)"`, 'g'));
  for (const stamp of new Set([...stamps].map(([, value = '']) => value.replaceAll('&amp;', '&')))) {
    const file = sourceMap.fileOf([stamp]);
    try {
      if (file) documents.loader.loadText(fileToUri(file));
    } catch (error) {
      unlessProblem(error);
    }
  }
}
