import { existsSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { packagePath } from '../package-path';

/** The adapter runs on the editor's own Node. Its child processes inherit `ELECTRON_RUN_AS_NODE`, so they do too. */
export function adapterExecutable(cwd: string | undefined): vscode.DebugAdapterExecutable {
  const options = { cwd, env: { ELECTRON_RUN_AS_NODE: '1' } };
  return new vscode.DebugAdapterExecutable(process.execPath, [packagePath('bin', 'xslt-dap.js')], options);
}

/** The folder that the adapter starts in, which is also the default of the `cwd` attribute. */
export function startFolder({ workspaceFolder, configuration }: vscode.DebugSession): string | undefined {
  if (workspaceFolder) return workspaceFolder.uri.fsPath;
  const { stylesheet } = configuration;
  const beside = typeof stylesheet === 'string' && path.isAbsolute(stylesheet) ? path.dirname(stylesheet) : undefined;
  return vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? (beside && existsSync(beside) ? beside : undefined);
}
