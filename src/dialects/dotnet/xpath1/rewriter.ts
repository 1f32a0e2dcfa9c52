import type { Expression, Rewriter } from '../../../xpath/ast';
import { XS } from '../../../xpath/names';
import { asBoolean, asNumber, nodesOnly } from './conversions';
import { eachAsNumber, rewriteCall } from './functions';
import { host, ownName } from './host-calls';
import { lazyPath } from './paths';
import type { Scope, Typed } from './scope';
import { ARITHMETIC, COMPARISONS, callsScript, typeOf } from './types';

/** Rewrites XPath so that SaxonJS, in its compatibility mode, gives what .NET's XPath 1.0 gives. */
export function xpath1Rewriter(scope: Scope, syntax: 'expression' | 'pattern' = 'expression'): Rewriter {
  return (node, parts, text) => {
    const operands = node.children.map((child, index) => ({
      text: parts[index] as string,
      type: typeOf(child, scope),
      callsScript: callsScript(child, scope),
    }));
    const [left, right] = operands as [Typed, Typed];
    if (node.kind === 'call') return rewriteCall(node, operands, scope);
    if (node.kind === 'unary') return left.type === 'number' ? undefined : `${text[0]}${asNumber(left)}`;
    if (node.kind === 'filter' && left.type === 'fragment') return nodesOnly(left);
    if (node.kind === 'filter' && right.type === 'any' && right.callsScript)
      return `${left.text}[${asPredicate(right)}]`;
    if (node.kind === 'binary') {
      const { operator } = node;
      if (ARITHMETIC.includes(operator)) {
        const isAsIs = operands.every(({ type }) => type === 'number') || typeOf(node, scope) === 'later';
        return isAsIs ? undefined : `${asNumber(left)} ${operator} ${asNumber(right)}`;
      }
      if (COMPARISONS.includes(operator)) return comparison(node, operator, left, right, scope);
      if (['/', '//', '|'].includes(operator) && operands.some(({ type }) => type === 'fragment')) {
        return `${nodesOnly(left)} ${operator} ${nodesOnly(right)}`;
      }
    }
    return syntax === 'pattern' ? undefined : lazyPath(node, parts, scope);
  };
}

/**
 * Rewrites a comparison to follow XPath 1.0, 3.4. The engine differs in which strings are numbers, and in how often it
 * evaluates an operand.
 */
function comparison(node: Expression, operator: string, left: Typed, right: Typed, scope: Scope): string | undefined {
  const types = [left.type, right.type];
  const isOrdering = operator !== '=' && operator !== '!=';
  if (types.includes('later')) return undefined;
  if (types.includes('boolean')) {
    if (!isOrdering || types.includes('any')) return undefined;
    const side = (value: Typed): string =>
      value.type === 'node-set' || value.type === 'fragment' ? `number(${asBoolean(value)})` : asNumber(value);
    return `${side(left)} ${operator} ${side(right)}`;
  }
  const isNumeric = isOrdering || types.includes('number');
  const sides = [left, right].map((value) => (isNumeric ? numbersIn(value) : value.text));

  // When a node-set is compared, .NET evaluates the other operand anew for each node.
  const nodesAt = types.indexOf('node-set');
  const other = node.children[1 - nodesAt];
  if (other && ['string', 'number'].includes(typeOf(other, scope)) && callsScript(other, scope)) {
    const item = `$${ownName('item')}`;
    return `(some ${item} in ${sides[nodesAt]} satisfies ${sides.with(nodesAt, item).join(` ${operator} `)})`;
  }
  return sides[0] === left.text && sides[1] === right.text ? undefined : sides.join(` ${operator} `);
}

/**
 * Tests at run time whether a predicate is a position. SaxonJS takes a function's result as a boolean, unless it is
 * declared to be a number.
 */
function asPredicate({ text }: Typed): string {
  const value = `$${ownName('value')}`;
  return `let ${value} := ${text} return if (${value} instance of Q{${XS}}double) then position() = ${value} else boolean(${value})`;
}

function numbersIn(value: Typed): string {
  if (value.type === 'any') return `((${value.text}) ! ${host('numberOrBoolean', 'data(.)')})`;
  return value.type === 'node-set' ? eachAsNumber(value) : asNumber(value);
}
