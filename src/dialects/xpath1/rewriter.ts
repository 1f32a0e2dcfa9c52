import { Problem } from '../../problem';
import type { Call, Expression, Rewriter } from '../../xpath/ast';
import { standardFunction, XS } from '../../xpath/names';
import { comparison } from './comparisons';
import { ours } from './generated-code';
import { Operand } from './operand';
import type { FunctionDefinition, XPath1Scope, XPathType } from './scope';
import { ARITHMETIC, COMPARISONS, definitionOf, takes, xpath1TypeOf } from './types';

/** Rewrites XPath so that an engine, in its compatibility mode, gives what the scope's XPath 1.0 processor gives. */
export function xpath1Rewriter(scope: XPath1Scope): Rewriter {
  return (node, parts, text) => {
    const operands = node.children.map((child, index) => Operand.of(child, parts[index] as string, scope));
    return sharedRewrite(node, operands, text, scope) ?? scope.processor.rewrite?.(node, parts, text, scope);
  };
}

function sharedRewrite(node: Expression, operands: Operand[], text: string, scope: XPath1Scope): string | undefined {
  const [left, right] = operands as [Operand, Operand];
  if (node.kind === 'call') return call(node, operands, scope);
  if (node.kind === 'unary') return left.type === 'number' ? undefined : `${text[0]}${left.asNumber()}`;
  if (node.kind === 'filter') return filter(left, right, scope);
  if (node.kind !== 'binary') return undefined;
  const { operator } = node;
  if (ARITHMETIC.includes(operator) && xpath1TypeOf(node, scope) !== 'later') {
    return `${left.asNumber()} ${operator} ${right.asNumber()}`;
  }
  if (COMPARISONS.includes(operator)) return comparison(operator, grouped(left, scope), grouped(right, scope), scope);
  // XPath 1.0 needs no space between a number and an operator's name, but later versions do.
  if (operator === 'and' || operator === 'or') return `${left.text} ${operator} ${right.text}`;
  if (operator === '|' && operands.some((each) => isNoNodeSet(each, scope))) {
    return `${left.nodesOnly()} | ${right.nodesOnly()}`;
  }
  if (operator.startsWith('/') && isNoNodeSet(left, scope)) return `${left.nodesOnly()}${operator}${right.text}`;
  return undefined;
}

/** At a stop, XPath 3.1 may filter an atomic value. */
function isNoNodeSet(operand: Operand, { syntax }: XPath1Scope): boolean {
  return operand.type === 'fragment' || (operand.isAtomic && syntax !== 'typed');
}

/** XPath 1.0 lets comparisons follow each other, as in `a = b = c`. Later versions need parentheses. */
function grouped(operand: Operand, scope: XPath1Scope): Operand {
  const { node, text, type } = operand;
  const isComparison = node?.kind === 'binary' && COMPARISONS.includes(node.operator);
  return isComparison ? new Operand(`(${text})`, type, scope, node) : operand;
}

function filter(base: Operand, predicate: Operand, scope: XPath1Scope): string | undefined {
  if (isNoNodeSet(base, scope)) return base.nodesOnly();
  if (predicate.type !== 'any' || predicate.node?.kind === 'variable') return undefined;
  // SaxonJS takes a function's result as a boolean, unless it is declared to be a number.
  const value = `$${ours('value')}`;
  const test = `if (${value} instance of Q{${XS}}numeric) then position() = ${value} else boolean(${value})`;
  return `${base.text}[let ${value} := ${predicate.text} return ${test}]`;
}

const CONVERSIONS: Partial<Record<XPathType, (argument: Operand, scope: XPath1Scope) => string>> = {
  string: (argument) => argument.forString(),
  number: (argument) => argument.asNumber(),
  'node-set': (argument, scope) => (isNoNodeSet(argument, scope) ? argument.asNodeArgument() : argument.text),
};

function call(node: Call, args: Operand[], scope: XPath1Scope): string | undefined {
  const definition = definitionOf(node, scope);
  if (!definition) return undefined;
  const { write, result, parameters } = definition;
  if (write && takes(definition, args.length)) {
    const text = write(scope, ...args);
    // Without a conversion, SaxonJS takes a host's string as untyped, and its number in a predicate as a boolean.
    return result === 'string' || result === 'number' ? `${result}(${text})` : text;
  }
  if (write && !standardFunction(node.name, scope.namespaces)) {
    throw new Problem(wrongArity(node, definition), { code: 'XPST0017', place: scope.place });
  }
  const texts = args.map((arg, index) => {
    return CONVERSIONS[parameters[index] ?? parameters.at(-1) ?? 'any']?.(arg, scope) ?? arg.text;
  });
  return texts.some((text, index) => text !== args[index]?.text) ? `${node.name}(${texts.join(', ')})` : undefined;
}

export function wrongArity({ name }: Call, { arity: [least, most] }: FunctionDefinition): string {
  const count = least === most ? least : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  return `${name}() takes ${count} argument(s)`;
}
