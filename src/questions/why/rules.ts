import { patternFunction } from '../../instrument/pattern-functions';
import type { Declaration, PackageScope, ProbeTable } from '../../instrument/probe-table';
import type { Debuggee } from '../../transformation/inspection/debuggee';
import { expandName } from '../../xpath/names';
import { parseXPath } from '../../xpath/parser';
import { branchesOf, defaultPriority, isPlainPattern, linksOf } from '../../xpath/pattern';
import type { StaticContext } from '../../xpath/static-context';
import type { PatternStage } from './pattern-test';
import { PatternTests } from './pattern-test';

/** A template rule, or one alternative of its union pattern. */
export interface Rule {
  template: Declaration;
  modes: string[];
  pattern: string;
  /** The pattern as it is shown to the user. */
  label: string;
  isAlternative: boolean;
  priority: number;
  isPriorityGiven: boolean;
  /** `exactTest` and `roughTest` are XPath tests of the context item, from `PatternTests`. */
  exactTest: string;
  roughTest: string;
  /** For a pattern that the engine tests, XPath that raises the pattern's error. */
  errorTest?: string;
  stages: PatternStage[];
  /** Whether the pattern is `.` with any predicates, the only kind that can match an item that is not a node. */
  matchesAnyItem: boolean;
  /** The element that the pattern's last step names, as `Q{uri}local`. */
  elementName?: string;
}

const rulesByTable = new WeakMap<ProbeTable, Rule[]>();

/** All template rules, from the strongest to the weakest: by import precedence, priority and declaration order. */
export function rulesOf({ program: { table }, transformation: { sourceMap } }: Debuggee): Rule[] {
  const rules =
    rulesByTable.get(table) ??
    table.declarations
      .flatMap((template, index) => alternativesOf(template, index, table.contexts[template.context] as StaticContext))
      .map((rule) => ({ ...rule, label: sourceMap.readablePattern(rule.pattern) }))
      .sort(
        (a, b) =>
          a.template.package - b.template.package ||
          b.template.precedence - a.template.precedence ||
          b.priority - a.priority ||
          b.template.order - a.template.order,
      );
  rulesByTable.set(table, rules);
  return rules;
}

/** A mode. Each package has its own, unless it takes one from a package that it uses. */
export interface Mode {
  name: string;
  /** The number of the package that it belongs to. */
  home: number;
  scopes: PackageScope[];
}

export function modeIn(name: string, packageNumber: number, scopes: PackageScope[]): Mode {
  return { name, home: scopes[packageNumber]?.usedModes[name] ?? packageNumber, scopes };
}

export function isInMode({ modes, template }: Rule, { name, home, scopes }: Mode): boolean {
  if (modes.includes('#all')) return template.package === home;
  return (
    modes.includes(name) &&
    (template.isOverriding ? modeIn(name, template.package, scopes).home : template.package) === home
  );
}

function alternativesOf(
  template: Declaration,
  id: number,
  { namespaces, defaultElementNamespace }: StaticContext,
): Omit<Rule, 'label'>[] {
  const { rule } = template;
  const pattern = rule && parseXPath(rule.match);
  if (!pattern) return [];
  const tests = new PatternTests(rule.match, namespaces);
  return branchesOf(pattern).map((branch, index, all) => {
    const last = linksOf(branch).at(-1)?.base ?? branch;
    const isPlain = isPlainPattern(branch, namespaces);
    const isNamed = last.kind === 'step' && last.axis === 'child' && !/[*(]/.test(last.test);
    return {
      template,
      modes: rule.modes,
      isAlternative: all.length > 1,
      priority: rule.priority === undefined ? defaultPriority(branch) : Number(rule.priority),
      isPriorityGiven: rule.priority !== undefined,
      exactTest: isPlain ? tests.exact(branch) : `exists(${patternFunction(id, index)}(.)[2])`,
      pattern: rule.match.slice(branch.start, branch.end),
      roughTest: tests.rough(branch),
      stages: tests.stages(branch),
      errorTest: isPlain ? undefined : tests.failing(branch),
      matchesAnyItem: last.kind === 'context',
      elementName: isNamed ? expandName(last.test, namespaces, defaultElementNamespace) : undefined,
    };
  });
}
