import type { Executable, RunSetup } from '../engine/engine';

/** A large source takes this long to load at most, before the run reaches its first block. */
const FIRST_BLOCK_MS = 60_000;

/**
 * Runs unseen, past every mark and stub, and gives the blocks that were reached. It is only a forecast, so it gives up
 * once nothing new has come for `patience` milliseconds: the stylesheet may well never end.
 */
export function dryRun(
  compiled: Executable,
  setup: RunSetup,
  patience: number,
  signal: AbortSignal,
): Promise<number[]> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const blocks: number[] = [];
    const finish = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', finish);
      void run.kill().then(() => (signal.aborted ? reject(signal.reason) : resolve(blocks)));
    };
    let timer = setTimeout(finish, FIRST_BLOCK_MS);
    const reached = (block: number): void => {
      blocks.push(block);
      clearTimeout(timer);
      timer = setTimeout(finish, patience);
    };
    const ignore = (): void => undefined;
    const listener = { reached, paused: finish, ended: finish, answered: ignore, effect: ignore, recorded: ignore };
    const run = compiled.start({ ...setup, passesMarks: true }, { probes: [] }, listener);
    signal.addEventListener('abort', finish);
  });
}
