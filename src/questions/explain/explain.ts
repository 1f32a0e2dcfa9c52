import { type Place, Problem, unlessProblem } from '../../problem';
import { OWN_NAMESPACES } from '../../stylesheet/rewrite';
import type { Check } from '../../transformation/check';
import { innerSummary } from '../../transformation/inspection/format';
import { Unavailable } from '../../transformation/inspection/on-demand';
import type { Expression } from '../../xpath/ast';
import { parseXPath } from '../../xpath/parser';
import type { QuestionContext } from '../question';
import { Evaluator } from './evaluator';
import { type Failing, failingItem } from './failing-item';
import { valuesSeen } from './false-test';
import { FirstEmpty } from './first-empty';
import { nodesLeftOut } from './left-out';
import { locatorFor } from './part-place';
import type { Part } from './parts';
import { lastOf, membersOfList, partsOf } from './parts';
import { tableOf } from './table';
import { whyEmpty } from './why-empty';
import { brief } from './words';

export interface EmptyStep {
  start: Place;
  /** The place just after the step. */
  end: Place;
  reason: string;
}

/** The part of an expression that raises its error, with a line on each item that it has in hand. */
export interface FailingPart {
  text: string;
  /** Set if it is in the instruction's own expression. */
  place?: Place;
  inHand: string[];
}

/** `written` is the expression before its parameters were filled in. */
export type Explanation = { expression: string; written?: string } & (
  | { unavailable: string }
  | { check: Check }
  | (Awaited<ReturnType<typeof tableOf>> &
      ({ error: string; failing?: FailingPart } | { count: number; atomic?: string; reasons: string[] }))
);

/** Answers `:explain [XPATH]`: what each part of an expression gives, and why it is empty, false or failing. */
export async function explain(argument: string, context: QuestionContext): Promise<Explanation[]> {
  const typed = argument.trim();
  const { test, finding } = (!typed && context.frame.authored) || {};
  const check = finding?.isComparison && (await checkOf(finding.key, context));
  if (check) return [{ expression: test?.expression ?? '', check }];
  const expressions = typed ? [typed] : ownExpressions(context);
  if (expressions.length === 0) {
    throw new Problem(
      `This ${context.frame.authorship.shownFor(context.frame.place)?.name ?? context.frame.probe.element} has no expression of its own. Give one, as in :explain a/b`,
    );
  }
  const evaluator = new Evaluator(context, false, { given: {}, hops: 0, blamesInput: Boolean(test) });
  const answers: Explanation[] = [];
  for (const source of expressions) {
    try {
      answers.push({ ...(await explainOne(source, !typed, evaluator)), written: test?.written });
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      answers.push({ expression: source, unavailable: error.message });
    }
  }
  return answers;
}

/** One line on why an expression that the user has typed is empty, if that can be found without any effect. */
export async function hintFor(source: string, context: QuestionContext): Promise<string | undefined> {
  const reasons = await whyEmpty(source, new Evaluator(context, true)).catch(unlessProblem);
  return reasons?.join(' ') || undefined;
}

/** Finds the first empty step of the current instruction, as far as that has no effect. */
export async function emptyStep(context: QuestionContext): Promise<EmptyStep | undefined> {
  const evaluator = new Evaluator(context, true);
  for (const source of ownExpressions(context)) {
    const tree = parseXPath(source);
    const placeAt = context.frame.authored ? undefined : locatorFor(context.frame, source);
    const finding =
      tree && placeAt && (await new FirstEmpty(source, evaluator).in(partsOf(source, tree)).catch(unlessProblem));
    if (!finding?.empty || !placeAt) continue;
    const last = placeAt(finding.empty.end - 1);
    const reason = (await hintFor(source, context)) ?? finding.reason;
    return { start: placeAt(finding.empty.start), end: { ...last, column: last.column + 1 }, reason };
  }
  return undefined;
}

/** At an error stop: the part of the instruction that raises the error with this code, and the items that it has. */
export async function failingPart(code: string, context: QuestionContext): Promise<FailingPart | undefined> {
  const evaluator = new Evaluator(context, true);
  try {
    for (const source of ownExpressions(context)) {
      const tree = parseXPath(source);
      const { error } = await evaluator.outcome({ text: source, clauses: [] });
      const failing =
        tree && error?.code === code && (await failingItem(partsOf(source, tree), error, source, evaluator));
      if (failing && failing.inHand.length > 0) return placed(failing, source, context);
    }
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
  }
  return undefined;
}

/** How the run goes on to report a check. There is no report if it fails before its end. */
async function checkOf(id: string, { frame, signal }: QuestionContext): Promise<Check | undefined> {
  const { transformation } = frame.pause.debuggee;
  const { WholeRun } = await import('../whole-run/whole-run.js');
  const [report] = (await WholeRun.of(transformation, signal)).results;
  return (
    report && (await transformation.checksIn?.(report.text, transformation, signal))?.find((each) => each.id === id)
  );
}

function ownExpressions({ frame }: QuestionContext): string[] {
  const { probe, authored, authorship } = frame;
  if (authored?.test) return [authored.test.expression];
  if (authorship.shownFor(probe.place)?.name && !authored?.variable) return [];
  const children = probe.call?.kind === 'apply-templates' && probe.call.select === 'child::node()' ? ['node()'] : [];
  const written = [...children, ...(probe.written ?? probe.expressions)];
  return [...new Set(written)].filter((text) => !text.includes(OWN_NAMESPACES));
}

async function explainOne(source: string, isOwn: boolean, evaluator: Evaluator): Promise<Explanation> {
  const { frame, signal } = evaluator.context;
  const tree = parseXPath(source);
  // The engine words a syntax error.
  if (!tree) await frame.pause.describe(await frame.pause.debuggee.expressions.reference(source, frame), 0, signal);
  if (!tree) throw new Problem(`${brief(source)} is not XPath 3.1`);
  const outcome = await evaluator.outcome({ text: source, clauses: [] });
  const { error } = outcome;
  if (error?.code?.startsWith('XPST')) throw error;
  const parts = partsOf(source, tree);
  const table = { expression: source, ...(await tableOf(parts, evaluator)) };
  if (!error) {
    const {
      count,
      first: [only],
    } = outcome;
    const atomic = count === 1 && only?.kind.startsWith('xs:') ? innerSummary(only) : undefined;
    return {
      ...table,
      count,
      atomic,
      reasons: await (evaluator.setting.blamesInput
        ? reasonsOfCheck(source, parts, evaluator)
        : reasonsFor(source, tree, evaluator)),
    };
  }
  const failing = await failingItem(parts, error, source, evaluator);
  return {
    ...table,
    error: error.describe(),
    failing: failing && placed(failing, isOwn ? source : undefined, evaluator.context),
  };
}

function placed(
  { part: { own }, inHand }: Failing,
  ownSource: string | undefined,
  { frame }: Pick<QuestionContext, 'frame'>,
): FailingPart {
  return { text: own.text, place: ownSource ? locatorFor(frame, ownSource)?.(own.start) : undefined, inHand };
}

/** What the two sides of a check have, and what its predicates leave out. No other expression is suggested. */
async function reasonsOfCheck(source: string, parts: Part[], evaluator: Evaluator): Promise<string[]> {
  const last = lastOf(parts);
  const holds = await evaluator.isEverTrue(last.value);
  const finding = holds
    ? last.node.kind === 'binary' && (await valuesSeen(last, source, evaluator, false))
    : await new FirstEmpty(source, evaluator).in(parts);
  const leftOut = [...new Set(await nodesLeftOut(source, parts, evaluator))];
  const reason = finding ? finding.reason : '';
  const isRepeated = leftOut.some(
    (line) => line.includes(', which has no') && reason.startsWith(line.replace(/ leaves out .*/s, ' keeps nothing')),
  );
  return [...(reason && !isRepeated ? [reason] : []), ...leftOut];
}

/** Each member of a list such as `a, b` has a reason of its own. */
async function reasonsFor(source: string, tree: Expression, evaluator: Evaluator): Promise<string[]> {
  const reasons: string[] = [];
  for (const { start, end } of membersOfList(tree))
    reasons.push(...(await whyEmpty(source.slice(start, end), evaluator)));
  return reasons;
}
