import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { packagePath } from '../../src/package-path';

export const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'xslt-dap-bench-')));
export const executable = packagePath('bin', 'xslt-dap.js');
export const environment = { ...process.env, XSLT_DAP_CACHE: path.join(scratch, 'cache') };

export interface Cost {
  ms: number;
  /** Peak resident memory; known for Node processes only. */
  megabytes: number;
}

/** The median cost of an action that has taken turns with others. */
export interface Measured extends Cost {
  /** The time of each turn. */
  turns: number[];
  again(): Promise<void>;
}

export function write(name: string, text: string | Uint8Array): string {
  const file = path.join(scratch, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
  return file;
}

export function forgetCompiled(): void {
  fs.rmSync(path.join(environment.XSLT_DAP_CACHE, 'compiled'), { recursive: true, force: true });
}

export async function timed(action: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** Runs a process to its end and measures it. Throws if it fails. */
export async function run(command: string, args: string[]): Promise<Cost> {
  let printed = '';
  const ms = await timed(async () => {
    const child = spawn(command, args, { env: environment, cwd: scratch, stdio: ['ignore', 'ignore', 'pipe'] });
    child.stderr.on('data', (chunk) => {
      printed = (printed + chunk).slice(-2000);
    });
    const [status] = await once(child, 'close');
    if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${printed}`);
  });
  return { ms, megabytes: Number(/peak memory (\d+)/.exec(printed)?.[1]) / 1024 };
}

const node = (args: string[]): Promise<Cost> =>
  run(process.execPath, ['--require', path.join(__dirname, 'peak-memory.js'), ...args]);

export const xslt3 = (...args: string[]): Promise<Cost> => node([require.resolve('xslt3'), ...args]);
export const xsltDap = (...args: string[]): Promise<Cost> => node([executable, 'run', ...args]);

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number;
}

/** The median cost of each action. They take turns, so that a slow spell hits all alike. */
export async function sideBySide<Actions extends (() => Promise<Cost | number>)[]>(
  rounds: number,
  ...actions: Actions
): Promise<{ [Index in keyof Actions]: Measured }> {
  const all = actions.map((action): Measured => {
    const sizes: number[] = [];
    return {
      ...{ ms: Number.NaN, megabytes: Number.NaN, turns: [] },
      async again() {
        const cost = await action();
        this.turns.push(typeof cost === 'number' ? cost : cost.ms);
        sizes.push(typeof cost === 'number' ? Number.NaN : cost.megabytes);
        [this.ms, this.megabytes] = [median(this.turns), median(sizes)];
      },
    };
  });
  for (let round = 0; round < rounds; round++) for (const each of all) await each.again();
  return all as { [Index in keyof Actions]: Measured };
}
