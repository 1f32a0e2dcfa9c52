import * as vscode from 'vscode';
import type { AskBody } from '../adapter/custom-messages';
import { askRequest } from '../adapter/custom-messages';
import { messageOf } from '../problem';

const VIEW = 'xslt-dap.answer';

/** One line of an answer, with the lines that are indented below it. */
interface AnswerLine {
  text: string;
  /** The console command that a click gives. */
  command?: string;
  details: AnswerLine[];
}

/** A view in the panel with the answer to a question about the whole run. A click on a numbered row goes there. */
export class AnswerView implements vscode.TreeDataProvider<AnswerLine>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this });
  private readonly click = vscode.commands.registerCommand('xslt-dap.takeRow', (command: string) => this.take(command));
  private lines: AnswerLine[] = [];
  private shown?: { session: vscode.DebugSession; question: string };
  /** Whether the adapter's numbered rows are still those in the view. An answer in the console replaces them. */
  private ownsRows = false;

  /** Shows the answer to a console command, and gives its data. */
  async ask<Data>(session: vscode.DebugSession, question: string, title: string): Promise<Data | undefined> {
    await this.present('', title);
    this.shown = { session, question };
    this.show([], 'Going through the whole run…');
    try {
      const { text, data } = await this.request<Data>(question);
      this.show(answerLines(text));
      return data;
    } catch (error) {
      this.show([], messageOf(error));
      return undefined;
    }
  }

  /** Shows an answer whose session has ended, so that its rows lead nowhere. */
  async present(text: string, title: string): Promise<void> {
    this.shown = undefined;
    this.view.description = title;
    this.show(answerLines(text));
    await vscode.commands.executeCommand('setContext', 'xslt-dap.hasAnswer', true);
    await vscode.commands.executeCommand(`${VIEW}.focus`);
  }

  /** The user has typed a command in the console. */
  noteOtherAnswer(): void {
    this.ownsRows = false;
  }

  getChildren(line?: AnswerLine): AnswerLine[] {
    return line?.details ?? this.lines;
  }

  getTreeItem({ text, command, details }: AnswerLine): vscode.TreeItem {
    const { Expanded, None } = vscode.TreeItemCollapsibleState;
    const item = new vscode.TreeItem(text, details.length > 0 ? Expanded : None);
    item.command =
      command && this.shown ? { command: 'xslt-dap.takeRow', title: 'Go There', arguments: [command] } : undefined;
    return item;
  }

  dispose(): void {
    vscode.Disposable.from(this.view, this.click, this.changed).dispose();
  }

  private async take(command: string): Promise<void> {
    try {
      if (!this.ownsRows) await this.request(this.shown?.question ?? '');
      const { text } = await this.request(command);
      if (command.startsWith(':more'))
        this.show([...this.lines.filter((line) => line.command !== command), ...answerLines(text).slice(1)]);
    } catch (error) {
      void vscode.window.showErrorMessage(messageOf(error));
    }
  }

  private async request<Data>(command: string): Promise<AskBody<Data>> {
    const answer = await this.shown?.session.customRequest(askRequest, { command });
    this.ownsRows = true;
    return answer;
  }

  private show(lines: AnswerLine[], message?: string): void {
    this.lines = lines;
    this.view.message = message;
    this.changed.fire();
  }
}

function answerLines(text: string): AnswerLine[] {
  const lines: AnswerLine[] = [];
  let lastRow = 0;
  for (const line of text.split('\n')) {
    const row = Number(/^(\d+)\. /.exec(line)?.[1] ?? 0);
    const parent = line.startsWith(' ') ? lines.at(-1) : undefined;
    const more = line.includes(':more shows') && {
      text: line.replace(/ :more.*/, ' Show the next'),
      command: `:more ${lastRow + 1}`,
    };
    const command = row ? `:goto ${row}` : parent?.command;
    (parent?.details ?? lines).push({ text: line.trim(), command, details: [], ...more });
    lastRow = row || lastRow;
  }
  return lines;
}
