import { OWN_NAMESPACES } from '../../stylesheet/rewrite';
import type { Evaluator } from './evaluator';
import { FirstEmpty } from './first-empty';
import type { Clause, Lifted, Part } from './parts';
import { allParts, liftedText } from './parts';
import { brief } from './words';

const NODES_SHOWN = 3;
const LEFT_OUT = `Q{${OWN_NAMESPACES}explain}node`;

/** A line for each of the first nodes that the predicates of a test leave out, with the reason. */
export async function nodesLeftOut(source: string, parts: Part[], evaluator: Evaluator): Promise<string[]> {
  const lines: string[] = [];
  for (const { node, label, own, operands } of allParts(parts)) {
    if (node.kind !== 'filter') continue;
    const outcome = await evaluator.outcome(own);
    if (outcome.error || outcome.first.some(({ kind }) => /^xs:(integer|decimal|double|float)$/.test(kind))) continue;
    const all = `${liftedText({ text: `if (${own.text}) then () else .[. instance of node()]`, clauses: own.clauses })} | ()`;
    const count = await evaluator.count(all, []);
    for (let position = 1; position <= Math.min(count, NODES_SHOWN); position++) {
      const one = { text: `(${all})[${position}]`, clauses: [] };
      const atNode = evaluator.elsewhere(evaluator.context.frame, {
        given: { [LEFT_OUT]: await evaluator.reference(one) },
      });
      const only: Clause = { kind: 'branch', test: `. is $${LEFT_OUT}`, holds: true };
      const predicate = withClause(operands[0] as Part[], own.clauses.length, only);
      const finding = await new FirstEmpty(source, atNode).in(predicate);
      const name = await evaluator.firstItem(one, false);
      const reason = finding?.reason.startsWith(`${name} has`)
        ? `, which${finding.reason.slice(name.length)}`
        : finding && `: ${finding.reason}`;
      lines.push(`${brief(label)} leaves out ${name}${reason ?? '.'}`);
    }
    if (count > NODES_SHOWN) lines.push(`${brief(label)} leaves out ${count - NODES_SHOWN} more.`);
  }
  return lines;
}

function withClause(parts: Part[], at: number, clause: Clause): Part[] {
  const within = <Piece extends Lifted>(piece: Piece): Piece => ({
    ...piece,
    clauses: piece.clauses.toSpliced(at, 0, clause),
  });
  return parts.map((part) => ({
    ...part,
    value: within(part.value),
    own: within(part.own),
    operands: part.operands.map((operand) => withClause(operand, at, clause)),
  }));
}
