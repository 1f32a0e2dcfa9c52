import fs from 'node:fs';
import path from 'node:path';
import { readLaunch } from '../../src/launch/read-launch';
import type { Engines } from '../../src/launchers/engines';
import { Session } from '../../src/session/session';
import type { Case, Outcome } from './cases';

export interface Debugged {
  outcome: Outcome;
  stops: number;
  /** The stack and the variables at each stop. */
  shown: string[];
  /** For a failure's message. */
  stderr: string;
}

/** Runs a case with probes. At each of the first `stopLimit` it reads the stack and every scope. */
export async function debugged(
  testCase: Case,
  launch: Record<string, unknown>,
  engines: Engines,
  stopLimit: number,
): Promise<Debugged> {
  const { stylesheet, xml, initialTemplate, folder } = testCase;
  const session = new Session(engines);
  const outcome: Outcome = { result: '', messages: [], documents: {} };
  let stops = 0;
  let stderr = '';
  const shown: string[] = [];

  const lookAndGoOn = async () => {
    const { frames } = await session.stack();
    shown.push(frames.map(({ name, place }) => `${name} at ${place.line}:${place.column}`).join(' < '));
    for (const scope of await session.scopes(frames[0].id)) {
      for (const { name, text } of await session.variables(scope.reference)) shown.push(`${name} = ${text}`);
    }
    session.resume(++stops < stopLimit ? 'in' : 'continue');
  };
  const status = new Promise<number>((resolve, reject) => {
    session.on('stopped', () => lookAndGoOn().catch(reject));
    session.on('exited', resolve);
  });
  session.on('output', ({ category, text }) => {
    if (category === 'stdout') outcome.result += text;
    else if (category === 'stderr') stderr += text;
    else if (!text.startsWith('fn:trace')) outcome.messages.push(text);
  });
  session.on('wrote', ({ file }) => {
    outcome.documents[path.relative(folder, file)] = fs.readFileSync(file, 'base64');
  });

  const attributes = { stylesheet, xml, initialTemplate, cwd: folder, logLevel: 'none', stopOnEntry: stopLimit > 0 };
  session.setExceptionFilters(stopLimit > 0 ? ['uncaught'] : []);
  session.launch(readLaunch({ ...attributes, ...launch }).config);
  session.configurationDone();
  try {
    if ((await status) !== 0) Object.assign(outcome, { result: undefined, error: codeIn(stderr) });
    return { outcome, stops, shown, stderr };
  } finally {
    await session.dispose();
  }
}

function codeIn(error: string): string {
  return /^(?:.*?:\d+:\d+: )?(Q\{.*?\}\S+|[A-Za-z]+\d+\S*)/.exec(error)?.[1] ?? 'unknown';
}
