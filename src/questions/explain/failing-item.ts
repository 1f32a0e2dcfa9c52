import type { Problem } from '../../problem';
import type { Evaluator } from './evaluator';
import { replaced } from './finding';
import { type Clause, isLiteral, type Lifted, type Part, slice } from './parts';
import { brief, items } from './words';

/** The innermost part that raises an error, and the items that it has in hand then, in words. */
export interface Failing {
  part: Part;
  inHand: string[];
}

type Range = [first: number, last: number];

/** Finds what raises `error` among these parts. XPath cannot catch an error, so each loop is searched by halving it. */
export async function failingItem(
  parts: Part[],
  error: Problem,
  source: string,
  evaluator: Evaluator,
): Promise<Failing | undefined> {
  const fails = async (lifted: Lifted): Promise<boolean> =>
    (await evaluator.outcome(lifted)).error?.code === error.code;

  const innermost = async (pieces: Part[]): Promise<Part | undefined> => {
    for (const part of pieces) {
      if (!(await fails(part.value))) continue;
      for (const operand of part.operands) {
        const inner = await innermost(operand);
        if (inner) return inner;
      }
      return part;
    }
    return undefined;
  };

  /** The first position that fails by itself, if there is one. */
  const search = async ([first, last]: Range, within: (range: Range) => Lifted): Promise<number | undefined> => {
    if (!(await fails(within([first, last])))) return undefined;
    if (first === last) return first;
    const middle = (first + last) >> 1;
    return (await search([first, middle], within)) ?? search([middle + 1, last], within);
  };

  const part = await innermost(parts);
  if (!part) return undefined;
  const { text } = part.own;
  const inHand: string[] = [];
  let clauses = part.own.clauses;
  for (const [at, clause] of clauses.entries()) {
    if (clause.kind !== 'loop') continue;
    const narrowed = (range: Range): Clause[] => clauses.with(at, { ...clause, range });
    const size = await evaluator.count(clause.over, clauses.slice(0, at));
    const position = size > 0 ? await search([1, size], (range) => ({ text, clauses: narrowed(range) })) : undefined;
    if (position === undefined) return { part, inHand };
    clauses = narrowed([position, position]);
    // Of the focus, only the innermost is in hand.
    if (!clause.name && clauses.slice(at + 1).some((each) => each.kind === 'loop' && !each.name)) continue;
    const name = clause.name ? `$${clause.name}` : '.';
    const item = await evaluator.firstItem({ text: name, clauses: clauses.slice(0, at + 1) }, true);
    inHand.push(`${name} is ${item}${size > 1 ? `, item ${position} of ${size}` : ''}`);
  }

  const { node } = part;
  const hasPlainOperands = ['call', 'binary', 'unary', 'other', 'dynamicCall', 'lookup'].includes(node.kind);
  for (const child of hasPlainOperands ? node.children : []) {
    const operand = source.slice(child.start, child.end);
    if (isLiteral({ ...part, node: child }) || inHand.some((line) => line.startsWith(`${operand} is `))) continue;
    const { count } = await evaluator.outcome({ text: operand, clauses });
    if (count === undefined) continue;
    const span = { start: child.start - node.start, end: child.end - node.start };
    const within = (range: Range): Lifted => ({ text: replaced(text, span, slice(operand, range)), clauses });
    // If the part fails with no item at all too, the items are not the cause.
    const failsForAny = count > 1 && (await fails(within([1, 1]))) && (await fails(within([1, 0])));
    const position = count > 1 && !failsForAny ? await search([1, count], within) : undefined;
    const item = await evaluator.firstItem({ text: slice(operand, [position ?? 1, position ?? 1]), clauses }, true);
    const value = position
      ? `has ${item}, item ${position} of ${count}`
      : count > 1
        ? `is ${items(count)}, first ${item}`
        : `is ${item}`;
    inHand.push(`${brief(operand)} ${value}`);
  }
  return { part, inHand };
}
