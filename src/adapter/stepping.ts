import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Motion } from '../transformation/stepping/stop';
import type { Handler, Handlers } from './connection';
import { type AdapterContext, checkThread, threadId } from './context';

export function steppingRequests({ debug, connection }: AdapterContext): Handlers {
  debug.on('stopped', (stop) => {
    connection.notify<DebugProtocol.StoppedEvent>('stopped', {
      reason: stop.reason,
      threadId,
      allThreadsStopped: true,
      text: stop.text,
      hitBreakpointIds: stop.breakpointIds.length > 0 ? stop.breakpointIds : undefined,
    });
  });

  const move =
    (motion: Motion, body?: object): Handler =>
    (args) => {
      checkThread(args);
      debug.resume(motion);
      return body;
    };

  return {
    continue: move('continue', { allThreadsContinued: true }),
    next: move('over'),
    stepIn: move('in'),
    stepOut: move('out'),
    stepBack: move('back'),
    reverseContinue: move('reverseContinue'),
    restartFrame: (args) => debug.restartFrame(args.number('frameId')),
    pause(args): void {
      checkThread(args);
      debug.pause();
    },
  };
}
