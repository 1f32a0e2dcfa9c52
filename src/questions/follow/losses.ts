import type { Probe } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import { declarationName } from '../../transformation/inspection/frame';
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
import type { Carrier, Flow } from './flow';
import type { Omission } from './selection';
import { SelectionCheck, selectOf } from './selection';
import { SUBJECT_EVENT } from './subject';
import type { SubjectPart } from './subject-parts';

/** How many instructions are tried for a predicate that has left one node out. */
const MOST_TRIED = 60;
const SELECTS_SHOWN = 4;

/** A rule, built in or not, or a loop. */
export interface Taker {
  /** Such as `match="p"`, `xsl:for-each` or `the built-in rule`. */
  name: string;
  place: Place;
}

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
  /** The output method leaves out such nodes. */
  | { kind: 'serializer' }
  | { kind: 'untraced'; name: string; place: Place };

export interface Loss {
  cause: LossCause;
  /** The event to go to, and for a copy of the node, the holder of its tree. */
  write?: Write;
  holder?: Write;
}

/** The causes that name the very spot come first. */
const RANK = [
  'replaced',
  'predicate',
  'empty',
  'skipped',
  'built-in',
  'serializer',
  'discarded',
  'unselected',
  'silent',
  'unwritten',
  'untraced',
  'unread',
];

export function takerOf({ tap, applied }: Write): Taker {
  if (tap.role === 'built-in') return { name: tap.label, place: (applied?.by.tap ?? tap).place };
  const declaration = tap.table.declarations[tap.table.probes[tap.probe ?? -1]?.declaration ?? -1];
  const rule = declaration?.rule && {
    ...declaration.rule,
    label: brief(declaration.rule.label ?? declaration.rule.match, 80),
  };
  return {
    name: tap.role === 'rule' && declaration ? declarationName({ ...declaration, rule }) : tap.label,
    place: tap.place,
  };
}

/** Finds why parts of the subject have not reached a result, from the nodes beyond which they have not gone. */
export class Losses {
  private readonly takers = new Map<Carrier, Write[]>();

  constructor(
    private readonly flow: Flow,
    private readonly trace: Trace,
    private readonly asked: Omit<Evaluator['context'], 'frame'>,
  ) {
    for (const taker of trace.log.takers) {
      const carrier = flow.takenBy(taker);
      if (carrier) this.takers.set(carrier, [...(this.takers.get(carrier) ?? []), taker]);
    }
  }

  /** `leaf` is the first leaf of `lost`, a part of which nothing is in a result. */
  async of(lost: SubjectPart, leaf: SubjectPart): Promise<Loss[]> {
    const { flow, trace } = this;
    const losses: Loss[] = [];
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
      losses.push(...found.filter(({ cause }) => isDeadEnd || ['empty', 'predicate'].includes(cause.kind)));
    }
    // The ends of side ways, such as a variable for a test, are left out where the spot itself is known.
    const rankOf = ({ cause }: Loss): number => RANK.indexOf(cause.kind);
    const isSpotKnown = losses.some((loss) => rankOf(loss) <= RANK.indexOf('built-in'));
    return losses
      .filter((loss) => !isSpotKnown || rankOf(loss) <= RANK.indexOf('discarded'))
      .sort((a, b) => rankOf(a) - rankOf(b));
  }

  private async at(leaf: Carrier, lost: SubjectPart): Promise<Loss[]> {
    const { holder } = leaf;
    const losses: Loss[] = [];
    const way: Carrier[] = [];
    const budget = { left: MOST_TRIED };
    let isNearest = true;
    for (let carrier: Carrier | undefined = leaf; carrier; way.push(carrier), carrier = carrier.parent) {
      const takers = this.takers.get(carrier) ?? [];
      for (const taker of takers) {
        const below = way.flatMap((each) => this.takers.get(each) ?? []);
        // A rule that has led to the next node on the way, or has handed its own on, has done its part.
        if (below.some((each) => isUnder(each, taker))) continue;
        const handsOn = takers.some((other) => other.taker === taker);
        const omission =
          way.length > 0 &&
          (await this.omissionIn(
            taker,
            way.map(({ id }) => id),
            budget,
          ));
        if (omission) losses.push({ ...omission, holder });
        else if (!handsOn && (isNearest || isEmpty(taker))) {
          const isOwn = carrier.cargo.has(lost);
          losses.push({ cause: await this.causeIn(taker, isOwn, way.length === 0), write: taker, holder });
        }
      }
      isNearest &&= takers.length === 0;
    }
    if (!isNearest) return losses;
    const source =
      holder ??
      (await this.trace.holderOf(originCall('items', SUBJECT_EVENT), { event: this.trace.eventPassings.length }))
        ?.holder;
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
    const taken = isOwn ? undefined : await pathOf(originCall('items', taker.event), trace);
    const common = { taker: takerOf(taker), taken };
    if (taker.tap.role === 'built-in') {
      const { kind } = await trace.pause.describe(originCall('items', taker.event), 0);
      return { ...common, kind: 'built-in', action: builtInAction(trace.onNoMatch(taker), kind) };
    }
    if (isEmpty(taker)) return { ...common, kind: 'empty' };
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

function isUnder(write: Write | undefined, taker: Write): boolean {
  let at = write;
  while (at && at !== taker) at = at.taker;
  return at !== undefined;
}

function isEmpty({ tap: { role, probe, table } }: Write): boolean {
  return role === 'rule' && !table.probes.some(({ parent, kind }) => parent === probe && kind === 'instruction');
}
