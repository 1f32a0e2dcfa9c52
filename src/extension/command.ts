import * as vscode from 'vscode';

/** Registers one of our commands. A button passes the file that it is on. */
export function command(name: string, action: (uri?: vscode.Uri) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(`xslt-dap.${name}`, (argument: unknown) =>
    action(argument instanceof vscode.Uri ? argument : undefined),
  );
}
