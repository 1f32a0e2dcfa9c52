import fs from 'node:fs';
import { expect } from 'vitest';
import { packagePath } from '../../src/package-path';
import { readJson } from '../../tools/packaging/manifest';
import { runCli } from './executable';
import { Project } from './project';

/** The examples of launch.example.json that need only Node, or all the others. */
export function exampleNames({ needingToolkit }: { needingToolkit: boolean }): string[] {
  return readJson('launch.example.json')
    .configurations.filter(
      ({ ditaOt, engine }) => Boolean(ditaOt || (engine && engine !== 'fastest')) === needingToolkit,
    )
    .map(({ name }) => name);
}

/** Runs an example on a copy of the samples. `shown` gives a text for `stdout`, `stderr` or a file that it writes. */
export async function expectExampleToShow(name: string, shown: Record<string, string>, env = {}): Promise<void> {
  const project = Project.create();
  for (const entry of ['samples', 'launch.example.json']) {
    fs.cpSync(packagePath(entry), project.path(entry), { recursive: true });
  }
  const finished = await runCli(['run', '--config', project.path('launch.example.json'), '--name', name], { env });
  expect(finished.status, finished.stderr).toBe(0);
  for (const [where, text] of Object.entries(shown)) expect(finished[where] ?? project.read(where)).toContain(text);
}
