import { expect, test, vi } from 'vitest';
import { Choices } from '../../src/extension/launching/choices';
import { paramsFor } from '../../src/extension/launching/params';
import { RecentLaunches } from '../../src/extension/launching/recent-launches';
import { Project } from '../support/project';

const asked = vi.hoisted(() => [] as string[]);
vi.mock('vscode', () => ({
  window: {
    showInputBox: async ({ title }) => {
      asked.push(title);
      return '7';
    },
  },
}));

function memoryWith(stored: Record<string, unknown>) {
  return {
    keys: () => Object.keys(stored),
    get: (key, otherwise) => stored[key] ?? otherwise,
    update: async (key, value) => void Object.assign(stored, { [key]: value }),
  };
}

const project = () => Project.create({ 'main.xsl': '', 'lib.xsl': '', 'in.xml': '', 'a.dita': '', 'm.ditamap': '' });

test('the choices that version 1 has stored are read', () => {
  const [main, source] = ['main.xsl', 'in.xml'].map(Project.prototype.path, project());
  const choices = new Choices(
    memoryWith({ [`source:${main}`]: source, [`stylesheet:${source}`]: main, 'source:/alone.xsl': '' }),
  );
  expect([choices.get('source', main), choices.get('stylesheet', source), choices.get('source', '/alone.xsl')]).toEqual(
    [source, main, ''],
  );
});

test('the choices and launches that version 2 has stored are read', () => {
  const files = project();
  const [main, lib, topic, map] = ['main.xsl', 'lib.xsl', 'a.dita', 'm.ditamap'].map((name) => files.path(name));
  const stored = {
    [`main:${lib}`]: main,
    [`build:${main}`]: { command: ['ant'], cwd: files.folder },
    [`params:${main}`]: { year: '2031', codes: { file: topic }, range: { xpath: '1 to 3' } },
    [`map:${topic}`]: map,
    [`transtype:${map}`]: 'pdf',
    'toolkit:': files.folder,
  };
  const launch = {
    configuration: { type: 'xslt', request: 'launch', name: 'main.xsl', stylesheet: main },
    modules: [main, lib],
  };
  const memory = memoryWith({ ...stored, recentLaunches: [launch] });
  for (const [key, value] of Object.entries(stored)) {
    const [, kind, file] = /^(\w+):(.*)/.exec(key);
    expect(new Choices(memory).get(kind, file)).toEqual(value);
  }
  expect(new RecentLaunches(memory).loading(lib)).toEqual(launch);
});

test('a parameter is asked for if it is new, or if its value does not fit its type', async () => {
  const choices = new Choices(memoryWith({ 'params:/main.xsl': { year: 'soon', name: 'Tea' } }));
  const required = [{ name: 'year', type: 'xs:integer' }, { name: 'name', type: 'xs:string' }, { name: 'count' }];
  expect(await paramsFor('/main.xsl', required, choices, false)).toEqual({ year: '7', name: 'Tea', count: '7' });
  expect(asked).toEqual(['Required parameter $year', 'Required parameter $count']);
});
