import { Problem } from '../problem';
import type { SessionApi } from '../session/api';
import type { Arguments } from './arguments';
import type { Client } from './client';
import type { Connection } from './connection';
import type { DebugConsole } from './console';

/** What request handlers share, from `initialize` on. */
export interface AdapterContext {
  debug: SessionApi;
  client: Client;
  connection: Connection;
  debugConsole: DebugConsole;
}

/** A transformation has one thread. */
export const threadId = 1;

export function checkThread(args: Arguments): void {
  const asked = args.optionalNumber('threadId') ?? threadId;
  if (asked !== threadId) throw new Problem(`There is no thread ${asked}.`);
}
