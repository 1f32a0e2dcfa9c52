import path from 'node:path';
import * as vscode from 'vscode';
import { isFile } from '../../files';
import { setupsIn } from '../../launch/launch-file';
import type { Converted, Setup } from '../../launch/setups/setup';
import { entriesIn, parseWithComments } from '../../launch/setups/vscode-files';
import { Problem } from '../../problem';
import { DEBUG_TYPE } from '../debug-type';
import { filesBelow } from '../text/workspace-files';
import { fileInView, isStylesheet } from './open-documents';

/** Offers DeltaXML's tasks and Oxygen's scenarios under Run and Debug. VS Code asks for them anew at each start. */
export class ImportedSetups implements vscode.DebugConfigurationProvider {
  private readonly warnings = new Map<string, string[]>();
  /** The latest current file that was no stylesheet. */
  private lastSource?: string;

  warningsFor(name: string): string[] | undefined {
    return this.warnings.get(name);
  }

  /** VS Code looks for the `inputs` of a launch in launch.json, and so cannot ask for those of a task. */
  async withInputs(
    configuration: vscode.DebugConfiguration,
    folder: vscode.WorkspaceFolder | undefined,
  ): Promise<vscode.DebugConfiguration | undefined> {
    if (!folder || !this.warnings.has(configuration.name)) return configuration;
    let text = JSON.stringify(configuration);
    const tasks = path.join(folder.uri.fsPath, '.vscode', 'tasks.json');
    for (const input of /\$\{input:/.test(text) && isFile(tasks) ? entriesIn(parseWithComments(tasks), 'inputs') : []) {
      const variable = `\${input:${input.id}}`;
      const value = text.includes(variable) ? await valueOfInput(input as TaskInput) : '';
      if (value === undefined) return undefined;
      text = text.split(variable).join(JSON.stringify(String(value)).slice(1, -1));
    }
    return JSON.parse(text);
  }

  async provideDebugConfigurations(folder: vscode.WorkspaceFolder | undefined): Promise<vscode.DebugConfiguration[]> {
    if (!folder) return [];
    const projects = await filesBelow([folder.uri.fsPath], ['xpr']);
    const tasks = path.join(folder.uri.fsPath, '.vscode', 'tasks.json');
    return [tasks, ...projects].filter(isFile).flatMap((file) =>
      readableSetups(file).map((setup) => {
        const name = `${setup.name} (${path.basename(file)})`;
        const { attributes, warnings } = this.convert(setup, folder, file !== tasks);
        this.warnings.set(name, warnings);
        return { type: DEBUG_TYPE, request: 'launch', name, ...attributes };
      }),
    );
  }

  /** A task's variables are VS Code's own, which it fills in. For a scenario, we do. */
  private convert(setup: Setup, folder: vscode.WorkspaceFolder, isScenario: boolean): Converted {
    const setting = (name: string): unknown => vscode.workspace.getConfiguration(undefined, folder).get(name);
    const document = isScenario ? fileInView() : undefined;
    const converted = setup.convert({ setting, currentFile: document?.fileName });
    if (!document) return converted;
    if (!isStylesheet(document)) this.lastSource = document.fileName;
    // From the stylesheet that is being debugged, a scenario for the current document runs on the one that it had before.
    const isMeant =
      !isStylesheet(document) ||
      [document.fileName, document.uri.toString()].includes(converted.attributes.stylesheet as string);
    return isMeant ? converted : setup.convert({ setting, currentFile: this.lastSource });
  }
}

function readableSetups(file: string): Setup[] {
  try {
    return setupsIn(file);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    void vscode.window.showWarningMessage(`Its XSLT set-ups cannot be offered: ${error.describe()}`);
    return [];
  }
}

interface TaskInput {
  type?: string;
  description?: string;
  default?: string;
  options?: (string | { label: string; value: string })[];
  command?: string;
  args?: unknown;
}

async function valueOfInput({
  type,
  description,
  default: value,
  options = [],
  command,
  args,
}: TaskInput): Promise<unknown> {
  if (type === 'command') return vscode.commands.executeCommand(command ?? '', args);
  if (type !== 'pickString') return vscode.window.showInputBox({ prompt: description, value, ignoreFocusOut: true });
  const items = options.map((option) => (typeof option === 'string' ? { label: option, value: option } : option));
  return (await vscode.window.showQuickPick(items, { placeHolder: description, ignoreFocusOut: true }))?.value;
}
