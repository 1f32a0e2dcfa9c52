import { diffArrays } from 'diff';
import { framesOf } from '../../engine/runtime/depth';
import { dbg } from '../../engine/runtime/vocabulary';
import type { Probe } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import { unlessProblem } from '../../problem';
import type { Programs } from '../../program/programs';
import { OWN_NAMESPACES } from '../../stylesheet/rewrite';
import { summaryOf } from '../../transformation/inspection/format';
import { declarationName, type StackFrame } from '../../transformation/inspection/frame';
import { expressionsAsWritten } from '../explain/supply';
import { contextItemOf } from '../whole-run/bearing';
import type { Passings } from '../whole-run/passings';
import type { PauseAt, WholeRun } from '../whole-run/whole-run';
import { withoutGeneratedIds } from './result-differences';

/** How many instructions have their values compared before the runs' ways part. Each costs a pause in both. */
const MOST_COMPARED = 400;
const VALUE = dbg('compared');

/** The instructions that only process the elements which they select. Any other uses their text. */
const TAKES_ELEMENTS =
  /^xsl:(apply-templates|call-template|for-each|for-each-group|iterate|variable|param|sequence|copy|next-match|apply-imports)$/;

export interface Waypoint {
  /** Such as `xsl:when`, or `match="p"` for the start of a rule. */
  name: string;
  place: Place;
  item?: string;
}

/** The first point at which two runs do not do the same. Each pair has the earlier run's first. */
export type Parting =
  | { kind: 'value'; at: [Waypoint, Waypoint]; expressions: [string, string]; values: [string, string] }
  /** `after` is the last instruction that both pass. A run that ends there has nothing in `to`. */
  | { kind: 'rule' | 'branch'; after?: Waypoint; to: [Waypoint | undefined, Waypoint | undefined] };

export interface PartingSearch {
  parting?: Parting;
  /** In the later run. */
  passing?: number;
  /** Set where values were compared only up to an earlier point. */
  isCut: boolean;
}

const searches = new WeakMap<WholeRun, WeakMap<WholeRun, PartingSearch>>();

/** With `onlyCodeDiffers`, the runs have the same inputs apart from their modules. */
export async function firstParting(
  before: WholeRun,
  after: WholeRun,
  onlyCodeDiffers: boolean,
  signal: AbortSignal,
): Promise<PartingSearch> {
  const found = searches.get(after)?.get(before) ?? (await searchParting(before, after, onlyCodeDiffers, signal));
  searches.set(after, new WeakMap([[before, found]]));
  return found;
}

async function searchParting(
  before: WholeRun,
  after: WholeRun,
  onlyCodeDiffers: boolean,
  signal: AbortSignal,
): Promise<PartingSearch> {
  const { counterparts, edited } = pairProbes(before.transformation.programs, after.transformation.programs);
  const [old, fresh] = [before.passings, after.passings];
  let common = 0;
  const isAlike = (at: number): boolean =>
    counterparts.get(old.probes[at] as number) === fresh.probes[at] &&
    framesOf(old.depths[at] as number) === framesOf(fresh.depths[at] as number);
  while (common < Math.min(old.probes.length, fresh.probes.length) && isAlike(common)) common++;

  // The same code gives the same values, so after an edit of an expression the search starts where that first runs.
  const firstEdited = fresh.probes.findIndex((probe) => edited.has(probe));
  const first = onlyCodeDiffers ? (firstEdited < 0 ? common : firstEdited) : 0;
  const candidates: number[] = [];
  for (let at = first; at < common && candidates.length <= MOST_COMPARED; at++)
    if (testedAt(fresh.probeAt(at)).length > 0) candidates.push(at);
  const isCut = candidates.splice(MOST_COMPARED).length > 0;
  const hasParted = common < Math.max(old.probes.length, fresh.probes.length);
  if (candidates.length === 0 && !hasParted) return { isCut };

  return before.survey(signal, (pauseBefore) =>
    after.survey(signal, async (pauseAfter) => {
      const both = async (at: number): Promise<[StackFrame, StackFrame]> =>
        (await Promise.all([pauseBefore(at), pauseAfter(at)])).map(({ topFrame }) => topFrame) as [
          StackFrame,
          StackFrame,
        ];
      for (const passing of candidates) {
        const parting = await valueParting(await both(passing));
        if (parting) return { parting, passing, isCut: false };
      }
      if (!hasParted) return { isCut };
      const last = common > 0 ? await waypointOf((await pauseAfter(common - 1)).topFrame) : undefined;
      const next = async (run: Passings, pauseAt: PauseAt): Promise<Waypoint | undefined> =>
        common < run.probes.length ? waypointOf((await pauseAt(common)).topFrame) : undefined;
      const to = await Promise.all([next(old, pauseBefore), next(fresh, pauseAfter)]);
      const areRules = [old, fresh].every(
        (run) => common < run.probes.length && run.probeAt(common).kind === 'entry' && run.probeAt(common).in.rule,
      );
      const kind = areRules && to[0]?.item === to[1]?.item ? 'rule' : 'branch';
      return { parting: { kind, after: last, to }, passing: Math.min(common, fresh.probes.length - 1), isCut };
    }),
  );
}

/** The expressions to compare at a probe. A branch's test shows in the way that the run takes. */
function testedAt(probe: Probe): string[] {
  if (probe.kind === 'branch' || probe.kind === 'expression' || probe.element === 'xsl:if') return [];
  const all =
    probe.call?.select === 'child::node()' ? ['node()', ...expressionsAsWritten(probe)] : expressionsAsWritten(probe);
  return all.filter((text) => !text.includes(OWN_NAMESPACES));
}

async function valueParting(frames: [StackFrame, StackFrame]): Promise<Parting | undefined> {
  const [old, fresh] = frames.map(({ probe }) => testedAt(probe)) as [string[], string[]];
  for (let index = 0; index < Math.min(old.length, fresh.length); index++) {
    const expressions: [string, string] = [old[index] as string, fresh[index] as string];
    const [one, other] = await Promise.all(
      frames.map((frame, side) => comparedValue(expressions[side] as string, frame).catch(unlessProblem)),
    );
    if (!one || !other || one.digest === other.digest) continue;
    const at = (await Promise.all(frames.map(waypointOf))) as [Waypoint, Waypoint];
    return { kind: 'value', at, expressions, values: [await one.shown(), await other.shown()] };
  }
  return undefined;
}

async function comparedValue(text: string, frame: StackFrame): Promise<{ digest: string; shown(): Promise<string> }> {
  const { pause, probe } = frame;
  const { expressions } = pause.debuggee;
  const value = await expressions.again(text, frame);
  const ofElement = TAKES_ELEMENTS.test(probe.element) ? 'name()' : 'string()';
  const each = `if (. instance of function(*)) then 'function' else if (. instance of element() or . instance of document-node()) then ${ofElement} else string()`;
  const valueRef = await expressions.topLevel(`string-join($${VALUE} ! (${each}), ' ')`, probe.context, frame, {
    [VALUE]: value,
  });
  const digest = String(await pause.ask('json', { valueRef }));
  return {
    digest: pause.table.usesGeneratedIds ? withoutGeneratedIds(digest) : digest,
    shown: async () => summaryOf(await pause.describe(value, 200), 200).replaceAll('\n', '↵'),
  };
}

async function waypointOf(frame: StackFrame): Promise<Waypoint> {
  const { kind, element, place } = frame.probe;
  const name =
    kind === 'entry' ? frame.name : element.startsWith('xsl:') || element === 'text' ? element : `<${element}>`;
  return { name, place, item: await contextItemOf(frame) };
}

/** Pairs the probes of two versions of the code, whatever their lines. An instruction that is `edited` has other expressions. */
function pairProbes(before: Programs, after: Programs): { counterparts: Map<number, number>; edited: Set<number> } {
  const [old, fresh] = [before, after].map((programs) =>
    programs
      .select((table) => [...table.probes.keys()])
      .map((number) => {
        const probe = programs.probe(number);
        const key = [
          probe.element,
          probe.kind === 'entry' && declarationName(probe.in),
          ...expressionsAsWritten(probe),
        ].join('\n');
        return { number, key, element: probe.element };
      }),
  ) as [ProbeKey[], ProbeKey[]];
  const counterparts = new Map<number, number>();
  const edited = new Set<number>();
  let removed: ProbeKey[] = [];
  let [from, to] = [0, 0];
  for (const change of diffArrays(
    old.map(({ key }) => key),
    fresh.map(({ key }) => key),
    { maxEditLength: 5000 },
  ) ?? []) {
    if (change.removed) removed = old.slice(from, from + change.count);
    for (let at = 0; !change.removed && at < change.count; at++) {
      const { number, element } = fresh[to + at] as ProbeKey;
      const index = change.added ? removed.findIndex((each) => each.element === element) : -1;
      const earlier = change.added ? removed.splice(0, index + 1).at(-1) : old[from + at];
      if (earlier) counterparts.set(earlier.number, number);
      if (change.added) edited.add(number);
    }
    if (!change.removed) to += change.count;
    if (!change.added) from += change.count;
    if (!change.removed) removed = [];
  }
  return { counterparts, edited };
}

interface ProbeKey {
  number: number;
  key: string;
  element: string;
}
