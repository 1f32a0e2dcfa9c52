// On Windows, this process runs a command for process.ts, and ends all of that command's processes if the debugger dies.
import { spawnSync } from 'node:child_process';
import spawn from 'cross-spawn';
import type { ProcessCommand } from './process';

process.once('message', ({ file, args, cwd, env }: ProcessCommand) => {
  const child = spawn(file, args, { cwd, env, stdio: 'inherit', windowsHide: true });
  child.on('error', ({ code, message }: NodeJS.ErrnoException) =>
    process.send?.({ code, message }, () => process.exit(1)),
  );
  child.on('exit', (status) => process.exit(status ?? 1));
  process.on('disconnect', () => {
    spawnSync('taskkill', ['/pid', String(child.pid), '/T', '/F'], { windowsHide: true });
    process.exit(1);
  });
});
