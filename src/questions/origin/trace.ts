import type { Failure, Moment } from '../../engine/engine';
import type { Execution } from '../../engine/execution';
import type { ValueReference } from '../../engine/runtime/requests';
import type { Declaration } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import { unlessProblem } from '../../problem';
import type { LoadedProgram } from '../../program/programs';
import { waysTo } from '../../transformation/inspection/attribute-sets';
import { Debuggees } from '../../transformation/inspection/debuggee';
import { focusOf } from '../../transformation/inspection/focus';
import { declarationName, type StackFrame } from '../../transformation/inspection/frame';
import type { Pause } from '../../transformation/inspection/pause';
import { runtimeCode } from '../../transformation/inspection/runtime-client';
import { pathOf } from '../../transformation/inspection/scopes';
import type { Passings } from '../whole-run/passings';
import { spotInContent } from './align-value';
import { type End, withEnds } from './nesting';
import type { SideProgram } from './side-program';
import { NOTING } from './side-program';
import { StringSuppliers } from './strings';
import { INITIAL_MODE } from './taps';
import { addTokens, type Spot, type WriteToken, type WrittenItem } from './tokens';
import { type Write, WriteLog } from './write-log';

/** The instruction that wrote one stretch of the result. */
export interface Origin {
  stack: { name: string; place: Place }[];
  /** The context node's path and place. */
  source?: { path: string; place?: Place };
}

/** Where a stretch of the result was made, and how it got from there to the result. */
export interface Lineage {
  maker: Write;
  /** The writes that copied it onwards, in order, as a node or in a string. The last one wrote it to the result. */
  copiers: { write: Write; isString: boolean }[];
  /** How many characters have this same lineage. */
  length: number;
  /** Set where `maker` only passed it on, from a value that could not be followed. */
  isPartial?: boolean;
}

/** A spot in an entry of the event that first held a value. */
interface Held {
  holder: Write;
  index: number;
  offset: number;
}

export const WITHOUT_ITEMS = ['text', 'element', 'end', 'apply'];
const TAPS_AT_ONCE = 20_000;
const ENTRIES_AT_ONCE = 2000;
const FRAMES_KEPT = 200;

export const originCall = (name: string, ...args: (number | ValueReference)[]): ValueReference => ({
  kind: 'computed',
  code: runtimeCode(`origin/${name}`),
  arguments: args.map((value) => (typeof value === 'number' ? { kind: 'integer', value } : value)),
});

/** A side run that has written everything and stands still, so that its events can be asked about. */
export class Trace {
  private readonly entries = new Map<Write, WrittenItem[]>();
  private readonly tokens = new WeakMap<Write[], WriteToken[]>();
  private notings?: number[];

  private constructor(
    readonly side: SideProgram,
    private readonly debuggees: Debuggees,
    public pause: Pause,
    readonly log: WriteLog,
    /** The probes that the run has passed, to its end or its failure. */
    readonly passed: Passings,
  ) {}

  /**
   * Runs the side program until it has written everything. `passings` must be the sink of `execution`. A run that fails
   * is replayed to its last event. It gives no trace unless the real run has that `failure` too.
   */
  static async of(
    side: SideProgram,
    execution: Execution,
    passings: Passings,
    failure?: Failure,
  ): Promise<Trace | undefined> {
    const { transformation, lastProbe, notingProbe, taps } = side;
    const debuggees = new Debuggees(transformation, execution);
    let arrival = await execution.proceed(() => ({ probes: [lastProbe] }));
    const passed = passings.snapshot();
    if (failure) {
      const last = passed.probes.lastIndexOf(notingProbe);
      const error = arrival.kind === 'ended' ? arrival.ending.error : undefined;
      if (!error || error.code !== failure.code || last < 0) return undefined;
      await execution.rewind(passed.momentAt(last));
      await (await debuggees.pauseAt(passed.momentAt(last))).ask('json', { valueRef: originCall('cut') });
      arrival = await execution.proceed(() => ({ probes: [lastProbe] }));
    }
    if (arrival.kind !== 'paused' || arrival.moment.probe !== lastProbe) return undefined;
    execution.isSpent = true;
    const pause = await debuggees.pauseAt(arrival.moment);
    let events: number[] = [];
    for (let asked = 0; asked === events.length; asked += TAPS_AT_ONCE) {
      events = events.concat(
        (await pause.ask('json', { valueRef: originCall('taps', asked, TAPS_AT_ONCE) })) as number[],
      );
    }
    return new Trace(side, debuggees, pause, new WriteLog(taps, events), passed);
  }

  /** For each event, the passing that has noted it. */
  get eventPassings(): number[] {
    this.notings ??= this.passed.passingsOf(
      this.passed.programs.select(({ probes }) =>
        probes.flatMap(({ kind, element }, id) => (kind === 'site' && element === NOTING ? id : [])),
      ),
    );
    return this.notings;
  }

  /** The stack as it stood at an event, if that has a layer. It holds until the next call. */
  async frameAt(write: Write): Promise<StackFrame | undefined> {
    return (await this.visit(write)) ? this.pause.topFrame : undefined;
  }

  /** Those of a write that has been among the writes of `tokensOf`. */
  knownEntries(write: Write): WrittenItem[] {
    return this.entries.get(write) ?? [];
  }

  async entriesOf(write: Write): Promise<WrittenItem[]> {
    await this.learnEntries([write]);
    return this.knownEntries(write);
  }

  /** The tokens of some writes, with the ends of their elements. */
  async nestedTokensOf(writes: Write[]): Promise<(WriteToken | End)[]> {
    const source = {
      entriesOf: (write: Write) => this.entries.get(write) ?? [],
      isDeep: (write: Write) => this.isDeep(write),
    };
    return withEnds(writes, await this.tokensOf(writes), source);
  }

  async tokensOf(writes: Write[]): Promise<WriteToken[]> {
    const known = this.tokens.get(writes);
    if (known) return known;
    await this.learnEntries(writes.filter(({ tap }) => !WITHOUT_ITEMS.includes(tap.role)));
    const tokens: WriteToken[] = [];
    for (const write of writes) addTokens(tokens, write, this.entries.get(write) ?? [], this.onNoMatch(write));
    this.tokens.set(writes, tokens);
    return tokens;
  }

  /** Traces a spot in the result back to where it was made, through the variables and functions that it passed. */
  async follow(start: Spot): Promise<Lineage> {
    const copiers: Lineage['copiers'] = [];
    for (let spot = start; ; ) {
      const { write, entry } = spot.piece;
      const isString = !write.inner && this.entries.get(write)?.[entry ?? -1]?.[0] === 'atomic';
      const held = isString ? await this.heldAsString(spot) : await this.heldAsNode(spot);
      const content = held?.holder.inner;
      if (!held || !content) return { maker: write, copiers, length: spot.length };
      const { holder, index, offset } = held;
      await this.learnEntries([holder]);
      const earlier = spotInContent(
        this.entries.get(holder) ?? [],
        index,
        { ...spot, offset },
        await this.tokensOf(content),
      );
      if (!earlier)
        return isString
          ? { maker: write, copiers, length: spot.length }
          : { maker: write, copiers, length: 1, isPartial: true };
      if (holder !== write) copiers.unshift({ write, isString });
      spot = { ...earlier, length: Math.min(earlier.length, spot.length) };
    }
  }

  async originOf(write: Write): Promise<Origin> {
    // In an attribute set, only the content of `xsl:attribute` has a layer.
    const witness = write.applied?.by ?? (write.tap.probe === undefined ? write.inner?.[0] : write);
    const frames = witness && (await this.visit(witness)) ? await this.pause.frames(0, FRAMES_KEPT) : [];
    const stack: Origin['stack'] = frames.map(({ name, probe }) => ({ name, place: probe.place }));
    const [top] = stack;
    if (write.applied)
      stack.unshift({
        name: 'built-in rule',
        place: write.applied.by.tap.role === 'pass' || !top ? write.tap.place : top.place,
      });
    else stack[0] = { name: top?.name ?? write.tap.label, place: write.tap.place };

    const item = write.applied ? originCall('items', write.event) : frames[0] && (await focusOf(frames[0]))?.item;
    const path = item && (await pathOf(item, { pause: this.pause }));
    const place = path
      ? await this.debuggees.transformation.nodePlaces.placeOf(item as ValueReference, this.pause).catch(unlessProblem)
      : undefined;
    const source = path ? { path, place } : undefined;
    const set = frames.at(-1)?.declaration;
    return {
      stack: set?.kind === 'attribute-set' ? [...stack, ...(await this.usersOf(set, write))] : stack,
      source,
    };
  }

  /** The frames below an attribute set's: the sets that use it, and the instruction that makes the element. */
  private async usersOf(set: Declaration, inSet: Write): Promise<Origin['stack']> {
    const attribute = [...this.log.byEvent.values()].find(
      ({ owner, start, event, tap }) =>
        owner && isInside(tap.place, set.place) && (start ?? inSet).event <= inSet.event && inSet.event <= event,
    );
    const user = attribute?.owner;
    if (!user) return [];
    const { table, probe = -1 } = user.tap;
    const through = waysTo(set, table.probes[probe]?.attributeSets, table).at(-1) ?? [];
    const sets = through.map((each) => ({ name: declarationName(each), place: each.place }));
    return [...sets, ...(await this.originOf(user)).stack];
  }

  private async visit({ event, tap: { probe, table } }: Write): Promise<boolean> {
    if (probe === undefined) return false;
    const { execution, transformation } = this.debuggees;
    await this.pause.ask('json', { valueRef: originCall('visit', event) });
    const { moment } = (await execution.proceed(() => ({ probes: [this.side.lastProbe] }))) as {
      moment: Moment;
    };
    const { firstProbe } = transformation.programs.all.find((program) => program.table === table) as LoadedProgram;
    this.pause = await this.debuggees.pauseAt({ ...moment, probe: firstProbe + probe });
    return true;
  }

  private async heldAsNode({ piece: { write, entry }, offset }: Spot): Promise<Held | undefined> {
    if (entry === undefined) return undefined;
    if (write.inner) return { holder: write, index: entry, offset };
    const held = await this.holderOf(originCall('entry', write.event, entry), write);
    return held && { ...held, offset };
  }

  /** Strings have no identity, so the spot's words are looked for in the values that the expression was made of. */
  private async heldAsString({ piece: { write, text }, offset, length }: Spot): Promise<Held | undefined> {
    const start = offset - (/[\p{L}\p{N}]*$/u.exec(text.slice(Math.max(offset - 100, 0), offset))?.[0].length ?? 0);
    const words = text.slice(start, offset + length) + (/^[\p{L}\p{N}]*/u.exec(text.slice(offset + length))?.[0] ?? '');
    if (write.tap.xpath === undefined || words.trim() === '' || !(await this.visit(write))) return undefined;
    const builtAt = async (places: Place[]): Promise<Omit<Held, 'offset'> | undefined> => {
      for (const place of places) {
        const holder = this.log.values.get(place)?.findLast(({ event }) => event < write.event);
        if (holder) await this.learnEntries([holder]);
        const index = this.entries.get(holder as Write)?.findIndex(([, , each]) => each.includes(words)) ?? -1;
        if (holder && index >= 0) return { holder, index };
      }
      return undefined;
    };
    const suppliers = new StringSuppliers(words, async (places) => (await builtAt(places)) !== undefined);
    const supplier = await suppliers.of(write.tap.xpath, this.pause.topFrame);
    const held =
      supplier && ('node' in supplier ? await this.holderOf(supplier.node, write) : await builtAt(supplier.places));
    if (!held) return undefined;
    await this.learnEntries([held.holder]);
    const [, , whole = ''] = this.entries.get(held.holder)?.[held.index] ?? [];
    return { ...held, offset: whole.indexOf(words) + offset - start };
  }

  /** The first event that has held the tree of a node, up to this one. */
  async holderOf(node: ValueReference, { event }: Pick<Write, 'event'>): Promise<Omit<Held, 'offset'> | undefined> {
    const found = (await this.pause.ask('json', { valueRef: originCall('holder', event, node) })) as
      | [number, number]
      | null;
    const holder = this.log.byEvent.get(found?.[0] ?? -1);
    return found && holder ? { holder, index: found[1] } : undefined;
  }

  /** Whether a write's entries have the content of its items too. */
  isDeep(write: Write): boolean {
    if (write.applied) return this.onNoMatch(write) === 'deep-copy';
    return !['shallow', 'element', 'rule', 'round'].includes(write.tap.role);
  }

  onNoMatch({ applied, tap }: Write): string | undefined {
    if (!applied || tap.role !== 'built-in') return undefined;
    return tap.modes[applied.mode === INITIAL_MODE ? tap.initialMode : applied.mode]?.['on-no-match'];
  }

  /** Fetches the entries of many writes in few requests. */
  async learnEntries(writes: Write[]): Promise<void> {
    for (const depth of [0, 1]) {
      const wanted = writes.filter((write) => !this.entries.has(write) && Number(this.isDeep(write)) === depth);
      for (let first = 0; first < wanted.length; first += ENTRIES_AT_ONCE) {
        const batch = wanted.slice(first, first + ENTRIES_AT_ONCE);
        const valueRef = originCall('entries', depth, {
          kind: 'strings',
          values: [batch.map(({ event }) => event).join(' ')],
        });
        const answers = (await this.pause.ask('json', { valueRef })) as WrittenItem[][];
        for (const [index, write] of batch.entries()) this.entries.set(write, answers[index] as WrittenItem[]);
      }
    }
  }
}

function isInside({ file, line }: Place, element: Declaration['place']): boolean {
  return file === element.file && element.line <= line && line <= element.closeLine;
}
