import fs from 'node:fs';
import { isMainThread } from 'node:worker_threads';

// This file is preloaded into the processes that are measured, to print their peak memory.
if (isMainThread) process.on('exit', () => fs.writeSync(2, `\npeak memory ${process.resourceUsage().maxRSS}\n`));
