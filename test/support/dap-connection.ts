import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { type AdapterOptions, type AdapterProcess, startAdapter } from './adapter-process';
import { afterThisTest } from './project';
import { protocolViolation } from './protocol-schema';

type Message = DebugProtocol.Response | DebugProtocol.Event;

export type { AdapterOptions };

/** The wire to a real adapter process. Any message that breaks the protocol fails the test. */
export class DapConnection {
  readonly process: ChildProcessWithoutNullStreams;
  /** The process's exit status. */
  readonly ended: Promise<number | null>;
  /** All that the adapter has sent, in order. */
  readonly messages: Message[] = [];
  /** The process's own standard error. */
  diagnostics = '';
  lastSeq = 0;
  private readonly adapter: AdapterProcess;
  private readonly violations: string[] = [];
  private readonly waiters = new Set<() => void>();
  private readonly taken = new WeakSet<Message>();
  private readonly answered = new Set<number>();
  private unread = Buffer.alloc(0);
  private hasEnded = false;

  constructor(options: AdapterOptions = {}) {
    let resolveEnded: (status: number | null) => void;
    this.ended = new Promise((resolve) => {
      resolveEnded = resolve;
    });
    this.adapter = startAdapter(options, {
      protocol: (bytes) => this.receive(bytes),
      diagnostics: (text) => {
        this.diagnostics += text;
      },
      ended: (status) => {
        this.hasEnded = true;
        this.wake();
        resolveEnded(status);
      },
    });
    this.process = this.adapter.process;
    afterThisTest(() => this.close());
  }

  /** Resolves to the response, successful or not. */
  send(command: string, args?: unknown): Promise<DebugProtocol.Response> {
    const seq = ++this.lastSeq;
    this.sendText(JSON.stringify({ seq, type: 'request', command, arguments: args }));
    return this.take(`the response to ${command}`, (each) => 'request_seq' in each && each.request_seq === seq);
  }

  sendText(content: string): void {
    this.adapter.write(`Content-Length: ${Buffer.byteLength(content)}\r\n\r\n${content}`);
  }

  /** Resolves to the response's body; rejects with the message of an error response. */
  async request<R extends DebugProtocol.Response>(command: string, args?: unknown): Promise<R['body']> {
    const response = await this.send(command, args);
    if (!response.success) throw new Error(response.message);
    return response.body;
  }

  /** The body of the first such event, past or future, that no earlier call has returned. */
  async event<E extends DebugProtocol.Event>(name: string, fits = (_body: E['body']) => true): Promise<E['body']> {
    const event = await this.take(`the event ${name}`, (each) => isEvent(each, name) && fits(each.body));
    return event.body;
  }

  /** The bodies of all such events so far. */
  events<E extends DebugProtocol.Event>(name: string): E['body'][] {
    return this.messages.filter((each) => isEvent(each, name)).map((each) => each.body);
  }

  /** The first fitting message that has not been taken yet. */
  take<M extends Message>(what: string, fits: (message: Message) => boolean): Promise<M> {
    return new Promise((resolve, reject) => {
      const look = () => {
        const found = this.messages.find((each) => !this.taken.has(each) && fits(each));
        if (!found && !this.hasEnded && this.violations.length === 0) return;
        this.waiters.delete(look);
        if (this.violations.length > 0) return reject(new Error(this.violations.join('\n')));
        if (!found) return reject(new Error(`The adapter ended before ${what}.\n${this.diagnostics}`));
        this.taken.add(found);
        resolve(found as M);
      };
      this.waiters.add(look);
      look();
    });
  }

  /** Happens by itself at the end of a test. */
  async close(): Promise<void> {
    this.adapter.end();
    const killer = setTimeout(() => {
      this.violations.push('The adapter outlived its client');
      this.process.kill('SIGKILL');
    }, 20_000);
    await this.ended;
    clearTimeout(killer);
    if (this.violations.length > 0) throw new Error(this.violations.join('\n'));
  }

  private receive(chunk: Buffer): void {
    this.unread = Buffer.concat([this.unread, chunk]);
    for (let end = this.unread.indexOf('\r\n\r\n'); end >= 0; end = this.unread.indexOf('\r\n\r\n')) {
      const header = this.unread.toString('utf8', 0, end);
      const length = Number(/^Content-Length: (\d+)$/.exec(header)?.[1]);
      if (Number.isNaN(length)) this.violations.push(`Not the protocol on standard output: ${header}`);
      if (!(this.unread.length >= end + 4 + length)) break;
      this.accept(JSON.parse(this.unread.toString('utf8', end + 4, end + 4 + length)));
      this.unread = this.unread.subarray(end + 4 + length);
    }
    this.wake();
  }

  private accept(message: Message): void {
    const violation = protocolViolation(message);
    if (violation) this.violations.push(violation);
    if (message.seq !== this.messages.length + 1) this.violations.push(`seq ${message.seq} is out of order`);
    if ('request_seq' in message && message.request_seq > 0) {
      if (this.answered.has(message.request_seq)) this.violations.push(`A second response to ${message.command}`);
      this.answered.add(message.request_seq);
    }
    this.messages.push(message);
  }

  private wake(): void {
    for (const look of this.waiters) look();
  }
}

export function isEvent(message: Message, ...names: string[]): message is DebugProtocol.Event {
  return 'event' in message && names.includes(message.event);
}
