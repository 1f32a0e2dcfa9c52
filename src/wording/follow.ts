import type { Place } from '../problem';
import { displayPlace } from '../problem';
import { brief, listInWords } from '../questions/explain/words';
import type { NamedNode, NodeFate } from '../questions/follow/follow';
import type { LossCause } from '../questions/follow/losses';
import type { NamedRule, RuleChoice } from '../questions/why/why';
import { fateLines, quotedText, resultPlace, whySkipped } from './origin';
import { wordReasons } from './reasons';
import { nearMisses } from './why';

const RIVALS_SHOWN = 3;

export function wordFate(fate: NodeFate, cwd: string): string[] {
  const { node, sequenceSize, outcome, takers, arrivals, losses, more, elsewhere } = fate;
  const where = (place: Place): string => displayPlace(place, cwd);
  const named = ({ path, place }: NamedNode): string => (place ? `${path} at ${where(place)}` : path);
  const inCopy = ({ copyIn }: NodeFate['takers'][number] | NodeFate['losses'][number]): string =>
    copyIn ? `, as its copy in ${copyIn.name} at ${where(copyIn.place)}` : '';
  const result = fate.hasFailed ? 'what the run writes before it fails' : 'the result';
  const verdict = {
    all: `is in ${result}`,
    part: `is in ${result} only in part`,
    nothing: `is not in ${result}`,
    unknown: 'cannot be followed to its end',
    unseen: 'is not in what the stylesheet gets',
  }[outcome];
  let number = 0;
  const numbered = (rows: string[][], rest: number, what: string): string[] => [
    ...rows.flatMap(([first, ...others]) => [`${++number}. ${first}`, ...others.map((line) => `   ${line}`)]),
    ...(rest > 0 ? [`… and ${rest} more ${what}`] : []),
  ];
  const written = arrivals.map(({ text, isMarkup, isComputed, instruction, place, ...position }) => [
    `${isComputed ? 'Its text goes into ' : ''}${isMarkup ? text : quotedText(text)}${isComputed ? ', which' : ''} is written by ${instruction} at ${where(place)}, to ${resultPlace(position, cwd)}`,
  ]);
  const lost = losses.map((loss) => [
    `Lost${loss.node.path === node.path ? '' : `: ${named(loss.node)}`}${inCopy(loss)}`,
    ...causeLines(loss.cause, where),
  ]);
  return [
    `${named(node)}${sequenceSize > 1 ? ` (the first of ${sequenceSize})` : ''} ${verdict}.`,
    ...fate.preprocessing.flatMap((account) => [
      `${account.subject} at ${where(account.place)} ${account.verdict}.`,
      ...wordReasons(account, cwd).map((line) => `   ${line}`),
    ]),
    ...(more.preprocessing ? [`… and ${more.preprocessing} more references inside it`] : []),
    ...numbered(
      takers.map((taker) => [`Taken by ${taker.name} at ${where(taker.place)}${inCopy(taker)}`]),
      more.takers,
      'times, by the same rules or by those for any node',
    ),
    ...numbered(written, more.arrivals, 'places'),
    ...numbered(lost, more.losses, 'lost parts'),
    ...(elsewhere
      ? [`The text ${quotedText(elsewhere.text)} is also at ${resultPlace(elsewhere, cwd)}. :origin tells from where.`]
      : []),
    ...(elsewhere?.newTreesAt
      ? [
          `It may have got there through ${where(elsewhere.newTreesAt)}, whose XPath makes new nodes. Those cannot be followed.`,
        ]
      : []),
    ...(fate.isSure ? [] : ['Of the strings that the run computes, only the likeliest were checked for its text.']),
  ];
}

function causeLines(cause: LossCause, where: (place: Place) => string): string[] {
  switch (cause.kind) {
    case 'predicate':
      return [
        `${cause.instruction} at ${where(cause.place)} leaves it out, by the predicate [${cause.predicate}].${cause.reason ? ` ${cause.reason}` : ''}`,
      ];
    case 'skipped':
      return [
        `${cause.instruction} at ${where(cause.place)} would select it, but ${whySkipped(cause.skips, where)}.${cause.reason ? ` ${cause.reason}` : ''}`,
      ];
    case 'unread':
      return ['Nothing selects it: no rule or loop takes a node of its document.'];
    case 'failure':
      return ['The run fails before it comes to it.'];
    case 'serializer':
      return ['It is written, but the output method leaves out such nodes.'];
    case 'untraced':
      return [`It goes into ${cause.name} at ${where(cause.place)}, whose content could not be followed further.`];
    case 'replaced':
    case 'discarded':
    case 'unwritten':
      return fateLines(cause, where);
  }
  const { taker, taken, choice } = cause;
  const who = `${taker.name} at ${where(taker.place)}`;
  const takes = `takes ${taken ?? 'it'}`;
  const selects = cause.kind === 'unselected' && cause.selects;
  const line =
    cause.kind === 'empty'
      ? `The empty rule ${who} ${takes}, and writes nothing.`
      : cause.kind === 'built-in'
        ? `No rule matches ${taken ?? 'it'}, and ${who} ${cause.action}.`
        : selects
          ? `${who} ${takes}, and never selects ${taken ? 'this' : 'its content'}.${selects.length > 0 ? ` It selects only ${listInWords(selects)}.` : ''}`
          : `${who} ${takes}, and writes nothing for it.`;
  return [line, ...(choice ? rivalLines(choice, where) : [])];
}

function rivalLines(choice: RuleChoice, where: (place: Place) => string): string[] {
  const title = ({ name, place }: NamedRule): string => `${brief(name, 100)} at ${where(place)}`;
  const by = { precedence: 'import precedence', priority: 'priority', order: 'order' };
  return [
    ...choice.ranking
      .slice(1, 1 + RIVALS_SHOWN)
      .map((rule) => `${title(rule)} matches too, but loses by ${by[rule.losesBy ?? 'order']}.`),
    ...choice.inOtherModes
      .slice(0, RIVALS_SHOWN)
      .map(
        (rule) => `${title(rule)} matches, but not in ${choice.mode ? `the mode ${choice.mode}` : 'the unnamed mode'}.`,
      ),
    ...nearMisses({ misses: choice.misses.slice(0, RIVALS_SHOWN), missCount: 0 }, title),
    ...choice.namespaceMisses
      .slice(0, RIVALS_SHOWN)
      .map(
        (rule) =>
          `${title(rule)} wants ${rule.wants || 'no namespace'}; the element is in ${rule.has || 'no namespace'}.`,
      ),
  ];
}
