import type { ValueReference } from '../../engine/runtime/requests';
import { unlessProblem } from '../../problem';
import type { Expression } from '../../xpath/ast';
import { localNameOf, uriOf } from '../../xpath/names';
import { parseXPath } from '../../xpath/parser';
import { readsPosition } from '../../xpath/pattern';
import { Evaluator } from '../explain/evaluator';
import { valuesSeen } from '../explain/false-test';
import { FirstEmpty } from '../explain/first-empty';
import { lastOf, partsOf } from '../explain/parts';
import { brief } from '../explain/words';
import type { QuestionContext } from '../question';
import type { Rule } from './rules';

/** The part of a rule's pattern that a node fails, and why. `stage` is -1 if that is not known. */
export async function whyStageFails(
  { stages, template }: Rule,
  stage: number,
  node: ValueReference,
  context: Pick<QuestionContext, 'frame' | 'log' | 'signal'>,
): Promise<{ part?: string; reason?: string }> {
  const [before, failing] = [stages[stage - 1], stages[stage]];
  if (!before || !failing || template.entry === undefined) return {};
  const evaluator = new Evaluator({ ...context, frame: context.frame.at(template.entry) }, true, {
    given: {},
    focus: node,
    hops: 0,
  });
  const { predicate, step, operator, counts } = failing;
  if (predicate !== undefined) {
    const earlier = stages.slice(0, stage).findLastIndex((each) => each.predicate === undefined);
    const siblings = `../${step}${stages
      .slice(earlier + 1, stage)
      .map((each) => `[${each.predicate}]`)
      .join('')}`;
    const reason = await whyPredicateFails(
      predicate,
      `(${before.nodes})[last()]`,
      counts ? siblings : undefined,
      evaluator,
    );
    return { part: `the predicate [${brief(predicate)}]`, reason };
  }
  const inner = { text: `(${before.nodes})[last()]`, clauses: [] };
  const path = await evaluator.firstItem(inner, false);
  const [parent] = await evaluator.distinct('names', { text: `${inner.text}/parent::*`, clauses: [] });
  const isNamesake = parent !== undefined && localNameOf(parent) === step.replace(/^.*[:}]/, '');
  const name = isNamesake ? `in ${uriOf(parent) || 'no namespace'}` : parent ? localNameOf(parent) : 'no element';
  const reason = operator === '//' ? `${path} has no such ancestor.` : `The parent of ${path} is ${name}.`;
  return { part: `the step ${step}`, reason };
}

/** Why a predicate is false for the node that `node` selects. `siblings` selects, from there, those among which it counts. */
export async function whyPredicateFails(
  predicate: string,
  node: string,
  siblings: string | undefined,
  evaluator: Evaluator,
): Promise<string | undefined> {
  const explain = async (): Promise<string | undefined> => {
    const focus = await evaluator.reference({ text: node, clauses: [] });
    const there = evaluator.elsewhere(evaluator.context.frame, { ...evaluator.setting, focus });
    const tree = parseXPath(predicate) as Expression;
    const outcome = await there.outcome({ text: predicate, clauses: [] });
    const isNumber = !outcome.error && /^xs:(integer|decimal|double|float)$/.test(outcome.first[0]?.kind ?? '');
    if (siblings !== undefined && (isNumber || readsPosition(tree, evaluator.context.frame.context.namespaces))) {
      const [position] = await there.distinct('values', {
        text: `index-of((${siblings}) ! (. is current()), true())`,
        clauses: [],
      });
      return `It is at position ${position} of ${await there.count(siblings, [])}.`;
    }
    const parts = partsOf(predicate, tree);
    const finding =
      (await new FirstEmpty(predicate, there).in(parts)) ?? (await valuesSeen(lastOf(parts), predicate, there));
    return finding?.reason.replace(`${brief(predicate)} is false: `, '');
  };
  return explain().catch(unlessProblem);
}
