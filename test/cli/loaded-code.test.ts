import path from 'node:path';
import { expect, test } from 'vitest';
import { executable, startProcess } from '../support/executable';
import { Project, stylesheet } from '../support/project';

// Each module makes every launch start later. A feature that is not listed here must load when it is first used.
const PLAIN_LAUNCH = `. cache cli dialects dialects/extensions dialects/xpath1 engine engine/runtime engine/saxonjs inputs instrument launch
  launchers launchers/dita launchers/prepare launchers/schematron partial program questions questions/profile session stylesheet
  transformation transformation/breakpoints transformation/inspection transformation/stepping xml xml/catalog xml/encoding xml/sinks
  xml/syntax xml/xinclude xpath`;

test('a plain launch loads only these folders and libraries', async () => {
  const project = Project.create({
    'main.xsl': stylesheet('<xsl:template match="/"><out/></xsl:template>'),
    'in.xml': '<in/>',
    'list.js':
      "process.on('exit', () => require('fs').writeFileSync('loaded.json', JSON.stringify(Object.keys(require.cache))))",
  });
  const args = ['--require', './list.js', executable, 'run', 'main.xsl', 'in.xml'];
  expect((await startProcess(process.execPath, args, { cwd: project.folder }).finished).stdout).toBe('<out/>');
  const files: string[] = JSON.parse(project.read('loaded.json')).map((file: string) => file.replaceAll(path.sep, '/'));
  const libraries = files.flatMap((file) => /.*node_modules\/([^/]+)/.exec(file)?.[1] ?? []);
  const own = files.flatMap((file) => (file.includes('node_modules') ? [] : (/\/dist\/(.*)/.exec(file)?.[1] ?? [])));
  const folders = own.map((file) => path.posix.dirname(file).split('/').slice(0, 2).join('/'));
  expect([...new Set(libraries)].sort()).toEqual(['fastest-levenshtein', 'saxon-js', 'slimdom']);
  expect([...new Set(folders)].sort()).toEqual(PLAIN_LAUNCH.split(/\s+/));
  expect(own.length).toBeLessThan(300);
});
