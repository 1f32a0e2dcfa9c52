// The commands in the manual work as they stand, and print what it shows.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { entriesOf, filesUnder } from '../../src/files';
import { packagePath } from '../../src/package-path';
import { executable, startProcess } from '../support/executable';
import { Project } from '../support/project';

const pages = [packagePath('README.md'), ...entriesOf(packagePath('docs')).filter((file) => file.endsWith('.md'))];
const textOf = (file: string) => fs.readFileSync(file, 'utf8');

/** A block that starts with npm installs or tests, which other suites do. A `text` block right after one is its output. */
const blocks = pages.flatMap((page) =>
  [...textOf(page).matchAll(/^```sh\n([^`]*)```(?:\n\n```text\n([^`]*)```)?/gm)]
    .filter(([, script]) => !script.startsWith('npm '))
    .map(([, script, shown = '']) => [path.basename(page), script, shown]),
);

test.for(blocks)('%s: %s', async ([, script, shown]) => {
  const project = Project.create();
  for (const name of ['samples', 'launch.example.json'])
    fs.cpSync(packagePath(name), project.path(name), { recursive: true });
  fs.symlinkSync(packagePath('node_modules'), project.path('node_modules'));
  project.write({ 'package.json': '{}' });
  const defined = `set -e; xslt-dap() { "${process.execPath}" "${executable}" "$@"; }\n`;
  const env = { DITA_HOME: '/usr/share/dita-ot', npm_config_offline: 'true' };
  const { status, stdout, stderr } = await startProcess('bash', ['-c', defined + script], { cwd: project.folder, env })
    .finished;
  expect(status, stderr).toBe(Number(/# status (\d)/.exec(script)?.[1] ?? 0));
  if (/--break|:break/.test(script)) expect(stderr).toContain('Stopped at');
  const lines = shown.split('\n').map((line) => line.trim());
  for (const line of lines.filter((each) => each !== '…')) expect(stdout + stderr).toContain(line);
});

test('each page for users has a command before its first section', () => {
  const opensWithNone = pages.filter(
    (page) =>
      !textOf(page)
        .split(/^## (?!1\.)/m)[0]
        .includes('```sh\n'),
  );
  expect(opensWithNone.map((page) => path.basename(page))).toEqual(['architecture.md']);
});

test('each link leads to a file and a heading', () => {
  const readmes = ['src', 'test']
    .flatMap((folder) => filesUnder(packagePath(folder)))
    .filter((file) => file.endsWith('README.md'));
  const anchorsOf = (file: string) =>
    [...textOf(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const dead = [...pages, ...readmes].flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].flatMap(([link, name, anchor]) => {
      const file = name ? path.resolve(path.dirname(page), name) : page;
      return fs.existsSync(file) && (!anchor || anchorsOf(file).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(dead).toEqual([]);
});
