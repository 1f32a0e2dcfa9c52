import type { Literal } from '../engine/passes';
import { Problem } from '../problem';
import { stringLiteral } from '../xpath/ast';
import { XS } from '../xpath/names';

/** Writes a static parameter's value as XPath. Throws a `Problem` for a value that XPath cannot spell. */
export function literalAsXPath(items: Literal, paramName: string): string {
  const sequence = (literal: Literal): string => `(${literal.map(item).join(',')})`;
  const item = (each: Literal[number]): string => {
    if (!each) throw new Problem(`its static parameter ${paramName} holds a node, a function or a rare type of value`);
    if ('members' in each) return `[${each.members.map(sequence).join(',')}]`;
    if ('entries' in each) return `map{${each.entries.map((entry) => entry.map(sequence).join(':')).join(',')}}`;
    const text = stringLiteral(each.text);
    return each.type === 'QName' ? `QName(${stringLiteral(each.uri ?? '')},${text})` : `Q{${XS}}${each.type}(${text})`;
  };
  return sequence(items);
}
