// Wine's taskkill ends no tree of processes, so the keeper for Windows runs here beside a stand-in for that.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { Project } from '../support/project';

test.skipIf(process.platform === 'win32')(
  "the keeper has a build's whole tree ended when the debugger is gone",
  async () => {
    const project = Project.create({ taskkill: '#!/bin/sh\necho "$@" > asked\nkill "$2"\n' });
    fs.chmodSync(project.path('taskkill'), 0o755);
    const env = { ...process.env, PATH: `${project.folder}:${process.env.PATH}` };
    const keeper = fork(packagePath('dist', 'launchers', 'keeper.js'), {
      cwd: project.folder,
      env,
      execArgv: [],
      silent: true,
    });
    keeper.send({ file: 'sh', args: ['-c', 'echo $$; exec sleep 600'], cwd: project.folder, env });
    const [pid] = await once(keeper.stdout, 'data');
    keeper.disconnect();
    await once(keeper, 'exit');
    expect(project.read('asked')).toBe(`/pid ${Number(pid)} /T /F\n`);
  },
);
