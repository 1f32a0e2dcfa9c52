import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { temporaryFolder } from '../../cache/temporary-folder';
import { textOf } from '../../files';
import { Inputs } from '../../inputs/inputs';
import { sourceLanguageOf } from '../../launchers/source-language';
import { fullLabelOf } from '../../launchers/xspec/suite';
import type { Check } from '../../transformation/check';
import { wordFailure } from '../../wording';
import { DEBUG_TYPE } from '../debug-type';
import { locationOf } from '../location';
import type { TrackedRun } from '../run-tracker';
import { lineCounts } from '../text/lcov';
import type { TestSubject } from './test-tree';
import { TestTree } from './test-tree';

type Kind = vscode.TestRunProfileKind;

const childrenOf = (items: vscode.TestItemCollection): vscode.TestItem[] => [...items].map(([, item]) => item);
const withinItem = (item: vscode.TestItem): vscode.TestItem[] => [
  item,
  ...childrenOf(item.children).flatMap(withinItem),
];

/** Runs, debugs and covers XSpec's scenarios in the Test Explorer. Each run is a launch, and its verdicts are XSpec's. */
export class TestExplorer implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController('xslt-dap.xspec', 'XSpec');
  private readonly tree = new TestTree(this.controller);
  private readonly details = new WeakMap<vscode.FileCoverage, vscode.StatementCoverage[]>();
  /** By the `__test` of a launch, who waits for its end. */
  private readonly waiting = new Map<string, (run: TrackedRun) => void>();

  constructor() {
    for (const name of ['Run', 'Debug', 'Coverage'] as const) {
      const kind = vscode.TestRunProfileKind[name];
      const profile = this.controller.createRunProfile(
        name,
        kind,
        (request, token) => this.run(request, kind, token),
        true,
      );
      profile.loadDetailedCoverage = async (_, file) => this.details.get(file) ?? [];
    }
  }

  owns({ configuration }: TrackedRun): boolean {
    return configuration.__test !== undefined;
  }

  /** Tells whether the run was one of ours. */
  ended(run: TrackedRun): boolean {
    this.waiting.get(run.configuration.__test)?.(run);
    return this.owns(run);
  }

  dispose(): void {
    vscode.Disposable.from(this.tree, this.controller).dispose();
  }

  private async run(request: vscode.TestRunRequest, kind: Kind, token: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const coverage =
      kind === vscode.TestRunProfileKind.Coverage ? path.join(temporaryFolder(), 'coverage.lcov') : undefined;
    const counts = new Map<string, Map<number, number>>();
    const excluded = request.exclude?.flatMap(withinItem) ?? [];
    for (const item of (request.include ?? childrenOf(this.controller.items)).filter(
      (each) => !excluded.includes(each),
    )) {
      const subject = this.tree.subjects.get(item);
      if (!subject || token.isCancellationRequested) continue;
      const leaves = withinItem(item).filter(
        (each) => this.tree.subjects.get(each)?.scenario?.expects.length && !excluded.includes(each),
      );
      for (const leaf of leaves) run.started(leaf);
      const { checks, errors = [] } = (await this.launch(subject, kind, coverage, token)) ?? {};
      for (const leaf of checks || errors.length === 0 ? leaves : []) this.report(leaf, checks ?? [], run);
      for (const each of !checks && errors.length > 0 ? [item, ...leaves] : [])
        run.errored(each, errors.map(messageOfError));
      for (const [file, lines] of checks && coverage ? lineCounts(textOf(coverage)) : []) {
        const sums = counts.get(file) ?? new Map<number, number>();
        for (const [line, count] of lines) sums.set(line, (sums.get(line) ?? 0) + count);
        if (sourceLanguageOf(file, new Inputs()) !== 'XSpec') counts.set(file, sums);
      }
    }
    for (const [file, lines] of counts) {
      const statements = [...lines].map(
        ([line, count]) => new vscode.StatementCoverage(count, new vscode.Position(line - 1, 0)),
      );
      const covered = vscode.FileCoverage.fromDetails(vscode.Uri.file(file), statements);
      this.details.set(covered, statements);
      run.addCoverage(covered);
    }
    run.end();
  }

  /** There is no run if it has not started, or the user has ended it. */
  private async launch(
    { file, scenario }: TestSubject,
    kind: Kind,
    coverage: string | undefined,
    token: vscode.CancellationToken,
  ): Promise<TrackedRun | undefined> {
    const isDebugged = kind === vscode.TestRunProfileKind.Debug;
    const id = randomUUID();
    const configuration = {
      ...{
        type: DEBUG_TYPE,
        request: 'launch',
        name: scenario?.label || path.basename(file.fsPath),
        stylesheet: file.fsPath,
      },
      ...{ scenario: scenario && fullLabelOf(scenario), coverage, catch: ['assertion'], __test: id },
      internalConsoleOptions: isDebugged ? undefined : 'neverOpen',
    };
    const listeners: vscode.Disposable[] = [];
    const isOurs = (session: vscode.DebugSession): boolean => session.configuration.__test === id;
    const ended = new Promise<TrackedRun | undefined>((resolve) => {
      this.waiting.set(id, resolve);
      listeners.push(
        vscode.debug.onDidTerminateDebugSession((session) => isOurs(session) && resolve(undefined)),
        vscode.debug.onDidStartDebugSession(
          (session) =>
            isOurs(session) && listeners.push(token.onCancellationRequested(() => vscode.debug.stopDebugging(session))),
        ),
      );
    });
    const quiet = { noDebug: true, suppressDebugView: true, suppressDebugToolbar: true, suppressDebugStatusbar: true };
    try {
      return (await vscode.debug.startDebugging(
        vscode.workspace.getWorkspaceFolder(file),
        configuration,
        isDebugged ? {} : quiet,
      ))
        ? await ended
        : undefined;
    } finally {
      this.waiting.delete(id);
      vscode.Disposable.from(...listeners).dispose();
    }
  }

  private report(item: vscode.TestItem, all: Check[], run: vscode.TestRun): void {
    const own = all.filter(({ id }) => id?.startsWith(`${this.tree.subjects.get(item)?.scenario?.id}-expect`));
    const failed = own.filter(({ status }) => status === 'failed');
    if (failed.length > 0) run.failed(item, failed.map(messageOfFailure));
    else if (own.some(({ status }) => status === 'passed')) run.passed(item);
    else run.skipped(item);
  }
}

function messageOfFailure(check: Check): vscode.TestMessage {
  const { comparison, place, text } = check;
  const message = wordFailure(check, path.dirname(place?.file ?? '')).join(' ') || text;
  const own = comparison
    ? vscode.TestMessage.diff(message, comparison.expected, comparison.actual)
    : new vscode.TestMessage(message);
  return Object.assign(own, { location: place && locationOf(place) });
}

function messageOfError({
  output,
  source,
  line = 1,
  column = 1,
}: DebugProtocol.OutputEvent['body']): vscode.TestMessage {
  return Object.assign(new vscode.TestMessage(output.trim()), {
    location: source?.path ? locationOf({ file: source.path, line, column }) : undefined,
  });
}
