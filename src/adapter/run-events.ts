import type { DebugProtocol } from '@vscode/debugprotocol';
import { isJavaAtHand } from '../launchers/engines';
import type { AdapterContext } from './context';
import { threadId } from './context';
import type { CheckedEvent } from './custom-messages';
import {
  type ChangedEvent,
  changedEvent,
  checkedEvent,
  longCompileEvent,
  reloadedEvent,
  reloadingEvent,
  type WroteEvent,
  wroteEvent,
} from './custom-messages';

/** Tells the client what the run prints, loads and writes. */
export function forwardRunEvents(context: AdapterContext): void {
  const { debug, client, connection } = context;
  debug.on('output', (output) => context.debugConsole.print(output));
  debug.on('changed', (file) => connection.notify<ChangedEvent>(changedEvent, { source: client.source(file) }));
  debug.on('moved', () => {
    if (client.heedsInvalidated)
      connection.notify<DebugProtocol.InvalidatedEvent>('invalidated', { areas: ['stacks'] });
  });
  debug.on('reloading', () => connection.notify<DebugProtocol.Event>(reloadingEvent, {}));
  debug.on('reloaded', () => {
    connection.notify<DebugProtocol.ContinuedEvent>('continued', { threadId, allThreadsContinued: true });
    connection.notify<DebugProtocol.Event>(reloadedEvent, {});
  });
  debug.on('checked', (checks) => connection.notify<CheckedEvent>(checkedEvent, { checks }));
  debug.on('wrote', ({ file, principal }) => {
    connection.notify<WroteEvent>(wroteEvent, { source: client.source(file), principal });
  });
  debug.on('longCompile', async () => {
    if (await isJavaAtHand()) connection.notify<DebugProtocol.Event>(longCompileEvent, {});
  });

  let announced = new Set<string>();
  const announce = (reason: 'new' | 'removed', file: string): void =>
    connection.notify<DebugProtocol.LoadedSourceEvent>('loadedSource', { reason, source: client.source(file) });
  debug.on('loaded', (files) => {
    const loaded = new Set(files);
    for (const file of announced) if (!loaded.has(file)) announce('removed', file);
    for (const file of loaded) if (!announced.has(file)) announce('new', file);
    announced = loaded;
  });
}
