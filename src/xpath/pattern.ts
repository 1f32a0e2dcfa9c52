import { type Expression, walk } from './ast';
import { type Namespaces, standardFunction } from './names';

/** A step of a path pattern. A leading slash counts as a step, whose base is of the kind `root`. */
export interface Link {
  /** The `/` or `//` that joins this step to the one before. */
  operator?: string;
  base: Expression;
  predicates: Expression[];
}

const set = (words: string): Set<string> => new Set(words.split(' '));
const NUMERIC_OPERATORS = set(', to + - * div idiv mod !');
export const NEVER_NUMERIC = set(
  'boolean not true false exists empty contains contains-token starts-with ends-with matches lang string normalize-space name local-name namespace-uri',
);

const first = (node: Expression): Expression => node.children[0] as Expression;
const second = (node: Expression): Expression => node.children[1] as Expression;

function withoutParentheses(node: Expression): Expression {
  return node.kind === 'parentheses' && node.children[0] ? withoutParentheses(first(node)) : node;
}

function splitFilter(node: Expression): Link {
  if (node.kind !== 'filter') return { base: node, predicates: [] };
  const { base, predicates } = splitFilter(first(node));
  return { base, predicates: [...predicates, second(node)] };
}

/** The alternatives of a union pattern, each of which XSLT treats as a rule of its own. */
export function branchesOf(pattern: Expression): Expression[] {
  const node = withoutParentheses(pattern);
  const isUnion = node.kind === 'binary' && (node.operator === '|' || node.operator === 'union');
  return isUnion ? node.children.flatMap(branchesOf) : [node];
}

export function linksOf(node: Expression): Link[] {
  if (node.kind === 'binary' && node.operator.startsWith('/')) {
    return [...linksOf(first(node)), { operator: node.operator, ...splitFilter(second(node)) }];
  }
  if (node.kind !== 'root' || node.children.length === 0) return [splitFilter(node)];
  const [head, ...rest] = linksOf(first(node)) as [Link, ...Link[]];
  return [splitFilter(node), { ...head, operator: node.operator }, ...rest];
}

/**
 * Whether a pattern is *plain*: a path of child and attribute steps whose predicates do not depend on position. Engines
 * agree on what such a pattern matches.
 */
export function isPlainPattern(branch: Expression, namespaces: Namespaces): boolean {
  return linksOf(branch).every(
    ({ base, predicates }) =>
      (base.kind === 'root' || isPlainStep(base)) && !predicates.some((each) => mayCount(each, namespaces)),
  );
}

export function isPlainStep(node: Expression): boolean {
  return node.kind === 'step' && (node.axis === 'child' || node.axis === 'attribute');
}

/** Whether a predicate may depend on the node's position. */
export function mayCount(predicate: Expression, namespaces: Namespaces): boolean {
  return readsPosition(predicate, namespaces) || mayBeNumeric(predicate, namespaces);
}

export function readsPosition(predicate: Expression, namespaces: Namespaces): boolean {
  let counts = false;
  walk(predicate, (node) => {
    counts ||= node.kind === 'call' && ['position', 'last'].includes(standardFunction(node.name, namespaces) ?? '');
  });
  return counts;
}

function mayBeNumeric(expression: Expression, namespaces: Namespaces): boolean {
  const node = splitFilter(withoutParentheses(expression)).base;
  if (node.kind === 'call') return !NEVER_NUMERIC.has(standardFunction(node.name, namespaces) ?? '');
  if (node.kind === 'step' || node.kind === 'string') return false;
  if (node.kind !== 'binary') return true;
  return node.operator.startsWith('/') ? mayBeNumeric(second(node), namespaces) : NUMERIC_OPERATORS.has(node.operator);
}

/** The default priority of a pattern that is not a union (XSLT 3.0, 6.5). */
export function defaultPriority(branch: Expression): number {
  const node = withoutParentheses(branch);
  if (node.kind === 'binary' && ['intersect', 'except'].includes(node.operator)) return defaultPriority(first(node));
  if (splitFilter(node).base.kind === 'context') return node.kind === 'context' ? -1 : 1;
  if (node.kind === 'root' && node.children.length === 0) return -0.5;
  return node.kind === 'step' ? testPriority(node.test.replace(/\s+/g, '')) : 0.5;
}

function testPriority(test: string): number {
  const [, kind, inner = ''] = /^([a-z-]+)\((.*)\)$/.exec(test) ?? [];
  if (!kind) return test === '*' ? -0.5 : test.startsWith('*') || test.endsWith('*') ? -0.25 : 0;
  if (inner === '' || inner === '*') return -0.5;
  if (kind === 'document-node') return testPriority(inner);
  const hasType = kind.startsWith('schema-') || inner.replace(/\{.*?\}/g, '').includes(',');
  return hasType && !inner.startsWith('*') ? 0.25 : 0;
}
