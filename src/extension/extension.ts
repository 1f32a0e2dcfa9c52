import * as vscode from 'vscode';
import { adapterExecutable, startFolder } from './adapter-process';
import { Counterparts } from './counterparts';
import { CoverageShading } from './coverage-shading';
import { showValuesInEditors } from './editor-values';
import { EmptyStepMark } from './empty-step-mark';
import { chosenDocument, FileLauncher } from './file-launcher';
import { goToOrigin } from './go-to-origin';
import { OutputView } from './output-view';
import { Problems } from './problems';
import { Results } from './results';
import { type RunObserver, RunTracker } from './run-tracker';
import { offerSwitchToJava } from './switch-to-java';

export function activate(context: vscode.ExtensionContext): void {
  const launcher = new FileLauncher(new Counterparts(context.workspaceState));
  const problems = new Problems();
  const results = new Results();
  const coverage = new CoverageShading();
  const output = new OutputView();
  const emptyStep = new EmptyStepMark();
  const observer: RunObserver = {
    started(): void {
      problems.clear();
      coverage.clear();
      output.started();
    },
    failed: (error) => problems.add(error),
    ended(run, exitCode): void {
      if (exitCode === 0) void results.show(run);
      coverage.show(run);
    },
    stopped(session): void {
      output.stopped(session);
      emptyStep.show(session);
    },
    resumed(): void {
      output.resumed();
      emptyStep.clear();
    },
  };

  context.subscriptions.push(
    problems,
    results,
    coverage,
    output,
    emptyStep,
    showValuesInEditors(emptyStep),
    offerSwitchToJava(),
    vscode.debug.onDidTerminateDebugSession(({ type }) => type === 'xslt' && output.ended()),
    command('showOutput', () => output.open()),
    command('chooseOutput', () => output.chooseResult()),
    ...launchCommands(launcher, context.storageUri ?? context.globalStorageUri),
    command('clearCoverage', () => coverage.clear()),
    command('previewResult', (uri = vscode.window.activeTextEditor?.document.uri) => uri && results.showPreview(uri)),
    command('goToOrigin', () => {
      const editor = vscode.window.activeTextEditor;
      const run = editor && results.runOf(editor.document.uri);
      return run && goToOrigin(editor, run);
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory('xslt', {
      createDebugAdapterDescriptor: (session) => adapterExecutable(startFolder(session)),
    }),
    vscode.debug.registerDebugAdapterTrackerFactory('xslt', {
      createDebugAdapterTracker: (session) => new RunTracker(session, observer),
    }),
    vscode.debug.registerDebugConfigurationProvider('xslt', {
      async resolveDebugConfiguration(_folder, given) {
        // When the user presses F5 without a launch.json, VS Code passes a configuration that has no `request`.
        if (given.request) return given;
        const document = await chosenDocument();
        const configuration = document && (await launcher.configurationFor(document));
        return configuration && { ...given, ...configuration };
      },
    }),
  );
}

function command(name: string, action: (uri?: vscode.Uri) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(`xslt-dap.${name}`, (argument: unknown) =>
    action(argument instanceof vscode.Uri ? argument : undefined),
  );
}

/** The commands on an open stylesheet or source document, and the context key that shows their buttons. */
function launchCommands(launcher: FileLauncher, storage: vscode.Uri): vscode.Disposable[] {
  const updateButtons = (): void => {
    const document = vscode.window.activeTextEditor?.document;
    void vscode.commands.executeCommand('setContext', 'xslt-dap.runnable', !!document && launcher.isRunnable(document));
  };
  const fileCommand = (name: string, action: (document: vscode.TextDocument) => unknown): vscode.Disposable =>
    command(name, async (uri) => {
      const document = await chosenDocument(uri);
      const outcome = document && (await action(document));
      updateButtons();
      return outcome;
    });

  updateButtons();
  return [
    vscode.window.onDidChangeActiveTextEditor(updateButtons),
    vscode.workspace.onDidSaveTextDocument(updateButtons),
    fileCommand('debugFile', (document) => launcher.start(document)),
    fileCommand('runFile', (document) => launcher.start(document, { noDebug: true })),
    fileCommand('coverFile', async (document) => {
      await vscode.workspace.fs.createDirectory(storage);
      await launcher.start(document, { coverage: vscode.Uri.joinPath(storage, 'coverage.lcov').fsPath });
    }),
    fileCommand('chooseCounterpart', (document) => launcher.chooseCounterpart(document)),
    fileCommand('sourceOfActiveStylesheet', (document) => launcher.sourceOf(document.fileName)),
  ];
}
