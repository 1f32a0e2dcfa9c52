import path from 'node:path';
import * as vscode from 'vscode';
import type { AnswerView } from './answer-view';

/** Gives a session that is stopped, and launches for the file if there is none. */
export type StoppedSession = (file: vscode.Uri) => Promise<vscode.DebugSession | undefined>;

/** What VS Code passes from the menu of a line's number. From any other place, the cursor counts. */
interface LineMenuArgument {
  uri: vscode.Uri;
  lineNumber: number;
}

/** Registers the commands that ask about a line: its hits, and what becomes of its element. */
export function registerLineQuestions(view: AnswerView, stoppedSession: StoppedSession): vscode.Disposable {
  let expression = '';
  const onLine = (name: string, question: (place: string) => Promise<string | undefined>): vscode.Disposable =>
    vscode.commands.registerCommand(`xslt-dap.${name}`, async (argument?: Partial<LineMenuArgument>) => {
      const editor = vscode.window.activeTextEditor;
      const uri = argument?.lineNumber ? argument.uri : editor?.document.uri;
      const { line = 0, character = 0 } = editor?.selection.active ?? {};
      const at = argument?.lineNumber ? `:${argument.lineNumber}` : `:${line + 1}:${character + 1}`;
      const command = uri && (await question(uri.fsPath + at));
      const session = uri && command && (await stoppedSession(uri));
      if (session) await view.ask(session, command, command.replace(uri.fsPath, path.basename(uri.fsPath)).slice(1));
    });

  return vscode.Disposable.from(
    onLine('follow', async (place) => `:follow ${place}`),
    onLine('showHits', async (place) => {
      const prompt = 'XPath to show for each hit. Leave it empty for the context items alone.';
      const given = await vscode.window.showInputBox({ title: 'Every Hit of This Line', prompt, value: expression });
      expression = given ?? expression;
      return given === undefined ? undefined : `:hits ${place} ${given}`.trim();
    }),
  );
}
