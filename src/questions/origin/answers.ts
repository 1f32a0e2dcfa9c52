import { Problem } from '../../problem';
import type { Log } from '../../program/log';
import { isFileUri, uriToFile } from '../../xml';
import type { QuestionContext } from '../question';
import { Origins } from './origins';
import { searchPattern } from './references';
import type { Result } from './results';
import type { Lineage, Origin } from './trace';

const MATCHES_SHOWN = 10;
const STRETCHES_SHOWN = 8;
const FRAMES_SHOWN = 12;
const QUOTED_LENGTH = 60;

interface Match {
  result: Result;
  start: number;
  end: number;
}

/** Finds what wrote the character at an offset of the principal result. Gives undefined if the serializer added it. */
export async function originAt(
  offset: number,
  { frame, places, signal }: QuestionContext,
): Promise<Origin | undefined> {
  const origins = await Origins.of(frame.pause.debuggee.transformation, signal);
  const [result] = origins.results as [Result];
  if (!Number.isInteger(offset) || offset < 0 || offset >= result.text.length) {
    throw new Problem(`The result has no character at offset ${offset}; its length is ${result.text.length}`);
  }
  return origins.trace(signal, async (explain, trace) => {
    const [stretch] = await explain(result, offset, offset + 1, 1);
    return stretch?.lineage && trace.originOf(stretch.lineage.maker, places);
  });
}

/** Answers the console command `:origin TEXT`. */
export async function origin(argument: string, { frame, places, log, signal }: QuestionContext): Promise<string> {
  const text = argument.trim();
  if (text === '') throw new Problem('Say which text to look for: :origin TEXT');
  const origins = await Origins.of(frame.pause.debuggee.transformation, signal);
  const matches = [text, /^(["'])(.+)\1$/s.exec(text)?.[2] ?? text]
    .map((each) => matchesOf(each, origins.results))
    .find((found) => found.length > 0);
  if (!matches)
    return `${origins.failure ? 'What the run writes before it fails' : 'The result'} does not contain ${quoted(text)}.`;

  const shown = matches.length > MATCHES_SHOWN ? `; the first ${MATCHES_SHOWN}` : '';
  return origins.trace(signal, async (explain, trace) => {
    const before = origins.failure ? ' in what the run writes before it fails' : '';
    const lines = [`${matches.length} ${matches.length === 1 ? 'match' : 'matches'}${before}${shown}:`];
    for (const [index, { result, start, end }] of matches.slice(0, MATCHES_SHOWN).entries()) {
      lines.push(`${index + 1}. ${positionOf(result, start, log)}`);
      const stretches = await explain(result, start, end, STRETCHES_SHOWN);
      for (const { lineage, ...stretch } of stretches) {
        const excerpt = quoted(result.text.slice(stretch.start, stretch.end));
        if (!lineage) lines.push(`   ${excerpt} is added by the serializer`);
        else lines.push(...describe(excerpt, lineage, await trace.originOf(lineage.maker, places), log));
      }
      if (stretches.at(-1)?.end !== end) lines.push('   … and more');
    }
    return lines.join('\n');
  });
}

function matchesOf(text: string, results: Result[]): Match[] {
  return results.flatMap((result) =>
    [...result.text.matchAll(searchPattern(text))].map(({ 0: found, index }) => ({
      result,
      start: index,
      end: index + found.length,
    })),
  );
}

function positionOf({ uri, text }: Result, offset: number, log: Log): string {
  const lines = text.slice(0, offset).split('\n');
  const name = uri === undefined ? 'the result' : isFileUri(uri) ? log.path(uriToFile(uri)) : uri;
  return `Line ${lines.length}, column ${(lines.at(-1) as string).length + 1} of ${name}`;
}

function describe(
  excerpt: string,
  { maker, copiers, isPartial }: Lineage,
  { stack, source }: Origin,
  log: Log,
): string[] {
  const hidden = stack.length - FRAMES_SHOWN;
  return [
    `   ${excerpt} is written by ${maker.tap.label}`,
    ...(isPartial ? ['     from a variable, whose content could not be followed further'] : []),
    ...stack.slice(0, FRAMES_SHOWN).map(({ name, place }) => `     at ${log.where(place)} ${name}`),
    ...(hidden > 0 ? ['     … and further callers'] : []),
    ...(source
      ? [`     for ${source.path} ${source.place ? `at ${log.where(source.place)}` : 'in a tree that is in no file'}`]
      : []),
    ...copiers.map(
      ({ write: { tap, applied }, isString }) =>
        `     then ${isString ? 'put into a string' : 'copied'} by ${tap.label} at ${log.where((applied?.by.tap ?? tap).place)}`,
    ),
  ];
}

function quoted(text: string): string {
  const line = text.replace(/\s*\n\s*/g, '⏎');
  return `"${line.length > QUOTED_LENGTH ? `${line.slice(0, QUOTED_LENGTH)}…` : line}"`;
}
