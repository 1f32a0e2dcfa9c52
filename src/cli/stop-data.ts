import type { Place } from '../problem';
import type { Output } from '../program/log';
import type { SessionApi, StoppedEvent } from '../session/api';

/** A stop as scripts and assistants get it. */
export interface StopData {
  reason: StoppedEvent['reason'];
  file: string;
  line: number;
  column: number;
  /** For an error its code and message, and for an assertion its id or label. */
  text?: string;
  /** For those, the part of the expression that fails, in words. */
  why?: string;
  /** The top of the stack, and the count of all frames. */
  stack: { name: string; file: string; line: number; column: number }[];
  depth: number;
  /** The top frame's focus, local variables and tunnel parameters. */
  variables: { scope: string; name: string; text: string; type?: string }[];
}

const FRAMES = 50;

export async function stopData(debug: SessionApi, stop: StoppedEvent, signal?: AbortSignal): Promise<StopData> {
  const { frames, total } = await debug.stack({ count: FRAMES });
  const variables: StopData['variables'] = [];
  for (const { name: scope, reference } of frames[0] ? await debug.scopes(frames[0].id) : []) {
    if (scope === 'Globals' || scope === 'Output') continue;
    for (const { name, text, type } of await debug.variables(reference)) variables.push({ scope, name, text, type });
  }
  const failing = stop.reason === 'exception' ? (await debug.exceptionInfo(signal)).failing : [];
  return {
    reason: stop.reason,
    ...plainPlace(stop.place),
    text: stop.text,
    why: failing.join('\n') || undefined,
    stack: frames.map(({ name, place }) => ({ name, ...plainPlace(place) })),
    depth: total,
    variables,
  };
}

/** Something that a launch has printed, as scripts and assistants get it. */
export interface OutputData extends Partial<Place> {
  type: 'result' | 'message' | 'warning' | 'error' | 'log' | 'stdout' | 'stderr';
  text: string;
  code?: string;
  /** Set for a result that `:set` has changed. */
  isAltered?: boolean;
}

export function outputData(output: Output, isBuild: boolean): OutputData {
  const { text, place, code, isAltered } = output;
  return { type: typeOf(output, isBuild), text, code, isAltered, ...(place && plainPlace(place)) };
}

function typeOf({ category, bytes, isMessage, isWarning }: Output, isBuild: boolean): OutputData['type'] {
  if (category === 'console') return isMessage ? 'message' : isWarning ? 'warning' : 'log';
  if (category === 'stdout') return isBuild ? 'stdout' : 'result';
  return bytes ? 'stderr' : 'error';
}

function plainPlace({ file, line, column }: Place): Place {
  return { file, line, column };
}
