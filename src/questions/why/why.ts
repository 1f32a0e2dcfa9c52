import type { Description, ValueReference } from '../../engine/runtime/requests';
import { Problem } from '../../problem';
import type { Log } from '../../program/log';
import { modeOf } from '../../transformation/inspection/focus';
import { innerSummary, isNode } from '../../transformation/inspection/format';
import { declarationName } from '../../transformation/inspection/frame';
import { pathOf } from '../../transformation/inspection/scopes';
import { expandName, localNameOf, shortName, uriOf } from '../../xpath/names';
import type { QuestionContext } from '../question';
import { Matcher } from './matcher';
import { builtInAction } from './modes';
import type { Mode } from './rules';
import { isInMode, modeIn, type Rule, rulesOf } from './rules';

const OTHERS_SHOWN = 12;
const OTHER_MODES_SHOWN = 5;

/** Answers `:why [XPATH] [mode=NAME]`: which template rule wins for an item, and why the others lose. */
export async function why(argument: string, { frame, log, signal }: QuestionContext): Promise<string> {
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
  const { matching, failing } = await new Matcher(item, frame, signal).matches(isNode(description));
  const property = (name: string): string | undefined => pause.table.packages[mode.home]?.modes[modeName]?.[name];

  const rivals = matching.filter((rule) => isInMode(rule, mode));
  const subject = (isNode(description) && (await pathOf(item, frame))) || innerSummary(description);
  const modeLabel = modeName === '#unnamed' ? 'the unnamed mode' : `mode ${shortName(modeName, context.namespaces)}`;
  const failures = [...failing].filter(([rule]) => isInMode(rule, mode));
  return [
    `${subject}${isSequence ? ` (the first of ${whole.size})` : ''} in ${modeLabel}:`,
    ...(rivals.length > 0
      ? ranking(rivals, property('on-multiple-match') === 'fail', log)
      : [builtIn(property('on-no-match'), description.kind)]),
    ...section(
      'No match, as the pattern raises an error:',
      failures.map(([rule, error]) => `${title(rule, log)}: ${error.describe()}`),
    ),
    ...section('No match, for the namespace:', namespaceMisses(rulesOf(pause.debuggee), mode, description, log)),
    ...otherModes(matching, mode, given === '#all', log),
  ].join('\n');
}

function ranking([winner, ...losers]: Rule[], failsOnTie: boolean, log: Log): string[] {
  const best = winner as Rule;
  const ties = losers.filter((rule) => difference(best, rule) === 'order');
  const lines = [`1. ${title(best, log)}`, `   wins: ${victory(best, losers[0])}`];
  for (const [index, rule] of losers.entries()) {
    lines.push(`${index + 2}. ${title(rule, log)}`, `   loses: ${defeat(best, rule)}`);
  }
  if (ties.length === 0) return lines;
  const outcome = failsOnTie
    ? 'With on-multiple-match="fail", applying templates to it is the error XTDE0540.'
    : 'Give the one that you mean a higher priority.';
  return [...lines, `Warning: a tie between ${ties.length + 1} rules, which only their order decides. ${outcome}`];
}

function difference(winner: Rule, loser: Rule): 'precedence' | 'priority' | 'order' {
  // A rule in xsl:override outranks those of the used package.
  if (winner.template.package !== loser.template.package) return 'precedence';
  if (winner.template.precedence !== loser.template.precedence) return 'precedence';
  return winner.priority === loser.priority ? 'order' : 'priority';
}

function victory(winner: Rule, next: Rule | undefined): string {
  if (!next) return 'the only rule that matches';
  return {
    precedence: 'highest import precedence',
    priority: `highest priority, ${priorityOf(winner)}`,
    order: `last in declaration order, at priority ${priorityOf(winner)}`,
  }[difference(winner, next)];
}

function defeat(winner: Rule, loser: Rule): string {
  const despite = loser.priority > winner.priority ? `, which counts before its priority of ${priorityOf(loser)}` : '';
  return {
    precedence: `lower import precedence${despite}`,
    priority: `lower priority, ${priorityOf(loser)} against ${winner.priority}`,
    order: `earlier in declaration order, at the same priority, ${priorityOf(loser)}`,
  }[difference(winner, loser)];
}

function priorityOf({ priority, isPriorityGiven, isAlternative, label }: Rule): string {
  return `${priority} (${isPriorityGiven ? 'given' : isAlternative ? `default for ${label}` : 'default'})`;
}

function builtIn(onNoMatch: string | undefined, kind: string): string {
  const setting = onNoMatch ? ` (on-no-match="${onNoMatch}")` : '';
  return `No rule matches, so the built-in rule applies${setting}: it ${builtInAction(onNoMatch, kind)}.`;
}

/** Lists rules for the element's local name in another namespace: the commonest reason why a rule never fires. */
function namespaceMisses(rules: Rule[], mode: Mode, { kind, name = '', uri = '' }: Description, log: Log): string[] {
  const local = name.slice(name.indexOf(':') + 1);
  const namesakes = rules.filter(
    (rule) => kind === 'element' && isInMode(rule, mode) && localNameOf(rule.elementName ?? '') === local,
  );
  if (namesakes.some(({ elementName = '' }) => uriOf(elementName) === uri)) return [];
  const where = (namespace: string): string => namespace || 'no namespace';
  return namesakes.map(
    (rule) => `${title(rule, log)} wants ${where(uriOf(rule.elementName ?? ''))}; the element is in ${where(uri)}`,
  );
}

/**
 * Lists the rules that match in other modes only, where one was probably meant to win: it is no catch-all, and either
 * the winner is, or the rule is in a module that overrides the winner's. A toolkit has dozens of others.
 */
function otherModes(matching: Rule[], mode: Mode, wantsAll: boolean, log: Log): string[] {
  const isCatchAll = (rule: Rule): boolean => rule.priority < 0;
  const winner = matching.find((rule) => isInMode(rule, mode));
  const isLikely = (rule: Rule): boolean =>
    !isCatchAll(rule) && (!winner || isCatchAll(winner) || rule.template.precedence > winner.template.precedence);
  const others = matching.filter((rule) => !isInMode(rule, mode));
  const listed = wantsAll ? others : others.filter(isLikely).slice(0, OTHER_MODES_SHOWN);
  const lines = listed.map((rule) => `   ${title(rule, log)}${rule.template.rule?.modeLabel ? '' : ' (default mode)'}`);
  const left = others.length - listed.length;
  const rest = `${left}${lines.length > 0 ? ' more' : ''} ${left === 1 ? 'rule matches' : 'rules match'} in other modes`;
  return [
    ...(lines.length > 0 ? ['Matches in another mode only:', ...lines] : []),
    ...(left > 0 ? [`${rest}. Add mode=#all for the list.`] : []),
  ];
}

function section(heading: string, lines: string[]): string[] {
  if (lines.length === 0) return [];
  const more = lines.length > OTHERS_SHOWN ? [`… and ${lines.length - OTHERS_SHOWN} more`] : [];
  return [heading, ...[...lines.slice(0, OTHERS_SHOWN), ...more].map((line) => `   ${line}`)];
}

function title({ template }: Rule, log: Log): string {
  return `${log.where(template.place)} ${declarationName(template)}`;
}
