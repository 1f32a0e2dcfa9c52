import { type Call, type Expression, walk } from '../../xpath/ast';
import { expandName, FN, standardFunction } from '../../xpath/names';
import type { FunctionDefinition, XPath1Scope, XPathType } from './scope';

export const ARITHMETIC = ['+', '-', '*', 'div', 'mod'];
export const COMPARISONS = ['=', '!=', '<', '<=', '>', '>='];

type Functions = Pick<XPath1Scope, 'processor' | 'namespaces' | 'place'>;

/** The processor's function that a call names, whatever its number of arguments. */
export function definitionOf(call: Call, { processor, namespaces, place }: Functions): FunctionDefinition | undefined {
  const name = expandName(call.name, namespaces, FN);
  return processor.overload?.(name, call.children.length, call.name, place) ?? processor.functions.get(name);
}

export function takes({ arity: [least, most] }: FunctionDefinition, count: number): boolean {
  return count >= least && count <= most;
}

export function xpath1TypeOf(node: Expression, scope: XPath1Scope): XPathType {
  const inner = (index: number): XPathType => {
    const child = node.children.at(index);
    return child ? xpath1TypeOf(child, scope) : 'later';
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
      return definitionOf(node, scope)?.result ?? 'later';
    case 'binary':
      if (ARITHMETIC.includes(node.operator)) return inner(0) === 'later' || inner(1) === 'later' ? 'later' : 'number';
      if ([...COMPARISONS, 'and', 'or'].includes(node.operator)) return 'boolean';
      return ['/', '//', '|'].includes(node.operator) ? nodesUnlessLater(1) : 'later';
    default:
      return 'later';
  }
}

/** Whether a number is sure to be a whole one, which every engine and processor writes alike. */
export function isSmallInteger(node: Expression, { namespaces }: XPath1Scope): boolean {
  const name = node.kind === 'call' ? standardFunction(node.name, namespaces) : undefined;
  return ['count', 'position', 'last', 'string-length'].includes(name ?? '');
}

export function hasEffects(expression: Expression, scope: Functions): boolean {
  let found = false;
  walk(expression, (node) => {
    found ||= node.kind === 'call' && definitionOf(node, scope)?.hasEffects === true;
  });
  return found;
}
