import * as vscode from 'vscode';

/** The debug type that we write into configurations. */
export const DEBUG_TYPE = 'xslt-dap';

/** We also serve `xslt`, unless another extension has that type too: VS Code lets only one give its adapter. */
export function ownDebugTypes(): string[] {
  const typesOf = ({ packageJSON }: vscode.Extension<unknown>): string[] =>
    [packageJSON.contributes?.debuggers ?? []].flat().map(({ type }: { type: string }) => type);
  const isTaken = vscode.extensions.all
    .map(typesOf)
    .some((types) => types.includes('xslt') && !types.includes(DEBUG_TYPE));
  return isTaken ? [DEBUG_TYPE] : [DEBUG_TYPE, 'xslt'];
}

export function isOwnSession(session: vscode.DebugSession | undefined): session is vscode.DebugSession {
  return session !== undefined && ownDebugTypes().includes(session.type);
}
