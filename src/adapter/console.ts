import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Output } from '../program/log';
import type { Client } from './client';
import type { Connection } from './connection';
import { type ResultEvent, resultEvent } from './custom-messages';

/** Sends what a run prints to the editor's debug console. */
export class DebugConsole {
  private isMidLine = false;

  constructor(
    private readonly client: Client,
    private readonly connection: Connection,
  ) {}

  print({ category, text, place, bytes, isWarning, isAltered, details }: Output): void {
    const { vscode } = this.client;
    if (category === 'stdout' && vscode?.opensResult) {
      this.connection.notify<ResultEvent>(resultEvent, { text, isAltered });
      return;
    }
    // VS Code paints the category `console` as a warning, and one that it does not know as plain text.
    const shownAs = vscode && category === 'console' && !isWarning ? 'log' : category;
    const send = (body: DebugProtocol.OutputEvent['body']): void =>
      this.connection.notify<DebugProtocol.OutputEvent>('output', { category: shownAs, ...body });
    // A result and a build's output pass untouched; every other piece of output is a line.
    if (!bytes) this.endLine();
    const output = bytes || text.endsWith('\n') ? text : `${text}\n`;
    send({ output, ...(place && this.client.place(place)), ...(details && { group: 'startCollapsed' }) });
    this.isMidLine = !output.endsWith('\n');
    if (!details) return;
    send({ output: details.map((line) => `${line}\n`).join('') });
    send({ output: '', group: 'end' });
  }

  endLine(): void {
    const category = this.client.vscode ? 'log' : 'console';
    if (this.isMidLine) this.connection.notify<DebugProtocol.OutputEvent>('output', { category, output: '\n' });
    this.isMidLine = false;
  }
}
