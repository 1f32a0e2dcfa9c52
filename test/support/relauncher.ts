import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { DapClient, type Outcome, type Project } from './dap-client';
import type { AdapterOptions } from './dap-connection';

/** One adapter for many launches, so that its compiler and its JVM stay warm. Make it in `beforeAll`. */
export class Relauncher {
  private readonly client: DapClient;
  private hasLaunched = false;

  constructor(project: Project, options: AdapterOptions = {}) {
    this.client = new DapClient(project, options);
  }

  /** Runs a launch to its end. */
  async run(launch: Record<string, unknown>): Promise<Outcome> {
    const { client } = this;
    const categories = ['stdout', 'console', 'stderr'] as const;
    const before = categories.map((category) => client.output(category).length);
    // The adapter ends the last line of the previous result before it prints anything else.
    const isMidLine = !(client.events<Dap.OutputEvent>('output').at(-1)?.output ?? '\n').endsWith('\n');
    if (this.hasLaunched) await client.request('restart', { arguments: launch });
    else {
      await client.initialize();
      await client.request('setExceptionBreakpoints', { filters: [] });
      await client.request('launch', launch);
      await client.request('configurationDone');
      this.hasLaunched = true;
    }
    await client.trail();
    const [result, console, stderr] = categories.map((category, index) => client.output(category).slice(before[index]));
    const exitCode = client.events<Dap.ExitedEvent>('exited').at(-1)?.exitCode as number;
    return { result, console: isMidLine ? console.replace(/^\n/, '') : console, stderr, exitCode };
  }

  async close(): Promise<void> {
    await this.client.request('disconnect');
  }
}
