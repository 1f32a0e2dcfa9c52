import { setTimeout as delay } from 'node:timers/promises';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { Problem } from '../problem';
import type { SessionApi } from '../session/api';
import type { Arguments } from './arguments';
import { breakpointRequests } from './breakpoints';
import { capabilities } from './capabilities';
import { Client } from './client';
import { Connection, type Handler, type Handlers } from './connection';
import { DebugConsole } from './console';
import type { AdapterContext } from './context';
import { inspectionRequests } from './inspection';
import { lifecycleRequests } from './lifecycle';
import { ProgressReports } from './progress';
import { forwardRunEvents } from './run-events';
import { steppingRequests } from './stepping';

/** How long the session may take to shut down. Clients allow only a second for `disconnect`. */
const disposeLimitMs = 800;

/** One client's conversation with one debugger, from `initialize` to `disconnect`. */
export class Conversation {
  readonly connection = new Connection((command) => this.handlerFor(command));
  private handlers: Handlers | undefined;
  private progress: ProgressReports | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly debug: SessionApi,
    private readonly onClosed: () => void,
  ) {}

  /** Ends the run with all its processes. `onClosed` follows once the last response is on its way. */
  close(): Promise<void> {
    this.closing ??= (async (): Promise<void> => {
      this.progress?.endAll();
      this.connection.cancelRequests((request) => request.command !== 'disconnect');
      await Promise.race([this.debug.dispose().catch(console.error), delay(disposeLimitMs)]);
      setImmediate(this.onClosed);
    })();
    return this.closing;
  }

  private handlerFor(command: string): Handler {
    if (command === 'disconnect') return () => this.close();
    if (this.closing) throw new Problem('The session has ended.');
    if (command === 'initialize') return (args) => this.initialize(args);
    if (!this.handlers) throw new Problem(`"${command}" came before "initialize".`);
    const handler = Object.hasOwn(this.handlers, command) ? this.handlers[command] : undefined;
    if (!handler) throw new Problem(`The request "${command}" is not supported.`);
    return handler;
  }

  private initialize(args: Arguments): DebugProtocol.Capabilities {
    if (this.handlers) throw new Problem('"initialize" has been sent before.');
    const { debug, connection } = this;
    const client = new Client(args);
    const context: AdapterContext = { debug, client, connection, debugConsole: new DebugConsole(client, connection) };
    this.progress = new ProgressReports(context);
    forwardRunEvents(context);
    this.handlers = {
      ...lifecycleRequests(context, this.progress),
      ...breakpointRequests(context),
      ...steppingRequests(context),
      ...inspectionRequests(context),
    };
    this.connection.notify<DebugProtocol.InitializedEvent>('initialized');
    return capabilities;
  }
}
