import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-path';
import { DapClient, mayBeWarm, Project } from '../support/dap-client';
import { sampleOf } from '../support/sample';

interface Case {
  launch: Record<string, unknown>;
  expected?: string;
  errorNames?: string[];
  warningNames?: string;
  stopAt?: { file: string; line: number };
}

const inputs = fs.realpathSync(packagePath('test', 'fixtures', 'inputs'));
// The others are for the engine `compiled`, which has its own suites.
const names = fs
  .readdirSync(inputs)
  .filter((name) => fs.existsSync(path.join(inputs, name, 'case.json')) && !/^(xslt1|csharp)-/.test(name));

async function run(name: string, debug: boolean): Promise<void> {
  const project = new Project(path.join(inputs, name));
  const { launch, expected, errorNames, warningNames, stopAt }: Case = JSON.parse(project.read('case.json'));
  const dap = new DapClient(project, { isWarm: mayBeWarm({ launch }) });
  await dap.initialize();
  await dap.launch({ ...launch, debug });
  if (stopAt) await dap.setBreakpoints(stopAt.file, [stopAt.line]);
  await dap.request('setExceptionBreakpoints', { filters: [] });
  await dap.request('configurationDone');

  if (stopAt && debug) {
    const { frame } = await dap.stopped();
    expect([frame.source?.path, frame.line]).toEqual([project.path(stopAt.file), stopAt.line]);
    const scopes = await dap.scopes();
    expect(scopes.map((scope) => scope.name)).toContain('Context');
    for (const scope of scopes) await dap.children(scope);
  }
  const outcome = await dap.finish();
  expect(outcome.exitCode === 0).toBe(errorNames === undefined);
  if (expected !== undefined) expect(outcome.result).toBe(expected);
  for (const part of errorNames ?? []) expect(outcome.stderr).toContain(part);
  if (warningNames) expect(outcome.console).toContain(warningNames);
}

test('there are cases', () => expect(names.length).toBeGreaterThan(10));
test.each(names)('%s', (name) => run(name, true));
test.each(sampleOf(names, 3))('%s, without debugging', (name) => run(name, false));
