import type { Place } from '../../problem';
import { Problem } from '../../problem';
import type { QuestionContext } from '../question';
import type { Result, ResultPosition } from '../whole-run/results';
import { positionInResult } from '../whole-run/results';
import type { LostText } from './lost-text';
import { lostTexts } from './lost-text';
import { Origins } from './origins';
import { rowsOfWrites } from './real-moments';
import { searchPattern } from './references';
import type { Lineage, Origin, Trace } from './trace';
import type { Write } from './write-log';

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

/** A range of a result, with what wrote it. */
export interface ExplainedRange extends ResultPosition {
  stretches: WrittenStretch[];
  isCut: boolean;
}

export interface TextOrigins {
  text: string;
  hasFailed: boolean;
  count: number;
  /** The first matches. */
  matches: ExplainedRange[];
  /** Where no result has the text: how often the run has made it all the same, and the first of those. */
  lost?: { count: number; texts: Omit<LostText, 'maker'>[] };
}

export interface ResultRange {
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
export async function origin(argument: string, { frame, signal, offerRows }: QuestionContext): Promise<TextOrigins> {
  const text = argument.trim();
  if (text === '') throw new Problem('Say which text to look for: :origin TEXT');
  const origins = await Origins.of(frame.pause.debuggee.transformation, signal);
  const unquoted = /^(["'])(.+)\1$/s.exec(text)?.[2] ?? text;
  const matches = [text, unquoted].map((each) => matchesOf(each, origins.results)).find((found) => found.length > 0);
  const answer = { text, hasFailed: origins.failure !== undefined, count: matches?.length ?? 0 };
  if (matches) {
    const { ranges, makers } = await explainRanges(matches.slice(0, MATCHES_SHOWN), origins, signal);
    offerRows(rowsOfWrites(makers, origins));
    return { ...answer, matches: ranges };
  }
  const { count, found } = await origins.trace(signal, (_, trace) =>
    lostTexts(searchPattern(unquoted), MATCHES_SHOWN, trace),
  );
  if (count > 0)
    offerRows(
      rowsOfWrites(
        found.map(({ maker }) => maker),
        origins,
      ),
    );
  return { ...answer, matches: [], lost: { count, texts: found.map(({ stretch, fate }) => ({ stretch, fate })) } };
}

/** Finds what wrote each range. `makers` has the first write of each. */
export function explainRanges(
  wanted: ResultRange[],
  origins: Origins,
  signal: AbortSignal,
  mostStretches = STRETCHES_SHOWN,
): Promise<{ ranges: ExplainedRange[]; makers: (Write | undefined)[] }> {
  return origins.trace(signal, async (explain, trace) => {
    const ranges: ExplainedRange[] = [];
    const makers: (Write | undefined)[] = [];
    for (const { result, start, end } of wanted) {
      const explained = await explain(result, start, end, mostStretches);
      const stretches: WrittenStretch[] = [];
      for (const { lineage, ...stretch } of explained) {
        stretches.push({
          text: result.text.slice(stretch.start, stretch.end),
          ...(lineage && (await wayOf(lineage, trace))),
        });
      }
      ranges.push({ ...positionInResult(result, start), stretches, isCut: explained.at(-1)?.end !== end });
      makers.push(explained.find(({ lineage }) => lineage)?.lineage?.maker);
    }
    return { ranges, makers };
  });
}

export async function wayOf(
  { maker, copiers, isPartial }: Lineage,
  trace: Trace,
): Promise<Omit<WrittenStretch, 'text'>> {
  return {
    origin: { ...(await trace.originOf(maker)), instruction: maker.tap.label, isPartial },
    copiers: copiers.map(({ write: { tap, applied }, isString }) => ({
      instruction: tap.label,
      place: (applied?.by.tap ?? tap).place,
      isString,
    })),
  };
}

function matchesOf(text: string, results: Result[]): ResultRange[] {
  return results.flatMap((result) =>
    [...result.text.matchAll(searchPattern(text))].map(({ 0: found, index }) => ({
      result,
      start: index,
      end: index + found.length,
    })),
  );
}
