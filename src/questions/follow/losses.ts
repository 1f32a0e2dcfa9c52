import type { Probe } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import { pathOf } from '../../transformation/inspection/scopes';
import type { Evaluator } from '../explain/evaluator';
import { brief } from '../explain/words';
import type { TextFate } from '../origin/lost-text';
import { replacedFate } from '../origin/lost-text';
import { originCall, type Trace } from '../origin/trace';
import { unwrittenValue } from '../origin/unwritten-value';
import type { Write } from '../origin/write-log';
import { valueNameOf } from '../origin/write-log';
import { builtInAction } from '../why/modes';
import type { RuleChoice } from '../why/why';
import type { EventItems } from './event-items';
import type { Carrier, Flow } from './flow';
import type { Omission } from './selection';
import { SelectionCheck, selectOf } from './selection';
import { SUBJECT_EVENT } from './subject';
import type { SubjectPart } from './subject-parts';
import type { Taker } from './takers';
import { isCatchAll, isEmptyRule, isUnderTaker, modeOfTaker, takerOf } from './takers';

/** How many instructions are tried for a predicate that has left one node out. */
const MOST_TRIED = 60;
const SELECTS_SHOWN = 4;

export type LossCause =
  | Omission
  | TextFate
  /** `taken` is the path of the node that the taker has got, if that is not the lost one but lies around it. */
  | ({ taker: Taker; taken?: string; choice?: RuleChoice } & (
      | { kind: 'empty' }
      | { kind: 'silent' }
      | { kind: 'built-in'; action: string }
      | { kind: 'unselected'; selects: string[] }
    ))
  /** No instruction takes a node of its document. */
  | { kind: 'unread' }
  /** A rule that is under way at the run's error has not come to it yet. */
  | { kind: 'failure' }
  /** The output method leaves out such nodes. */
  | { kind: 'serializer' }
  | { kind: 'untraced'; name: string; place: Place };

export interface Loss {
  cause: LossCause;
  /** The event to go to, and for a copy of the node, the holder of its tree. */
  write?: Write;
  holder?: Write;
}

/** A loss at a rule or a loop, with what tells how likely the user is to mean it. */
interface Candidate extends Loss {
  taker?: Write;
  /** How many levels above the lost node its taker's node is. */
  distance?: number;
}

/** Finds why parts of the subject have not reached a result, from the nodes beyond which they have not gone. */
export class Losses {
  private readonly takers = new Map<Carrier, Write[]>();
  /** For each tree, by the id of its root, how many of its nodes each mode takes. */
  private readonly modeCounts = new Map<string, Map<string | undefined, number>>();

  constructor(
    private readonly flow: Flow,
    private readonly items: EventItems,
    private readonly trace: Trace,
    private readonly asked: Omit<Evaluator['context'], 'frame'>,
  ) {
    for (const taker of trace.log.takers) {
      const carrier = flow.takenBy(taker);
      if (carrier) this.takers.set(carrier, [...(this.takers.get(carrier) ?? []), taker]);
      const counts = this.modeCounts.get(this.rootOf(taker)) ?? new Map<string | undefined, number>();
      counts.set(modeOfTaker(taker), (counts.get(modeOfTaker(taker)) ?? 0) + 1);
      this.modeCounts.set(this.rootOf(taker), counts);
    }
  }

  /** `leaf` is the first leaf of `lost`, a part of which nothing is in a result. */
  async of(lost: SubjectPart, leaf: SubjectPart): Promise<Loss[]> {
    const { flow, trace } = this;
    const losses: Candidate[] = [];
    for (const mishap of flow.mishaps.filter(({ part }) => part === leaf)) {
      const cause: LossCause =
        'replacement' in mishap
          ? await replacedFate(mishap.replacement, trace)
          : { kind: 'untraced', name: valueNameOf(mishap.untraced), place: mishap.untraced.tap.place };
      losses.push({ cause, write: mishap.write });
    }
    if (flow.arrivals.flat().some(({ part }) => part === leaf)) losses.push({ cause: { kind: 'serializer' } });
    for (const carrier of [...flow.carriers.values()].filter(({ cargo }) => cargo.has(leaf)).reverse()) {
      const found = await this.at(carrier, lost);
      // A node that has gone on elsewhere can still have been dropped on purpose here.
      const isDeadEnd = !carrier.cargo.get(leaf)?.hasGoneOn;
      losses.push(...found.filter(({ cause }) => isDeadEnd || ['empty', 'predicate', 'skipped'].includes(cause.kind)));
    }
    // A loop often only moves the focus, as to look something up, so a rule comes before any loop.
    const rank = ({ taker, distance = 0, cause }: Candidate): number => {
      if (!taker) return -1;
      const isVague = cause.kind === 'unselected' || cause.kind === 'silent';
      return (
        4 * distance +
        2 * Number(isCatchAll(taker)) +
        Number(isVague) +
        (isVague && taker.tap.role === 'round' ? 1000 : 0)
      );
    };
    const best = Math.min(...losses.map((loss) => this.tierOf(loss)));
    const likeliest = losses.filter((loss) => this.tierOf(loss) === best).sort((a, b) => rank(a) - rank(b));
    return likeliest.filter(({ cause }, at) => at === 0 || (cause.kind !== 'unselected' && cause.kind !== 'silent'));
  }

  /**
   * A toolkit sends each element through many modes, as for a table of contents, and most are meant to drop it. So those count
   * only if nothing is found in the mode that takes the most nodes of the tree, nor at a value that has gone no further.
   */
  private tierOf({ cause, taker }: Candidate): number {
    if (!taker) return ['unwritten', 'untraced', 'unread'].includes(cause.kind) ? 1 : 0;
    const counts = this.modeCounts.get(this.rootOf(taker)) as Map<string | undefined, number>;
    const most = Math.max(...counts.values());
    // A mode that only walks the tree can take somewhat more nodes than the one that renders it.
    if ((counts.get('#unnamed') ?? 0) * 2 >= most) return modeOfTaker(taker) === '#unnamed' ? 0 : 2;
    return counts.get(modeOfTaker(taker)) === most ? 0 : 2;
  }

  private rootOf(taker: Write): string {
    const [item] = this.items.all.get(taker) ?? [];
    return typeof item === 'object' ? item[1] : '';
  }

  private async at(leaf: Carrier, lost: SubjectPart): Promise<Candidate[]> {
    const { holder } = leaf;
    const losses: Candidate[] = [];
    const way: Carrier[] = [];
    const budget = { left: MOST_TRIED };
    let isTaken = false;
    for (let carrier: Carrier | undefined = leaf; carrier; way.push(carrier), carrier = carrier.parent) {
      const takers = this.takers.get(carrier) ?? [];
      const below = way.flatMap((each) => this.takers.get(each) ?? []);
      isTaken ||= takers.length > 0;
      // A rule that has led to the next node on the way, or has handed its own on, has done its part.
      for (const taker of takers.filter((each) => !below.some((inner) => isUnderTaker(inner, each)))) {
        const handsOn = takers.some((other) => other.taker === taker);
        const isPassedDown = taker.tap.role === 'built-in' && below.length > 0;
        if (isPassedDown || (handsOn && way.length === 0)) continue;
        const own = { taker, holder, distance: way.length };
        // A rule that takes the node itself can skip what it would write for it.
        const ids = (way.length > 0 ? way : [leaf]).map(({ id }) => id);
        const omission = await this.omissionIn(taker, ids, budget);
        if (omission) losses.push({ ...omission, ...own });
        else if (!handsOn)
          losses.push({
            cause: await this.causeIn(taker, carrier.cargo.has(lost), way.length === 0),
            write: taker,
            ...own,
          });
      }
    }
    if (isTaken) return losses;
    const lastEvent = { event: this.trace.eventPassings.length };
    const source = holder ?? (await this.trace.holderOf(originCall('items', SUBJECT_EVENT), lastEvent))?.holder;
    return [
      source
        ? { cause: { kind: 'unwritten', ...unwrittenValue(source, this.trace) }, write: source }
        : { cause: { kind: 'unread' } },
    ];
  }

  private async omissionIn(taker: Write, way: string[], budget: { left: number }): Promise<Loss | undefined> {
    const check = new SelectionCheck(way, this.trace, this.asked);
    for (const write of this.selectionsUnder(taker)) {
      const cause = budget.left-- > 0 && (await check.predicateAt(write));
      if (cause) return { cause, write };
    }
    const cause = budget.left-- > 0 && (await check.skippedIn(taker));
    return cause ? { cause, write: taker } : undefined;
  }

  private async causeIn(taker: Write, isOwn: boolean, isLeaf: boolean): Promise<LossCause> {
    const { trace } = this;
    if (trace.log.isCutShort(taker)) return { kind: 'failure' };
    const taken = isOwn ? undefined : await pathOf(originCall('items', taker.event), trace);
    const common = { taker: takerOf(taker), taken };
    if (taker.tap.role === 'built-in') {
      const { kind } = await trace.pause.describe(originCall('items', taker.event), 0);
      return { ...common, kind: 'built-in', action: builtInAction(trace.onNoMatch(taker), kind) };
    }
    if (isEmptyRule(taker)) return { ...common, kind: 'empty' };
    if (isLeaf) return { ...common, kind: 'silent' };
    const selects = this.selectionsUnder(taker).flatMap(
      ({ tap }) => tap.xpath ?? selectOf(tap.table.probes[tap.probe ?? -1] as Probe) ?? [],
    );
    return {
      ...common,
      kind: 'unselected',
      selects: [...new Set(selects.map((each) => brief(each)))].slice(0, SELECTS_SHOWN + 1),
    };
  }

  private selectionsUnder(taker: Write): Write[] {
    const { selections, byEvent } = this.trace.log;
    const isOwn = (write: Write): boolean => write.taker === taker && write.tap.probe !== undefined;
    return [
      ...selections.filter(isOwn),
      ...[...byEvent.values()].filter((write) => isOwn(write) && write.tap.xpath !== undefined),
    ];
  }
}
