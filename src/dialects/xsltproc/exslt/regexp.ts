import { EXSLT } from '../../namespaces';
import { compute, ours } from '../../xpath1/generated-code';
import type { Operand } from '../../xpath1/operand';
import { functionsIn } from '../../xpath1/scope';

const flagsOf = (flags: Operand | undefined): string => flags?.asString() ?? "''";

/** An expression for one new element of this name for each string in the JSON array that `list` gives. */
export const elementsFor = (name: string, list: string): string =>
  `${ours('elements')}('${name}', parse-json(string(${list}))?*)`;

/** EXSLT's regular expressions, which lxml adds to libxslt. */
export const REGEXP_FUNCTIONS = functionsIn(EXSLT.regexp, [
  [
    'test',
    'string string string? → boolean',
    (_, text, pattern, flags) =>
      `boolean(${compute('regexpTest', text.asString(), pattern.asString(), flagsOf(flags))})`,
  ],
  [
    'match',
    'string string string? → node-set',
    (_, text, pattern, flags) =>
      elementsFor('match', compute('regexpMatch', text.asString(), pattern.asString(), flagsOf(flags))),
  ],
  [
    'replace',
    'string string string string → string',
    (_, ...args) => compute('regexpReplace', ...args.map((arg) => arg.asString())),
  ],
]);
