import * as vscode from 'vscode';
import { SourceTrees } from '../../launchers/source-trees';
import type { Scenario } from '../../launchers/xspec/suite';
import { Suite } from '../../launchers/xspec/suite';
import { Problem } from '../../problem';
import { fileToUri, XmlLoader } from '../../xml';
import { locationOf } from '../location';
import { filesBelow } from '../text/workspace-files';

/** What a test item stands for: a whole XSpec file, or one scenario as that file runs it. */
export interface TestSubject {
  file: vscode.Uri;
  scenario?: Scenario;
}

const PATTERN = '**/*.xspec';

/** The XSpec files of the workspace with their scenarios, kept up to date. */
export class TestTree implements vscode.Disposable {
  readonly subjects = new WeakMap<vscode.TestItem, TestSubject>();
  private readonly watcher = vscode.workspace.createFileSystemWatcher(PATTERN);

  constructor(private readonly controller: vscode.TestController) {
    // A file's scenarios also come from those that it imports, so any change reads all again.
    for (const event of [this.watcher.onDidCreate, this.watcher.onDidChange, this.watcher.onDidDelete])
      event(() => this.refresh());
    controller.refreshHandler = () => this.refresh();
    void this.refresh();
  }

  dispose(): void {
    this.watcher.dispose();
  }

  private async refresh(): Promise<void> {
    const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
    const files = (await filesBelow(folders, ['xspec'])).map((file) => vscode.Uri.file(file));
    this.controller.items.replace(files.flatMap((file) => this.itemOfFile(file) ?? []));
  }

  /** A file that names nothing to test is only there to be imported. */
  private itemOfFile(file: vscode.Uri): vscode.TestItem | undefined {
    const item = this.controller.createTestItem(file.toString(), vscode.workspace.asRelativePath(file), file);
    this.subjects.set(item, { file });
    try {
      const trees = new SourceTrees(new XmlLoader());
      const suite = new Suite(trees.rootOf(fileToUri(file.fsPath)), trees);
      if (!['stylesheet', 'schematron'].some((name) => suite.root.hasAttribute(name))) return undefined;
      const itemOf = (scenario: Scenario, order: number): vscode.TestItem => {
        const { uri, range } = locationOf(trees.placeOf(scenario.element));
        const own = this.controller.createTestItem(`${item.id}#${scenario.id}`, scenario.label || scenario.id, uri);
        Object.assign(own, { range, sortText: String(order).padStart(6, '0') });
        own.children.replace(scenario.scenarios.map(itemOf));
        this.subjects.set(own, { file, scenario });
        return own;
      };
      item.children.replace(suite.scenarios.map(itemOf));
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      item.error = error.describe();
    }
    return item;
  }
}
