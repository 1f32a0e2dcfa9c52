import { spawn } from 'node:child_process';
import { ProtocolServer } from '@vscode/debugadapter/lib/protocol';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type * as vscode from 'vscode';

/** The longest delay that a timer accepts. The SDK insists on a timeout, but none is needed, as the user can cancel. */
const never = 2 ** 31 - 1;

/** A debug session that VS Code does not see, so it moves no cursor and honours no breakpoint. */
export class SideSession extends ProtocolServer {
  private readonly child: ReturnType<typeof spawn>;
  private readonly failure: Promise<never>;
  private errors = '';
  private hasLaunched = false;

  constructor({ command, args, options }: vscode.DebugAdapterExecutable) {
    super();
    const env = { ...process.env, ...options?.env };
    const child = spawn(command, args, { cwd: options?.cwd, env, stdio: ['pipe', 'pipe', 'ignore'] });
    this.child = child;
    this.failure = new Promise((_, reject) => {
      const fail = (): void => reject(new Error(this.errors.trim() || 'The run ended early.'));
      child.on('error', reject).on('close', fail);
      this.on('terminated', fail).on('error', fail);
    });
    this.failure.catch(() => {});
    this.start(child.stdout, child.stdin);
  }

  /** Launches, or a second time, restarts. It resolves once the run stands before its first instruction. */
  async launchToEntry(configuration: object): Promise<void> {
    const stopped = new Promise((resolve) => this.once('stopped', resolve));
    const attributes = { ...configuration, logLevel: 'none', stopOnEntry: true };
    if (this.hasLaunched) await this.request('restart', { arguments: attributes });
    else {
      this.hasLaunched = true;
      await this.request('initialize', { adapterID: 'xslt', pathFormat: 'path' });
      await this.request('launch', attributes);
      await this.request('configurationDone', {});
    }
    await Promise.race([stopped, this.failure]);
  }

  async request<Body>(command: string, args: object): Promise<Body> {
    const answered = new Promise<DebugProtocol.Response>((resolve) => this.sendRequest(command, args, never, resolve));
    const response = await Promise.race([answered, this.failure]);
    if (!response.success) throw new Error(response.message);
    return response.body;
  }

  override handleMessage(message: DebugProtocol.Event): void {
    if (message.type !== 'event') super.handleMessage(message);
    else if (message.event !== 'output') this.emit(message.event);
    else if (message.body.category === 'stderr') this.errors += message.body.output;
  }

  /** Closing the adapter's input ends it, with all the processes that it started. */
  override dispose(): void {
    this.child.stdin?.end();
  }
}
