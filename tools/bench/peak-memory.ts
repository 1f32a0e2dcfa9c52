import fs from 'node:fs';
import { isMainThread } from 'node:worker_threads';

// Preloaded into the processes that are measured.
if (isMainThread) process.on('exit', () => fs.writeSync(2, `\npeak memory ${process.resourceUsage().maxRSS}\n`));
