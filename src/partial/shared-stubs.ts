import type { LaidTemplate } from './layout';

/** The compiled form repeats the whole pattern for each branch, and a run that reaches the stub has them all compiled. */
const MOST_RULES = 12;

export interface Rule {
  index: number;
  template: LaidTemplate;
  isStub: boolean;
}

/**
 * Groups the rules that can share one stub, as the branches of one pattern, which compiles several times faster. The
 * last of a group stands for it. No group reaches across a rule that one of its members could tie with.
 */
export function groupStubs(rules: Rule[]): Rule[][] {
  const groups: Rule[][] = [];
  let growing: Rule[][] = [];
  for (const rule of rules) {
    const { modes, pattern, whole } = rule.template;
    growing = growing.filter((group) => group.length < MOST_RULES && group[0]?.template.whole[0] === whole[0]);
    const isInMode = ([first]: Rule[]): boolean => first?.template.modes[0] === modes[0];
    if (!rule.isStub) growing = growing.filter((group) => pattern && !isInMode(group));
    if (!rule.isStub || !pattern) continue;
    const group = growing.find(isInMode) ?? [];
    if (group.push(rule) > 1) continue;
    groups.push(group);
    growing.push(group);
  }
  return groups;
}
