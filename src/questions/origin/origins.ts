import { isDeepStrictEqual } from 'node:util';
import { type Failure, STACK_OVERFLOW } from '../../engine/engine';
import type { Execution, ExecutionSink } from '../../engine/execution';
import { resultFormat } from '../../program/outline';
import type { Transformation } from '../../transformation/transformation';
import { absoluteUri } from '../../xml';
import { differOnlyInIds, sameOffset } from '../whole-run/generated-ids';
import { Passings, placeKey } from '../whole-run/passings';
import type { Result } from '../whole-run/results';
import { ResultCollector } from '../whole-run/results';
import { WholeRun } from '../whole-run/whole-run';
import { alignResult, type Replacements, type Span } from './align-result';
import { Clock } from './clock';
import { buildSideProgram, type SideProgram } from './side-program';
import { computedNames, sketch } from './sketch';
import type { WriteToken } from './tokens';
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

const originsOf = new WeakMap<Transformation, Promise<Origins>>();

type Ask<Answer> = (explain: Explain, trace: Trace) => Promise<Answer>;

/** Finds who wrote the results of one transformation. The user's own run is never touched. */
export class Origins {
  readonly transformation: Transformation;
  readonly failure?: Failure;
  /** The real results, the principal one first. For a run that fails, they are sketches of what it has written. */
  results: Result[];
  private side?: SideProgram;
  /** The results that the side program must give: the real ones, or ones that differ only in generated ids. */
  private expected: Result[];
  private isProven = false;
  /** Once the side program has given the real results, one run of it stays paused for all further questions. */
  private kept?: { trace: Trace; execution: Execution };
  private readonly spans = new WeakMap<WriteToken[], Span[]>();
  private queue: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly run: WholeRun,
    private idle: Set<string>,
  ) {
    ({ transformation: this.transformation, failure: this.failure, results: this.results } = run);
    this.expected = run.results;
  }

  /** The first call runs the transformation to its end, to learn its results and which code runs. */
  static of(transformation: Transformation, signal: AbortSignal): Promise<Origins> {
    const origins = originsOf.get(transformation) ?? Origins.make(transformation, signal);
    originsOf.set(transformation, origins);
    origins.catch(() => originsOf.delete(transformation));
    return origins;
  }

  private static async make(transformation: Transformation, signal: AbortSignal): Promise<Origins> {
    const run = await WholeRun.of(transformation, signal);
    if (run.failure?.message === STACK_OVERFLOW) throw new Untraceable('the recursion seems endless');
    const { programs } = transformation;
    const probes = programs.select((table) => [...table.probes.keys()]).map((number) => programs.probe(number));
    // Declarations go by their place, as several programs can have the same module.
    const ran = new Set([...new Set(run.passings.probes)].map((number) => placeKey(programs.probe(number).in.place)));
    const idle = probes.filter((probe) => !ran.has(placeKey(probe.in.place)));
    const droppable =
      idle.length < WORTH_DROPPING ? [] : idle.filter((probe) => ['template', 'function'].includes(probe.in.kind));
    const origins = new Origins(run, new Set(droppable.map((probe) => placeKey(probe.in.place))));
    if (run.failure) {
      origins.results = await origins.trace(signal, (_, trace) => origins.sketches(trace));
      origins.expected = origins.results;
    }
    return origins;
  }

  /** Calls `ask` on a trace of the side program. The answer counts only if that gives the real results. */
  trace<Answer>(signal: AbortSignal, ask: Ask<Answer>): Promise<Answer> {
    const answer = this.queue.then(() => (this.isProven ? this.askKept(signal, ask) : this.prove(signal, ask)));
    this.queue = answer.catch(() => undefined);
    return answer;
  }

  private async askKept<Answer>(signal: AbortSignal, ask: Ask<Answer>): Promise<Answer> {
    const opening = this.kept ? undefined : this.open();
    const { execution } = this.kept ?? (opening as ReturnType<Origins['open']>);
    signal.addEventListener('abort', execution.close);
    try {
      if (opening) this.kept = { execution, trace: (await opening.tracing) as Trace };
      const trace = this.kept?.trace as Trace;
      return await ask(this.explainer(trace), trace);
    } catch (error) {
      // The run may have been given up over the question, and no replay brings its visits back.
      execution.close();
      this.kept = undefined;
      throw error;
    } finally {
      signal.removeEventListener('abort', execution.close);
      if (signal.aborted) this.kept = undefined;
    }
  }

  private open(
    signal?: AbortSignal,
    effect?: ExecutionSink['effect'],
  ): { execution: Execution; tracing: Promise<Trace | undefined> } {
    const side = this.side as SideProgram;
    const passings = new Passings(side.transformation.programs);
    const execution = side.transformation.run({ sink: { ...passings.sink, effect }, signal });
    return { execution, tracing: Trace.of(side, execution, passings, this.failure) };
  }

  /** Asks in a run that then goes on to its end, where its results are compared. */
  private async prove<Answer>(signal: AbortSignal, ask: Ask<Answer>): Promise<Answer> {
    this.side ??= await buildSideProgram(this.transformation, this.idle);
    const { side, expected } = this;
    const collector = new ResultCollector(this.transformation);
    const { execution, tracing } = this.open(signal, collector.effect);
    const askInRun = async (): Promise<{ answer: Promise<Answer>; results: Result[] } | undefined> => {
      const trace = await tracing;
      if (!trace || (this.failure && !new Clock(this.run, trace).agreesToTheEnd)) return undefined;
      const answer = ask(this.explainer(trace), trace);
      // A failure of `ask` is held back, as it may only mean that this run gave other results.
      await answer.catch(() => undefined);
      const results = this.failure ? expected : await collector.finish(execution);
      return Array.isArray(results) ? { answer, results } : undefined;
    };
    const run = await askInRun().finally(execution.close);
    if (run && isDeepStrictEqual(run.results, expected)) {
      this.isProven = true;
      side.transformation.executable.prepareSpare();
      return run.answer;
    }
    const mayRenumber = expected === this.results && this.transformation.programs.main.table.usesGeneratedIds;
    if (run && mayRenumber && differOnlyInIds(run.results, expected)) this.expected = run.results;
    else if (this.idle.size > 0) {
      // Try again with no code dropped: taps compute values in full, and so can reach code that the real run never did.
      this.idle = new Set();
      this.side = undefined;
      this.expected = this.results;
    } else throw new Untraceable('watching what this stylesheet writes would change its result');
    return this.prove(signal, ask);
  }

  /** The spans of a result, by its offsets in the side run's own text. */
  async spansOf(index: number, trace: Trace): Promise<Span[]> {
    const all = [trace.log.principal, ...trace.log.documents.map(({ writes }) => writes)];
    const writes = index === 0 || all.length === this.results.length ? all[index] : undefined;
    const { text } = this.expected[index] as Result;
    const tokens = writes && (await trace.tokensOf(writes));
    const spans = tokens && (this.spans.get(tokens) ?? alignResult(text, tokens, this.replacements()));
    if (spans) return this.spans.set(tokens, spans).get(tokens) as Span[];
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
    const results: Result[] = [
      { text: sketch(await trace.nestedTokensOf(trace.log.principal), isText), method: isText ? 'text' : 'xml' },
    ];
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
    return async (real, realStart, realEnd, limit) => {
      const index = this.results.indexOf(real);
      const { text } = this.expected[index] as Result;
      const spans = await this.spansOf(index, trace);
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
