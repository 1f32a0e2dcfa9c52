import path from 'node:path';
import * as vscode from 'vscode';
import type { DifferenceSide, RunDiff } from '../questions/diff/diff';
import { kindOfResult } from './text/result-text';

const SCHEME = 'xslt-diff';

/** Shows how two results differ in VS Code's diff editor. Each difference is marked with the instruction that wrote it. */
export class DiffView implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly documents = new Map<string, { text: string; remarks: vscode.DecorationOptions[] }>();
  private count = 0;
  private readonly remark = vscode.window.createTextEditorDecorationType({
    after: { color: new vscode.ThemeColor('editorCodeLens.foreground'), fontStyle: 'italic', margin: '0 0 0 2em' },
  });
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
    vscode.window.onDidChangeVisibleTextEditors(() => this.paint()),
  );

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.documents.get(uri.toString())?.text ?? '';
  }

  /** Opens the first result that differs. */
  async show({ results, differences }: RunDiff): Promise<void> {
    const { name, texts } = results.find((each) => each.name === differences[0]?.result) ?? {};
    if (!texts) return;
    this.documents.clear();
    this.count++;
    const [before, now] = texts.map((text = '', side) => {
      const uri = vscode.Uri.from({
        scheme: SCHEME,
        path: `/${side ? 'now' : 'before'}.${kindOfResult(text)}`,
        query: String(this.count),
      });
      const own = differences.filter(({ result }) => result === name).map(({ sides }) => sides[side] as DifferenceSide);
      this.documents.set(uri.toString(), { text, remarks: own.flatMap(remarkOn) });
      return uri;
    });
    await vscode.commands.executeCommand('vscode.diff', before, now, `${name}: before ↔ now`, { preview: false });
    this.paint();
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.remark).dispose();
  }

  private paint(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const shown = this.documents.get(editor.document.uri.toString());
      if (shown) editor.setDecorations(this.remark, shown.remarks);
    }
  }
}

function remarkOn({ line, writers: [writer] }: DifferenceSide): vscode.DecorationOptions[] {
  const place = writer?.origin?.stack[0]?.place;
  if (!place) return [];
  const contentText = `${writer.origin?.instruction} at ${path.basename(place.file)}:${place.line}`;
  return [
    {
      range: new vscode.Range(line - 1, 0, line - 1, Number.MAX_SAFE_INTEGER),
      renderOptions: { after: { contentText } },
    },
  ];
}
