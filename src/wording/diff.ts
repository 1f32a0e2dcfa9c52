import type { Place } from '../problem';
import { displayPath, displayPlace } from '../problem';
import type { DifferenceSide, RunDiff } from '../questions/diff/diff';
import type { InputDifference } from '../questions/diff/input-differences';
import type { Parting, Waypoint } from '../questions/diff/parting';
import { brief } from '../questions/explain/words';
import { counted, quotedText } from './origin';

const SIDES = ['before:', 'now:   '] as const;
const INPUTS_SHOWN = 12;

export function wordDiff(diff: RunDiff, cwd: string): string[] {
  const { count, differences, errors, inputs, parting, untraced } = diff;
  const where = (place: Place): string => displayPlace(place, cwd);
  const outcomes =
    errors[0] === errors[1]
      ? []
      : errors.map(
          (error, side) => `${side ? 'This run' : 'The earlier run'} ${error ? `fails with ${error}` : 'succeeds.'}`,
        );
  const same = diff.differsInForm
    ? 'No differences, but for indentation or the order of attributes.'
    : 'No differences.';
  const heading = counted(count, differences.length, 'difference', 'differences');
  return [
    ...(count > 0 ? [heading] : outcomes.length > 0 ? [] : [same]),
    ...outcomes,
    ...differences.flatMap(({ result, sides }, index) => [
      `${index + 1}. Line ${sides[1].line}, column ${sides[1].column} of ${result === 'result' ? 'the result' : result}`,
      ...sides.map((side, at) => `   ${SIDES[at]} ${sideInWords(side, where)}`),
    ]),
    ...(untraced ? [`The instructions are not known, because ${untraced}.`] : []),
    ...(parting ? partingLines(parting, differences.length + 1, where) : []),
    ...(diff.isPartingCut
      ? ['Values were compared only in the first part of the runs, so they may part earlier.']
      : []),
    ...(inputs.length > 0
      ? ['Inputs that differ:', ...inputs.slice(0, INPUTS_SHOWN).map((each) => `   ${inputInWords(each, cwd)}`)]
      : []),
    ...(inputs.length > INPUTS_SHOWN ? [`   … and ${inputs.length - INPUTS_SHOWN} more`] : []),
  ];
}

function sideInWords({ text, writers }: DifferenceSide, where: (place: Place) => string): string {
  if (text === '') return 'nothing';
  const names = writers.flatMap(({ origin }) =>
    origin?.stack[0] ? `${origin.instruction} at ${where(origin.stack[0].place)}` : [],
  );
  const source = writers[0]?.origin?.source;
  const node = source ? `, for ${source.path}${source.place ? ` at ${where(source.place)}` : ''}` : '';
  return `${quotedText(text)}${names.length > 0 ? ` by ${[...new Set(names)].join(', ')}` : ''}${node}`;
}

function partingLines(parting: Parting, row: number, where: (place: Place) => string): string[] {
  const named = ({ name, place }: Waypoint): string => `${name} at ${where(place)}`;
  const forItem = (point?: Waypoint): string => (point?.item ? `, for ${point.item}` : '');
  if (parting.kind === 'value') {
    const { at, expressions, values } = parting;
    return [
      `${row}. The runs part at a value, in ${named(at[1])}${forItem(at[1])}`,
      ...values.map((value, side) => `   ${SIDES[side]} ${brief(expressions[side] as string, 100)} is ${value}`),
    ];
  }
  const { kind, after, to } = parting;
  const heading =
    kind === 'rule'
      ? `at a rule${forItem(to[1])}`
      : after
        ? `after ${named(after)}${forItem(after)}`
        : 'at their start';
  return [
    `${row}. The runs part ${heading}`,
    ...to.map(
      (point, side) =>
        `   ${SIDES[side]} ${point ? named(point) + (kind === 'rule' || point.item === after?.item ? '' : forItem(point)) : 'the run ends'}`,
    ),
  ];
}

function inputInWords(input: InputDifference, cwd: string): string {
  if (input.kind === 'other') return input.name;
  if (input.kind === 'value')
    return `${input.name}: ${input.values.map((value) => value ?? 'not set').join(' before, ')} now`;
  const { place, lines, only } = input;
  const name = displayPath(place.file, cwd);
  if (only) return `${name}, which only ${only === 'before' ? 'the earlier' : 'this'} run reads`;
  return lines.length > 0 ? lines.map((line) => `${name}:${line}`).join(', ') : name;
}
