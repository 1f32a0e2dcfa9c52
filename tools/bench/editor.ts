import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { environment, executable, median, scratch, timed } from './measure';

export interface Launch extends Record<string, unknown> {
  stylesheet: string;
}

/** A copy of the adapter, with its cache. */
export interface Installation {
  executable: string;
  environment: NodeJS.ProcessEnv;
}

export interface Breakpoint extends Dap.SourceBreakpoint {
  file: string;
}

/** A minimal editor for the benchmarks, which drives the adapter over the real protocol. */
export class Editor {
  private readonly adapter: ChildProcessWithoutNullStreams;
  private readonly messages = new EventEmitter();
  private unread = Buffer.alloc(0);
  private errors = '';
  private seq = 0;

  constructor(installation: Installation = { executable, environment }) {
    this.adapter = spawn(process.execPath, [installation.executable], { env: installation.environment, cwd: scratch });
    this.adapter.stdout.on('data', (chunk) => this.read(chunk));
    this.messages.on('output', ({ category, output }) => {
      if (category === 'stderr') this.errors += output;
    });
  }

  /** Times the way from the start of the adapter's process to the first stop: at the breakpoint, or else on entry. */
  static async timeToStop(
    launch: object,
    breakpoint?: Breakpoint,
    installation?: Installation,
  ): Promise<[ms: number, editor: Editor]> {
    const start = performance.now();
    const editor = new Editor(installation);
    await editor.request('initialize', { adapterID: 'xslt', pathFormat: 'path' });
    await editor.request('launch', { stopOnEntry: !breakpoint, ...launch });
    if (breakpoint)
      await editor.request('setBreakpoints', { source: { path: breakpoint.file }, breakpoints: [breakpoint] });
    await editor.move('configurationDone');
    return [performance.now() - start, editor];
  }

  static async firstStop(launch: object, breakpoint?: Breakpoint, installation?: Installation): Promise<number> {
    const [ms, editor] = await Editor.timeToStop(launch, breakpoint, installation);
    await editor.close();
    return ms;
  }

  /** Times the way from the start of the adapter's process to a line in the console. */
  static async timeToOutput(launch: object, wanted: RegExp): Promise<number> {
    const start = performance.now();
    const editor = new Editor();
    const seen = new Promise((resolve) =>
      editor.messages.on('output', ({ output }) => wanted.test(output) && resolve(output)),
    );
    await editor.request('initialize', { adapterID: 'xslt', pathFormat: 'path' });
    await editor.request('launch', launch);
    await editor.request('configurationDone');
    await seen;
    const ms = performance.now() - start;
    await editor.close();
    return ms;
  }

  async request<Response extends Dap.Response>(command: string, args: object = {}): Promise<Response['body']> {
    const json = JSON.stringify({ seq: ++this.seq, type: 'request', command, arguments: { threadId: 1, ...args } });
    this.adapter.stdin.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
    const [response] = await once(this.messages, `response ${this.seq}`);
    if (!response.success) throw new Error(`${command} failed: ${response.message}`);
    return response.body;
  }

  /** Sends a request and waits for the stop that follows. */
  async move(command: string, args?: object): Promise<void> {
    const halt = once(this.messages, 'halt');
    await this.request(command, args);
    if ((await halt)[0] !== 'stopped') throw new Error(`The run ended after ${command}. ${this.errors}`);
  }

  /** Times the way from a save to the stop that `reload` comes back to. */
  async timeReload(save: () => void): Promise<number> {
    const halt = once(this.messages, 'halt');
    return timed(async () => {
      save();
      if ((await halt)[0] !== 'stopped') throw new Error(`The run ended after a save. ${this.errors}`);
    });
  }

  async scope(name: string): Promise<Dap.Variable[]> {
    const { stackFrames } = await this.request<Dap.StackTraceResponse>('stackTrace');
    const { scopes } = await this.request<Dap.ScopesResponse>('scopes', { frameId: stackFrames[0]?.id });
    const variablesReference = scopes.find((scope) => scope.name === name)?.variablesReference;
    return (await this.request<Dap.VariablesResponse>('variables', { variablesReference })).variables;
  }

  /** The median times of a step and an evaluation from the current stop. Each expression is new, and so is compiled. */
  async interact(): Promise<{ step: number; evaluation: number }> {
    const steps: number[] = [];
    const evaluations: number[] = [];
    for (let round = 0; round < 15; round++) {
      steps.push(await timed(() => this.move('stepIn').then(() => this.scope('Locals'))));
      evaluations.push(await timed(() => this.request('evaluate', { expression: `count(*) + ${round}` })));
    }
    return { step: median(steps), evaluation: median(evaluations) };
  }

  async close(): Promise<void> {
    const closed = once(this.adapter, 'close');
    await this.request('disconnect');
    this.adapter.stdin.end();
    await closed;
  }

  private read(chunk: Buffer): void {
    this.unread = Buffer.concat([this.unread, chunk]);
    for (let body = this.unread.indexOf('\r\n\r\n') + 4; body > 3; body = this.unread.indexOf('\r\n\r\n') + 4) {
      const end = body + Number(/\d+/.exec(this.unread.toString('latin1', 0, body))?.[0]);
      if (end > this.unread.length) return;
      const message = JSON.parse(this.unread.toString('utf8', body, end));
      this.unread = this.unread.subarray(end);
      if (message.type === 'response') this.messages.emit(`response ${message.request_seq}`, message);
      else if (['stopped', 'terminated'].includes(message.event)) this.messages.emit('halt', message.event);
      else this.messages.emit(message.event, message.body);
    }
  }
}
