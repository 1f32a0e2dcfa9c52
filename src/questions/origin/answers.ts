import type { Place } from '../../problem';
import { Problem } from '../../problem';
import type { QuestionContext } from '../question';
import { Origins } from './origins';
import { searchPattern } from './references';
import type { Result } from './results';
import type { Lineage, Origin, Trace } from './trace';

const MATCHES_SHOWN = 10;
const STRETCHES_SHOWN = 8;

/** A stretch of a result. Without an `origin`, the serializer added it. */
export interface WrittenStretch {
  text: string;
  /** `isPartial` is set where it comes from a variable whose content could not be followed further. */
  origin?: Origin & { instruction: string; isPartial?: boolean };
  /** The instructions that took it on from there to the result. */
  copiers?: { instruction: string; place: Place; isString?: boolean }[];
}

export interface TextOrigins {
  text: string;
  hasFailed: boolean;
  count: number;
  /** The first matches. `uri` is absent in the principal result. */
  matches: { uri?: string; line: number; column: number; stretches: WrittenStretch[]; isCut: boolean }[];
}

interface Match {
  result: Result;
  start: number;
  end: number;
}

/** Finds what wrote the character at an offset of the principal result. Gives undefined if the serializer added it. */
export async function originAt(offset: number, { frame, signal }: QuestionContext): Promise<Origin | undefined> {
  const origins = await Origins.of(frame.pause.debuggee.transformation, signal);
  const [result] = origins.results as [Result];
  if (!Number.isInteger(offset) || offset < 0 || offset >= result.text.length) {
    throw new Problem(`The result has no character at offset ${offset}; its length is ${result.text.length}`);
  }
  return origins.trace(signal, async (explain, trace) => {
    const [stretch] = await explain(result, offset, offset + 1, 1);
    return stretch?.lineage && trace.originOf(stretch.lineage.maker);
  });
}

/** Answers the console command `:origin TEXT`. */
export async function origin(argument: string, { frame, signal }: QuestionContext): Promise<TextOrigins> {
  const text = argument.trim();
  if (text === '') throw new Problem('Say which text to look for: :origin TEXT');
  const origins = await Origins.of(frame.pause.debuggee.transformation, signal);
  const matches = [text, /^(["'])(.+)\1$/s.exec(text)?.[2] ?? text]
    .map((each) => matchesOf(each, origins.results))
    .find((found) => found.length > 0);
  const answer: TextOrigins = {
    text,
    hasFailed: origins.failure !== undefined,
    count: matches?.length ?? 0,
    matches: [],
  };
  if (!matches) return answer;
  return origins.trace(signal, async (explain, trace) => {
    const found: TextOrigins['matches'] = [];
    for (const { result, start, end } of matches.slice(0, MATCHES_SHOWN)) {
      const lines = result.text.slice(0, start).split('\n');
      const explained = await explain(result, start, end, STRETCHES_SHOWN);
      const stretches: WrittenStretch[] = [];
      for (const { lineage, ...stretch } of explained) {
        stretches.push({
          text: result.text.slice(stretch.start, stretch.end),
          ...(lineage && (await wayOf(lineage, trace))),
        });
      }
      const column = (lines.at(-1) as string).length + 1;
      found.push({ uri: result.uri, line: lines.length, column, stretches, isCut: explained.at(-1)?.end !== end });
    }
    return { ...answer, matches: found };
  });
}

async function wayOf({ maker, copiers, isPartial }: Lineage, trace: Trace): Promise<Omit<WrittenStretch, 'text'>> {
  return {
    origin: { ...(await trace.originOf(maker)), instruction: maker.tap.label, isPartial },
    copiers: copiers.map(({ write: { tap, applied }, isString }) => ({
      instruction: tap.label,
      place: (applied?.by.tap ?? tap).place,
      isString,
    })),
  };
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
