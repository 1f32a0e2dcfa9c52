import { type ChildProcessWithoutNullStreams, fork, spawn } from 'node:child_process';
import { packagePath } from '../../src/package-path';
import { executable, type ProcessOptions, testEnvironment } from './executable';

export interface AdapterOptions extends ProcessOptions {
  /** Starts another copy of the adapter, such as an installed one. */
  command?: string[];
  /** Whether an adapter may serve whose engines earlier tests have used. It runs `warm-adapter.js`. */
  isWarm?: boolean;
}

export interface AdapterListener {
  protocol(bytes: Buffer): void;
  diagnostics(text: string): void;
  ended(status: number | null): void;
}

/** One client's use of an adapter's process. */
export interface AdapterProcess {
  process: ChildProcessWithoutNullStreams;
  write(text: string): void;
  /** Leaves, as an editor does that closes the adapter's input. */
  end(): void;
}

export function startAdapter(options: AdapterOptions, listener: AdapterListener): AdapterProcess {
  return options.isWarm ? borrowWarm(options, listener) : startNew(options, listener);
}

function startNew({ command, cwd, env }: AdapterOptions, listener: AdapterListener): AdapterProcess {
  const [file, ...args] = command ?? [process.execPath, executable];
  const child = spawn(file, args, { cwd, env: testEnvironment(env) });
  child.stdin.on('error', () => {});
  child.stdout.on('data', listener.protocol);
  child.stderr.on('data', (chunk) => listener.diagnostics(String(chunk)));
  child.on('close', listener.ended);
  return { process: child, write: (text) => child.stdin.write(text), end: () => child.stdin.end() };
}

/** The warm adapters that have no client, by their environment. Each ends when this process does. */
const idle = new Map<string, ChildProcessWithoutNullStreams[]>();

function borrowWarm({ cwd = process.cwd(), env: ownEnv }: AdapterOptions, listener: AdapterListener): AdapterProcess {
  const env = testEnvironment(ownEnv);
  const key = JSON.stringify(
    Object.entries(env)
      .filter(([name]) => !name.startsWith('VITEST'))
      .sort(),
  );
  const pool = idle.get(key)?.filter((each) => each.connected) ?? [];
  const child = pool.shift() ?? forkWarm(env);
  idle.set(key, pool);

  let isOpen = true;
  const send = (message: object) => isOpen && child.send(message, () => {});
  const onText = (chunk: Buffer) => listener.diagnostics(String(chunk));
  const onEnd = (status: number | null) => {
    isOpen = false;
    child.off('message', onMessage).off('close', onEnd);
    for (const stream of [child.stdout, child.stderr]) stream.off('data', onText);
    idle.get(key)?.unshift(child);
    listener.ended(status);
  };
  const onMessage = ({ kind, bytes }: { kind: 'data' | 'closed'; bytes: Buffer }) =>
    kind === 'data' ? listener.protocol(bytes) : onEnd(0);
  child.on('message', onMessage).on('close', onEnd);
  for (const stream of [child.stdout, child.stderr]) stream.on('data', onText);
  send({ kind: 'open', cwd });
  return { process: child, write: (text) => send({ kind: 'data', text }), end: () => send({ kind: 'end' }) };
}

function forkWarm(env: NodeJS.ProcessEnv): ChildProcessWithoutNullStreams {
  const script = packagePath('test', 'support', 'warm-adapter.js');
  return fork(script, { env, execArgv: [], silent: true, serialization: 'advanced' }) as ChildProcessWithoutNullStreams;
}
