import path from 'node:path';
import * as vscode from 'vscode';
import type { ClientPlace } from '../adapter/client';
import { type OriginArguments, type OriginBody, originRequest } from '../adapter/custom-messages';
import { askInReplay, replayOf } from './replay-session';
import type { TrackedRun } from './run-tracker';
import { offsetIn } from './text/result-text';

const CALLERS = 'Show Callers';

/** Jumps from the start of the selection in a result to the instruction that wrote that very character. */
export async function goToOrigin({ document, selection }: vscode.TextEditor, run: TrackedRun): Promise<void> {
  if (document.isDirty) {
    void vscode.window.showWarningMessage(
      `${path.basename(document.fileName)} has changed since this run. Run it again first.`,
    );
    return;
  }
  const text = run.resultFile ? document.getText() : run.resultText;
  await goToOriginAt(offsetIn(text, selection.start.line, selection.start.character), run);
}

/** Jumps to the instruction that wrote the character at an offset of a run's result. */
export async function goToOriginAt(offset: number, run: TrackedRun): Promise<void> {
  const args: OriginArguments = { offset };
  const answer: OriginBody | undefined = await (run.stoppedIn?.customRequest(originRequest, args) ??
    askInReplay(run, [replayOf(run)], 'Tracing the result…', originRequest, args));
  if (!answer) return;
  const writer = answer.origin?.stack[0];
  if (!writer) {
    void vscode.window.showInformationMessage(
      'No instruction wrote this. The serializer adds it, as it does indentation.',
    );
    return;
  }

  // A generated stylesheet or a removed line is in no file, so the nearest frame that is in one stands for it.
  const inFile = answer.origin?.stack.find(({ source }) => source.path);
  if (inFile) await reveal(inFile);
  const node = answer.origin?.node;
  const summary = `Written by ${writer.name}${writer === inFile ? '' : ` at ${writer.source.name}:${writer.line}, ${writer.source.origin}`}${node ? `, for ${node.path}` : ''}`;
  const frames = answer.origin?.stack.filter(({ source }) => source.path) ?? [];
  const buttons = [...(frames.length > 1 ? [CALLERS] : []), ...(node?.source ? ['Show Source Node'] : [])];
  const button = await vscode.window.showInformationMessage(summary, ...buttons);
  if (button === CALLERS) await pickFrame(frames);
  else if (button) await reveal(node as ClientPlace);
}

/** Lists the writer's stack. The editor follows the highlighted frame. */
async function pickFrame(frames: (ClientPlace & { name: string })[]): Promise<void> {
  const items = frames.map((frame) => ({
    label: frame.name,
    description: `${frame.source.name}:${frame.line}`,
    frame,
  }));
  const picked = await vscode.window.showQuickPick(items, {
    title: 'The writer and its callers',
    onDidSelectItem: (item) => reveal((item as (typeof items)[number]).frame, true),
  });
  if (picked) await reveal(picked.frame);
}

async function reveal({ source, line, column }: ClientPlace, preserveFocus = false): Promise<void> {
  const document = await vscode.workspace.openTextDocument(source.path ?? '');
  const start = new vscode.Position(line - 1, column - 1);
  // Select only the tag's name: selecting a long line would scroll the editor sideways.
  const selection = document.getWordRangeAtPosition(start, /<[^\s<>/]+/) ?? new vscode.Range(start, start);
  const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
  await vscode.window.showTextDocument(document, {
    selection,
    preserveFocus,
    viewColumn: shown?.viewColumn ?? vscode.ViewColumn.One,
  });
}
