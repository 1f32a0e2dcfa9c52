import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder } from '../src/files';
import { packagePath } from '../src/package-path';

/** From the top down, as in docs/architecture.md. Each may import only what comes after it. */
const ORDER =
  `main extension adapter mcp cli session launchers wording questions transformation recording dialects partial program instrument
  engine launch cache stylesheet xpath xml inputs permissions package-path replace-file files problem`.split(/\s+/);

const root = packagePath('src');
const segments = (file: string) =>
  path
    .relative(root, file)
    .replace(/\.[jt]s$/, '')
    .split(path.sep);
const sources = filesUnder(root).map((file) => ({ file, from: segments(file), text: fs.readFileSync(file, 'utf8') }));

/** Imports of types, `import()` and `require()` count too. */
const imports = sources
  .filter(({ file }) => file.endsWith('.ts'))
  .flatMap(({ file, from, text }) =>
    [...text.matchAll(/(?:from |import\(|require\()'(\.[^']*)'/g)].map(([, specifier]) => {
      const target = path.resolve(path.dirname(file), specifier);
      return { from, to: segments(fs.existsSync(target) ? path.join(target, 'index') : target) };
    }),
  );

test('each folder of src imports only from the rows below it', () => {
  expect([...new Set(sources.map(({ from }) => from[0]))].sort()).toEqual(ORDER.toSorted());
  const upwards = imports.filter(({ from, to }) => ORDER.indexOf(to[0]) < ORDER.indexOf(from[0]));
  expect(upwards.map(({ from, to }) => `${from.join('/')} → ${to.join('/')}`)).toEqual([]);
});

test('the folders inside a folder import each other one way', () => {
  const edges = new Map<string, Set<string>>();
  for (const { from, to } of imports) {
    const fork = from.findIndex((name, index) => name !== to[index]);
    if (fork >= from.length - 1 || fork >= to.length - 1) continue;
    const [source, target] = [from, to].map((each) => each.slice(0, fork + 1).join('/'));
    edges.set(source, (edges.get(source) ?? new Set<string>()).add(target));
  }
  const leadsBack = (start: string) => {
    const reached = new Set(edges.get(start));
    for (const folder of reached) for (const next of edges.get(folder) ?? []) reached.add(next);
    return reached.has(start);
  };
  expect(edges.has('transformation/stepping')).toBe(true);
  expect([...edges.keys()].filter(leadsBack)).toEqual([]);
});

test("the core knows nothing of DITA, .NET, partial compiles or an engine's name", () => {
  const core = sources.filter(({ from }) => ['questions', 'transformation', 'program', 'instrument'].includes(from[0]));
  const specific = /dita|xtrf|dotnet|\/partial\b|'(saxonjs|saxon-java|compiled)'|engine\/(saxonjs|java)/i;
  expect(core.length).toBeGreaterThan(0);
  expect(core.filter(({ text }) => specific.test(text)).map(({ from }) => from.join('/'))).toEqual([]);
});

test('an exported name stands once in src', () => {
  const names = sources.flatMap(({ text }) =>
    [...text.matchAll(/^export (?:async |abstract )?[a-z*]+ (\w+)/gm)].map(([, name]) => name),
  );
  // Each dialect has a module with that export, which the engine loads by its path.
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual(['computations', 'computations']);
});
