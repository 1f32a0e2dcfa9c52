import { dbg } from '../engine/runtime/vocabulary';
import type { Rewriter } from '../xpath/ast';
import { type Namespaces, standardFunction } from '../xpath/names';

/** The variable that holds the functions of xpath1.xpath. */
export const XPATH1 = dbg('xpath1');

/** What compatibility mode makes of each argument: a (s)tring, a (n)umber or its (f)irst item. `*` repeats. */
const SIGNATURES = new Map(
  Object.entries({
    'f*': 'concat string number name local-name namespace-uri generate-id root base-uri node-name',
    's*': 'contains starts-with ends-with substring-before substring-after translate normalize-space string-length upper-case lower-case matches replace tokenize compare encode-for-uri resolve-uri doc doc-available unparsed-text system-property',
    s: 'key lang unparsed-entity-uri function-available element-available',
    snn: 'substring',
    n: 'floor ceiling round abs',
    nss: 'format-number',
    '-f': 'document id',
    '-s': 'string-join',
  }).flatMap(([signature, names]) => names.split(' ').map((name): [string, string] => [name, signature])),
);

const CONVERSIONS: Record<string, (argument: string) => string> = {
  s: (argument) => `string((${argument})[1])`,
  n: (argument) => `number((${argument})[1])`,
  f: (argument) => `(${argument})[1]`,
};

/** Spells out the conversions that a version 1.0 module gets for free. */
export function compatibilityMode(namespaces: Namespaces): Rewriter {
  const operand = (text: string | undefined): string => `$${XPATH1}?operand((${text}))`;
  return (node, parts, text) => {
    if (node.kind === 'unary') return `(${text.charAt(0)}${operand(parts[0])})`;
    if (node.kind === 'binary' && ['+', '-', '*', 'div', 'mod'].includes(node.operator)) {
      return `(${parts.map(operand).join(` ${node.operator} `)})`;
    }
    if (node.kind === 'binary' && ['=', '!=', '<', '<=', '>', '>='].includes(node.operator)) {
      const isOrdering = /[<>]/.test(node.operator);
      return `$${XPATH1}?compare((${parts[0]}), (${parts[1]}), ${isOrdering}(), function($a, $b) { $a ${node.operator} $b })`;
    }
    const signature = node.kind === 'call' && SIGNATURES.get(standardFunction(node.name, namespaces) ?? '');
    if (!signature || parts.includes('?')) return undefined;
    const convert = (part: string, index: number): string =>
      CONVERSIONS[signature.charAt(signature.endsWith('*') ? 0 : index)]?.(part) ?? part;
    return `${node.name}(${parts.map(convert).join(', ')})`;
  };
}
