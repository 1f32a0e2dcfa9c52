// This file is preloaded into the processes that are measured, to print their peak memory.
import fs from 'node:fs';
import { isMainThread } from 'node:worker_threads';

/** On Linux, `maxRSS` starts from the size of the parent, which would be the benchmark's own. */
function peakKilobytes(): number {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  return Number(/^VmHWM:\s*(\d+)/m.exec(fs.readFileSync('/proc/self/status', 'utf8'))?.[1]);
}

if (isMainThread) process.on('exit', () => fs.writeSync(2, `\npeak memory ${peakKilobytes()}\n`));
