import { globalsAt } from '../../transformation/inspection/globals';
import { expandName, FN } from '../../xpath/names';
import { whyStepIsEmpty } from './empty-step';
import type { Evaluator } from './evaluator';
import { valuesSeen } from './false-test';
import type { Finding } from './finding';
import { whyLookupIsEmpty } from './missing-key';
import { lastOf, type Part } from './parts';
import { brief } from './words';

const COMPARISON = /^(=|!=|<=?|>=?|eq|ne|lt|le|gt|ge)$/;

/** Finds the first part of an expression that is empty, or a comparison that is false, and says why. */
export class FirstEmpty {
  constructor(
    private readonly source: string,
    private readonly evaluator: Evaluator,
  ) {}

  /** Nothing if the whole never evaluates these parts, or if none of them is empty or false. */
  async in(parts: Part[]): Promise<Finding | undefined> {
    const { evaluator } = this;
    const last = lastOf(parts);
    if (!(await evaluator.rounds((parts[0] as Part).value.clauses))) return undefined;
    const { count } = await evaluator.outcome(last.value);
    if (count === undefined) return undefined;
    // A path that selects something is not to blame for what its predicates leave out.
    if (count > 0) return last.node.kind === 'filter' ? undefined : this.inOperands(last);
    for (const part of parts) {
      if ((await evaluator.outcome(part.value)).count !== 0) continue;
      const { node, label } = part;
      const start =
        node.kind === 'filter' || node.kind === 'lookup' ? Math.max(node.start, node.end - label.length) : node.start;
      const finding = await this.whyEmpty(part);
      return finding && { ...finding, empty: finding.empty ?? { start, end: node.end } };
    }
    return undefined;
  }

  private async whyEmpty(part: Part): Promise<Finding | undefined> {
    const { source, evaluator } = this;
    const { node } = part;
    if (node.kind === 'step') return whyStepIsEmpty(part, node, source, evaluator);
    if (node.kind === 'filter') return this.whyNoneIsKept(part);
    if (node.kind === 'variable') return { reason: `$${node.name} is empty.${this.whereBound(node.name, part)}` };
    if (node.kind === 'parentheses' && node.children.length === 0) return undefined;
    const inside = (await this.inOperands(part)) ?? (await whyLookupIsEmpty(part, source, evaluator));
    if (inside) return inside;
    const seen = node.kind === 'call' ? await valuesSeen(part, source, evaluator) : undefined;
    return { reason: `${brief(part.own.text)} gives nothing${seen ? `, where ${seen.reason}` : '.'}` };
  }

  private async inOperands(part: Part): Promise<Finding | undefined> {
    const { node, operands } = part;
    const operator = node.kind === 'binary' ? node.operator : '';
    // The value of an `if` comes from a branch. Its test matters only if that has nothing to blame.
    for (const operand of node.kind === 'if' ? [...operands.slice(1), ...operands.slice(0, 1)] : operands) {
      const isInnocent =
        (operator === 'and' || operator === 'or') && (await this.evaluator.isEverTrue(lastOf(operand).value));
      const finding = isInnocent ? undefined : await this.in(operand);
      if (finding) return finding;
    }
    if (!COMPARISON.test(operator) || (await this.evaluator.isEverTrue(part.own))) return undefined;
    const seen = await valuesSeen(part, this.source, this.evaluator);
    return seen && { ...seen, reason: `${brief(part.own.text)} is false: ${seen.reason}` };
  }

  private async whyNoneIsKept(part: Part): Promise<Finding> {
    const { source, evaluator } = this;
    const predicate = part.operands[0] as Part[];
    const test = lastOf(predicate);
    const verdict = `${brief(part.label)} keeps nothing`;
    const outcome = await evaluator.outcome(part.own);
    if (!outcome.error && /^xs:(integer|decimal|double|float)$/.test(outcome.first[0]?.kind ?? '')) {
      const sizes = await evaluator.distinct('values', { text: `Q{${FN}}last()`, clauses: part.own.clauses });
      const positions = await evaluator.distinct('values', part.own);
      const most = Math.max(...sizes.map(Number));
      return { reason: `${verdict}: it asks for position ${positions[0]}, and the positions run from 1 to ${most}.` };
    }
    const inside = await this.in(predicate);
    const repeated = `${brief(test.own.text)} is false: `;
    if (inside?.reason.startsWith(repeated))
      return { ...inside, reason: `${verdict}: ${inside.reason.slice(repeated.length)}` };
    if (inside) return { ...inside, reason: `${verdict}. ${inside.reason}` };
    const seen = test.node.kind === 'call' ? await valuesSeen(test, source, evaluator) : undefined;
    return { reason: seen ? `${verdict}: ${seen.reason}` : `${verdict}.` };
  }

  private whereBound(written: string, { own }: Part): string {
    const { frame, log } = this.evaluator.context;
    if (own.clauses.some((clause) => 'name' in clause && clause.name === written)) return '';
    const name = expandName(written, frame.context.namespaces);
    const { table } = frame.pause;
    const global = table.declarations[table.globals[globalsAt(table, frame.context).get(name) ?? -1] ?? -1];
    const place = (frame.locals().get(name)?.binding ?? global)?.place;
    return place ? ` It is declared at ${log.where(place)}.` : '';
  }
}
