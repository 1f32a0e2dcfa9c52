import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import readline from 'node:readline';

export interface Command {
  file: string;
  args: string[];
  cwd: string;
  env?: NodeJS.ProcessEnv;
}

/** A shell wrapper that kills its whole process group once standard input closes, as it does even if we are killed. */
const DIE_WITH_US = 'exec 3<&0; (read -r _ <&3; kill -9 0) >/dev/null 2>&1 & exec "$@"';

/** Runs a command to its end and tells whether it succeeded. Neither it nor its children outlive `signal` or us. */
export async function runProcess(
  command: Command,
  signal: AbortSignal,
  onLine: (line: string) => void,
): Promise<boolean> {
  signal.throwIfAborted();
  const child = start(command);
  const kill = (): void => killTree(child);
  signal.addEventListener('abort', kill);
  for (const input of [child.stdout, child.stderr]) {
    if (input) readline.createInterface({ input }).on('line', onLine);
  }
  try {
    const status = await new Promise((resolve, reject) => child.on('error', reject).on('close', resolve));
    signal.throwIfAborted();
    return status === 0;
  } finally {
    signal.removeEventListener('abort', kill);
  }
}

function start({ file, args, cwd, env }: Command): ChildProcess {
  if (process.platform !== 'win32') {
    return spawn('/bin/sh', ['-c', DIE_WITH_US, 'sh', file, ...args], { cwd, env, detached: true });
  }
  if (!/\.(bat|cmd)$/i.test(file)) return spawn(file, args, { cwd, env, windowsHide: true });
  const line = [file, ...args].map((word) => `"${word}"`).join(' ');
  return spawn(line, { cwd, env, shell: true, windowsHide: true });
}

function killTree({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { windowsHide: true });
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // The process has already ended.
  }
}
