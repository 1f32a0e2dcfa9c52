import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { hashOf } from '../../src/cache/hash';
import { entriesOf, filesUnder } from '../../src/files';
import { packagePath } from '../../src/package-path';
import { type DapClient, debug, type Project, type Setup } from '../support/dap-client';
import { type Finished, startProcess } from '../support/executable';
import { saxonClasspath } from './saxon';

export const JAVA = ['java', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

export function saxonCommand(args: string[], version?: string): string[] {
  return [...JAVA, '-cp', saxonClasspath(version).join(path.delimiter), 'net.sf.saxon.Transform', ...args];
}

/** The command for one of the applications in test/fixtures/builds. With `null`, it has no Saxon. */
export function application(name: string, args: string[] = [], version?: string | null): string[] {
  const sources = entriesOf(packagePath('test', 'fixtures', 'builds'));
  const saxon = saxonClasspath(version ?? undefined);
  const key = hashOf(...saxon, ...sources.map((file) => fs.readFileSync(file))).slice(0, 12);
  const classes = packagePath('.cache', 'applications', key);
  if (!fs.existsSync(path.join(classes, 'done'))) {
    const options = ['-J-XX:TieredStopAtLevel=1', '-nowarn', '-cp', saxon.join(path.delimiter), '-d', classes];
    execFileSync('javac', [...options, ...sources], { stdio: 'pipe' });
    fs.writeFileSync(path.join(classes, 'done'), '');
  }
  return [...JAVA, '-cp', [classes, ...(version === null ? [] : saxon)].join(path.delimiter), name, ...args];
}

export interface Plain extends Finished {
  /** The files that the build wrote. */
  files: Record<string, string>;
}

const contentsOf = (folder: string) =>
  Object.fromEntries(filesUnder(folder).map((file) => [path.relative(folder, file), fs.readFileSync(file, 'latin1')]));

/** Runs a build without the debugger, and removes what it wrote. */
export async function plainBuild(project: Project, [file, ...args]: string[]): Promise<Plain> {
  const before = contentsOf(project.folder);
  const finished = await startProcess(file, args, { cwd: project.folder }).finished;
  const files = contentsOf(project.folder);
  for (const name of Object.keys(files)) if (!(name in before)) fs.rmSync(project.path(name));
  return { ...finished, files };
}

export function debugBuild(project: Project, command: string[], setup: Setup = {}): Promise<DapClient> {
  return debug(project, { ...setup, launch: { stylesheet: undefined, xml: undefined, command, ...setup.launch } });
}

/** Lets the build end, and checks its files and its status. Its output is left to the caller, as it can hold times. */
export async function expectSameAs(plain: Plain, dap: DapClient) {
  const outcome = await dap.finish();
  expect(outcome.exitCode, outcome.console + outcome.stderr).toBe(plain.status);
  expect(contentsOf(dap.project.folder)).toEqual(plain.files);
  expect(outcome.result + outcome.stderr).not.toContain('JAVA_TOOL_OPTIONS');
  return outcome;
}
