import type { Executable, RunSetup } from '../engine/engine';

/** How long a dry run may take to reach its first block, which includes loading a large source. */
const FIRST_BLOCK_MS = 60_000;

/**
 * Runs the stylesheet unseen, without stopping at marks or stubs, and returns the blocks that it reached. The result is
 * only a forecast and the stylesheet may never end, so it gives up after `patience` milliseconds without a new block.
 */
export function dryRun(
  executable: Executable,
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
    const run = executable.start({ ...setup, passesMarks: true }, { probes: [] }, listener);
    signal.addEventListener('abort', finish);
  });
}
