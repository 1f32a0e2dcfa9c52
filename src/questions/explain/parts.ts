import type { Expression } from '../../xpath/ast';
import { FN } from '../../xpath/names';

/** One thing that an expression does around a part of itself: it sets the focus, binds a variable or takes a branch. */
export type Clause =
  Loop | { kind: 'let'; name: string; value: string } | { kind: 'branch'; test: string; holds: boolean };

export interface Loop {
  kind: 'loop';
  over: string;
  /** The variable that takes each item. Without one, each item becomes the focus. */
  name?: string;
  /** Only these positions are gone through. */
  range?: [first: number, last: number];
}

/** XPath with the clauses around it, outermost first. */
export interface Lifted {
  text: string;
  clauses: Clause[];
}

/** A step, a predicate, a lookup or any other piece of an expression that has a value to show. */
export interface Part {
  node: Expression;
  label: string;
  /** Its value. For a piece of a path, that is the path up to here. */
  value: Lifted;
  /** The piece alone, in its own focus. For a predicate, that is the test. */
  own: Lifted & { start: number };
  /** Each operand as its pieces, the last of which has its value. */
  operands: Part[][];
}

const REVERSE_AXES = ['ancestor', 'ancestor-or-self', 'preceding', 'preceding-sibling'];
const DESCENDANTS = '/descendant-or-self::node()';

/** One expression for the values that a part takes on in all the rounds in which the whole evaluates it. */
export function liftedText({ text, clauses }: Lifted): string {
  return clauses.reduceRight((inner, clause) => {
    if (clause.kind === 'let') return `(let $${clause.name} := (${clause.value}) return ${inner})`;
    if (clause.kind === 'branch')
      return `(if (${clause.test}) then ${clause.holds ? `${inner} else ()` : `() else ${inner}`})`;
    const { name, over, range } = clause;
    if (name) return `(for $${name} in ${range ? slice(over, range) : `(${over})`} return ${inner})`;
    // The focus keeps its position and size.
    const within = range && `(if (position() ge ${range[0]} and position() le ${range[1]}) then ${inner} else ())`;
    return `((${over}) ! ${within ?? inner})`;
  }, `(${text})`);
}

/** The same, for the first round of each loop around it. */
export function inFirstRound({ text, clauses }: Lifted): Lifted {
  return { text, clauses: clauses.map((clause) => (clause.kind === 'loop' ? { ...clause, range: [1, 1] } : clause)) };
}

/** These parts and all inside them. */
export function allParts(parts: Part[]): Part[] {
  return parts.flatMap((part) => [part, ...part.operands.flatMap(allParts)]);
}

export function slice(text: string, [first, last]: [number, number]): string {
  return `Q{${FN}}subsequence((${text}), ${first}, ${last - first + 1})`;
}

/** Takes the expression in `source` apart, in the order of evaluation. */
export function partsOf(source: string, tree: Expression): Part[] {
  const textOf = (from: { start: number }, to: { end: number }): string => source.slice(from.start, to.end);

  /** `path` is where the path that the node ends starts, and `focus` is what its earlier steps select. */
  const pieces = (
    node: Expression,
    clauses: Clause[],
    path: Expression = node,
    focus?: Loop,
    operator = '',
  ): Part[] => {
    const [first, second] = node.children as [Expression, Expression];
    const inner = focus ? [...clauses, focus] : clauses;
    const value = { text: textOf(path, node), clauses };
    const loopOver = (end: Expression, slash: string): Loop => ({
      kind: 'loop',
      over: textOf(path, end) + (slash === '//' ? DESCENDANTS : ''),
    });
    if (node.kind === 'root' && first) {
      return pieces(
        first,
        clauses,
        node,
        { kind: 'loop', over: node.operator === '/' ? '/' : DESCENDANTS },
        node.operator,
      );
    }
    if (node.kind === 'binary' && (node.operator === '/' || node.operator === '//')) {
      const before = pieces(first, clauses, path, focus, operator);
      return [...before, ...pieces(second, clauses, path, loopOver(first, node.operator), node.operator)];
    }
    if (node.kind === 'binary' && node.operator === '!') {
      const [mapped, ...rest] = pieces(second, [...clauses, loopOver(first, '!')]) as [Part, ...Part[]];
      return [...pieces(first, clauses), { ...mapped, label: `! ${mapped.label}` }, ...rest];
    }
    if (node.kind === 'parentheses' && first && !focus) return pieces(first, clauses);
    if (node.kind === 'filter' || (node.kind === 'lookup' && !node.isUnary)) {
      const label = source.slice(first.end, node.end).trim();
      const base = textOf(first, first);
      const tested: Clause[] = [
        ...inner,
        { kind: 'loop', over: isReversed(first) ? `Q{${FN}}reverse(${base})` : base },
      ];
      const own =
        node.kind === 'filter'
          ? { text: textOf(second, second), start: second.start, clauses: tested }
          : { text: textOf(node, node), start: node.start, clauses: inner };
      const operands = second ? [pieces(second, own.clauses)] : [];
      return [...pieces(first, clauses, path, focus, operator), { node, label, value, own, operands }];
    }
    const own = { text: textOf(node, node), start: node.start, clauses: inner };
    const children = node.kind === 'inlineFunction' ? [] : isList(node) ? membersOfList(node) : node.children;
    const operands = children.flatMap((child, at) =>
      child.kind === 'placeholder' ? [] : [pieces(child, [...inner, ...clausesBefore(node, at)])],
    );
    return [{ node, label: operator + own.text, value, own, operands }];
  };

  /** What a node puts around its child number `at`. */
  const clausesBefore = (node: Expression, at: number): Clause[] => {
    const earlier = node.children.slice(0, at).map((child) => textOf(child, child));
    if (node.kind === 'binding') {
      const isLet = source.startsWith('let', node.start);
      return earlier.map((text, index): Clause => {
        const name = node.names[index] as string;
        return isLet ? { kind: 'let', name, value: text } : { kind: 'loop', name, over: text };
      });
    }
    const [test] = earlier;
    const isLogical = node.kind === 'binary' && (node.operator === 'and' || node.operator === 'or');
    if (test === undefined || (node.kind !== 'if' && !isLogical)) return [];
    return [{ kind: 'branch', test, holds: node.kind === 'binary' ? node.operator === 'and' : at === 1 }];
  };

  return pieces(tree, []);
}

const isList = (node: Expression): boolean => node.kind === 'binary' && node.operator === ',';

/** The members of `a, b, c`. Any other expression is its own only member. */
export function membersOfList(node: Expression): Expression[] {
  return isList(node) ? node.children.flatMap(membersOfList) : [node];
}

/** Whether a predicate on this counts positions against document order. */
function isReversed(base: Expression): boolean {
  if (base.kind === 'filter') return isReversed(base.children[0] as Expression);
  return base.kind === 'step' && REVERSE_AXES.includes(base.axis);
}

export const lastOf = (parts: Part[]): Part => parts.at(-1) as Part;

export const isLiteral = ({ node }: Part): boolean => node.kind === 'string' || node.kind === 'number';
