import path from 'node:path';
import * as vscode from 'vscode';
import type { FinalResultBody } from '../adapter/custom-messages';
import { finalResultRequest } from '../adapter/custom-messages';
import { goToOriginAt } from './go-to-origin';
import { HtmlPreview } from './html-preview';
import { attributePath, type TrackedRun } from './run-tracker';
import { columnFor, tabGroupOf } from './tabs';
import type { PageFolders } from './text/page-files';
import { decodeResult, kindOfResult } from './text/result-text';

const resultScheme = 'xslt-result';

const showMode = (): string | undefined => vscode.workspace.getConfiguration('xslt-dap').get<string>('showResult');

export const opensResults = (): boolean => showMode() !== 'never';

/** Opens each run's result beside the stylesheet, and knows which run made which document. */
export class Results implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly registration = vscode.workspace.registerTextDocumentContentProvider(resultScheme, this);
  private readonly preview = new HtmlPreview((offset) => {
    if (this.previewed) void goToOriginAt(offset, this.previewed);
  });
  private previewed?: TrackedRun;
  private readonly runs = new Map<string, TrackedRun>();
  private readonly htmlResults = new Set<string>();

  runOf(uri: vscode.Uri): TrackedRun | undefined {
    return this.runs.get(uri.toString());
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.runOf(uri)?.resultText ?? '';
  }

  async show(run: TrackedRun): Promise<void> {
    const mode = showMode();
    if (!run.resultFile && run.resultText === '') return;
    const uri = run.resultFile ? vscode.Uri.file(run.resultFile) : virtualUri(run);
    const text = await textOf(run);
    const isHtml = kindOfResult(text) === 'html';
    this.remember(uri, run, isHtml);
    if (mode === 'never') return;

    const viewColumn = columnFor(uri);
    // If both the result's text and its preview are open, a new run leaves in front the one that the user put there.
    if (!(isHtml && this.preview.isOpen && tabGroupOf(uri))) {
      await vscode.window.showTextDocument(uri, { viewColumn, preserveFocus: true, preview: false });
    }
    if (isHtml && (mode === 'textAndPreview' || this.preview.isOpen)) {
      this.previewed = run;
      this.preview.update(
        path.posix.basename(uri.path),
        text,
        foldersOf(run),
        tabGroupOf(uri)?.viewColumn ?? viewColumn,
      );
    }
  }

  /** Previews the page that a stopped run is going to give. */
  async previewAhead(run: TrackedRun, session: vscode.DebugSession): Promise<void> {
    if (showMode() !== 'textAndPreview' && !this.preview.isOpen) return;
    // The run may go on or end before it answers.
    const { text }: FinalResultBody = await session.customRequest(finalResultRequest).then(undefined, () => ({}));
    if (text === undefined || kindOfResult(text) !== 'html') return;
    this.previewed = run;
    const uri = virtualUri({ ...run, resultText: text });
    this.preview.update(path.posix.basename(uri.path), text, foldersOf(run), columnFor(uri));
  }

  /** Closes what earlier runs of the same stylesheet or topic have shown, which could be taken for the failed run's result. */
  async closeEarlier(failed: TrackedRun): Promise<void> {
    const subjectOf = (run: TrackedRun): string | undefined =>
      attributePath(run, 'stylesheet') ?? attributePath(run, 'xml');
    const isStale = (run: TrackedRun | undefined): boolean => run !== undefined && subjectOf(run) === subjectOf(failed);
    if (isStale(this.previewed)) this.preview.dispose();
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    const stale = tabs.filter(
      ({ input, isDirty }) => input instanceof vscode.TabInputText && isStale(this.runOf(input.uri)) && !isDirty,
    );
    await vscode.window.tabGroups.close(stale, true);
  }

  async showPreview(uri: vscode.Uri): Promise<void> {
    const run = this.runOf(uri);
    if (!run) return;
    this.previewed = run;
    this.preview.update(path.posix.basename(uri.path), await textOf(run), foldersOf(run), vscode.ViewColumn.Active);
    this.preview.reveal();
  }

  dispose(): void {
    vscode.Disposable.from(this.registration, this.changed, this.preview).dispose();
  }

  private remember(uri: vscode.Uri, run: TrackedRun, isHtml: boolean): void {
    this.runs.set(uri.toString(), run);
    this.htmlResults[isHtml ? 'add' : 'delete'](uri.toString());
    if (uri.scheme === resultScheme) this.changed.fire(uri);
    void vscode.commands.executeCommand('setContext', 'xslt-dap.results', [...this.runs.keys()]);
    void vscode.commands.executeCommand('setContext', 'xslt-dap.htmlResults', [...this.htmlResults]);
  }
}

function inputOf(run: TrackedRun): path.ParsedPath {
  return path.parse(attributePath(run, 'xml') ?? attributePath(run, 'stylesheet') ?? 'xslt');
}

function virtualUri(run: TrackedRun): vscode.Uri {
  const { dir, name } = inputOf(run);
  return vscode.Uri.from({
    scheme: resultScheme,
    path: `/${name}.${run.isAltered ? 'altered' : 'result'}.${kindOfResult(run.resultText)}`,
    query: dir,
  });
}

function foldersOf(run: TrackedRun): PageFolders {
  const { configuration, startFolder = '', resultFile, modules } = run;
  const cwd = path.resolve(startFolder, configuration.cwd || '');
  const ofMain = path.dirname([...modules][0] ?? cwd);
  const bases = [...(resultFile ? [path.dirname(resultFile)] : []), inputOf(run).dir, cwd, ofMain];
  if (!configuration.ditaOt) return { bases, stores: [] };
  // DITA-OT keeps its style sheets in one of two folders beside its `xsl`, and takes the user's from `args.cssroot`.
  const own = path.resolve(cwd, configuration.ditaOt.properties?.['args.cssroot'] ?? '');
  const ofToolkit = [...modules].flatMap((module) =>
    ['css', 'resource'].map((name) => path.join(module, '..', '..', name)),
  );
  return { bases, stores: [own, ...new Set(ofToolkit)] };
}

/** The text of a run's result. A file is read from disk, as an open editor may not have noticed the new content yet. */
async function textOf(run: TrackedRun): Promise<string> {
  if (!run.resultFile) return run.resultText;
  return decodeResult(await vscode.workspace.fs.readFile(vscode.Uri.file(run.resultFile)));
}
