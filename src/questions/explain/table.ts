import { innerSummary } from '../../transformation/inspection/format';
import type { Evaluator } from './evaluator';
import { isLiteral, type Part } from './parts';

const MOST_ROWS = 60;

export interface PartRow {
  label: string;
  /** How many parts it stands inside. */
  level: number;
  /** How many items it gives in all its rounds, and the first of them. Both are absent if it fails or is not reached. */
  count?: number;
  first?: string[];
  errorCode?: string;
}

export async function tableOf(parts: Part[], evaluator: Evaluator): Promise<{ rows: PartRow[]; isCut: boolean }> {
  const rows: PartRow[] = [];
  let isCut = false;
  const add = async (pieces: Part[], level: number): Promise<void> => {
    let isReached = (await evaluator.rounds((pieces[0] as Part).value.clauses)) > 0;
    for (const part of pieces) {
      if (level > 0 && pieces.length === 1 && isLiteral(part)) return;
      isCut ||= rows.length >= MOST_ROWS;
      if (isCut) return;
      const outcome = isReached ? await evaluator.outcome(part.value) : undefined;
      const found = outcome?.error
        ? { errorCode: outcome.error.code }
        : { count: outcome?.count, first: outcome?.first.map(innerSummary) };
      rows.push({ label: part.label, level, ...found });
      for (const operand of outcome ? part.operands : []) await add(operand, level + 1);
      isReached = Boolean(outcome?.count);
    }
  };
  await add(parts, 0);
  return { rows, isCut };
}
