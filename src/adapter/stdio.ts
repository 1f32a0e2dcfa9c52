import { Writable } from 'node:stream';
import { Session } from '../session/session';

import { Conversation } from './conversation';

/** How long a client that no longer reads may keep us from leaving. */
const flushLimitMs = 150;

/** Serves one session, and ends the process with it. */
export function serveOnStdio(): void {
  if (process.stdin.isTTY) {
    console.error('xslt-dap is waiting for an editor to speak the Debug Adapter Protocol. See xslt-dap --help.');
  }
  const protocol = claimStdout();
  const conversation = new Conversation(new Session(), () => {
    protocol.end(() => process.exit());
    setTimeout(() => process.exit(), flushLimitMs);
  });
  const close = (): void => void conversation.close();

  process.stdin.on('end', close).on('error', close);
  process.stdout.on('error', close);
  process.stderr.on('error', () => {});
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, close);
  process.on('uncaughtException', (error) => {
    console.error(error);
    conversation.connection.notify('output', {
      category: 'stderr',
      output: `Internal error in xslt-dap: ${error.stack}\n`,
    });
    conversation.connection.notify('exited', { exitCode: 1 });
    conversation.connection.notify('terminated');
    process.exitCode = 1;
    close();
  });
  conversation.connection.start(process.stdin, protocol);
}

/** Keeps standard output for the protocol. Whatever else prints there, a worker included, goes to standard error. */
function claimStdout(): Writable {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  return new Writable({ write: (chunk: Buffer, _encoding, done) => write(chunk, () => done()) });
}
