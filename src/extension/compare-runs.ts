import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import type { AskBody } from '../adapter/custom-messages';
import { askRequest } from '../adapter/custom-messages';
import { temporaryFolder } from '../cache/temporary-folder';
import { isFile } from '../files';
import type { RunDiff } from '../questions/diff/diff';
import type { AnswerView } from './answer-view';
import { DiffView } from './diff-view';
import { askInReplay, recordingOfRun, replayOf } from './replay-session';
import type { TrackedRun } from './run-tracker';

/** Compares the latest run with the one before: at a stop through its own session, and afterwards through their recordings. */
export class RunComparison implements vscode.Disposable {
  private readonly view = new DiffView();
  /** The latest run that has ended well, and a copy of the recording of the one before it. */
  private latest?: TrackedRun;
  private earlier?: { run: TrackedRun; recording: string };
  private folder?: string;

  constructor(private readonly answers: AnswerView) {}

  /** A launch writes each run to one file, so the last one's recording is put aside before the next begins. */
  started(): void {
    const recording = this.latest && recordingOfRun(this.latest);
    if (!this.latest || !recording || !isFile(recording)) return;
    this.folder ??= temporaryFolder();
    this.earlier = { run: this.latest, recording: path.join(this.folder, 'earlier.xsltrec') };
    fs.copyFileSync(recording, this.earlier.recording);
    this.latest = undefined;
  }

  ended(run: TrackedRun): void {
    this.latest = run;
  }

  async compare(stopped: vscode.DebugSession | undefined): Promise<void> {
    const diff = stopped ? await this.answers.ask<RunDiff>(stopped, ':diff', 'diff') : await this.ofRecordings();
    if (diff) await this.view.show(diff);
  }

  dispose(): void {
    this.view.dispose();
  }

  private async ofRecordings(): Promise<RunDiff | undefined> {
    const { earlier, latest } = this;
    if (!earlier || !latest) {
      void vscode.window.showInformationMessage(
        'There are no two runs to compare yet. Run, make your change, and run again.',
      );
      return undefined;
    }
    const launches = [replayOf(earlier.run, earlier.recording), replayOf(latest)];
    const answer = await askInReplay<AskBody<RunDiff>>(latest, launches, 'Comparing the runs…', askRequest, {
      command: ':diff',
    });
    if (answer) await this.answers.present(answer.text, 'diff');
    return answer?.data;
  }
}
