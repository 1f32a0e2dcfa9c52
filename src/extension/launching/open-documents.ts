import * as vscode from 'vscode';
import { isStylesheetText } from '../text/markup';

/** The start of a document, long enough for a prolog and a root element. Source documents can be huge. */
export function opening(document: vscode.TextDocument): string {
  return document.getText(new vscode.Range(document.positionAt(0), document.positionAt(65_536)));
}

export function isStylesheet(document: vscode.TextDocument): boolean {
  return /\.xslt?$/i.test(document.fileName) || isStylesheetText(opening(document));
}

/** The saved file that has the focus, or else one that is in view, as beside a result. */
export function fileInView(): vscode.TextDocument | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  return [activeTextEditor, ...visibleTextEditors].find((editor) => editor?.document.uri.scheme === 'file')?.document;
}
