import { type ChildProcess, fork, type IOType, spawnSync } from 'node:child_process';
import os from 'node:os';
import readline from 'node:readline';
import spawn from 'cross-spawn';
import { findOnPath } from '../files';
import { packagePath } from '../package-path';
import { configurationProblem, messageOf } from '../problem';

export interface ProcessCommand {
  file: string;
  args: string[];
  cwd: string;
  env?: NodeJS.ProcessEnv;
  /** The default is a pipe that stays open for as long as we live. */
  input?: IOType;
}

const IS_WINDOWS = process.platform === 'win32';
/** How long to wait for more output after a program has ended. A daemon that it started may keep its pipes open. */
const LAST_OUTPUT_MS = 1000;

/**
 * Runs a command, through no shell, and gives its exit status. Neither it nor its children outlive `signal`, or us if
 * we die first. `watch` is to read its output. Throws a `Problem` if it cannot start.
 */
export async function runProcess(
  command: ProcessCommand,
  signal: AbortSignal,
  watch: (child: ChildProcess) => void,
): Promise<number> {
  signal.throwIfAborted();
  const { file, args, cwd, env, input = 'pipe' } = command;
  if (IS_WINDOWS) refuseUnquotable(command);
  const child = IS_WINDOWS
    ? spawnThroughKeeper(command)
    : spawn(file, args, { cwd, env, stdio: [input, 'pipe', 'pipe'], detached: true });
  const watchdog = watchdogFor(child);
  const kill = (): void => killTree(child);
  signal.addEventListener('abort', kill);
  watch(child);
  try {
    const status = await statusOf(child, command);
    signal.throwIfAborted();
    return status;
  } finally {
    signal.removeEventListener('abort', kill);
    watchdog?.kill('SIGKILL');
    for (const stream of child.stdio) stream?.destroy();
  }
}

/** Runs a command as `runProcess` does, hands on each line that it prints, and tells whether it succeeded. */
export async function runByLine(
  command: ProcessCommand,
  signal: AbortSignal,
  onLine: (line: string) => void,
): Promise<boolean> {
  const status = await runProcess(command, signal, ({ stdout, stderr }) => {
    for (const input of [stdout, stderr]) if (input) readline.createInterface({ input }).on('line', onLine);
  });
  return status === 0;
}

/** A batch file reads its arguments again, and no escape keeps a quote or a line break in them from ending the word. */
function refuseUnquotable({ file, args }: ProcessCommand): void {
  const unquotable = args.find((word) => /["\r\n]/.test(word));
  if (unquotable === undefined || !/\.(bat|cmd)$/i.test(findOnPath(file) ?? file)) return;
  throw configurationProblem(`${file} is a batch file, which cannot be given the argument ${unquotable}`);
}

/** Windows ends our own children with us, but not theirs. So the command is the child of keeper.ts, which outlives us. */
function spawnThroughKeeper({ file, args, cwd, env = process.env, input = 'pipe' }: ProcessCommand): ChildProcess {
  const keeper = fork(packagePath('dist', 'launchers', 'keeper.js'), {
    env: { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' },
    execArgv: [],
    stdio: [input, 'pipe', 'pipe', 'ipc'],
    detached: true,
  });
  keeper.send({ file, args, cwd, env });
  return keeper.on('message', (failure: { code?: string; message: string }) =>
    keeper.emit('error', Object.assign(new Error(), failure)),
  );
}

function statusOf(child: ChildProcess, { file }: ProcessCommand): Promise<number> {
  return new Promise((resolve, reject) => {
    child.on('error', (error: NodeJS.ErrnoException) => {
      const known = { ENOENT: 'there is no such program', EACCES: 'it is not an executable file' }[error.code ?? ''];
      reject(configurationProblem(`Cannot run ${file}: ${known ?? messageOf(error)}.`));
    });
    child.on('exit', (code, killedBy) => {
      const end = (): void => resolve(code ?? 128 + os.constants.signals[killedBy ?? 'SIGKILL']);
      // The further turn reads what has arrived while this thread was busy.
      const timer = setTimeout(() => setImmediate(end), LAST_OUTPUT_MS);
      child.on('close', () => {
        clearTimeout(timer);
        end();
      });
    });
  });
}

/**
 * Starts a process that kills the child's process group once its own input closes, as that does even if we are killed.
 */
function watchdogFor({ pid }: ChildProcess): ChildProcess | undefined {
  if (IS_WINDOWS || pid === undefined) return undefined;
  const script = 'read -r _; kill -9 "-$1"';
  const watchdog = spawn('/bin/sh', ['-c', script, 'sh', String(pid)], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  return watchdog.on('error', () => undefined);
}

function killTree({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  if (IS_WINDOWS) {
    spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { windowsHide: true });
    return;
  }
  // A descendant can leave the process group, as Gradle's daemon does.
  for (const target of [-pid, ...descendantsOf(pid)]) {
    try {
      process.kill(target, 'SIGKILL');
    } catch {
      // The process has already ended.
    }
  }
}

function descendantsOf(root: number): number[] {
  const table = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { encoding: 'utf8' }).stdout ?? '';
  const rows = table.split('\n').map((row) => row.trim().split(/\s+/).map(Number));
  const tree = new Set([root]);
  for (const parent of tree) for (const [pid, ppid] of rows) if (pid && ppid === parent) tree.add(pid);
  return [...tree];
}
