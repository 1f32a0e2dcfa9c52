import type { DebugProtocol } from '@vscode/debugprotocol';
import { isJavaAtHand } from '../launchers/engines';
import type { Output } from '../program/log';
import type { Context } from './context';
import { longCompileEvent, type WroteEvent, wroteEvent } from './custom-messages';

export function sendOutput({ client, connection }: Context, { category, text, place, bytes }: Output): void {
  // A result and a build's output pass untouched; every other piece of output is a line.
  const output = bytes || text.endsWith('\n') ? text : `${text}\n`;
  connection.notify<DebugProtocol.OutputEvent>('output', { category, output, ...(place && client.place(place)) });
}

/** Tells the client what the run prints, loads and writes. */
export function forwardRunEvents(context: Context): void {
  const { debug, client, connection } = context;
  debug.on('output', (output) => sendOutput(context, output));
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
