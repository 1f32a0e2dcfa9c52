import * as vscode from 'vscode';
import { type ChangedEvent, changedEvent, type EditedArguments, editedRequest } from '../adapter/custom-messages';
import { isOwnSession } from './debug-type';

/** Tells the adapter of edits during a run, so that its places follow them, and offers the restart that they need. */
export function followEdits(isModule: (file: string) => boolean): vscode.Disposable {
  const tell = (document: vscode.TextDocument): void => {
    const session = vscode.debug.activeDebugSession;
    if (!isOwnSession(session) || !isModule(document.fileName)) return;
    const text = document.isDirty ? document.getText() : undefined;
    const args: EditedArguments = { source: { path: document.fileName }, text };
    // The session may be ending.
    session.customRequest(editedRequest, args).then(undefined, () => undefined);
  };
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document }) => tell(document)),
    vscode.workspace.onDidSaveTextDocument(tell),
    vscode.debug.onDidReceiveDebugSessionCustomEvent(async ({ event, body, session }) => {
      if (event !== changedEvent) return;
      const message = `${(body as ChangedEvent['body']).source.name} has changed. This run goes on with the old text.`;
      const wantsRestart = await vscode.window.showWarningMessage(message, 'Restart');
      if (wantsRestart && vscode.debug.activeDebugSession === session)
        await vscode.commands.executeCommand('workbench.action.debug.restart');
      else if (wantsRestart) await vscode.debug.startDebugging(session.workspaceFolder, session.configuration);
    }),
  );
}
