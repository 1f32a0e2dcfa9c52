import type { DebugProtocol } from '@vscode/debugprotocol';
import type { LaunchConfig } from '../launch/config';
import { readLaunch } from '../launch/read-launch';
import { Problem } from '../problem';
import type { Handlers } from './connection';
import { type AdapterContext, threadId } from './context';
import type { ProgressReports } from './progress';

/** Requests that start and end a run. */
export function lifecycleRequests(context: AdapterContext, progress: ProgressReports): Handlers {
  const { debug, client, connection, debugConsole } = context;
  let state: 'new' | 'refused' | 'launched' = 'new';
  let configured = false;
  let noDebug = false;

  const exit = (exitCode: number): void => {
    progress.endAll();
    // VS Code can keep its console for the next session.
    if (client.vscode) debugConsole.endLine();
    connection.notify<DebugProtocol.ExitedEvent>('exited', { exitCode });
    connection.notify<DebugProtocol.TerminatedEvent>('terminated');
  };
  debug.on('exited', exit);

  const check = (attributes: unknown): LaunchConfig => {
    client.takeHints(attributes);
    const { config, warnings } = readLaunch(attributes, process.cwd(), client.vscode?.warnings);
    for (const warning of warnings)
      debugConsole.print({ category: 'console', text: `Warning: ${warning}`, isWarning: true });
    const { ownRecording } = client.vscode ?? {};
    if (!ownRecording || config.record) return config;
    return { ...config, record: config.replay ? undefined : ownRecording, isOwnRecording: true };
  };

  return {
    launch(args): void {
      if (state === 'launched') throw new Problem('This session has been launched. Use "restart" to run again.');
      let config: LaunchConfig;
      try {
        noDebug = args.optionalBoolean('noDebug') ?? false;
        config = check(args.raw);
      } catch (error) {
        state = 'refused';
        if (error instanceof Problem) debugConsole.print({ category: 'stderr', text: error.describe() });
        exit(2);
        throw error;
      }
      state = 'launched';
      debug.launch(config);
    },

    attach(): never {
      throw new Problem('There is nothing to attach to. Use "request": "launch".');
    },

    configurationDone(): void {
      if (configured) throw new Problem('"configurationDone" has been sent before.');
      configured = true;
      debug.configurationDone();
    },

    restart(args): void {
      if (state !== 'launched') throw new Problem('There is nothing to restart before "launch".');
      const attributes = args.optionalObject('arguments');
      const config = attributes && check({ noDebug, ...(attributes.raw as object) });
      progress.endAll();
      // Without this, editors go on showing the old run's stop.
      connection.notify<DebugProtocol.ContinuedEvent>('continued', { threadId, allThreadsContinued: true });
      debug.restart(config);
    },

    terminate(): void {
      if (state === 'new') throw new Problem('There is nothing to terminate before "launch".');
      if (state === 'launched') void debug.terminate();
    },

    cancel(args): void {
      const requestId = args.optionalNumber('requestId');
      const progressId = args.optionalString('progressId');
      connection.cancelRequests((request) => request.seq === requestId && request.command !== 'cancel');
      if (progressId !== undefined && progress.isOpen(progressId)) void debug.terminate();
    },
  };
}
