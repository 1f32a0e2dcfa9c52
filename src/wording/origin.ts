import type { Place } from '../problem';
import { displayPath, displayPlace } from '../problem';
import type { TextOrigins, WrittenStretch } from '../questions/origin/answers';
import { displayUri } from '../xml';

const FRAMES_SHOWN = 12;
const QUOTED_LENGTH = 60;

export function wordOrigins({ text, hasFailed, count, matches }: TextOrigins, cwd: string): string[] {
  if (count === 0)
    return [`${hasFailed ? 'What the run writes before it fails' : 'The result'} does not contain ${quoted(text)}.`];
  const before = hasFailed ? ' in what the run writes before it fails' : '';
  return [
    `${count} ${count === 1 ? 'match' : 'matches'}${before}${count > matches.length ? `; the first ${matches.length}` : ''}:`,
    ...matches.flatMap(({ uri, line, column, stretches, isCut }, index) => [
      `${index + 1}. Line ${line}, column ${column} of ${uri === undefined ? 'the result' : displayPath(displayUri(uri), cwd)}`,
      ...stretches.flatMap((stretch) => describe(stretch, (place) => displayPlace(place, cwd))),
      ...(isCut ? ['   … and more'] : []),
    ]),
  ];
}

function describe({ text, origin, copiers = [] }: WrittenStretch, where: (place: Place) => string): string[] {
  if (!origin) return [`   ${quoted(text)} is added by the serializer`];
  const { instruction, isPartial, stack, source } = origin;
  return [
    `   ${quoted(text)} is written by ${instruction}`,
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

function quoted(text: string): string {
  const line = text.replace(/\s*\n\s*/g, '⏎');
  return `"${line.length > QUOTED_LENGTH ? `${line.slice(0, QUOTED_LENGTH)}…` : line}"`;
}
