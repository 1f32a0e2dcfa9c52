import type { Element } from 'slimdom';
import { namespacesAt, tokensOf } from '../stylesheet/dom';
import { parseXPath } from '../xpath/parser';
import type { Link } from '../xpath/pattern';
import { branchesOf, isPlainPattern, linksOf } from '../xpath/pattern';
import type { LaidTemplate } from './layout';

/**
 * The most rules that share a stub. The compiled form repeats the whole pattern for each branch, and a run that reaches
 * the stub gets all of the rules compiled.
 */
const MOST_RULES = 12;

export interface StubRule {
  index: number;
  template: LaidTemplate;
  isStub: boolean;
}

/**
 * Groups the rules that can share one stub. Their patterns become the branches of one union, which compiles several
 * times faster. The last rule of a group stays in the text and stands for all. Merging moves rules, and order breaks
 * ties, so no group reaches across a rule that one of its members could tie with.
 */
export function groupStubs(rules: StubRule[]): StubRule[][] {
  const groups: StubRule[][] = [];
  let growing: StubRule[][] = [];
  for (const rule of rules) {
    const { modes, pattern, whole } = rule.template;
    growing = growing.filter((group) => group.length < MOST_RULES && group[0]?.template.whole[0] === whole[0]);
    const isInMode = ([first]: StubRule[]): boolean => first?.template.modes[0] === modes[0];
    if (!rule.isStub) growing = growing.filter((group) => pattern && !isInMode(group));
    if (!rule.isStub || !pattern) continue;
    const group = growing.find(isInMode) ?? [];
    if (group.push(rule) > 1) continue;
    groups.push(group);
    growing.push(group);
  }
  return groups;
}

/**
 * Whether a rule's pattern would mean the same as a branch of a union. With an explicit priority it would not: an error
 * in one branch could hide a match of the next. Parentheses can change the default priority.
 */
export function canShareStub(template: Element): boolean {
  const match = template.getAttribute('match') ?? '';
  const pattern = /(^|\||union)\s*\(/.test(match) ? undefined : parseXPath(match);
  const modes = tokensOf(template.getAttribute('mode') ?? '#default');
  return (
    template.attributes.every(({ name }) => ['match', 'mode', 'name'].includes(name)) &&
    modes.length === 1 &&
    modes[0] !== '#all' &&
    pattern !== undefined &&
    branchesOf(pattern).every(
      (branch) => isPlainPattern(branch, namespacesAt(template)) && linksOf(branch).every(isCommon),
    )
  );
}

/**
 * Whether a step is safe in a union. SaxonJS refuses some kind tests there that it accepts in a pattern of their own.
 */
function isCommon({ base }: Link): boolean {
  return base.kind === 'step' && (!base.test.includes('(') || (base.axis === 'child' && base.test === 'text()'));
}
