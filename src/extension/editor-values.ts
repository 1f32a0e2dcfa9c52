import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { isOwnSession } from './debug-type';
import type { EmptyStepMark } from './empty-step-mark';
import { hoveredExpression } from './text/hover-expression';
import type { TextPosition } from './text/hover-scope';
import { meansTheSameAtStop } from './text/hover-scope';
import type { MarkupSpan } from './text/markup';
import { mentionsUpTo } from './text/variable-mentions';

export const xmlLanguages = ['xsl', 'xslt', 'xml', 'dita'];

const FRAMES_SEARCHED = 200;

function rangeOf(document: vscode.TextDocument, { start, end }: MarkupSpan): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

/** Where the frame stands that VS Code evaluates a hover in. */
async function chosenFrame(): Promise<(TextPosition & { file: string }) | undefined> {
  const item = vscode.debug.activeStackItem;
  if (!(item instanceof vscode.DebugStackFrame) || !isOwnSession(item.session)) return undefined;
  const { stackFrames }: DebugProtocol.StackTraceResponse['body'] = await item.session.customRequest('stackTrace', {
    threadId: item.threadId,
    levels: FRAMES_SEARCHED,
  });
  const { source, line = 1, column = 1 } = stackFrames.find(({ id }) => id === item.frameId) ?? {};
  if (!source?.path) return undefined;
  // In a remote window, VS Code has turned the path into a URI of that window.
  const file = source.path.startsWith('vscode-remote:') ? vscode.Uri.parse(source.path).fsPath : source.path;
  const document = await vscode.workspace.openTextDocument(file);
  return {
    file: document.fileName,
    text: document.getText(),
    offset: document.offsetAt(new vscode.Position(line - 1, column - 1)),
  };
}

/** Tells VS Code what to evaluate on hover, and which variables to show at the ends of lines. */
export function showValuesInEditors(emptyStep: EmptyStepMark): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerEvaluatableExpressionProvider(xmlLanguages, {
      async provideEvaluatableExpression(document, position) {
        // With no expression to evaluate, VS Code shows the editor's own hover, which has the mark's reason.
        if (emptyStep.covers(document, position)) return undefined;
        const text = document.getText();
        const hovered = hoveredExpression(text, document.offsetAt(position));
        const stop = hovered && (await chosenFrame());
        if (!hovered || !stop || !meansTheSameAtStop(hovered, text, stop, stop.file === document.fileName))
          return undefined;
        return new vscode.EvaluatableExpression(rangeOf(document, hovered), hovered.expression);
      },
    }),
    vscode.languages.registerInlineValuesProvider(xmlLanguages, {
      provideInlineValues(document, _viewport, { stoppedLocation }) {
        if (!isOwnSession(vscode.debug.activeDebugSession)) return undefined;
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
