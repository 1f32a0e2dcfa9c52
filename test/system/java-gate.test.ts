import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { hostPath } from '../../src/engine/java/build-host';
import { sourcesIn } from '../../src/engine/java/build-jar';
import { requirementsOf } from '../../src/engine/java/saxon-versions';
import { packagePath } from '../../src/package-path';
import { GATE_CASES, transcriptOf } from '../gate/vectors';
import { saxonClasspath } from '../java/saxon';
import { Project } from '../support/project';

test('the Java gate answers the shared vectors', () => {
  const folders = ['.', 'shared', ...requirementsOf(12).hostFolders].map((folder) => hostPath(folder));
  const sources = sourcesIn(...folders, packagePath('test', 'gate'));
  const classes = Project.create().folder;
  const classpath = [classes, ...saxonClasspath(12)].join(path.delimiter);
  execFileSync('javac', [
    '-J-XX:TieredStopAtLevel=1',
    '-encoding',
    'UTF-8',
    '-cp',
    classpath,
    '-d',
    classes,
    ...sources,
  ]);

  const input = GATE_CASES.flatMap(({ commands }) => commands).join('\n');
  const output = execFileSync('java', ['-cp', classpath, 'xsltdap.GateCommands'], { input, encoding: 'utf8' });
  const answers = output.split(/\r?\n/);
  for (const { name, commands, transcript } of GATE_CASES) {
    expect.soft(transcriptOf(commands, answers.splice(0, commands.length)), name).toEqual(transcript);
  }
});
