import type { RunSetup } from '../../engine/engine';
import { Problem } from '../../problem';
import type { Transformation } from '../../transformation/transformation';
import { transformationOf } from '../../transformation/transformation';
import type { WrittenStretch } from '../origin/answers';
import { explainRanges } from '../origin/answers';
import { Origins } from '../origin/origins';
import { rowsOfWrites } from '../origin/real-moments';
import { Untraceable } from '../origin/untraceable';
import type { QuestionContext, Rows } from '../question';
import type { Result, ResultPosition } from '../whole-run/results';
import { positionInResult } from '../whole-run/results';
import { WholeRun } from '../whole-run/whole-run';
import type { InputDifference } from './input-differences';
import { inputDifferences } from './input-differences';
import type { Parting, PartingSearch } from './parting';
import { firstParting } from './parting';
import type { TextRange } from './result-differences';
import { resultDifferences, withoutGeneratedIds } from './result-differences';

const DIFFERENCES_SHOWN = 10;
const STRETCHES_SHOWN = 3;
const EXCERPT = 200;

/** A run, with the way from its places to the user's files. */
export interface ComparedRun {
  transformation: Transformation;
  outward<Data>(data: Data): Data;
}

/** One side of a difference. Its text is empty where only the other side has something. */
export interface DifferenceSide extends ResultPosition, TextRange {
  text: string;
  writers: WrittenStretch[];
}

/** How two runs differ. Each pair has the earlier run's first, and all places are as the user sees them. */
export interface RunDiff {
  /** The results by their names, which is `result` for the principal one. One that a run does not write is absent. */
  results: { name: string; texts: [string | undefined, string | undefined] }[];
  errors: [string | undefined, string | undefined];
  count: number;
  differences: { result: string; sides: [DifferenceSide, DifferenceSide] }[];
  /** Whether the results differ all the same, in indentation or in the order of attributes. */
  differsInForm: boolean;
  /** Why differences have no writers. */
  untraced?: string;
  inputs: InputDifference[];
  parting?: Parting;
  isPartingCut: boolean;
}

/** Answers `:diff`. */
export async function diffRuns(
  earlier: ComparedRun,
  later: ComparedRun,
  signal: AbortSignal,
  offerRows?: QuestionContext['offerRows'],
): Promise<RunDiff> {
  const runs = await Promise.all([
    atClockOf(later.transformation, earlier.transformation, signal),
    WholeRun.of(later.transformation, signal),
  ]);
  const sides = [earlier, later] as const;
  const inputs = inputDifferences(earlier.transformation, later.transformation);
  let untraced: string | undefined;
  const unlessUntraceable = (error: unknown): undefined => {
    if (!(error instanceof Untraceable)) throw error;
    untraced = error.reason;
  };
  // Of a run that fails, only the side run tells what it has written.
  const [old, fresh] = (await Promise.all(
    runs.map(async (run) =>
      byName(
        run,
        (run.failure
          ? (
              await Origins.of(run.transformation, signal).catch(unlessUntraceable)
            )?.results
          : run.results) ?? [],
      ),
    ),
  )) as [Map<string, Result>, Map<string, Result>];

  const hasIds = runs.some(({ transformation }) => transformation.programs.main.table.usesGeneratedIds);
  const names = [...new Set([...fresh.keys(), ...old.keys()])];
  const pairs = names.map((name) => ({
    name,
    pair: [old.get(name), fresh.get(name)].map((each, side, both) => each ?? { ...both[1 - side], text: '' }) as [
      Result,
      Result,
    ],
  }));
  const all = pairs.flatMap(({ name, pair }) =>
    resultDifferences(...pair, hasIds).map((ranges) => ({ name, pair, ranges })),
  );
  const shown = all.slice(0, DIFFERENCES_SHOWN);

  const [before, after] = (await Promise.all(
    runs.map(async ({ transformation }, side) => {
      const ranges = shown.map(({ pair, ranges }) => ({
        result: pair[side] as Result,
        ...(ranges[side] as TextRange),
      }));
      const written = ranges.filter(({ start, end }) => start < end);
      const origins =
        written.length > 0 ? await Origins.of(transformation, signal).catch(unlessUntraceable) : undefined;
      const explained =
        origins && (await explainRanges(written, origins, signal, STRETCHES_SHOWN).catch(unlessUntraceable));
      const cells = ranges.map((range): DifferenceSide => {
        const { result, start, end } = range;
        const writers = explained?.ranges[written.indexOf(range)]?.stretches.filter(({ origin }) => origin) ?? [];
        return {
          ...positionInResult(result, start),
          start,
          end,
          text: result.text.slice(start, Math.min(end, start + EXCERPT)),
          writers,
        };
      });
      const makers = ranges.map((range) => explained?.makers[written.indexOf(range)]);
      return { cells: (sides[side] as ComparedRun).outward(cells), rows: origins && rowsOfWrites(makers, origins) };
    }),
  )) as [Explained, Explained];

  const onlyCodeDiffers = inputs.every((each) => each.kind !== 'value' && each.isModule);
  const errors = runs.map(({ problem }) => problem?.describe()) as RunDiff['errors'];
  const isSame = all.length === 0 && errors[0] === errors[1];
  const {
    parting,
    passing = -1,
    isCut,
  } = isSame ? ({ isCut: false } as PartingSearch) : await firstParting(...runs, onlyCodeDiffers, signal);
  offerRows?.({
    count: shown.length + Number(passing >= 0),
    async momentOf(row, signal) {
      if (row > shown.length) return runs[1].passings.momentAt(passing);
      if (!after.rows) throw new Problem(`Row ${row} stands for no instruction of this run`);
      return after.rows.momentOf(row, signal);
    },
  });
  const plain = (text: string): string => (hasIds ? withoutGeneratedIds(text) : text);
  return {
    results: names.map((name) => ({ name, texts: [old.get(name)?.text, fresh.get(name)?.text] })),
    ...{ errors, untraced, count: all.length, isPartingCut: isCut },
    differences: shown.map(({ name }, at) => ({
      result: name,
      sides: [before.cells[at], after.cells[at]] as [DifferenceSide, DifferenceSide],
    })),
    differsInForm: pairs.some(({ pair: [one, other] }) => plain(one.text) !== plain(other.text)),
    inputs: inputs.map((each) => (each.kind === 'file' && each.only === 'before' ? earlier : later).outward(each)),
    parting: parting && outwardParting(parting, earlier, later),
  };
}

interface Explained {
  cells: DifferenceSide[];
  rows?: Rows;
}

const reclocked = new WeakMap<Transformation, { clock: string; run: WholeRun }>();

/** The earlier run at the later one's time, so that the clock and random numbers make no difference. */
async function atClockOf({ setup }: Transformation, earlier: Transformation, signal: AbortSignal): Promise<WholeRun> {
  const own = await WholeRun.of(earlier, signal);
  const clockOf = ({ clock, copy }: RunSetup): string => copy?.clock ?? String(clock);
  const known = reclocked.get(earlier);
  if (known?.clock === clockOf(setup)) return known.run;
  if (clockOf(setup) === clockOf(earlier.setup)) return own;
  const copy = earlier.setup.copy && {
    ...earlier.setup.copy,
    clock: setup.copy?.clock ?? new Date(setup.clock).toISOString(),
  };
  const moved = transformationOf({
    ...earlier,
    setup: { ...earlier.setup, clock: setup.clock, copy, onlyReadsInputs: true },
  });
  const run = await WholeRun.of(moved, signal);
  // An extension function that is given the time has no answer for another.
  const chosen = run.failure?.code === own.failure?.code && run.failure?.message === own.failure?.message ? run : own;
  reclocked.set(earlier, { clock: clockOf(setup), run: chosen });
  return chosen;
}

/** Result documents go by their paths from the principal result, which can be in another folder in the other run. */
function byName({ transformation: { setup } }: WholeRun, results: Result[]): Map<string, Result> {
  const base = setup.baseOutputUri.replace(/[^/]*$/, '');
  return new Map(
    results.map((result) => [result.uri === undefined ? 'result' : decodeURI(result.uri.replace(base, '')), result]),
  );
}

function outwardParting(parting: Parting, earlier: ComparedRun, later: ComparedRun): Parting {
  if (parting.kind === 'value')
    return { ...parting, at: [earlier.outward(parting.at[0]), later.outward(parting.at[1])] };
  return {
    ...parting,
    after: later.outward(parting.after),
    to: [earlier.outward(parting.to[0]), later.outward(parting.to[1])],
  };
}
