import { Problem } from '../../../problem';
import { type Call, stringLiteral } from '../../../xpath/ast';
import { FN, localNameOf, uriOf, XSLT } from '../../../xpath/names';
import { type Kind, MSXSL } from '../scripts/model';
import { asBoolean, asNodeSet, asNumber, asString, forString, nodesOnly } from './conversions';
import { host, ownName } from './host-calls';
import { lookUpName } from './name-lookup';
import type { Scope, Typed, XPathType } from './scope';
import { EXSL, FUNCTIONS, INSTRUCTIONS } from './signatures';
import { nameOfCall } from './types';

type Conversion = (value: Typed) => string;

const FOR_STANDARD: Partial<Record<XPathType, Conversion>> = {
  string: forString,
  number: asNumber,
  'node-set': nodesOnly,
};

const FOR_SCRIPT: Partial<Record<Kind, Conversion>> = {
  string: (value) => (value.type === 'string' ? value.text : `string(${asString(value)})`),
  number: (value) => `number(${asNumber(value)})`,
  boolean: asBoolean,
  node: asNodeSet,
  'node-set': asNodeSet,
};

const CONTEXT_NODE: Typed = { text: '.', type: 'node-set' };
const NO_STRING: Typed = { text: "''", type: 'string' };

const PROPERTIES = new Map([
  [`Q{${XSLT}}version`, '1'],
  [`Q{${XSLT}}vendor`, "'Microsoft'"],
  [`Q{${XSLT}}vendor-url`, "'http://www.microsoft.com'"],
  [`Q{${MSXSL}}version`, "'v4.0.30319'"],
]);

type Replacement = [least: number, most: number, write: (args: [Typed, ...Typed[]], scope: Scope) => string];

const strings = (args: Typed[], count: number): string[] =>
  Array.from({ length: count }, (_, index) => asString(args[index] ?? NO_STRING));

const available = (name: Typed, names: string[], scope: Scope, defaultUri: string): string =>
  lookUpName(name, new Map(names.map((each) => [each, 'true()'])), 'false()', scope.namespaces, defaultUri);

/** Replacements for the functions that the engine lacks, or that behave differently in .NET. */
const REPLACEMENTS: Record<string, Replacement> = {
  [`Q{${FN}}number`]: [0, 1, ([value = CONTEXT_NODE]) => asNumber(value)],
  [`Q{${FN}}sum`]: [1, 1, ([nodes]) => `sum(${eachAsNumber(nodes)})`],
  [`Q{${FN}}key`]: [2, 2, ([name, value]) => key(name, value as Typed)],
  [`Q{${FN}}format-number`]: [2, 3, formatNumber],
  [`Q{${FN}}system-property`]: [1, 1, ([name], scope) => lookUpName(name, PROPERTIES, "''", scope.namespaces, '')],
  [`Q{${FN}}function-available`]: [
    1,
    1,
    ([name], scope) => available(name, [...FUNCTIONS.keys(), ...scope.methods.publicNames()], scope, FN),
  ],
  [`Q{${FN}}element-available`]: [
    1,
    1,
    ([name], scope) => {
      const names = INSTRUCTIONS.map((each) => `Q{${XSLT}}${each}`);
      return available(name, names, scope, scope.namespaces[''] ?? '');
    },
  ],
  [`Q{${MSXSL}}node-set`]: [1, 1, ([value]) => asNodeSet(value)],
  [`Q{${MSXSL}}number`]: [1, 1, ([value]) => host('schemaNumber', `data((${value.text})[1])`)],
  [`Q{${MSXSL}}string-compare`]: [2, 4, (args) => host('compare', ...strings(args, 4))],
  [`Q{${MSXSL}}format-date`]: [1, 3, (args) => host('formatDateTime', ...strings(args, 3), "'date'")],
  [`Q{${MSXSL}}format-time`]: [1, 3, (args) => host('formatDateTime', ...strings(args, 3), "'time'")],
  [`Q{${MSXSL}}utc`]: [1, 1, ([text]) => host('utc', asString(text))],
  [`Q{${MSXSL}}local-name`]: [1, 1, ([name]) => `${ifQName(name)} ! tokenize(., ':')[last()]`],
  [`Q{${MSXSL}}namespace-uri`]: [1, 1, ([name]) => namespaceUri(name)],
  [`Q{${EXSL}}node-set`]: [1, 1, ([value]) => asNodeSet(value)],
  [`Q{${EXSL}}object-type`]: [1, 1, ([value]) => objectType(value)],
};

/** Rewrites a call so that its arguments are converted as in XPath 1.0 and .NET. Undefined means no change. */
export function rewriteCall(call: Call, args: Typed[], scope: Scope): string | undefined {
  const name = nameOfCall(call, scope);
  const withArgs = (convert: (index: number) => Conversion | undefined): string | undefined => {
    const texts = args.map((arg, index) => convert(index)?.(arg) ?? arg.text);
    return texts.some((text, index) => text !== args[index]?.text) ? `${call.name}(${texts.join(', ')})` : undefined;
  };
  if (scope.methods.implements(uriOf(name)) && !FUNCTIONS.has(name)) {
    const { parameters } = scope.methods.bind(call.name, uriOf(name), localNameOf(name), args.length, scope.place);
    return withArgs((index) => FOR_SCRIPT[parameters[index]?.kind ?? 'any']);
  }
  const [least, most, write] = REPLACEMENTS[name] ?? [];
  if (write && args.length >= (least as number) && args.length <= (most as number)) {
    const text = write(args as [Typed, ...Typed[]], scope);
    const result = FUNCTIONS.get(name)?.result;
    // Without a conversion, the engine takes a host's string as untyped, and its number in a predicate as a boolean.
    return result === 'string' || result === 'number' ? `${result}(${text})` : text;
  }
  if (write && uriOf(name) !== FN) {
    const message = `${call.name}() takes ${least === most ? least : `${least} to ${most}`} argument(s)`;
    throw new Problem(message, { code: 'XPST0017', place: scope.place });
  }
  const parameters = FUNCTIONS.get(name)?.parameters ?? [];
  return withArgs((index) => FOR_STANDARD[parameters[index] ?? parameters.at(-1) ?? 'any']);
}

export function eachAsNumber(nodes: Typed): string {
  return nodes.type === 'later' ? nodes.text : `((${nodesOnly(nodes)}) ! ${host('number', 'data(.)')})`;
}

/** Converts a key's value to one string, or to one string for each node. */
export function eachAsString(value: Typed): string {
  if (value.type === 'any') return `((${value.text}) ! ${host('string', 'data(.)')})`;
  return value.type === 'number' || value.type === 'boolean' ? asString(value) : value.text;
}

function key(name: Typed, value: Typed): string {
  const call = `key(${forString(name)}, ${eachAsString(value)})`;
  // Given several values, SaxonJS's `key()` repeats nodes; `/.` removes the duplicates.
  return value.type === 'node-set' || value.type === 'any' ? `(${call}/.)` : call;
}

function formatNumber([value, picture, name]: [Typed, ...Typed[]], scope: Scope): string {
  const formats = new Map(
    [...scope.decimalFormats].map(([key, format]) => [key, stringLiteral(JSON.stringify(format))]),
  );
  const format = name ? lookUpName(name, formats, "''", scope.namespaces, '') : (formats.get('') ?? "'{}'");
  return host('formatNumber', `number(${asNumber(value)})`, asString(picture as Typed), format);
}

const ifQName = (name: Typed): string =>
  `(${asString(name)})[matches(., '^([\\i-[:]][\\c-[:]]*:)?[\\i-[:]][\\c-[:]]*$')]`;

function namespaceUri(name: Typed): string {
  const written = `$${ownName('name')}`;
  const lookUp = `namespace-uri-for-prefix(substring-before(${written}, ':'), .)`;
  return `for ${written} in ${ifQName(name)} return ancestor-or-self::*[1] ! ${lookUp}`;
}

function objectType({ text, type }: Typed): string {
  if (type === 'any' || type === 'later') return host('objectType', `(${text})`);
  return type === 'fragment' ? "'RTF'" : `'${type}'`;
}
