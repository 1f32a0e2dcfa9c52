import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import type { Check } from '../transformation/check';
import { locationOf } from './location';

/** Shows the last run's errors and warnings in VS Code's Problems view, until their file is edited. */
export class Problems implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('xslt');
  private readonly edits = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length > 0) this.collection.delete(document.uri);
  });

  add({ source, line = 1, column = 1, output, category }: DebugProtocol.OutputEvent['body']): void {
    if (!source?.path) return;
    const [, code, message = output] =
      /^(?:Warning: )?(?:.*?:\d+:\d+: )?(?:([A-Z]{4}\d{4}) )?([\s\S]*)$/.exec(output) ?? [];
    const range = new vscode.Range(line - 1, Math.max(column - 1, 0), line - 1, Number.MAX_SAFE_INTEGER);
    const severity = vscode.DiagnosticSeverity[category === 'stderr' ? 'Error' : 'Warning'];
    const diagnostic = Object.assign(new vscode.Diagnostic(range, message.trim() || output, severity), {
      code,
      source: 'xslt',
    });
    const uri = vscode.Uri.file(source.path);
    this.collection.set(uri, [...(this.collection.get(uri) ?? []), diagnostic]);
  }

  /** A finding stands at its node, and leads to its assertion. A failed test stands at its expectation. */
  addFindings(checks: Check[]): void {
    const byFile = new Map<string, vscode.Diagnostic[]>();
    for (const { id, kind, text, place, node } of checks.filter(({ status }) => status === 'failed')) {
      const at = node?.place ?? place;
      if (!at) continue;
      const severity = vscode.DiagnosticSeverity[kind === 'report' ? 'Warning' : 'Error'];
      const diagnostic = new vscode.Diagnostic(locationOf(at).range, text || `A ${kind} without text`, severity);
      const related =
        place && at !== place ? [new vscode.DiagnosticRelatedInformation(locationOf(place), `The ${kind}`)] : [];
      Object.assign(diagnostic, {
        code: kind === 'expect' ? undefined : id,
        source: 'xslt',
        relatedInformation: related,
      });
      byFile.set(at.file, [...(byFile.get(at.file) ?? []), diagnostic]);
    }
    for (const [file, diagnostics] of byFile) {
      const uri = vscode.Uri.file(file);
      this.collection.set(uri, [...(this.collection.get(uri) ?? []), ...diagnostics]);
    }
  }

  clear(): void {
    this.collection.clear();
  }

  dispose(): void {
    vscode.Disposable.from(this.collection, this.edits).dispose();
  }
}
