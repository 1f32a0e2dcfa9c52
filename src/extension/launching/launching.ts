import path from 'node:path';
import * as vscode from 'vscode';
import type { VsCodeHints } from '../../adapter/custom-messages';
import { hashOf } from '../../cache/hash';
import { temporaryFolder } from '../../cache/temporary-folder';
import { command } from '../command';
import { DEBUG_TYPE, ownDebugTypes } from '../debug-type';
import { opensResults } from '../results';
import { portable } from '../text/portable';
import type { Choices } from './choices';
import { F5_DEFAULTS, FileLauncher } from './file-launcher';
import { ImportedSetups } from './imported-setups';
import { fileInView } from './open-documents';
import type { RecentLaunches } from './recent-launches';

/** What a new launch.json holds where nothing has been chosen. */
const FOR_CURRENT_FILE = {
  type: DEBUG_TYPE,
  request: 'launch',
  name: 'XSLT: current file',
  stylesheet: `\${file}`,
  xml: `\${command:xsltSource}`,
  ...F5_DEFAULTS,
};

interface LaunchingState {
  choices: Choices;
  recent: RecentLaunches;
  isResult(uri: vscode.Uri): boolean;
  /** A folder for the coverage report. */
  storage: vscode.Uri;
}

let recordings: string | undefined;

/** Each launch has one file for its latest good run, as it has one result on show. */
function recordingFor({ __sessionId, __vscode, stopOnEntry, ...attributes }: vscode.DebugConfiguration): string {
  recordings ??= temporaryFolder();
  return path.join(recordings, `${hashOf(JSON.stringify(attributes)).slice(0, 16)}.xsltrec`);
}

/** Starts the launch for a file, and tells whether it has. */
export type StartLaunch = (
  uri: vscode.Uri | undefined,
  attributes: { noDebug?: boolean; coverage?: string; stopOnEntry?: boolean },
) => Promise<boolean>;

/** Registers the ways to start: F5, the buttons and commands, and what Run and Debug lists. */
export function registerLaunching({
  choices,
  recent,
  isResult,
  storage,
}: LaunchingState): vscode.Disposable & { start: StartLaunch } {
  const launcher = new FileLauncher(choices, recent);
  const imported = new ImportedSetups();

  /** The launch for the file whose button was pressed, or for the active one. A result stands for the last launch. */
  const configurationAt = async (uri?: vscode.Uri, by = launcher): Promise<vscode.DebugConfiguration | undefined> => {
    const active = uri ?? vscode.window.activeTextEditor?.document.uri;
    const isOwnFile = active?.scheme === 'file' && !isResult(active);
    if (!isOwnFile && recent.last && by === launcher) return recent.last.configuration;
    const document = isOwnFile ? await vscode.workspace.openTextDocument(active) : fileInView();
    if (!document) void vscode.window.showErrorMessage('Open a saved stylesheet or XML file first.');
    const configuration = document && (await by.configurationFor(document));
    updateButtons();
    return configuration;
  };
  const start: StartLaunch = async (uri, attributes) => {
    const configuration = await configurationAt(uri);
    const within = uri ?? fileInView()?.uri;
    const folder = (within && vscode.workspace.getWorkspaceFolder(within)) ?? vscode.workspace.workspaceFolders?.[0];
    if (!configuration) return false;
    return vscode.debug.startDebugging(folder, { ...configuration, ...attributes }, { noDebug: !!attributes.noDebug });
  };
  const updateButtons = (): void => {
    const document = vscode.window.activeTextEditor?.document;
    void vscode.commands.executeCommand('setContext', 'xslt-dap.runnable', !!document && launcher.isRunnable(document));
  };

  updateButtons();
  const registrations = vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(updateButtons),
    vscode.workspace.onDidSaveTextDocument(updateButtons),
    command('debugFile', (uri) => start(uri, {})),
    command('runFile', (uri) => start(uri, { noDebug: true })),
    command('coverFile', async (uri) => {
      await vscode.workspace.fs.createDirectory(storage);
      await start(uri, { coverage: vscode.Uri.joinPath(storage, 'coverage.lcov').fsPath });
    }),
    command('chooseCounterpart', (uri) => configurationAt(uri, new FileLauncher(choices, recent, true))),
    command('sourceOfActiveStylesheet', () => {
      const document = fileInView();
      return document && launcher.sourceOf(document.fileName);
    }),
    vscode.debug.registerDebugConfigurationProvider(
      DEBUG_TYPE,
      imported,
      vscode.DebugConfigurationProviderTriggerKind.Dynamic,
    ),
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      async provideDebugConfigurations(folder) {
        const document = fileInView();
        const chosen = document && launcher.isRunnable(document) ? await configurationAt() : recent.last?.configuration;
        return [chosen ? portable(chosen, folder?.uri.fsPath) : FOR_CURRENT_FILE];
      },
    }),
    ...ownDebugTypes().map((type) =>
      vscode.debug.registerDebugConfigurationProvider(type, {
        async resolveDebugConfiguration(folder, given) {
          // When the user presses F5 without a launch.json, VS Code passes a configuration that has no `request`.
          if (given.request) return imported.withInputs(given, folder);
          const configuration = await configurationAt();
          return configuration && { ...given, ...configuration };
        },
        resolveDebugConfigurationWithSubstitutedVariables(folder, configuration) {
          const hints: VsCodeHints = {
            workspaceFolder: folder?.uri.fsPath,
            isRemote: vscode.env.remoteName !== undefined,
            hasShortFrameNames: vscode.workspace.getConfiguration('xslt-dap').get('frameNames') !== 'full',
            opensResult: (opensResults() || '__test' in configuration) && !configuration.command,
            ownRecording:
              configuration.command || configuration.replay || configuration.__test
                ? undefined
                : recordingFor(configuration),
            warnings: imported.warningsFor(configuration.name),
          };
          return { ...configuration, __vscode: hints };
        },
      }),
    ),
  );
  return Object.assign(registrations, { start });
}
