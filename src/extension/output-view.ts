import * as vscode from 'vscode';
import { type OutputBody, outputRequest } from '../adapter/custom-messages';
import { messageOf } from '../problem';
import { columnFor, tabGroupOf } from './tabs';
import { type OutputPage, outputPage, remarkPage } from './text/output-page';
import { positionIn } from './text/result-text';

/** The manifest gives this name a language that wraps lines, and that no XML checker takes for its own. */
const URI = vscode.Uri.from({ scheme: 'xslt-output', path: '/Output so far' });
const FOLLOW = 'Follow the run';

interface Stop {
  session: vscode.DebugSession;
  output?: OutputBody;
  /** The output at the stop before this one, if the view was open then. */
  before?: OutputBody;
}

/** A document beside the stylesheet with what the run has written. While it is open, it follows each stop. */
export class OutputView implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private stop?: Stop;
  private latest?: OutputBody;
  private chosen?: string;
  private page = remarkPage('No run is stopped.');
  private readonly written = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('xsltDap.justWrittenBackground'),
  });
  private readonly remark = vscode.window.createTextEditorDecorationType({
    after: { color: new vscode.ThemeColor('editorCodeLens.foreground'), fontStyle: 'italic' },
  });
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(URI.scheme, this),
    vscode.window.onDidChangeVisibleTextEditors(() => this.paint()),
    vscode.workspace.onDidChangeTextDocument(({ document }) => document.uri.scheme === URI.scheme && this.paint()),
  );

  /** The remark gets the last line to itself. */
  provideTextDocumentContent(): string {
    return this.page.text && `${this.page.text}\n`;
  }

  async open(): Promise<void> {
    await vscode.window.showTextDocument(URI, { viewColumn: columnFor(URI), preserveFocus: true, preview: false });
    const { stop } = this;
    if (!stop) return;
    // The first answer of a run needs a compile.
    if (!stop.output && !stop.before) this.show(remarkPage('Tracing what the run writes…'));
    try {
      stop.output ??= await stop.session.customRequest(outputRequest, {});
      if (this.stop === stop) this.show(outputPage(stop.output as OutputBody, stop.before, this.chosen));
    } catch (error) {
      if (this.stop === stop) this.show(remarkPage(messageOf(error)));
    }
  }

  async chooseResult(): Promise<void> {
    const names = this.stop?.output?.results.map(({ name }) => name) ?? [];
    const name = await vscode.window.showQuickPick([FOLLOW, ...names], { title: 'Result to show' });
    if (name === undefined) return;
    this.chosen = name === FOLLOW ? undefined : name;
    await this.open();
  }

  started(): void {
    this.chosen = undefined;
    this.ended();
  }

  stopped(session: vscode.DebugSession): void {
    this.stop = { session, before: this.latest };
    if (tabGroupOf(URI)) void this.open();
  }

  resumed(): void {
    this.latest = this.stop?.output;
    this.stop = undefined;
  }

  ended(): void {
    this.stop = this.latest = undefined;
    this.show(remarkPage('No run is stopped.'));
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.written, this.remark, this.changed).dispose();
  }

  private show(page: OutputPage): void {
    this.page = page;
    this.changed.fire(URI);
    this.paint();
  }

  private paint(): void {
    const { text, newFrom, remark } = this.page;
    const at = (offset: number): vscode.Position => new vscode.Position(...positionIn(text, offset));
    for (const editor of vscode.window.visibleTextEditors) {
      if (editor.document.uri.scheme !== URI.scheme) continue;
      const { range } = editor.document.lineAt(editor.document.lineCount - 1);
      editor.setDecorations(
        this.written,
        newFrom < text.length ? [new vscode.Range(at(newFrom), at(text.length))] : [],
      );
      editor.setDecorations(this.remark, remark ? [{ range, renderOptions: { after: { contentText: remark } } }] : []);
      editor.revealRange(range);
    }
  }
}
