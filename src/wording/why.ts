import { displayPlace } from '../problem';
import { listInWords } from '../questions/explain/words';
import type { RuleGroup } from '../questions/why/rule-groups';
import type { NamedRule, RankedRule, RuleChoice } from '../questions/why/why';

const OTHERS_SHOWN = 12;

export function wordRuleChoice(choice: RuleChoice, cwd: string): string[] {
  const { subject, sequenceSize, mode, builtIn, groups } = choice;
  const unlisted = groups ? 0 : choice.unlisted;
  const title = ({ name, place }: NamedRule): string => `${displayPlace(place, cwd)} ${name}`;
  const where = (namespace: string): string => namespace || 'no namespace';
  const setting = builtIn.onNoMatch ? ` (on-no-match="${builtIn.onNoMatch}")` : '';
  const others = (groups ? [] : choice.inOtherModes).map(
    (rule) => title(rule) + (rule.isInDefaultMode ? ' (default mode)' : ''),
  );
  const rest = `${unlisted}${others.length > 0 ? ' more' : ''} ${unlisted === 1 ? 'rule matches' : 'rules match'}`;
  const misses = choice.namespaceMisses.map(
    (rule) => `${title(rule)} wants ${where(rule.wants)}; the element is in ${where(rule.has)}`,
  );
  const failures = choice.failing.map((rule) => `${title(rule)}: ${rule.error}`);
  return [
    `${subject}${sequenceSize ? ` (the first of ${sequenceSize})` : ''}${groups ? '' : ` in ${mode ? `mode ${mode}` : 'the unnamed mode'}`}:`,
    ...(groups
      ? groupLines(groups, title)
      : choice.ranking.length > 0
        ? ranking(choice, title)
        : [`No rule matches, so the built-in rule applies${setting}: it ${builtIn.action}.`]),
    ...section('No match, though the pattern names it:', nearMisses(choice, title), Number.POSITIVE_INFINITY),
    ...section('No match, as the pattern raises an error:', failures),
    ...section('No match, for the namespace:', misses),
    ...section('Matches in another mode only:', others, others.length),
    ...(unlisted > 0 ? [`${rest} in other modes. Add mode=#all for the list.`] : []),
  ];
}

export function nearMisses(
  { misses, missCount }: Pick<RuleChoice, 'misses' | 'missCount'>,
  title: (rule: NamedRule) => string,
): string[] {
  return [
    ...misses.map(
      ({ part, reason, ...rule }) => `${title(rule)}${part ? ` fails on ${part}.` : ''}${reason ? ` ${reason}` : ''}`,
    ),
    ...(missCount > misses.length ? [`… and ${missCount - misses.length} more`] : []),
  ];
}

function groupLines(groups: RuleGroup[], title: (rule: NamedRule) => string): string[] {
  let number = 0;
  const idle = groups.filter(({ matching }) => matching.length === 0).map(({ name }) => name);
  return [
    ...groups.flatMap(({ matching, isShared, ...group }) =>
      matching.flatMap((rule, at) => [
        ...(at === 0 ? [`In ${title(group)}:`] : []),
        `${++number}. ${title(rule)} ${at === 0 || isShared ? 'takes it' : `is shadowed by ${number - at}, which comes first`}`,
      ]),
    ),
    ...(idle.length > 0 ? [`No rule takes it in ${listInWords(idle)}.`] : []),
  ];
}

function ranking({ ranking: rules, failsOnTie }: RuleChoice, title: (rule: NamedRule) => string): string[] {
  const [winner, next] = rules as [RankedRule, RankedRule?];
  const lines = rules.flatMap((rule, index) => [
    `${index + 1}. ${title(rule)}`,
    index === 0 ? `   wins: ${victory(winner, next)}` : `   loses: ${defeat(winner, rule)}`,
  ]);
  const ties = rules.filter(({ losesBy }) => losesBy === 'order').length;
  if (ties === 0) return lines;
  const outcome = failsOnTie
    ? 'With on-multiple-match="fail", applying templates to it is the error XTDE0540.'
    : 'Give the one that you mean a higher priority.';
  return [...lines, `Warning: a tie between ${ties + 1} rules, which only their order decides. ${outcome}`];
}

function victory(winner: RankedRule, next: RankedRule | undefined): string {
  if (!next?.losesBy) return 'the only rule that matches';
  return {
    precedence: 'highest import precedence',
    priority: `highest priority, ${priorityOf(winner)}`,
    order: `last in declaration order, at priority ${priorityOf(winner)}`,
  }[next.losesBy];
}

function defeat(winner: RankedRule, loser: RankedRule): string {
  const despite = loser.priority > winner.priority ? `, which counts before its priority of ${priorityOf(loser)}` : '';
  return {
    precedence: `lower import precedence${despite}`,
    priority: `lower priority, ${priorityOf(loser)} against ${winner.priority}`,
    order: `earlier in declaration order, at the same priority, ${priorityOf(loser)}`,
  }[loser.losesBy ?? 'order'];
}

const priorityOf = ({ priority, priorityFrom }: RankedRule): string => `${priority} (${priorityFrom})`;

function section(heading: string, lines: string[], most = OTHERS_SHOWN): string[] {
  const more = lines.length > most ? [`… and ${lines.length - most} more`] : [];
  return lines.length === 0 ? [] : [heading, ...[...lines.slice(0, most), ...more].map((line) => `   ${line}`)];
}
