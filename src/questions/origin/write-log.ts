import type { Place } from '../../problem';
import { INITIAL_MODE, type Tap } from './taps';

/** One passing of a tap that writes, or that holds a value. */
export interface Write {
  event: number;
  tap: Tap;
  /** What its content wrote. */
  inner?: Write[];
  /** For a rule, built in or not: the start of the instruction that led to it, and the mode that it was applied in. */
  applied?: { by: Write; mode: string };
  /** For a tap with content, the event before that. */
  start?: Write;
  /** For an attribute, the latest element that was begun in the same place. */
  owner?: Write;
  /** The rule, built in or not, or the round of a loop that was under way. */
  taker?: Write;
  /** For such a taker, the writes that it adds to. */
  target?: Write[];
}

/** A tap whose content is under way. */
interface Open {
  start: Write;
  /** Where writes go now. */
  writes: Write[];
  lengthAtStart: number;
  isWriting: boolean;
  /** The write of the latest function that has returned directly inside this tap's content. */
  returned?: Write;
  applied?: Write['applied'];
  taker?: Write;
}

/** The taps whose content writes to where they stand. */
const PASS_ON = ['apply', 'try', 'loop'];

/** The events of a side run, sorted by where their output went. */
export class WriteLog {
  readonly principal: Write[] = [];
  /** The result documents, in the order in which they were finished. Those that a failure has cut short come last. */
  readonly documents: { start: Write; end?: number; writes: Write[] }[] = [];
  /** For each event, whether what follows it goes to a result, and not into a value. */
  readonly isWriting: boolean[] = [];
  readonly byEvent = new Map<number, Write>();
  /** The values that were built at each place, in order. */
  readonly values = new Map<Place, Write[]>();
  /** All writes that have caught their content's items, in the order of their ends. */
  readonly holders: Write[] = [];
  /** Each rule and round, and the start of each instruction that selects items for those. */
  readonly takers: Write[] = [];
  readonly selections: Write[] = [];
  /** What `xsl:try` has taken back, with the event of its `xsl:catch`. */
  readonly discarded: { by: Write; writes: Write[] }[] = [];
  /** The values that a failure has cut short. */
  readonly unfinished: { start: Write; writes: Write[] }[] = [];
  private readonly open: Open[] = [];
  private readonly withContent = new Set<Tap>();

  constructor(
    private readonly taps: Tap[],
    events: number[],
  ) {
    for (const [event, number] of events.entries()) {
      const write = { event, tap: taps[Math.abs(number)] as Tap, taker: this.open.at(-1)?.taker };
      if (number < 0) this.begin(write);
      else this.add(write);
      this.isWriting.push(this.open.at(-1)?.isWriting ?? true);
    }
    for (const { start, writes } of this.open) {
      if (start.tap.role === 'document') this.documents.push({ start, writes });
      else if (start.tap.role === 'value' || start.tap.role === 'pass') this.unfinished.push({ start, writes });
    }
  }

  /** Whether a failure has ended the instruction that led to this rule, or this loop, before its end. */
  isCutShort(taker: Write): boolean {
    const isUnderWay = this.open.some((each) => each.taker === taker);
    return isUnderWay || (taker.tap.role === 'built-in' && this.open.some(({ start }) => start === taker.applied?.by));
  }

  private get writes(): Write[] {
    return this.open.at(-1)?.writes ?? this.principal;
  }

  private begin(start: Write): void {
    const { tap } = start;
    this.withContent.add(tap);
    const writes = PASS_ON.includes(tap.role) ? this.writes : [];
    if (tap.role === 'apply' || tap.role === 'loop') this.selections.push(start);
    const outer = this.open.at(-1)?.applied;
    const named = tap.role === 'apply' ? tap.mode : tap.role === 'pass' && INITIAL_MODE;
    const mode = named === '#current' ? (outer?.mode ?? '#unnamed') : named;
    const isWriting = tap.role === 'document' || (writes === this.writes && (this.open.at(-1)?.isWriting ?? true));
    this.open.push({
      start,
      writes,
      isWriting,
      lengthAtStart: writes.length,
      taker: start.taker,
      applied: mode ? { by: start, mode } : outer,
    });
  }

  private add(write: Write): void {
    const { tap } = write;
    if (tap.role === 'catch') {
      this.discarded.push({ by: write, writes: this.rollBack(this.taps[tap.of] as Tap) });
      return;
    }
    if (tap.role === 'built-in' || tap.role === 'rule') write.applied = this.open.at(-1)?.applied;
    if (tap.role === 'built-in' || tap.role === 'rule' || tap.role === 'round') this.take(write);
    if (tap.role === 'round' || (tap.role === 'rule' && !tap.endsCopies)) return;
    // Close any taps still open inside this one too: an error in a pattern, which the engine ignores, leaves some.
    if (this.withContent.has(tap)) {
      const [closed] = this.open.splice(this.open.findLastIndex(({ start }) => start.tap === tap));
      // A pass that starts with a function writes nothing itself: its result is that function's value.
      const isFromFunction = tap.role === 'pass' && closed?.writes.length === 0;
      write.start = closed?.start;
      write.taker = closed?.start.taker;
      if (!PASS_ON.includes(tap.role) && tap.role !== 'document') this.holders.push(write);
      write.inner = isFromFunction && closed.returned ? closed.returned.inner : closed?.writes;
    }
    const around = this.open.at(-1);
    if (around && tap.label === 'xsl:function') around.returned = write;
    if (tap.role === 'try' || tap.role === 'loop') return;
    if (tap.role === 'value' && !this.values.has(tap.place)) this.values.set(tap.place, []);
    if (tap.role === 'value') this.values.get(tap.place)?.push(write);
    if (tap.role !== 'apply' && tap.role !== 'rule') this.byEvent.set(write.event, write);
    if (tap.role === 'string' && tap.kind === 'attribute')
      write.owner = this.writes.findLast(({ tap: { role } }) => role === 'element' || role === 'shallow');
    if (tap.role === 'document')
      this.documents.push({ start: write.start ?? write, end: write.event, writes: write.inner ?? [] });
    else if (tap.role !== 'value' && tap.role !== 'pass') this.writes.push(write);
  }

  private take(taker: Write): void {
    const around = this.open.at(-1);
    taker.taker = around?.start.taker;
    taker.target = this.writes;
    if (around) around.taker = taker;
    this.takers.push(taker);
  }

  private rollBack(attempt: Tap): Write[] {
    this.open.length = this.open.findLastIndex(({ start }) => start.tap === attempt) + 1;
    const { writes = [], lengthAtStart = 0 } = this.open.at(-1) ?? {};
    return writes.splice(lengthAtStart);
  }
}

/** What a holder builds, in words. */
export function valueNameOf({ tap }: Write): string {
  if (tap.role === 'value') return tap.name;
  return tap.role === 'pass' ? 'the result of fn:transform' : `the content of ${tap.label}`;
}
