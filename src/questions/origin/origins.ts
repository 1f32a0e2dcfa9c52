import { isDeepStrictEqual } from 'node:util';
import { type Failure, STACK_OVERFLOW } from '../../engine/engine';
import { resultFormat } from '../../program/outline';
import type { Transformation } from '../../transformation/transformation';
import { absoluteUri } from '../../xml';
import { alignResult, type Replacements, type Span } from './align-result';
import { Clock } from './clock';
import { differOnlyInIds, sameOffset } from './generated-ids';
import { type Passed, Passings } from './passings';
import { type Result, ResultCollector } from './results';
import { buildSideProgram, placeKey, type SideProgram } from './side-program';
import { computedNames, sketch } from './sketch';
import { type Lineage, Trace } from './trace';
import { Untraceable } from './untraceable';

/** A stretch of a result. Without a lineage, the serializer added it. */
export interface Stretch {
  start: number;
  end: number;
  lineage?: Lineage;
}

/** Splits a range of a result into stretches by what wrote them, and gives at most the first `limit`. */
export type Explain = (result: Result, start: number, end: number, limit: number) => Promise<Stretch[]>;

/**
 * Code that never ran is dropped from the side program only if it has at least this many instructions. Below that, a
 * side program that fits every input is worth more than a shorter compile.
 */
const WORTH_DROPPING = 200;

const originsByLaunch = new WeakMap<Transformation, Origins>();

/** Finds who wrote the results of one launch. The user's own run is never touched. */
export class Origins {
  private side?: SideProgram;
  /** The results that the side program must give: the real ones, or ones that differ only in generated ids. */
  private expected: Result[];

  private constructor(
    readonly transformation: Transformation,
    /** The real results, the principal one first. For a run that fails, they are sketches of what it has written. */
    public results: Result[],
    /** The probes that the real run passes. */
    readonly passed: Passed,
    private idle: Set<string>,
    readonly failure?: Failure,
  ) {
    this.expected = results;
  }

  /** The origins of a transformation. The first call runs it to its end, to learn its results and which code runs. */
  static async of(transformation: Transformation, signal: AbortSignal): Promise<Origins> {
    const known = originsByLaunch.get(transformation);
    if (known) return known;
    const { programs } = transformation;
    const passings = new Passings();
    const collector = new ResultCollector(transformation);
    const sink = { effect: collector.effect, started: passings.started, recorded: passings.recorded };
    const ending = await collector.finish(transformation.run({ sink, signal }));
    const [results, failure] = Array.isArray(ending) ? [ending] : [[], ending];
    if (failure?.message === STACK_OVERFLOW) throw new Untraceable('the recursion seems endless');
    const probes = programs.select((table) => [...table.probes.keys()]).map((number) => programs.probe(number));
    // Declarations go by their place, as several programs can have the same module.
    const ran = new Set([...new Set(passings.probes)].map((number) => placeKey(programs.probe(number).in.place)));
    const idle = probes.filter((probe) => !ran.has(placeKey(probe.in.place)));
    const droppable =
      idle.length < WORTH_DROPPING ? [] : idle.filter((probe) => ['template', 'function'].includes(probe.in.kind));
    const dropped = new Set(droppable.map((probe) => placeKey(probe.in.place)));
    const origins = new Origins(transformation, results, passings, dropped, failure);
    if (failure) {
      origins.results = await origins.trace(signal, (_, trace) => origins.sketches(trace));
      origins.expected = origins.results;
    }
    originsByLaunch.set(transformation, origins);
    return origins;
  }

  /** Runs the side program and calls `ask` on its trace. The answer counts only if that run gives the real results. */
  async trace<Answer>(signal: AbortSignal, ask: (explain: Explain, trace: Trace) => Promise<Answer>): Promise<Answer> {
    this.side ??= await buildSideProgram(this.transformation, this.idle);
    const { side, expected } = this;
    const collector = new ResultCollector(this.transformation);
    const passings = new Passings();
    const sink = { effect: collector.effect, started: passings.started, recorded: passings.recorded };
    const execution = side.transformation.run({ sink, signal });
    const askInRun = async (): Promise<{ answer: Promise<Answer>; results: Result[] } | undefined> => {
      const trace = await Trace.of(side, execution, passings, this.failure);
      if (!trace || (this.failure && !new Clock(this, trace).agreesToTheEnd)) return undefined;
      const answer = ask(this.explainer(trace), trace);
      // A failure of `ask` is held back, as it may only mean that this run gave other results.
      await answer.catch(() => undefined);
      const results = this.failure ? expected : await collector.finish(execution);
      return Array.isArray(results) ? { answer, results } : undefined;
    };
    const run = await askInRun().finally(execution.close);
    if (run && isDeepStrictEqual(run.results, expected)) return run.answer;

    const mayRenumber = expected === this.results && this.transformation.programs.main.table.usesGeneratedIds;
    if (run && mayRenumber && differOnlyInIds(run.results, expected)) this.expected = run.results;
    else if (this.idle.size > 0) {
      // Try again with no code dropped: taps compute values in full, and so can reach code that the real run never did.
      this.idle = new Set();
      this.side = undefined;
      this.expected = this.results;
    } else throw new Untraceable('watching what this stylesheet writes would change its result');
    return this.trace(signal, ask);
  }

  /** The spans of a result, by its offsets in the side run's own text. */
  async spansOf(index: number, trace: Trace): Promise<Span[]> {
    const all = [trace.log.principal, ...trace.log.documents.map(({ writes }) => writes)];
    const writes = index === 0 || all.length === this.results.length ? all[index] : undefined;
    const { text } = this.expected[index] as Result;
    const spans = writes && alignResult(text, await trace.tokensOf(writes), this.replacements());
    if (spans) return spans;
    throw new Untraceable(
      'what the instructions write cannot be lined up with the result, as with JSON or xsl:on-non-empty',
    );
  }

  /** Maps an offset of `spansOf` to the real result. */
  realOffset(index: number, offset: number): number {
    return sameOffset(offset, (this.expected[index] as Result).text, (this.results[index] as Result).text);
  }

  private async sketches(trace: Trace): Promise<Result[]> {
    const { programs, setup } = this.transformation;
    const isText = resultFormat({}, programs.main.outline).method === 'text';
    const results: Result[] = [{ text: sketch(await trace.nestedTokensOf(trace.log.principal), isText) }];
    for (const {
      start: { tap },
      writes,
    } of trace.log.documents) {
      const tokens = await trace.nestedTokensOf(writes);
      const href = (tap.role === 'document' && tap.href) || computedNames(tokens)(tap.place);
      const uri = href
        ? absoluteUri(href, setup.baseOutputUri)
        : `the document of ${tap.label} at line ${tap.place.line}`;
      results.push({ uri, text: sketch(tokens, !tokens.some(({ kind }) => kind === 'element')) });
    }
    return results;
  }

  private explainer(trace: Trace): Explain {
    const aligned = new Map<Result, Span[]>();
    return async (real, realStart, realEnd, limit) => {
      const index = this.results.indexOf(real);
      const { text } = this.expected[index] as Result;
      const spans = aligned.get(real) ?? (await this.spansOf(index, trace));
      aligned.set(real, spans);
      const start = sameOffset(realStart, real.text, text);
      const end = Math.max(start + 1, sameOffset(realEnd, real.text, text));
      const stretches: Stretch[] = [];
      for (let at = start; at < end && stretches.length <= limit; ) {
        const { lineage, end: next } = await stretchAt(at, end, spans, trace);
        const last = stretches.at(-1);
        const stretchEnd = next >= end ? realEnd : sameOffset(next, text, real.text);
        if (last && last.lineage?.maker === lineage?.maker) last.end = stretchEnd;
        else stretches.push({ start: last?.end ?? realStart, end: stretchEnd, lineage });
        at = next;
      }
      return stretches.slice(0, limit);
    };
  }

  private replacements(): Replacements {
    const replacements: Replacements = new Map();
    for (const [character, text] of this.transformation.programs.main.outline.characters) {
      replacements.set(character, [text, ...(replacements.get(character) ?? [])]);
    }
    return replacements;
  }
}

async function stretchAt(start: number, limit: number, spans: Span[], trace: Trace): Promise<Stretch> {
  const span = spans.find(({ end }) => end > start);
  if (!span || span.start > start) return { start, end: Math.min(limit, span?.start ?? limit) };
  const end = Math.min(limit, span.end);
  if (!span.isLiteral) return { start, end, lineage: await trace.follow(span.spot) };
  const lineage = await trace.follow({
    ...span.spot,
    offset: span.spot.offset + start - span.start,
    length: end - start,
  });
  return { start, end: start + lineage.length, lineage };
}
