import * as vscode from 'vscode';
import type { Place } from '../problem';

/** From a place to the end of its line. */
export function locationOf({ file, line, column }: Place): vscode.Location {
  return new vscode.Location(
    vscode.Uri.file(file),
    new vscode.Range(line - 1, Math.max(column - 1, 0), line - 1, 10_000),
  );
}
