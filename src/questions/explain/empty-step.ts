import { STANDARD_NAMESPACES } from '../../transformation/inspection/runtime-client';
import type { Expression } from '../../xpath/ast';
import { expandName, localNameOf, shortName, uriOf } from '../../xpath/names';
import type { StaticContext } from '../../xpath/static-context';
import type { Evaluator } from './evaluator';
import { type Finding, replaced } from './finding';
import type { Part } from './parts';
import { listInWords, nearest } from './words';

type Step = Extract<Expression, { kind: 'step' }>;

/** Where else to look for a name: how to say that, and the steps that lead there from the focus. */
const ELSEWHERE = {
  element: [
    ['is the context item itself', 'self::'],
    ['lies deeper', './/'],
    ['is a sibling', '../'],
    ['is an ancestor', 'ancestor::'],
  ],
  attribute: [
    ['is on a deeper element', './/@'],
    ['is on an ancestor', 'ancestor::*/@'],
  ],
} as const;

const inNamespace = (name: string): string => uriOf(name) || 'no namespace';

/** Says why an axis step selects nothing, by looking at what is there. */
export async function whyStepIsEmpty(part: Part, step: Step, source: string, evaluator: Evaluator): Promise<Finding> {
  const { context, pause } = evaluator.context.frame;
  const { clauses } = part.own;
  const names = (text: string): Promise<string[]> => evaluator.distinct('names', { text, clauses });
  const there = await names(`${step.axis}::*`);
  const isAttribute = step.axis === 'attribute';
  const kind = isAttribute ? 'attribute' : 'element';
  const sign = isAttribute ? '@' : '';
  const written = (name: string): string => nameTest(name, isAttribute, context);
  const withTest = (test: string): string =>
    replaced(source, { start: step.end - step.test.length, end: step.end }, test);
  const whatIsThere = async (): Promise<Finding> => {
    const from = await evaluator.firstItem({ text: '.', clauses }, false);
    const others = (await evaluator.rounds(clauses)) - 1;
    const list = listInWords([...new Set(there.map((name) => sign + localNameOf(name)))]);
    if (part.label.startsWith('//')) {
      return { reason: `There is no ${part.own.text} below ${from}${list && `, but only ${list}`}.` };
    }
    const where = `from ${from}${others > 0 ? ` and ${others} more` : ''}`;
    return {
      reason: `${part.own.text} selects nothing ${where}. The ${step.axis} axis has ${list ? `only ${list}` : `no ${kind}`}.`,
    };
  };
  if (/[*)]$/.test(step.test) || step.axis === 'namespace') return whatIsThere();

  const namespaces = { ...STANDARD_NAMESPACES, ...context.namespaces };
  const wanted = expandName(
    step.test.replace(/^\*:/, ''),
    namespaces,
    isAttribute ? '' : context.defaultElementNamespace,
  );
  const local = localNameOf(wanted);
  const hasLocalName = (name: string): boolean => localNameOf(name) === local;

  const namesake = there.find(hasLocalName);
  if (namesake) {
    const reason = `${part.own.text} asks for ${inNamespace(wanted)}, but that ${kind} is in ${inNamespace(namesake)}.`;
    return { reason: reason + namespaceAdvice(namesake, isAttribute, context), repaired: withTest(written(namesake)) };
  }
  const toolkit = isAttribute && pause.debuggee.transformation.sourceMap.explainMissingAttribute(local, source);
  if (toolkit) return toolkit;

  const alike = nearest(local, there, localNameOf);
  const misspelled = (name: string, note = ''): Finding => ({
    reason: `There is no ${sign}${local}, but there is ${sign}${localNameOf(name)}${note}.`,
    repaired: withTest(step.test.slice(0, -local.length) + localNameOf(name)),
  });
  if (alike && localNameOf(alike).toLowerCase() === local.toLowerCase())
    return misspelled(alike, ': letter case counts');

  if (
    evaluator.setting.blamesInput &&
    !alike &&
    (step.axis === 'child' || isAttribute) &&
    !part.label.startsWith('//')
  ) {
    const others = (await evaluator.rounds(clauses)) - 1;
    const from = await evaluator.firstItem({ text: '.', clauses }, false);
    return { reason: `${from} ${others > 0 ? `and ${others} more have` : 'has'} no ${sign}${step.test}.` };
  }
  if (step.axis === 'child' || isAttribute) {
    const otherKind = (await names(isAttribute ? '*' : '@*')).find(hasLocalName);
    if (otherKind) {
      const reason = isAttribute ? 'an element here, not an attribute' : 'an attribute here, not an element';
      const test = (isAttribute ? '' : '@') + nameTest(otherKind, !isAttribute, context);
      return { reason: `${local} is ${reason}.`, repaired: replaced(source, step, test) };
    }
    for (const [relation, steps] of ELSEWHERE[kind]) {
      const elsewhere = { text: `${steps}*:${local}`, clauses };
      const [name] = await evaluator.distinct('names', elsewhere);
      if (!name) continue;
      const reason = `${sign}${local} ${relation}, as at ${await evaluator.firstItem(elsewhere, false)}.`;
      return { reason, repaired: withSteps(source, step, steps, written(name)) };
    }
  }
  if (alike) return misspelled(alike);

  const anywhere = { text: `root()/descendant-or-self::*/${isAttribute ? '@' : 'self::'}*:${local}`, clauses: [] };
  const finding = await whatIsThere();
  if (clauses.length > 0 || !(await evaluator.count(anywhere.text, []))) return finding;
  return { reason: `${finding.reason} There is one at ${await evaluator.firstItem(anywhere, false)}.` };
}

/** A test for a name that works where the expression stands, in its version of XPath. */
function nameTest(name: string, isAttribute: boolean, context: StaticContext): string {
  const local = localNameOf(name);
  if (uriOf(name) === (isAttribute ? '' : context.defaultElementNamespace)) return local;
  const prefixed = shortName(name, context.namespaces);
  if (prefixed !== name && prefixed !== local) return prefixed;
  return context.isXPath1 ? `*[local-name() = '${local}']` : `*:${local}`;
}

function namespaceAdvice(name: string, isAttribute: boolean, context: StaticContext): string {
  if (!nameTest(name, isAttribute, context).startsWith('*')) return '';
  if (uriOf(name) === '') return ' Here xpath-default-namespace applies to names without a prefix.';
  return isAttribute || context.isXPath1
    ? ' Bind a prefix to it.'
    : ' Bind a prefix to it, or set xpath-default-namespace.';
}

function withSteps(source: string, step: Step, steps: string, test: string): string {
  // XPath 1.0 allows no predicate after a dot.
  if (steps === 'self::' && !/^\s*\[/.test(source.slice(step.end))) return replaced(source, step, '.');
  const followsSlash = /[^/]\/$|^\/$/.test(source.slice(0, step.start));
  return replaced(source, step, (followsSlash ? steps.replace('.//', '/') : steps) + test);
}
