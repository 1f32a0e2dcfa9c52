import * as vscode from 'vscode';
import type { VsCodeHints } from '../adapter/custom-messages';
import { editedRequest } from '../adapter/custom-messages';
import { messageOf } from '../problem';
import { adapterExecutable } from './adapter-process';
import type { TrackedRun } from './run-tracker';
import { attributePath } from './run-tracker';
import { SideSession } from './side-session';

/** The launch that replays a run from its own inputs, whatever has become of its files. */
export function replayOf(run: TrackedRun, recording = recordingOfRun(run)): object {
  const { cwd, classpath, compile, xml, engine, __vscode: hints } = run.configuration;
  const ofReplay = attributePath(run, 'replay') ? { xml, engine } : { __vscode: { ...hints, ownRecording: recording } };
  return { cwd, classpath, compile, replay: recording, ...ofReplay };
}

export function recordingOfRun(run: TrackedRun): string | undefined {
  const hints: VsCodeHints | undefined = run.configuration.__vscode;
  return attributePath(run, 'replay') ?? attributePath(run, 'record') ?? hints?.ownRecording;
}

/**
 * Asks a hidden session about a run whose own session has ended. It starts the launches in turn, each up to its entry.
 * Resolves to undefined on failure.
 */
export function askInReplay<Body>(
  run: TrackedRun,
  launches: object[],
  title: string,
  command: string,
  args: object,
): Thenable<Body | undefined> {
  if (run.isAltered) {
    void vscode.window.showWarningMessage(
      'This result is altered by :set, and so is in no recording. Ask at a stop of that run.',
    );
    return Promise.resolve(undefined);
  }
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, async (_progress, cancellation) => {
    const session = new SideSession(adapterExecutable(run.startFolder));
    cancellation.onCancellationRequested(() => session.dispose());
    try {
      for (const launch of launches) {
        await session.launchToEntry(launch);
        for (const each of vscode.workspace.textDocuments.filter(
          ({ isDirty, uri }) => isDirty && uri.scheme === 'file',
        ))
          await session.request(editedRequest, { source: { path: each.fileName }, text: each.getText() });
      }
      return await session.request<Body>(command, args);
    } catch (error) {
      if (!cancellation.isCancellationRequested) void vscode.window.showErrorMessage(messageOf(error));
      return undefined;
    } finally {
      session.dispose();
    }
  });
}
