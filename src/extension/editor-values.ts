import * as vscode from 'vscode';
import type { EmptyStepMark } from './empty-step-mark';
import { hoveredExpression } from './text/hover-expression';
import type { MarkupSpan } from './text/markup';
import { mentionsUpTo } from './text/variable-mentions';

export const xmlLanguages = ['xsl', 'xslt', 'xml', 'dita'];

function rangeOf(document: vscode.TextDocument, { start, end }: MarkupSpan): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

function isOurSession(): boolean {
  return vscode.debug.activeDebugSession?.type === 'xslt';
}

/** Tells VS Code what to evaluate on hover, and which variables to show at the ends of lines. */
export function showValuesInEditors(emptyStep: EmptyStepMark): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerEvaluatableExpressionProvider(xmlLanguages, {
      provideEvaluatableExpression(document, position) {
        // With no expression to evaluate, VS Code shows the editor's own hover, which has the mark's reason.
        if (emptyStep.covers(document, position)) return undefined;
        const hovered = isOurSession() && hoveredExpression(document.getText(), document.offsetAt(position));
        return hovered ? new vscode.EvaluatableExpression(rangeOf(document, hovered), hovered.expression) : undefined;
      },
    }),
    vscode.languages.registerInlineValuesProvider(xmlLanguages, {
      provideInlineValues(document, _viewport, { stoppedLocation }) {
        if (!isOurSession()) return undefined;
        const lookups = new Map<string, vscode.InlineValue>();
        for (const mention of mentionsUpTo(document.getText(), document.offsetAt(stoppedLocation.start))) {
          const range = rangeOf(document, mention);
          lookups.set(`${range.start.line} ${mention.name}`, new vscode.InlineValueVariableLookup(range, mention.name));
        }
        return [...lookups.values()];
      },
    }),
  );
}
