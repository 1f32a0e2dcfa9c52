import * as vscode from 'vscode';
import { fileKey } from '../xml/paths';
import { adapterExecutable, startFolder } from './adapter-process';
import { AnswerView } from './answer-view';
import { command } from './command';
import { RunComparison } from './compare-runs';
import { CoverageShading } from './coverage-shading';
import { isOwnSession, ownDebugTypes } from './debug-type';
import { showValuesInEditors } from './editor-values';
import { followEdits } from './edits';
import { EmptyStepMark } from './empty-step-mark';
import { goToOrigin } from './go-to-origin';
import { Choices } from './launching/choices';
import { registerLaunching } from './launching/launching';
import { RecentLaunches } from './launching/recent-launches';
import { registerMcpServer } from './mcp-server';
import { OutputView } from './output-view';
import { Problems } from './problems';
import { Results } from './results';
import { type RunObserver, RunTracker, type TrackedRun } from './run-tracker';
import { Stops } from './stops';
import { offerSwitchToJava } from './switch-to-java';
import { TestExplorer } from './testing/test-explorer';
import { registerLineQuestions } from './whole-run-commands';

export function activate(context: vscode.ExtensionContext): void {
  const recent = new RecentLaunches(context.workspaceState);
  let latest: TrackedRun | undefined;
  const problems = new Problems();
  const results = new Results();
  const coverage = new CoverageShading();
  const output = new OutputView();
  const emptyStep = new EmptyStepMark();
  const answers = new AnswerView();
  const comparison = new RunComparison(answers);
  const stops = new Stops();
  const tests = new TestExplorer();
  const launching = registerLaunching({
    choices: new Choices(context.workspaceState),
    recent,
    isResult: (uri) => results.runOf(uri) !== undefined,
    storage: context.storageUri ?? context.globalStorageUri,
  });
  const observer: RunObserver = {
    started(run): void {
      latest = run;
      // A reload has given its warnings before it takes over.
      if (!run.isReloaded) problems.clear();
      coverage.clear();
      output.started();
      comparison.started();
    },
    failed(run, error): void {
      problems.add(error);
      run.errors.push(error);
      if (!run.configuration.command && !run.isReloading) void results.closeEarlier(run);
    },
    checked: (run) => problems.addFindings(tests.owns(run) ? [] : (run.checks ?? [])),
    warned: (warning) => problems.add(warning),
    reloading: () => problems.clear(),
    ended(run, exitCode): void {
      if (tests.ended(run)) return;
      recent.note(run);
      // A run that has found a failed assertion or test has its result too.
      const hasResult = exitCode === 0 || (exitCode === 3 && !run.configuration.command);
      if (hasResult) void results.show(run);
      if (hasResult) comparison.ended(run);
      coverage.show(run);
    },
    stopped(run, session): void {
      if (!tests.owns(run)) recent.note(run);
      stops.stopped(session);
      output.stopped(session);
      emptyStep.show(session);
      if (run.isReloaded) void results.previewAhead(run, session);
    },
    asked: () => answers.noteOtherAnswer(),
    resumed(): void {
      stops.resumed();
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
    vscode.debug.onDidTerminateDebugSession((session) => {
      if (!isOwnSession(session)) return;
      output.ended();
      stops.ended();
    }),
    command('showOutput', () => output.open()),
    command('chooseOutput', () => output.chooseResult()),
    followEdits((file) => [...(latest?.modules ?? [])].some((module) => fileKey(module) === fileKey(file))),
    launching,
    answers,
    comparison,
    registerLineQuestions(answers, (file) => stops.orLaunch(() => launching.start(file, { stopOnEntry: true }))),
    command('compareRuns', () => comparison.compare(stops.session)),
    command('clearCoverage', () => coverage.clear()),
    command('previewResult', (uri = vscode.window.activeTextEditor?.document.uri) => uri && results.showPreview(uri)),
    command('goToOrigin', () => {
      const editor = vscode.window.activeTextEditor;
      const run = editor && results.runOf(editor.document.uri);
      return run && goToOrigin(editor, run);
    }),
    tests,
    ...registerMcpServer(),
    ...ownDebugTypes().flatMap((type) => [
      vscode.debug.registerDebugAdapterDescriptorFactory(type, {
        createDebugAdapterDescriptor: (session) => adapterExecutable(startFolder(session)),
      }),
      vscode.debug.registerDebugAdapterTrackerFactory(type, {
        createDebugAdapterTracker: (session) => new RunTracker(session, observer),
      }),
    ]),
  );
}
