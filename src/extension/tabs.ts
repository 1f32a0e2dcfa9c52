import * as vscode from 'vscode';

export function tabGroupOf(uri: vscode.Uri): vscode.TabGroup | undefined {
  const showsIt = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && input.uri.toString() === uri.toString();
  return vscode.window.tabGroups.all.find((group) => group.tabs.some(showsIt));
}

/** Where a document is open already, or else beside the stylesheet. */
export function columnFor(uri: vscode.Uri): vscode.ViewColumn {
  return tabGroupOf(uri)?.viewColumn ?? vscode.ViewColumn.Beside;
}
