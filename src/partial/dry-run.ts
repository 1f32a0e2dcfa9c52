import type { Executable, RunSetup } from '../engine/engine';
import { Execution } from '../engine/execution';
import { unlessProblem } from '../problem';

/** How long a dry run may take to reach its first block, which includes loading a large source. */
const FIRST_BLOCK_MS = 60_000;

/**
 * Runs the stylesheet unseen, without stopping at marks or stubs, and returns the blocks that it reached. The result is
 * only a forecast and the stylesheet may never end, so it gives up after `patience` milliseconds without a new block.
 */
export async function dryRun(
  executable: Executable,
  setup: RunSetup,
  patience: number,
  signal: AbortSignal,
): Promise<number[]> {
  const blocks: number[] = [];
  const reached = (block: number): void => {
    blocks.push(block);
    clearTimeout(timer);
    timer = setTimeout(execution.close, patience);
  };
  const execution = new Execution(
    executable,
    { ...setup, passesMarks: true, onlyReadsInputs: true },
    { reached },
    signal,
  );
  let timer = setTimeout(execution.close, FIRST_BLOCK_MS);
  await execution.finish().catch(unlessProblem);
  clearTimeout(timer);
  signal.throwIfAborted();
  return [...new Set(blocks)];
}
