import { type Expression, walk } from '../../../xpath/ast';
import { standardFunction } from '../../../xpath/names';
import type { XPath1Scope } from '../../xpath1/scope';
import { hasEffects, xpath1TypeOf } from '../../xpath1/types';

/**
 * Rewrites a path that calls a script to use `!`, where that selects the same nodes. .NET tests a path's nodes one by
 * one as they are needed, so a script in a predicate takes turns with the body of a loop, and is not called past the
 * first node of a test. SaxonJS does that for `!`, but not for `/`.
 */
export function lazyPath(node: Expression, parts: string[], scope: XPath1Scope): string | undefined {
  if (node.kind !== 'root' && node.kind !== 'binary') return undefined;
  const [from, to] = node.kind === 'root' ? [undefined, node.children[0]] : node.children;
  if (!to || !hasEffects(node, scope) || (from && !givesPeers(from, scope)) || !staysBelow(to)) return undefined;
  const [start, rest] = from ? parts : ['(/)', parts[0]];
  if (node.operator === '/') return `(${start} ! ${rest})`;
  const isPlainChild = /^[^(@.:]*(:[^:]|\[|$)/.test(rest as string) && !dependsOnPosition(to, scope);
  return node.operator === '//' && isPlainChild ? `(${start} ! descendant::${rest})` : undefined;
}

/** Whether the expression is sure to give nodes in document order, none inside another. */
function givesPeers(node: Expression, scope: XPath1Scope): boolean {
  const [first, second] = node.children;
  if (node.kind === 'call') {
    const isFragment =
      node.name.endsWith(':node-set') && first !== undefined && xpath1TypeOf(first, scope) === 'fragment';
    return isFragment || standardFunction(node.name, scope.namespaces) === 'current';
  }
  if (node.kind === 'binary')
    return node.operator === '/' && givesPeers(first as Expression, scope) && staysBelow(second);
  return (node.kind === 'step' && node.axis === 'parent') || staysBelow(node);
}

function staysBelow(node: Expression | undefined): boolean {
  if (node?.kind === 'filter') return staysBelow(node.children[0]);
  if (node?.kind === 'binary') return node.operator === '/' && node.children.every(staysBelow);
  return node?.kind === 'context' || (node?.kind === 'step' && ['child', 'attribute', 'self'].includes(node.axis));
}

/**
 * Whether a step could select other nodes after `descendant::` than after `//`, because they count positions
 * differently. Anything but a step with predicates is assumed to.
 */
function dependsOnPosition(node: Expression, scope: XPath1Scope): boolean {
  if (node.kind !== 'filter') return node.kind !== 'step';
  const [base, predicate] = node.children as [Expression, Expression];
  let depends = ['number', 'any', 'later'].includes(xpath1TypeOf(predicate, scope));
  walk(predicate, (inner) => {
    depends ||= inner.kind === 'call' && ['position', 'last'].includes(inner.name);
  });
  return depends || dependsOnPosition(base, scope);
}
