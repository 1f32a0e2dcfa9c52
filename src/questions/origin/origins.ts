import { isDeepStrictEqual } from 'node:util';
import { Problem } from '../../problem';
import { withSideRun } from '../../transformation/replay/side-run';
import type { Transformation } from '../../transformation/transformation';
import { RecordingSink } from '../profile/recording';
import { alignResult, type Replacements, type Span } from './align-result';
import { differOnlyInIds, sameOffset } from './generated-ids';
import { type Result, ResultCollector } from './results';
import { buildSideProgram, placeKey, type SideProgram } from './side-program';
import { type Lineage, Trace } from './trace';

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

const unavailable = (reason: string): Problem => new Problem(`Origins are not available, because ${reason}`);

/** Finds who wrote the results of one launch. The user's own run is never touched. */
export class Origins {
  private side?: SideProgram;
  /** The results that the side program must give: the real ones, or ones that differ only in generated ids. */
  private expected: Result[];

  private constructor(
    private readonly transformation: Transformation,
    /** The real results, the principal one first. */
    readonly results: Result[],
    private idle: Set<string>,
  ) {
    this.expected = results;
  }

  /** The origins of a transformation. The first call runs it to its end, to learn its results and which code runs. */
  static async of(transformation: Transformation, signal: AbortSignal): Promise<Origins> {
    const known = originsByLaunch.get(transformation);
    if (known) return known;
    const { programs } = transformation;
    const recorder = new RecordingSink(transformation.programs);
    const collector = new ResultCollector(transformation);
    const sink = { effect: collector.effect, started: recorder.started, recorded: recorder.recorded };
    const results = await withSideRun(transformation, sink, signal, (execution) => collector.finish(execution));
    if (typeof results === 'string') throw unavailable(`the transformation fails, and so has no result: ${results}`);
    const { counts } = recorder.recording;
    const probes = programs.select((table) => [...table.probes.keys()]).map((number) => programs.probe(number));
    // Declarations go by their place, as several programs can have the same module.
    const ran = new Set(
      probes.flatMap((probe) => (counts[probe.program.firstProbe + probe.id] ? placeKey(probe.in.place) : [])),
    );
    const idle = probes.filter((probe) => !ran.has(placeKey(probe.in.place)));
    const droppable =
      idle.length < WORTH_DROPPING ? [] : idle.filter((probe) => ['template', 'function'].includes(probe.in.kind));
    const origins = new Origins(transformation, results, new Set(droppable.map((probe) => placeKey(probe.in.place))));
    originsByLaunch.set(transformation, origins);
    return origins;
  }

  /** Runs the side program and calls `ask` on its trace. The answer counts only if that run gives the real results. */
  async trace<Answer>(signal: AbortSignal, ask: (explain: Explain, trace: Trace) => Promise<Answer>): Promise<Answer> {
    this.side ??= await buildSideProgram(this.transformation, this.idle);
    const { side, expected } = this;
    const collector = new ResultCollector(this.transformation);
    const run = await withSideRun(side.transformation, { effect: collector.effect }, signal, async (execution) => {
      const trace = await Trace.of(side, execution);
      if (!trace) return undefined;
      const answer = ask(this.explainer(trace), trace);
      // A failure of `ask` is held back, as it may only mean that this run gave other results.
      await answer.catch(() => undefined);
      const results = await collector.finish(execution);
      return typeof results === 'string' ? undefined : { answer, results };
    });
    if (run && isDeepStrictEqual(run.results, expected)) return run.answer;

    const mayRenumber = expected === this.results && this.transformation.programs.main.table.usesGeneratedIds;
    if (run && mayRenumber && differOnlyInIds(run.results, expected)) this.expected = run.results;
    else if (this.idle.size > 0) {
      // Try again with no code dropped: taps compute values in full, and so can reach code that the real run never did.
      this.idle = new Set();
      this.side = undefined;
      this.expected = this.results;
    } else throw unavailable('watching what this stylesheet writes would change its result');
    return this.trace(signal, ask);
  }

  private explainer(trace: Trace): Explain {
    const aligned = new Map<Result, Span[]>();
    return async (real, realStart, realEnd, limit) => {
      const index = this.results.indexOf(real);
      const { text } = this.expected[index] as Result;
      const spans = aligned.get(real) ?? (await this.spansOf(text, index, trace));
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

  private async spansOf(text: string, index: number, trace: Trace): Promise<Span[]> {
    const all = [trace.log.principal, ...trace.log.documents];
    const writes = index === 0 || all.length === this.results.length ? all[index] : undefined;
    const spans = writes && alignResult(text, await trace.tokensOf(writes), this.replacements());
    if (spans) return spans;
    throw unavailable(
      'what the instructions write cannot be lined up with the result, as with JSON or xsl:on-non-empty',
    );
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
