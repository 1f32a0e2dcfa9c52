import { FN, standardFunction } from '../../xpath/names';
import { causeInFunction, causeOfVariable } from './causes';
import { keyInOtherDocument } from './empty-key';
import { whyStepIsEmpty } from './empty-step';
import type { Evaluator } from './evaluator';
import { numbersAsStrings, valuesSeen } from './false-test';
import type { Finding } from './finding';
import { firstDifference } from './first-difference';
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
    if (count > 0 && last.node.kind === 'filter') return undefined;
    if (count > 0) return (await this.whyFalse(last)) ?? this.inOperands(last);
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
    if (node.kind === 'variable') return { reason: `$${node.name} is empty.${await causeOfVariable(part, evaluator)}` };
    if (node.kind === 'parentheses' && node.children.length === 0) return undefined;
    const inFunction = await causeInFunction(part, (operand) => this.in(operand), evaluator);
    if (inFunction) return { reason: `${brief(part.own.text)} is empty. ${inFunction}` };
    const inside =
      (await this.inOperands(part)) ??
      (await whyLookupIsEmpty(part, source, evaluator)) ??
      (await keyInOtherDocument(part, source, evaluator));
    if (inside) return inside;
    const seen = node.kind === 'call' ? await valuesSeen(part, source, evaluator) : undefined;
    return { reason: `${brief(part.own.text)} gives nothing${seen ? `, where ${seen.reason}` : '.'}` };
  }

  /** For a variable or a call that is false. */
  private async whyFalse(part: Part): Promise<Finding | undefined> {
    const { source, evaluator } = this;
    const { node, own, operands } = part;
    if ((node.kind !== 'variable' && node.kind !== 'call') || !(await evaluator.isFalse(own))) return undefined;
    const verdict = `${brief(own.text)} is false`;
    if (node.kind === 'variable') return { reason: `${verdict}.${await causeOfVariable(part, evaluator)}` };
    const name = standardFunction(node.name, evaluator.context.frame.context.namespaces);
    const [first] = operands.map(lastOf);
    if (name === 'not' && first) {
      const isTest =
        first.node.kind === 'call' || (first.node.kind === 'binary' && COMPARISON.test(first.node.operator));
      const seen = isTest ? (await valuesSeen(first, source, evaluator, false))?.reason : undefined;
      const selected = isTest ? 'is true.' : `is ${await evaluator.firstItem(first.value, true)}.`;
      return { reason: `${verdict}: ${seen ?? `${brief(first.value.text)} ${selected}`}` };
    }
    const difference = name === 'deep-equal' && (await firstDifference(part, evaluator));
    if (difference) return { reason: `${verdict}: ${difference}` };
    const inFunction = await causeInFunction(part, (operand) => this.in(operand), evaluator);
    return inFunction ? { reason: `${verdict}. ${inFunction}` } : undefined;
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
    if (!COMPARISON.test(operator)) return undefined;
    const asStrings = await numbersAsStrings(part, this.source, this.evaluator);
    if (asStrings || (await this.evaluator.isEverTrue(part.own))) return asStrings;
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
}
