import { stringLiteral } from '../../xpath/ast';
import { expandName, FN, XS } from '../../xpath/names';
import { compute, ours } from './generated-code';
import { lookUpName } from './name-lookup';
import { Operand } from './operand';
import { functionsIn, type XPath1Scope } from './scope';

/** The functions of XPath 1.0 and XSLT 1.0 that every processor has. */
export const XPATH1_FUNCTIONS = functionsIn(FN, [
  ['last position', '→ number'],
  ['count', 'node-set → number'],
  ['sum', 'node-set → number', sum],
  ['number', 'any? → number', (scope, value?: Operand) => (value ?? new Operand('.', 'node-set', scope)).asNumber()],
  ['floor ceiling round', 'number → number'],
  ['string-length', 'string? → number'],
  ['local-name namespace-uri name generate-id', 'node-set? → string'],
  ['string normalize-space', 'string? → string'],
  ['concat', 'string string string* → string'],
  ['substring-before substring-after', 'string string → string'],
  ['translate', 'string string string → string'],
  ['substring', 'string number number? → string'],
  ['format-number', 'number string string? → string', formatNumber],
  ['true false', '→ boolean'],
  ['boolean not', 'boolean → boolean'],
  ['starts-with contains', 'string string → boolean'],
  ['lang', 'string → boolean'],
  ['current', '→ node-set'],
  ['id', 'any → node-set', (_, ids) => `id(${ids.eachAsString()})`],
  ['document', 'any any? → node-set'],
  ['key', 'string any → node-set', (_, name, value) => `key(${name.forString()}, ${value.eachAsString()})`],
  ['system-property', 'string → any', systemProperty],
  ['function-available', 'string → boolean', functionAvailable],
  ['element-available', 'string → boolean', elementAvailable],
]);

function sum(scope: XPath1Scope, nodes: Operand): string {
  if (nodes.type === 'later') return `sum(${nodes.text})`;
  return `sum(${new Operand(nodes.asNodeArgument(), 'node-set', scope).eachAsNumber()})`;
}

function formatNumber(
  { processor, namespaces }: XPath1Scope,
  value: Operand,
  picture: Operand,
  name?: Operand,
): string {
  const formats = new Map(
    [...processor.decimalFormats].map(([key, format]) => [key, stringLiteral(JSON.stringify(format))]),
  );
  const format = name ? lookUpName(name, formats, "''", namespaces, '') : (formats.get('') ?? "'{}'");
  return compute('formatNumber', `number(${value.asNumber()})`, picture.asString(), format);
}

function systemProperty({ processor, namespaces }: XPath1Scope, name: Operand): string {
  return lookUpName(name, processor.properties, "''", namespaces, '');
}

function functionAvailable({ processor, namespaces }: XPath1Scope, name: Operand): string {
  if (name.literal && processor.isAvailable?.(expandName(name.literal, namespaces, FN))) return 'true()';
  return isAmong(name, [...processor.functions.keys()], namespaces, FN);
}

function elementAvailable({ processor, namespaces }: XPath1Scope, name: Operand): string {
  return isAmong(name, processor.elements, namespaces, namespaces[''] ?? '');
}

function isAmong(name: Operand, names: string[], namespaces: XPath1Scope['namespaces'], defaultUri: string): string {
  return lookUpName(name, new Map(names.map((each) => [each, 'true()'])), 'false()', namespaces, defaultUri);
}

/** `exsl:object-type`. */
export function objectType(_: XPath1Scope, { text, type }: Operand): string {
  if (type !== 'any' && type !== 'later') return type === 'fragment' ? "'RTF'" : `'${type}'`;
  const value = `$${ours('value')}`;
  const tests = {
    boolean: `${value} instance of Q{${XS}}boolean`,
    number: `${value} instance of Q{${XS}}numeric`,
    string: `${value} instance of Q{${XS}}anyAtomicType`,
    RTF: `${ours('is-fragment')}(${value}, current())`,
  };
  const branches = Object.entries(tests).map(([name, test]) => `if (${test}) then '${name}' else `);
  return `(let ${value} := (${text}) return ${branches.join('')}'node-set')`;
}
