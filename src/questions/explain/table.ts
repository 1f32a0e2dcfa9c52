import { innerSummary } from '../../transformation/inspection/format';
import type { Evaluator } from './evaluator';
import { isLiteral, type Part } from './parts';
import { brief } from './words';

const MOST_ROWS = 60;
const LABEL_LENGTH = 44;
const VALUES_LENGTH = 70;

type Row = [count: string, label: string, values: string];

/** A line for each part, with how many items it gives in all its rounds, and the first of them. */
export async function tableOf(parts: Part[], evaluator: Evaluator): Promise<string[]> {
  const rows: Row[] = [];
  let isCut = false;
  const add = async (pieces: Part[], indent: string): Promise<void> => {
    let isReached = (await evaluator.rounds((pieces[0] as Part).value.clauses)) > 0;
    for (const part of pieces) {
      if (indent && pieces.length === 1 && isLiteral(part)) return;
      isCut ||= rows.length >= MOST_ROWS;
      if (isCut) return;
      const label = indent + brief(part.label, Math.max(LABEL_LENGTH - indent.length, 12));
      const outcome = isReached ? await evaluator.outcome(part.value) : undefined;
      if (!outcome) rows.push(['', label, 'not reached']);
      else if (outcome.error) rows.push(['', label, `error ${outcome.error.code}`]);
      else {
        const more = outcome.count > outcome.first.length ? ', …' : '';
        rows.push([String(outcome.count), label, oneLine(outcome.first.map(innerSummary).join(', ') + more)]);
      }
      for (const operand of outcome ? part.operands : []) await add(operand, `${indent}  `);
      isReached = Boolean(outcome?.count);
    }
  };
  await add(parts, '');
  const [counts, labels] = [0, 1].map((column) => Math.max(...rows.map((row) => row[column]?.length ?? 0))) as [
    number,
    number,
  ];
  const lines = rows.map(([count, label, values]) =>
    `  ${count.padStart(counts)}  ${label.padEnd(labels)}  ${values}`.trimEnd(),
  );
  return isCut ? [...lines, '  … and further parts'] : lines;
}

/** Unlike in XPath, white space in a value can be the very cause, so it is kept. */
function oneLine(text: string): string {
  const characters = [...text.replaceAll('\n', '↵')];
  return characters.slice(0, VALUES_LENGTH).join('') + (characters.length > VALUES_LENGTH ? '…' : '');
}
