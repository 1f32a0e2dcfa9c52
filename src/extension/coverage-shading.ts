import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { attributePath, type TrackedRun } from './run-tracker';
import { linesNeverRun } from './text/lcov';

/** Shades the lines that a run's lcov file counts as never run, until the next run or an edit. */
export class CoverageShading implements vscode.Disposable {
  private readonly missed = new Map<string, number[]>();
  private readonly shade = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('xsltDap.neverRanBackground'),
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.deletedForeground'),
    overviewRulerLane: vscode.OverviewRulerLane.Left,
    after: { contentText: 'never ran', color: new vscode.ThemeColor('editorCodeLens.foreground'), margin: '0 0 0 2em' },
  });
  private readonly listeners = vscode.Disposable.from(
    vscode.window.onDidChangeVisibleTextEditors(() => this.paint()),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && this.missed.delete(document.uri.toString())) this.paint();
    }),
  );

  show(run: TrackedRun): void {
    const report = attributePath(run, 'coverage');
    // A run that failed early leaves an older report in place. File times can be as coarse as two seconds.
    if (!report || (fs.statSync(report, { throwIfNoEntry: false })?.mtimeMs ?? 0) < run.startedAt - 2000) return;
    const base = path.resolve(run.startFolder ?? '', run.configuration.cwd || '');
    for (const [file, lines] of linesNeverRun(fs.readFileSync(report, 'utf8'))) {
      this.missed.set(vscode.Uri.file(path.resolve(base, file)).toString(), lines);
    }
    this.paint();
    const count = [...this.missed.values()].flat().length;
    vscode.window.setStatusBarMessage(`XSLT coverage: ${count} ${count === 1 ? 'line' : 'lines'} never ran`, 15_000);
  }

  clear(): void {
    this.missed.clear();
    this.paint();
  }

  dispose(): void {
    vscode.Disposable.from(this.shade, this.listeners).dispose();
  }

  private paint(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const lines = this.missed.get(editor.document.uri.toString()) ?? [];
      editor.setDecorations(
        this.shade,
        lines.map((line) => new vscode.Range(line - 1, 0, line - 1, 0)),
      );
    }
  }
}
