import { BUILT_IN, type Tap } from './taps';

/** One passing of a tap that writes, or that holds a value. */
export interface Write {
  event: number;
  tap: Tap;
  /** What its content wrote. */
  inner?: Write[];
  /** For a built-in rule: the start of the instruction that led to it, and the mode. */
  applied?: { by: Write; mode: string };
}

/** A tap whose content is under way. */
interface Open {
  start: Write;
  /** Where writes go now. */
  writes: Write[];
  lengthAtStart: number;
  applied?: Write['applied'];
}

/** The events of a side run, sorted by where their output went. */
export class WriteLog {
  readonly principal: Write[] = [];
  /** In the order in which they were finished. */
  readonly documents: Write[][] = [];
  readonly byEvent = new Map<number, Write>();
  private readonly open: Open[] = [];
  private readonly withContent = new Set<Tap>();

  constructor(
    private readonly taps: Tap[],
    events: number[],
  ) {
    for (const [event, number] of events.entries()) {
      const write = { event, tap: taps[Math.abs(number)] as Tap };
      if (number < BUILT_IN) this.begin(write);
      else this.add(write);
    }
  }

  private get writes(): Write[] {
    return this.open.at(-1)?.writes ?? this.principal;
  }

  private begin(start: Write): void {
    const { tap } = start;
    this.withContent.add(tap);
    const writes = tap.role === 'apply' || tap.role === 'try' ? this.writes : [];
    const outer = this.open.at(-1)?.applied;
    const mode = tap.role === 'apply' && (tap.mode === '#current' ? (outer?.mode ?? '#unnamed') : tap.mode);
    this.open.push({ start, writes, lengthAtStart: writes.length, applied: mode ? { by: start, mode } : outer });
  }

  private add(write: Write): void {
    const { tap } = write;
    if (tap.role === 'catch') {
      this.rollBack(this.taps[tap.of] as Tap);
      return;
    }
    if (tap.role === 'built-in') write.applied = this.open.at(-1)?.applied;
    // An error in a pattern, which the engine ignores, leaves its taps open.
    if (this.withContent.has(tap))
      write.inner = this.open.splice(this.open.findLastIndex(({ start }) => start.tap === tap))[0]?.writes;
    if (tap.role === 'apply' || tap.role === 'try') return;
    this.byEvent.set(write.event, write);
    if (tap.role === 'document') this.documents.push(write.inner ?? []);
    else if (tap.role !== 'value') this.writes.push(write);
  }

  private rollBack(attempt: Tap): void {
    this.open.length = this.open.findLastIndex(({ start }) => start.tap === attempt) + 1;
    const { writes = [], lengthAtStart = 0 } = this.open.at(-1) ?? {};
    writes.length = lengthAtStart;
  }
}
