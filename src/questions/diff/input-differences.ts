import path from 'node:path';
import { diffArrays } from 'diff';
import { decodeByMark, isInside } from '../../files';
import { Tokens } from '../../inputs/tokens';
import type { Place } from '../../problem';
import type { Transformation } from '../../transformation/transformation';
import { fileAmong, fileToUri, normalizeLineEnds } from '../../xml';

const LINES_SHOWN = 5;

/** An input that is not the same in two runs. */
export type InputDifference =
  /** `lines` are the first lines that differ, in the later text. `only` names the one run that reads it. */
  | { kind: 'file'; place: Place; lines: number[]; isModule: boolean; only?: 'before' | 'after' }
  | { kind: 'value'; name: string; values: [string | undefined, string | undefined] }
  | { kind: 'other'; name: string; isModule?: boolean };

const VALUES: Record<string, string> = { variable: 'the environment variable', property: 'the system property' };
const OTHERS: Record<string, string> = {
  module: 'a module as the build has compiled it',
  tree: 'a document or a node from the build',
  text: 'a text from the build',
  staticParams: "the build's static parameters",
  timezone: 'the time zone',
  members: 'the files in a collection',
  answers: 'the answers of extension functions',
  script: 'the answers of scripts',
};

export function inputDifferences(before: Transformation, after: Transformation): InputDifference[] {
  const [old, fresh] = [before, after].map(filesOf) as [ReturnType<typeof filesOf>, ReturnType<typeof filesOf>];
  const modules = new Set(
    [before, after].flatMap(({ programs }) =>
      programs.all.flatMap(({ outline }) => outline.modules.map(({ file }) => file)),
    ),
  );
  const files = [...new Set([...old.keys(), ...fresh.keys()])].flatMap((name): InputDifference[] => {
    const [one, other] = [old.get(name), fresh.get(name)];
    if (one && other && one.bytes.equals(other.bytes)) return [];
    const { file } = (other ?? one) as { file: string };
    const lines = one && other ? changedLines(one.bytes, other.bytes) : [];
    const only = one && other ? undefined : one ? 'before' : 'after';
    return [
      { kind: 'file', place: { file, line: lines[0] ?? 1, column: 1 }, lines, isModule: modules.has(file), only },
    ];
  });

  const [oldValues, freshValues] = [before, after].map(valuesOf) as [Map<string, string>, Map<string, string>];
  const values = [...new Set([...oldValues.keys(), ...freshValues.keys()])].flatMap((name): InputDifference[] =>
    oldValues.get(name) === freshValues.get(name)
      ? []
      : [{ kind: 'value', name, values: [oldValues.get(name), freshValues.get(name)] }],
  );

  const kinds = new Set<string>();
  for (const [question, input] of after.inputs.used) {
    const earlier = before.inputs.used.get(question);
    if (earlier !== undefined && String(earlier) !== String(input)) kinds.add(new Tokens(question).text());
  }
  const others = [...kinds].flatMap((kind): InputDifference[] =>
    OTHERS[kind] ? [{ kind: 'other', name: OTHERS[kind], isModule: kind === 'module' }] : [],
  );
  return [...files, ...values, ...others];
}

/** Files go by their paths from the main module, and the source by its role, as two recordings can be from two machines. */
function filesOf({ inputs, programs, setup }: Transformation): Map<string, { file: string; bytes: Buffer }> {
  const main = programs.main.outline.modules[0]?.file ?? '';
  const files = [...inputs.used]
    .map(([question, input]) => fileAmong(question, input))
    .filter((each) => each !== undefined);
  const nameOf = (file: string): string =>
    file === main
      ? '/main'
      : fileToUri(file) === setup.sourceUri
        ? '/source'
        : isInside(file, path.dirname(path.dirname(main)))
          ? path.relative(path.dirname(main), file)
          : file;
  return new Map(files.map(([file, bytes]) => [nameOf(file), { file, bytes }]));
}

function valuesOf({ inputs, setup, altered, programs }: Transformation): Map<string, string> {
  const values = new Map([['the engine', programs.main.compiler.engine.description]]);
  for (const [name, xpath] of Object.entries({ ...setup.params, ...setup.staticParams }))
    values.set(`the parameter ${name.replace('Q{}', '')}`, xpath.replace(/^Q\{[^}]*\}untypedAtomic\((.*)\)$/s, '$1'));
  for (const { name, value, place } of altered?.changes ?? []) values.set(`:set ${name} of line ${place.line}`, value);
  for (const [question, input] of inputs.used) {
    const [kind = '', name] = new Tokens(question).rest();
    const [value] = VALUES[kind] ? new Tokens(String(input)).rest() : [];
    if (value !== undefined) values.set(`${VALUES[kind]} ${name}`, JSON.stringify(value));
  }
  return values;
}

function changedLines(before: Buffer, after: Buffer): number[] {
  const [old, fresh] = [before, after].map((bytes) => normalizeLineEnds(decodeByMark(bytes)).split('\n')) as [
    string[],
    string[],
  ];
  const lines = new Set<number>();
  let line = 1;
  for (const { added, removed, count } of diffArrays(old, fresh, { maxEditLength: 2000 }) ?? []) {
    if (added || removed) lines.add(Math.min(line, fresh.length));
    if (!removed) line += count;
  }
  return [...lines].slice(0, LINES_SHOWN);
}
