import * as vscode from 'vscode';
import { longCompileEvent } from '../adapter/custom-messages';

/** Offers, during a long compile on SaxonJS, to start the same launch again on Java. */
export function offerSwitchToJava(): vscode.Disposable {
  return vscode.debug.onDidReceiveDebugSessionCustomEvent(async ({ event, session }) => {
    if (event !== longCompileEvent) return;
    const message = 'Java compiles this stylesheet much faster. To always use it, set "engine": "fastest".';
    if (!(await vscode.window.showInformationMessage(message, 'Switch to Java'))) return;
    await vscode.debug.stopDebugging(session);
    await vscode.debug.startDebugging(session.workspaceFolder, { ...session.configuration, engine: 'fastest' });
  });
}
