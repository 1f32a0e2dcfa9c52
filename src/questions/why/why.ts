import type { Description, ValueReference } from '../../engine/runtime/requests';
import type { Place } from '../../problem';
import { Problem } from '../../problem';
import type { Debuggee } from '../../transformation/inspection/debuggee';
import { modeOf } from '../../transformation/inspection/focus';
import { innerSummary, isNode } from '../../transformation/inspection/format';
import { declarationName } from '../../transformation/inspection/frame';
import { pathOf } from '../../transformation/inspection/scopes';
import { expandName, localNameOf, shortName, uriOf } from '../../xpath/names';
import type { QuestionContext, Rows } from '../question';
import { contextItemOf } from '../whole-run/bearing';
import { WholeRun } from '../whole-run/whole-run';
import { Matcher } from './matcher';
import { builtInAction } from './modes';
import { whyStageFails } from './near-miss';
import type { RuleGroup } from './rule-groups';
import { ruleGroups } from './rule-groups';
import { isInMode, modeIn, type Rule, rulesOf } from './rules';

const OTHER_MODES_SHOWN = 5;
const MISSES_SHOWN = 8;

export interface NamedRule {
  name: string;
  place: Place;
}

export interface RankedRule extends NamedRule {
  priority: number;
  /** `given`, `default`, or `default for` the alternative of the pattern that matches. */
  priorityFrom: string;
  /** What decides between it and the winner, which has none. */
  losesBy?: 'precedence' | 'priority' | 'order';
}

export interface RuleChoice {
  /** The item's path or value. It is the first of `sequenceSize` items, if there are several. */
  subject: string;
  sequenceSize?: number;
  /** Absent for the unnamed mode. */
  mode?: string;
  /** The rules that match, the winner first. With none, a built-in rule does what `builtIn` says. */
  ranking: RankedRule[];
  builtIn: { action: string; onNoMatch?: string };
  failsOnTie: boolean;
  failing: (NamedRule & { error: string })[];
  /** The rules for the element's local name in another namespace: the commonest reason why a rule never fires. */
  namespaceMisses: (NamedRule & { wants: string; has: string })[];
  /** The strongest rules that name the node and do not match, each with the part of its pattern that fails, if that is known. */
  misses: (NamedRule & { part?: string; reason?: string })[];
  missCount: number;
  inOtherModes: (NamedRule & { isInDefaultMode: boolean })[];
  /** How many further rules match in other modes. */
  unlisted: number;
  /** Set where the rules are generated from an author's groups, which then say all. */
  groups?: RuleGroup[];
}

/** Answers `:why [XPATH] [mode=NAME]`: which template rule wins for an item, and why the others lose. */
export async function why(
  argument: string,
  asked: Omit<QuestionContext, 'readPlace' | 'hasFailed'>,
): Promise<RuleChoice> {
  const { frame, signal } = asked;
  const { pause, context } = frame;
  const [option = '', named] = /(?:^|\s)mode=["']?([^\s"'\])]+)["']?\s*$/.exec(argument) ?? [];
  const expression = argument.slice(0, argument.length - option.length).trim() || '.';
  const selected = await pause.debuggee.expressions.reference(expression, frame);
  const whole = await pause.describe(selected, 60, signal);
  const isSequence = whole.kind === 'sequence';
  if (isSequence && !whole.size) throw new Problem(`${expression} selects nothing, so there is no rule to explain`);
  const item: ValueReference = isSequence ? { kind: 'member', of: selected, index: 0 } : selected;
  const description = whole.first?.[0]?.[0] && isSequence ? whole.first[0][0] : whole;

  const defaultMode = pause.table.defaultMode ?? '#unnamed';
  const given = named?.startsWith('#')
    ? named.replace('#default', defaultMode)
    : named && expandName(named, context.namespaces);
  const modeName = given && given !== '#current' && given !== '#all' ? given : await modeOf(frame);
  const mode = modeIn(modeName, frame.declaration.package, pause.table.packages);
  const matcher = new Matcher(item, frame, signal);
  const { matching, failing } = await matcher.matches(isNode(description));
  const property = (name: string): string | undefined => pause.table.packages[mode.home]?.modes[modeName]?.[name];

  const { groups, rules: grouped } = ruleGroups(matching, frame);
  const isGrouped = groups.length > 0 && !named;
  const isRival = (rule: Rule): boolean =>
    isGrouped ? !frame.authorship.isMachinery(rule.template.place) : isInMode(rule, mode);
  const rivals = isGrouped ? grouped : matching.filter(isRival);
  const nameOf = ({ template }: Rule): NamedRule => ({
    name: frame.authorship.shownFor(template.place)?.name ?? declarationName(template),
    place: template.place,
  });
  const others = matching.filter((rule) => !isInMode(rule, mode));
  const listed =
    given === '#all' ? others : others.filter((rule) => isLikelyMeant(rule, rivals[0])).slice(0, OTHER_MODES_SHOWN);
  const onNoMatch = property('on-no-match');
  const settled = new Set([...matching, ...failing.keys()].map(({ template }) => template));
  const unmatched = rulesOf(pause.debuggee).filter((rule) => isRival(rule) && !settled.has(rule.template));
  const { count: missCount, misses: stages } = await matcher.misses(isNode(description) ? unmatched : [], MISSES_SHOWN);
  const misses: RuleChoice['misses'] = [];
  for (const { rule, stage } of stages)
    misses.push({ ...nameOf(rule), ...(await whyStageFails(rule, stage, item, asked)) });
  const subject = (isNode(description) && (await pathOf(item, frame))) || innerSummary(description);
  if (rivals.length > 0) asked.offerRows(rowsOfRules(rivals, subject, pause.debuggee));
  return {
    ...{ subject, misses, missCount },
    sequenceSize: isSequence ? whole.size : undefined,
    mode: modeName === '#unnamed' ? undefined : shortName(modeName, context.namespaces),
    ranking: rivals.map((rule) => ({ ...nameOf(rule), ...ranked(rule, rivals[0] as Rule) })),
    groups: isGrouped ? groups : undefined,
    builtIn: { action: builtInAction(onNoMatch, description.kind), onNoMatch },
    failsOnTie: property('on-multiple-match') === 'fail',
    failing: [...failing].flatMap(([rule, error]) =>
      isRival(rule) ? { ...nameOf(rule), error: error.describe() } : [],
    ),
    namespaceMisses: namespaceMisses(rulesOf(pause.debuggee).filter(isRival), nameOf, description),
    inOtherModes: listed.map((rule) => ({ ...nameOf(rule), isInDefaultMode: !rule.template.rule?.modeLabel })),
    unlisted: others.length - listed.length,
  };
}

/** A row leads to the first time that its rule takes the item. */
function rowsOfRules(rules: Rule[], item: string, { transformation, program }: Debuggee): Rows {
  return {
    count: rules.length,
    async momentOf(row, signal) {
      const run = await WholeRun.of(transformation, signal);
      const entry = program.firstProbe + ((rules[row - 1] as Rule).template.entry as number);
      return run.survey(signal, async (pauseAt) => {
        for (const passing of run.passings.passingsOf([entry]))
          if ((await contextItemOf((await pauseAt(passing)).topFrame)) === item) return run.passings.momentAt(passing);
        throw new Problem(`That rule never takes ${item} in this run`);
      });
    },
  };
}

function ranked(rule: Rule, winner: Rule): Omit<RankedRule, keyof NamedRule> {
  const { priority, isPriorityGiven, isAlternative, label } = rule;
  const priorityFrom = isPriorityGiven ? 'given' : isAlternative ? `default for ${label}` : 'default';
  return { priority, priorityFrom, losesBy: rule === winner ? undefined : difference(winner, rule) };
}

function difference(winner: Rule, loser: Rule): RankedRule['losesBy'] {
  // A rule in xsl:override outranks those of the used package.
  if (winner.template.package !== loser.template.package) return 'precedence';
  if (winner.template.precedence !== loser.template.precedence) return 'precedence';
  return winner.priority === loser.priority ? 'order' : 'priority';
}

function namespaceMisses(
  rules: Rule[],
  nameOf: (rule: Rule) => NamedRule,
  { kind, name = '', uri = '' }: Description,
): RuleChoice['namespaceMisses'] {
  const local = name.slice(name.indexOf(':') + 1);
  const namesakes = rules.filter((rule) => kind === 'element' && localNameOf(rule.elementName ?? '') === local);
  if (namesakes.some(({ elementName = '' }) => uriOf(elementName) === uri)) return [];
  return namesakes.map((rule) => ({ ...nameOf(rule), wants: uriOf(rule.elementName ?? ''), has: uri }));
}

/**
 * Whether a rule of another mode was probably meant to win: it is no catch-all, and either the winner is, or the rule is
 * in a module that overrides the winner's. A toolkit has dozens of others.
 */
function isLikelyMeant(rule: Rule, winner: Rule | undefined): boolean {
  return (
    rule.priority >= 0 && (!winner || winner.priority < 0 || rule.template.precedence > winner.template.precedence)
  );
}
