import type { Place } from '../problem';
import { displayPath, displayPlace } from '../problem';
import { brief } from '../questions/explain/words';
import type { ExplainedRange, TextOrigins, WrittenStretch } from '../questions/origin/answers';
import type { TextFate } from '../questions/origin/lost-text';
import type { ResultSelection } from '../questions/origin/result-query';
import type { UnwrittenValue } from '../questions/origin/unwritten-value';
import type { ResultPosition } from '../questions/whole-run/results';
import { displayUri } from '../xml';

const FRAMES_SHOWN = 12;
const QUOTED_LENGTH = 60;

type Where = (place: Place) => string;

export const counted = (count: number, shown: number, one: string, many: string, tail = ''): string =>
  `${count} ${count === 1 ? one : many}${tail}${count > shown ? `; the first ${shown}` : ''}:`;
const BEFORE_FAILING = ' in what the run writes before it fails';

export function wordOrigins({ text, hasFailed, count, matches, lost }: TextOrigins, cwd: string): string[] {
  const where: Where = (place) => displayPlace(place, cwd);
  if (count > 0) {
    return [
      counted(count, matches.length, 'match', 'matches', hasFailed ? BEFORE_FAILING : ''),
      ...matches.flatMap((match, index) => [
        `${index + 1}. L${resultPlace(match, cwd).slice(1)}`,
        ...rangeLines(match, where),
      ]),
    ];
  }
  const absent = `${hasFailed ? 'What the run writes before it fails' : 'The result'} does not contain ${quotedText(text)}.`;
  if (!lost?.count) return [absent];
  return [
    `${quotedText(text)} is made${lost.count > 1 ? ` ${lost.count} times` : ''}, but does not get into the result:`,
    ...lost.texts.flatMap(({ stretch, fate }, index) => {
      const [first = '', ...rest] = describe(stretch, where, 'made');
      return [`${index + 1}. ${first.trimStart()}`, ...rest, ...fateLines(fate, where).map((line) => `   ${line}`)];
    }),
  ];
}

export function wordSelection({ expression, hasFailed, count, nodes, values }: ResultSelection, cwd: string): string[] {
  if (count === 0 && values.length > 0) return [values.join(', ')];
  if (count === 0)
    return [`${brief(expression, 200)} selects nothing${hasFailed ? BEFORE_FAILING : ' in the result'}.`];
  return [
    counted(count, nodes.length, 'node', 'nodes', hasFailed ? BEFORE_FAILING : ''),
    ...nodes.flatMap((node, index) => [
      `${index + 1}. ${node.path} at ${resultPlace(node, cwd)}`,
      ...rangeLines(node, (place) => displayPlace(place, cwd)),
    ]),
  ];
}

export function resultPlace({ uri, line, column }: ResultPosition, cwd: string): string {
  return `line ${line}, column ${column} of ${uri === undefined ? 'the result' : displayPath(displayUri(uri), cwd)}`;
}

export function fateLines(fate: TextFate, where: Where): string[] {
  if (fate.kind === 'discarded')
    return [`It is discarded: an error follows it in xsl:try, which xsl:catch at ${where(fate.place)} takes.`];
  if (fate.kind === 'replaced') {
    const { text, origin } = fate.by;
    const place = origin?.stack[0]?.place;
    return [
      `It is replaced by a later ${fate.name}=${quotedText(text)}${place ? `, from ${origin.instruction} at ${where(place)}` : ''}.`,
    ];
  }
  return [
    `It is in ${fate.name} at ${where(fate.place)}, and is never written from there.`,
    ...fate.uses.map(({ instruction, place, skips }) => {
      if (!skips) return `${instruction} at ${where(place)} reads that value, but writes none of this.`;
      return `${instruction} at ${where(place)} would use that value, but ${whySkipped(skips, where)}.`;
    }),
  ];
}

export function whySkipped(
  { instruction, place, test = '' }: NonNullable<UnwrittenValue['uses'][number]['skips']>,
  where: Where,
): string {
  const at = `${instruction} at ${where(place)}`;
  if (instruction === 'xsl:if') return `does not run: the test ${brief(test)} of ${at} is false`;
  return `does not run: ${at} ${instruction === 'xsl:choose' ? 'does not take its branch' : 'does not come to it'}`;
}

function rangeLines({ stretches, isCut }: ExplainedRange, where: Where): string[] {
  return [...stretches.flatMap((stretch) => describe(stretch, where, 'written')), ...(isCut ? ['   … and more'] : [])];
}

function describe({ text, origin, copiers = [] }: WrittenStretch, where: Where, verb: string): string[] {
  if (!origin) return [`   ${quotedText(text)} is added by the serializer`];
  const { instruction, isPartial, stack, source } = origin;
  return [
    `   ${quotedText(text)} is ${verb} by ${instruction}`,
    ...(isPartial ? ['     from a variable, whose content could not be followed further'] : []),
    ...stack.slice(0, FRAMES_SHOWN).map(({ name, place }) => `     at ${where(place)} ${name}`),
    ...(stack.length > FRAMES_SHOWN ? ['     … and further callers'] : []),
    ...(source
      ? [`     for ${source.path} ${source.place ? `at ${where(source.place)}` : 'in a tree that is in no file'}`]
      : []),
    ...copiers.map(
      (by) => `     then ${by.isString ? 'put into a string' : 'copied'} by ${by.instruction} at ${where(by.place)}`,
    ),
  ];
}

export function quotedText(text: string): string {
  const line = text.replace(/\s*\n\s*/g, '⏎');
  return `"${line.length > QUOTED_LENGTH ? `${line.slice(0, QUOTED_LENGTH)}…` : line}"`;
}
