import type { NamedPlace } from '../../program/code-map';
import type { StackFrame } from '../../transformation/inspection/frame';
import { placeKey } from '../whole-run/passings';
import type { Rule } from './rules';
import type { NamedRule } from './why';

/** An author's group of rules, with those that match a node. The first takes it, and unless `isShared`, shadows the others. */
export interface RuleGroup extends NamedPlace {
  isShared?: boolean;
  matching: NamedRule[];
}

/** The groups that the templates of a generated stylesheet stand in, in the author's order. */
export function ruleGroups(matching: Rule[], frame: StackFrame): { groups: RuleGroup[]; rules: Rule[] } {
  const groups = new Map<string, RuleGroup>();
  const rules = new Map<RuleGroup, Rule[]>();
  for (const template of frame.pause.table.declarations) {
    const { group, name = '', place } = frame.authorship.shownFor(template.place) ?? {};
    if (!group || !place) continue;
    const own = groups.get(placeKey(group.place)) ?? { ...group, matching: [] };
    groups.set(placeKey(group.place), own);
    const rule = matching.find((each) => each.template === template);
    if (rule) own.matching.push({ name, place });
    rules.set(own, [...(rules.get(own) ?? []), ...(rule ? [rule] : [])]);
  }
  return { groups: [...groups.values()], rules: [...rules.values()].flat() };
}
