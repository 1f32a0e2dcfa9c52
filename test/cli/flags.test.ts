import path from 'node:path';
import { expect, test } from 'vitest';
import { readRunRequest } from '../../src/cli/flags';
import { Project, stylesheet } from '../support/project';

test('--classpath takes a list, and a file with the separator in its name', () => {
  const odd = `c${path.delimiter}d.jar`;
  const project = Project.create({ 'main.xsl': stylesheet(''), 'a.jar': '', 'b.jar': '', [odd]: '' });
  const [a, b, c] = ['a.jar', 'b.jar', odd].map((name) => project.path(name));
  const { config } = readRunRequest({ classpath: [a + path.delimiter + b, c] }, [project.path('main.xsl')]);
  expect(config.classpath).toEqual([a, b, c]);
});
