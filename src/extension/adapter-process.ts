import { existsSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { JAVA_HOMES_VARIABLE } from '../engine/java/java-places';
import { packagePath } from '../package-path';

/** The adapter runs on the editor's own Node. Its child processes inherit `ELECTRON_RUN_AS_NODE`, so they do too. */
export function adapterExecutable(cwd: string | undefined): vscode.DebugAdapterExecutable {
  const homes = [process.env[JAVA_HOMES_VARIABLE], ...javaHomesInSettings()].filter(Boolean).join(path.delimiter);
  const options = { cwd, env: { ELECTRON_RUN_AS_NODE: '1', ...(homes && { [JAVA_HOMES_VARIABLE]: homes }) } };
  return new vscode.DebugAdapterExecutable(process.execPath, [packagePath('bin', 'xslt-dap.js')], options);
}

/** The Javas that the user has named for VS Code's Java extension. */
function javaHomesInSettings(): string[] {
  const settings = vscode.workspace.getConfiguration('java');
  const runtimes = [settings.get<{ path?: unknown }[]>('configuration.runtimes') ?? []].flat();
  const homes = [settings.get('jdt.ls.java.home'), settings.get('home'), ...runtimes.map((runtime) => runtime?.path)];
  return homes.filter((home) => typeof home === 'string');
}

/** The folder that the adapter starts in, which is also the default of the `cwd` attribute. */
export function startFolder({ workspaceFolder, configuration }: vscode.DebugSession): string | undefined {
  if (workspaceFolder) return workspaceFolder.uri.fsPath;
  const { stylesheet } = configuration;
  const beside = typeof stylesheet === 'string' && path.isAbsolute(stylesheet) ? path.dirname(stylesheet) : undefined;
  return vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? (beside && existsSync(beside) ? beside : undefined);
}
