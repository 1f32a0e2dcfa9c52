import * as vscode from 'vscode';
import { adapterExecutable } from './adapter-process';

/** VS Code has this from 1.101 on, and so its types for the oldest version that we support lack it. */
interface McpApi {
  lm?: {
    registerMcpServerDefinitionProvider?(
      id: string,
      provider: { provideMcpServerDefinitions(): unknown[] },
    ): vscode.Disposable;
  };
  McpStdioServerDefinition: new (label: string, command: string, args: string[], env: Record<string, string>) => object;
}

/** Offers `xslt-dap mcp` to the editor's assistant. It has the rights that the user's settings give it. */
export function registerMcpServer(): vscode.Disposable[] {
  const api = vscode as unknown as McpApi;
  // Before 1.101 the function can be there as a proposal, and then throws.
  if (vscode.version.localeCompare('1.101', 'en', { numeric: true }) < 0) return [];
  const changed = new vscode.EventEmitter<void>();
  const provider = {
    onDidChangeMcpServerDefinitions: changed.event,
    provideMcpServerDefinitions(): object[] {
      // Without a folder, the server would start in the user's home, and could read all of that.
      const cwd = vscode.workspace.workspaceFolders?.[0]?.uri;
      if (!cwd) return [];
      const settings = vscode.workspace.getConfiguration('xslt-dap.mcp');
      const flags = [
        ...(settings.get('allowCommands') ? ['--allow-commands'] : []),
        ...(settings.get('allowWrites') ? ['--allow-writes'] : []),
      ];
      const { command, args, options } = adapterExecutable(cwd.fsPath);
      return [
        Object.assign(
          new api.McpStdioServerDefinition('XSLT debugger', command, [...args, 'mcp', ...flags], options?.env ?? {}),
          { cwd },
        ),
      ];
    },
  };
  const registration = api.lm?.registerMcpServerDefinitionProvider?.('xslt-dap', provider);
  if (!registration) return [changed];
  return [
    changed,
    registration,
    vscode.workspace.onDidChangeWorkspaceFolders(() => changed.fire()),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('xslt-dap.mcp') && changed.fire()),
  ];
}
