import os from 'node:os';
import { getHeapStatistics } from 'node:v8';
import type { ResourceLimits } from 'node:worker_threads';

export type Work = 'compile' | 'run' | 'deep run';

const MB = 2 ** 20;

/** Windows commits the whole stack of a thread, so a thread starts with enough for some thousand nested calls. */
const STACK_MB = 32;
/** SaxonJS has no tail calls, so a recursion of `MAX_FRAMES` calls takes this much. */
const DEEP_STACK_MB = 768;

/**
 * A thread that reaches its limit ends alone, but one that the machine stops first takes the process with it. Electron
 * has 4 GB for the heaps of all its threads together.
 */
function heapMb(): number {
  const machine = Math.min(os.totalmem(), process.constrainedMemory() || Infinity) / MB;
  return Math.round(Math.min(0.6 * machine, process.versions.electron ? 2560 : 8192));
}

/** A large young generation speeds up the compiler, and keeps the collector from scanning a deep stack too often. */
export function limitsFor(work: Work): ResourceLimits {
  const heap = heapMb();
  return {
    stackSizeMb: work === 'deep run' ? DEEP_STACK_MB : STACK_MB,
    maxOldGenerationSizeMb: heap,
    maxYoungGenerationSizeMb: work !== 'run' && heap > 3500 ? 768 : 192,
  };
}

export function outOfMemory(): string {
  // Node's own flag overrides the limits of threads.
  const isSetByFlag = /max[-_]old[-_]space[-_]size/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '));
  const limit = isSetByFlag ? Math.round(getHeapStatistics().heap_size_limit / MB) : heapMb();
  return `SaxonJS has run out of memory, of which it has about ${limit} MB here. If the stylesheet is not in an endless loop, use "engine": "saxon-java", which needs less and can have half of the machine's`;
}
