import { type Call, type Expression, walk } from '../../../xpath/ast';
import { expandName, FN, localNameOf, uriOf } from '../../../xpath/names';
import type { Kind } from '../scripts/model';
import type { Scope, XPathType } from './scope';
import { FUNCTIONS } from './signatures';

export const ARITHMETIC = ['+', '-', '*', 'div', 'mod'];
export const COMPARISONS = ['=', '!=', '<', '<=', '>', '>='];

export const nameOfCall = (call: Call, scope: Scope): string => expandName(call.name, scope.namespaces, FN);

export function typeOf(node: Expression, scope: Scope): XPathType {
  const inner = (index: number): XPathType => {
    const child = node.children.at(index);
    return child ? typeOf(child, scope) : 'later';
  };
  const nodesUnlessLater = (index: number): XPathType =>
    ['node-set', 'fragment', 'any'].includes(inner(index)) ? 'node-set' : 'later';
  switch (node.kind) {
    case 'string':
    case 'number':
      return node.kind;
    case 'variable':
      return scope.typeOfVariable(expandName(node.name, scope.namespaces));
    case 'context':
    case 'step':
      return 'node-set';
    case 'root':
      return node.children.length === 0 ? 'node-set' : nodesUnlessLater(0);
    case 'filter':
      return nodesUnlessLater(0);
    case 'parentheses':
      return inner(0);
    case 'unary':
      return 'number';
    case 'call':
      return typeOfCall(node, scope);
    case 'binary':
      if (ARITHMETIC.includes(node.operator)) return inner(0) === 'later' || inner(1) === 'later' ? 'later' : 'number';
      if ([...COMPARISONS, 'and', 'or'].includes(node.operator)) return 'boolean';
      return ['/', '//', '|'].includes(node.operator) ? nodesUnlessLater(1) : 'later';
    default:
      return 'later';
  }
}

const TYPES_OF_KINDS: Partial<Record<Kind, XPathType>> = { node: 'node-set', void: 'node-set' };

function typeOfCall(call: Call, scope: Scope): XPathType {
  const name = nameOfCall(call, scope);
  const [method] = scope.methods.find(uriOf(name), localNameOf(name), call.children.length);
  const ofScript = method && (TYPES_OF_KINDS[method.result] ?? (method.result as XPathType));
  return FUNCTIONS.get(name)?.result ?? ofScript ?? 'later';
}

export function callsScript(expression: Expression, scope: Pick<Scope, 'namespaces' | 'methods'>): boolean {
  let calls = false;
  walk(expression, (node) => {
    const name = node.kind === 'call' && expandName(node.name, scope.namespaces, FN);
    if (name && !FUNCTIONS.has(name) && scope.methods.implements(uriOf(name))) calls = true;
  });
  return calls;
}
