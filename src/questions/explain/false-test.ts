import { stringLiteral } from '../../xpath/ast';
import { FN, XS } from '../../xpath/names';
import type { Evaluator } from './evaluator';
import { type Finding, replaced } from './finding';
import { isLiteral, lastOf, type Part } from './parts';
import { brief, listInWords, nearest } from './words';

const isEquality = ({ node }: Part): boolean => node.kind === 'binary' && ['=', 'eq'].includes(node.operator);
export const normalized = (text: string): string => text.replace(/[ \t\n\r]+/g, ' ').replace(/^ | $/g, '');

/** The values that the operands of a test really had, and if it `isFalse`, a near miss among them. */
export async function valuesSeen(
  test: Part,
  source: string,
  evaluator: Evaluator,
  isFalse = true,
): Promise<Finding | undefined> {
  const operands = test.operands.map(lastOf);
  const sides: string[] = [];
  let miss: Finding | undefined;
  for (const [at, operand] of operands.entries()) {
    if (isLiteral(operand)) continue;
    const values = await evaluator.distinct('values', operand.value);
    const outcome = await evaluator.outcome(operand.value);
    const isBare =
      !outcome.error && outcome.first.every(({ kind }) => /^xs:(integer|decimal|double|float|boolean)$/.test(kind));
    const shown = values.map((value) =>
      isBare ? value : JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value),
    );
    if (values.length > 0) sides.push(`${brief(operand.value.text)} is ${listInWords(shown)}`);
    const other = operands[1 - at];
    if (isFalse && isEquality(test) && other)
      miss ??= nearMiss(test.node.children[at] as Part['node'], other, values, source);
  }
  if (sides.length === 0) return undefined;
  return { reason: [`${sides.join('; ')}.`, miss?.reason].filter(Boolean).join(' '), repaired: miss?.repaired };
}

function nearMiss(
  operand: Part['node'],
  { node: literal }: Part,
  values: string[],
  source: string,
): Finding | undefined {
  if (literal.kind !== 'string') return undefined;
  if (values.some((value) => normalized(value) === literal.value)) {
    const text = source.slice(operand.start, operand.end);
    const trimmed = text === '.' ? 'normalize-space()' : `normalize-space(${text})`;
    return { reason: 'Only white space differs.', repaired: replaced(source, operand, trimmed) };
  }
  const alike = nearest(literal.value, values, (value) => value);
  // Numbers and codes that differ in one digit are simply other values.
  if (alike === undefined || alike.replace(/\d/g, '') === literal.value.replace(/\d/g, '')) return undefined;
  const isCase = alike.toLowerCase() === literal.value.toLowerCase();
  const reason = isCase ? 'Only letter case differs.' : `${JSON.stringify(alike)} is near.`;
  return { reason, repaired: replaced(source, literal, stringLiteral(alike)) };
}

/** For a comparison of texts that are all numbers, and that would come out the other way as numbers. */
export async function numbersAsStrings(test: Part, source: string, evaluator: Evaluator): Promise<Finding | undefined> {
  const { node, own, operands } = test;
  const [left, right] = node.children.map(({ start, end }) => source.slice(start, end));
  const sides = operands.map(lastOf);
  if (node.kind !== 'binary' || sides.some((side) => side.node.kind === 'number')) return undefined;
  const isNumeral = `(. instance of Q{${XS}}untypedAtomic or . instance of Q{${XS}}string) and . castable as Q{${XS}}double`;
  const areNumerals = `empty(Q{${FN}}data((${left}, ${right}))[not(${isNumeral})])`;
  const asNumbers = `((${left}) ! number(.)) ${node.operator} ((${right}) ! number(.))`;
  const text = `${areNumerals} and boolean(${own.text}) != boolean(${asNumbers})`;
  if (!(await evaluator.isEverTrue({ text, clauses: own.clauses }))) return undefined;

  const seen = await valuesSeen(test, source, evaluator, false);
  const verdict = (await evaluator.isEverTrue(own)) ? '' : `${brief(own.text)} is false: `;
  return {
    reason: `${verdict}${seen?.reason ?? ''} ${node.operator} compares these as strings, and not as numbers, which gives the other answer.`,
    repaired: replaced(source, node, `number(${left}) ${node.operator} number(${right})`),
    isMended: true,
  };
}
