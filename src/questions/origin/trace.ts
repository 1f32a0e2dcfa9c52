import type { Moment } from '../../engine/engine';
import type { ValueReference } from '../../engine/runtime/requests';
import type { Place } from '../../problem';
import { Problem } from '../../problem';
import type { LoadedProgram } from '../../program/programs';
import { Debuggees } from '../../transformation/inspection/debuggee';
import { focusOf } from '../../transformation/inspection/focus';
import type { NodePlaces } from '../../transformation/inspection/node-places';
import type { Pause } from '../../transformation/inspection/pause';
import { runtimeCode } from '../../transformation/inspection/runtime-client';
import { pathOf } from '../../transformation/inspection/scopes';
import type { Execution } from '../../transformation/replay/execution';
import { spotInContent } from './align-value';
import type { SideProgram } from './side-program';
import { INITIAL_MODE } from './taps';
import { addTokens, type Entry, type Spot, type Token } from './tokens';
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
  /** The writes that copied it onwards, in order. The last one wrote it to the result. */
  copiers: Write[];
  /** How many characters have this same lineage. */
  length: number;
  /** Set where `maker` only passed it on, from a value that could not be followed. */
  isPartial?: boolean;
}

const TAPS_AT_ONCE = 20_000;
const ENTRIES_AT_ONCE = 500;
const FRAMES_KEPT = 200;

const call = (name: string, ...args: number[]): ValueReference => ({
  kind: 'computed',
  code: runtimeCode(`origin/${name}`),
  arguments: args.map((value) => ({ kind: 'integer', value })),
});

/** A side run that has written everything and stands still, so that its events can be asked about. */
export class Trace {
  private readonly entries = new Map<Write, Entry[]>();
  private readonly tokens = new Map<Write[], Token[]>();

  private constructor(
    private readonly side: SideProgram,
    private readonly debuggees: Debuggees,
    private pause: Pause,
    readonly log: WriteLog,
  ) {}

  /** Runs the side program until it has written everything. Gives undefined if the run fails. */
  static async of(side: SideProgram, execution: Execution): Promise<Trace | undefined> {
    const { transformation, lastProbe, taps } = side;
    const arrival = await execution.proceed(() => ({ probes: [lastProbe] }));
    if (arrival.kind !== 'paused' || arrival.moment.probe !== lastProbe) return undefined;
    const debuggees = new Debuggees(transformation, execution);
    const pause = await debuggees.pauseAt(arrival.moment);
    let events: number[] = [];
    for (let asked = 0; asked === events.length; asked += TAPS_AT_ONCE) {
      events = events.concat((await pause.ask('json', { valueRef: call('taps', asked, TAPS_AT_ONCE) })) as number[]);
    }
    return new Trace(side, debuggees, pause, new WriteLog(taps, events));
  }

  async tokensOf(writes: Write[]): Promise<Token[]> {
    const known = this.tokens.get(writes);
    if (known) return known;
    await this.learnEntries(writes.filter(({ tap }) => tap.role !== 'text' && tap.role !== 'element'));
    const tokens: Token[] = [];
    for (const write of writes) addTokens(tokens, write, this.entries.get(write) ?? [], this.onNoMatch(write));
    this.tokens.set(writes, tokens);
    return tokens;
  }

  /** Traces a spot in the result back to where it was made, through the variables and functions that it passed. */
  async follow(start: Spot): Promise<Lineage> {
    const copiers: Write[] = [];
    for (let spot = start; ; ) {
      const { write, entry } = spot.piece;
      const [holder, index] = entry === undefined ? [] : await this.holderOf(write, entry);
      if (!holder?.inner || index === undefined) return { maker: write, copiers, length: spot.length };
      await this.learnEntries([holder]);
      const earlier = spotInContent(this.entries.get(holder) ?? [], index, spot, await this.tokensOf(holder.inner));
      if (!earlier) return { maker: write, copiers, length: 1, isPartial: true };
      if (holder !== write) copiers.unshift(write);
      spot = { ...earlier, length: Math.min(earlier.length, spot.length) };
    }
  }

  async originOf(write: Write, places: NodePlaces): Promise<Origin> {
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

    const item = write.applied ? call('items', write.event) : frames[0] && (await focusOf(frames[0]))?.item;
    const path = item && (await pathOf(item, { pause: this.pause }));
    if (!item || !path) return { stack };
    const place = await places.placeOf(item, this.pause).catch((error) => {
      if (!(error instanceof Problem)) throw error;
      return undefined;
    });
    return { stack, source: { path, place } };
  }

  private async visit({ event, tap: { probe, table } }: Write): Promise<boolean> {
    if (probe === undefined) return false;
    const { execution, transformation } = this.debuggees;
    await this.pause.ask('json', { valueRef: call('visit', event) });
    const { moment } = (await execution.proceed(() => ({ probes: [this.side.lastProbe] }))) as {
      moment: Moment;
    };
    const { firstProbe } = transformation.programs.all.find((program) => program.table === table) as LoadedProgram;
    this.pause = await this.debuggees.pauseAt({ ...moment, probe: firstProbe + probe });
    return true;
  }

  private async holderOf(write: Write, entry: number): Promise<[Write?, number?]> {
    if (write.inner) return [write, entry];
    const found = (await this.pause.ask('json', { valueRef: call('holder', write.event, entry) })) as number[] | null;
    return found ? [this.log.byEvent.get(found[0] as number), found[1]] : [];
  }

  private onNoMatch({ applied, tap }: Write): string | undefined {
    if (!applied || tap.role !== 'built-in') return undefined;
    return tap.modes[applied.mode === INITIAL_MODE ? tap.initialMode : applied.mode]?.['on-no-match'];
  }

  private async learnEntries(writes: Write[]): Promise<void> {
    const isDeep = (write: Write): boolean =>
      write.applied ? this.onNoMatch(write) === 'deep-copy' : write.tap.role !== 'shallow';
    for (const depth of [0, 1]) {
      const wanted = writes.filter((write) => !this.entries.has(write) && Number(isDeep(write)) === depth);
      for (let first = 0; first < wanted.length; first += ENTRIES_AT_ONCE) {
        const batch = wanted.slice(first, first + ENTRIES_AT_ONCE);
        const valueRef = call('entries', depth, ...batch.map(({ event }) => event));
        const answers = (await this.pause.ask('json', { valueRef })) as Entry[][];
        for (const [index, write] of batch.entries()) this.entries.set(write, answers[index] as Entry[]);
      }
    }
  }
}
