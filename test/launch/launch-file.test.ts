import { expect, test, vi } from 'vitest';
import { chooseSetup } from '../../src/launch/launch-file';
import { Project } from '../support/project';

const several = `\uFEFF{
  // A comment, and a trailing comma.
  "configurations": [
    { "type": "node", "name": "Other" },
    { "type": "xslt", "name": "A", "catalogs": ["\${workspaceFolder}/c.xml"], "params": { "p": "\${env:LAUNCH_P}" }, },
    { "type": "xslt", "name": "B", "xml": "\${file}" },
  ]
}`;

const readLaunchFile = (file: string, name?: string) => chooseSetup(file, name).convert({}).attributes;

function launchFile(content: string) {
  const project = Project.create({ '.vscode/launch.json': content });
  return { project, file: project.path('.vscode/launch.json') };
}

test('fills in the variables that mean something without an editor', () => {
  vi.stubEnv('LAUNCH_P', '$& "value"');
  const { project, file } = launchFile(several);
  expect(readLaunchFile(file, 'A')).toMatchObject({
    catalogs: [`${project.folder}/c.xml`],
    params: { p: '$& "value"' },
  });
  expect(readLaunchFile(file, 'B').xml).toBe(`\${file}`);
});

test('needs no name for the only XSLT configuration', () => {
  const { file } = launchFile('{"configurations": [{"type": "node"}, {"type": "xslt", "name": "Only"}]}');
  expect(readLaunchFile(file, undefined).name).toBe('Only');
});

test.each([undefined, 'Other'])('lists the choices when the name is %s', (name) => {
  expect(() => readLaunchFile(launchFile(several).file, name)).toThrow('Choose with --name: "A", "B".');
});

test('gives the place of a syntax error', () => {
  const { file } = launchFile('{\n  "a": 1\n  "b": 2\n}');
  expect(() => readLaunchFile(file, undefined)).toThrow(
    expect.objectContaining({
      message: expect.stringContaining('comma expected'),
      place: { file, line: 3, column: 3 },
    }),
  );
});
