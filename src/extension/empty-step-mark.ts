import * as vscode from 'vscode';
import { type EmptyStepBody, emptyStepRequest } from '../adapter/custom-messages';

/** A user who holds a step key down should not wait for a question about each stop. */
const SETTLING_MS = 150;

/** At a stop, underlines the first step of the current instruction that selects nothing, with the reason on hover. */
export class EmptyStepMark implements vscode.Disposable {
  private mark?: { file: string; range: vscode.Range; reason: string };
  private pending?: NodeJS.Timeout;
  private readonly underline = vscode.window.createTextEditorDecorationType({
    borderColor: new vscode.ThemeColor('editorWarning.foreground'),
    borderStyle: 'dashed',
    borderWidth: '1px',
  });
  private readonly listeners = vscode.Disposable.from(
    vscode.window.onDidChangeVisibleTextEditors(() => this.paint()),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && document.uri.toString() === this.mark?.file) this.clear();
    }),
  );

  show(session: vscode.DebugSession): void {
    this.clear();
    const pending = setTimeout(async () => {
      // The request fails if the run has gone on meanwhile, and there is then nothing to mark.
      const { step }: EmptyStepBody = await session.customRequest(emptyStepRequest, {}).then(undefined, () => ({}));
      if (this.pending !== pending || !step?.source.path) return;
      const range = new vscode.Range(step.line - 1, step.column - 1, step.endLine - 1, step.endColumn - 1);
      this.mark = { file: vscode.Uri.file(step.source.path).toString(), range, reason: step.reason };
      this.paint();
    }, SETTLING_MS);
    this.pending = pending;
  }

  clear(): void {
    clearTimeout(this.pending);
    this.pending = undefined;
    this.mark = undefined;
    this.paint();
  }

  covers({ uri }: vscode.TextDocument, position: vscode.Position): boolean {
    return this.mark?.file === uri.toString() && this.mark.range.contains(position);
  }

  dispose(): void {
    clearTimeout(this.pending);
    vscode.Disposable.from(this.underline, this.listeners).dispose();
  }

  private paint(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const marks = this.mark?.file === editor.document.uri.toString() ? [this.mark] : [];
      editor.setDecorations(
        this.underline,
        marks.map(({ range, reason }) => ({ range, hoverMessage: new vscode.MarkdownString().appendText(reason) })),
      );
    }
  }
}
