import fs from 'node:fs';
import path from 'node:path';
import { readLaunch } from '../../src/launch/read-launch';
import type { Engines } from '../../src/launchers/engines';
import type { Place } from '../../src/problem';
import { Session } from '../../src/session/session';
import type { Scope, Variable } from '../../src/transformation/inspection/views';
import { attributesOf, type Case, type Outcome } from './cases';

export interface Row extends Variable {
  scope: Scope['name'];
}

/** The scopes of the top frame at one stop. */
export interface ShownStop {
  place: Place;
  isAtError: boolean;
  rows: Row[];
}

export interface Debugged {
  outcome: Outcome;
  stops: number;
  /** The stack and the variables at each stop. */
  shown: string[];
  scopes: ShownStop[];
  /** For a failure's message. */
  stderr: string;
}

/** Runs a case with probes. At each of the first `stopLimit` it reads the stack and every scope. */
export async function debugged(
  testCase: Case,
  launch: Record<string, unknown>,
  engines: Engines,
  stopLimit: number,
  signal?: AbortSignal,
): Promise<Debugged> {
  const { folder } = testCase;
  const session = new Session(engines);
  const outcome: Outcome = { result: '', messages: [], documents: {} };
  let stops = 0;
  let stderr = '';
  const shown: string[] = [];
  const scopes: ShownStop[] = [];

  const lookAndGoOn = async (isAtError: boolean) => {
    const { frames } = await session.stack();
    shown.push(frames.map(({ name, place }) => `${name} at ${place.line}:${place.column}`).join(' < '));
    const rows: Row[] = [];
    for (const { name: scope, reference } of await session.scopes(frames[0].id)) {
      // That scope needs a second compile, and has a suite of its own.
      if (scope === 'Output') continue;
      for (const variable of await session.variables(reference)) rows.push({ scope, ...variable });
    }
    shown.push(...rows.map(({ name, text }) => `${name} = ${text}`));
    scopes.push({ place: frames[0].place, isAtError, rows });
    session.resume(++stops < stopLimit ? 'in' : 'continue');
  };
  const status = new Promise<number>((resolve, reject) => {
    session.on('stopped', ({ reason }) => lookAndGoOn(reason === 'exception').catch(reject));
    session.on('exited', resolve);
    signal?.addEventListener('abort', () => reject(signal.reason));
  });
  session.on('output', ({ category, text }) => {
    if (category === 'stdout') outcome.result += text;
    else if (category === 'stderr') stderr += text;
    else if (!text.startsWith('fn:trace')) outcome.messages.push(text);
  });
  session.on('wrote', ({ file }) => {
    outcome.documents[path.relative(folder, file)] = fs.readFileSync(file, 'base64');
  });

  const attributes = { ...attributesOf(testCase), stopOnEntry: stopLimit > 0 };
  session.setExceptionFilters(stopLimit > 0 ? ['uncaught'] : []);
  session.launch(readLaunch({ ...attributes, ...launch }).config);
  session.configurationDone();
  try {
    if ((await status) !== 0) Object.assign(outcome, { result: undefined, error: codeIn(stderr) });
    return { outcome, stops, shown, scopes, stderr };
  } finally {
    await session.dispose();
  }
}

function codeIn(error: string): string {
  return /^(?:.*?:\d+:\d+: )?(Q\{.*?\}\S+|[A-Za-z]+\d+\S*)/.exec(error)?.[1] ?? 'unknown';
}
