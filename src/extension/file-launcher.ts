import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as vscode from 'vscode';
import type { Counterparts } from './counterparts';
import { xmlLanguages } from './editor-values';
import { resultScheme } from './results';
import { isStylesheetText } from './text/markup';
import { associatedStylesheet } from './text/stylesheet-instruction';

/** The start of a document, long enough for a prolog and a root element. Source documents can be huge. */
function opening(document: vscode.TextDocument): string {
  return document.getText(new vscode.Range(document.positionAt(0), document.positionAt(65_536)));
}

function isStylesheet(document: vscode.TextDocument): boolean {
  return /\.xslt?$/i.test(document.fileName) || isStylesheetText(opening(document));
}

/** The local file that an `xml-stylesheet` instruction names. */
function instructedStylesheet(document: vscode.TextDocument): string | undefined {
  const href = associatedStylesheet(opening(document));
  if (!href || href.startsWith('#')) return undefined;
  try {
    return fileURLToPath(new URL(href.replace(/%(?![\da-f]{2})/gi, '%25'), pathToFileURL(document.fileName)));
  } catch {
    return undefined;
  }
}

/** Launches the open file without a `launch.json`. */
export class FileLauncher {
  constructor(private readonly counterparts: Counterparts) {}

  /** Whether to offer the title bar's buttons, which would be in the way on most XML files. */
  isRunnable(document: vscode.TextDocument): boolean {
    if (document.uri.scheme !== 'file' || !xmlLanguages.includes(document.languageId)) return false;
    return isStylesheet(document) || this.stylesheetOf(document) !== undefined;
  }

  /** The launch configuration for a document, or undefined if the user cancels the choice of its counterpart. */
  async configurationFor(document: vscode.TextDocument): Promise<vscode.DebugConfiguration | undefined> {
    const file = document.fileName;
    const [stylesheet, xml] = isStylesheet(document)
      ? [file, await this.sourceOf(file)]
      : [this.stylesheetOf(document) ?? (await this.counterparts.ask('stylesheet', file)), file];
    if (stylesheet === undefined || xml === undefined) return undefined;
    return { type: 'xslt', request: 'launch', name: path.basename(stylesheet), stylesheet, xml, engine: 'fastest' };
  }

  async sourceOf(stylesheet: string): Promise<string | undefined> {
    return this.counterparts.remembered('source', stylesheet) ?? this.counterparts.ask('source', stylesheet);
  }

  async chooseCounterpart(document: vscode.TextDocument): Promise<void> {
    await this.counterparts.ask(isStylesheet(document) ? 'source' : 'stylesheet', document.fileName);
  }

  async start(document: vscode.TextDocument, attributes: Record<string, unknown> = {}): Promise<void> {
    const configuration = await this.configurationFor(document);
    if (!configuration) return;
    const folder = vscode.workspace.getWorkspaceFolder(document.uri);
    await vscode.debug.startDebugging(folder, { ...configuration, ...attributes }, { noDebug: !!attributes.noDebug });
  }

  private stylesheetOf(document: vscode.TextDocument): string | undefined {
    return this.counterparts.remembered('stylesheet', document.fileName) ?? instructedStylesheet(document);
  }
}

/** The file that a command is about: the one whose button was pressed, the active one, or the one beside a result. */
export async function chosenDocument(uri?: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const active = uri ?? activeTextEditor?.document.uri;
  const isOnResult = !active || active.scheme === resultScheme;
  const target = isOnResult
    ? visibleTextEditors.find((each) => each.document.uri.scheme === 'file')?.document.uri
    : active;
  if (target?.scheme === 'file') return vscode.workspace.openTextDocument(target);
  void vscode.window.showErrorMessage('Open a saved stylesheet or XML file first.');
  return undefined;
}
