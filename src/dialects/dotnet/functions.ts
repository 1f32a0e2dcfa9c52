import { EXSLT, MSXSL } from '../namespaces';
import { compute, ours } from '../xpath1/generated-code';
import type { Operand } from '../xpath1/operand';
import { type CallWriter, functionsIn, type XPath1Scope } from '../xpath1/scope';
import { objectType, XPATH1_FUNCTIONS } from '../xpath1/standard-functions';

const nodeSet: CallWriter = (_, value) => value.asNodeSet('document');

const strings = (args: Operand[], count: number): string[] =>
  Array.from({ length: count }, (_, index) => args[index]?.asString() ?? "''");

/** Every function that XslCompiledTransform has, by `Q{uri}name`. */
export const FUNCTIONS = new Map([
  ...XPATH1_FUNCTIONS,
  ...functionsIn(MSXSL, [
    ['node-set', 'any → node-set', nodeSet],
    ['number', 'any → number', (_, { text }) => compute('schemaNumber', `data((${text})[1])`)],
    [
      'string-compare',
      'string string string? string? → number',
      (_, ...args) => compute('compare', ...strings(args, 4)),
    ],
    [
      'format-date',
      'string string? string? → string',
      (_, ...args) => compute('formatDateTime', ...strings(args, 3), "'date'"),
    ],
    [
      'format-time',
      'string string? string? → string',
      (_, ...args) => compute('formatDateTime', ...strings(args, 3), "'time'"),
    ],
    ['utc', 'string → string', (_, ...args) => compute('utc', ...strings(args, 1))],
    ['local-name', 'string → string', (_, name) => `${ifQName(name)} ! tokenize(., ':')[last()]`],
    ['namespace-uri', 'string → string', namespaceUri],
  ]),
  ...functionsIn(EXSLT.exsl, [
    ['node-set', 'any → node-set', nodeSet],
    ['object-type', 'any → string', objectType],
  ]),
]);

function ifQName(name: Operand): string {
  return `(${name.asString()})[matches(., '^([\\i-[:]][\\c-[:]]*:)?[\\i-[:]][\\c-[:]]*$')]`;
}

function namespaceUri(_: XPath1Scope, name: Operand): string {
  const written = `$${ours('name')}`;
  const lookUp = `namespace-uri-for-prefix(substring-before(${written}, ':'), .)`;
  return `for ${written} in ${ifQName(name)} return ancestor-or-self::*[1] ! ${lookUp}`;
}
