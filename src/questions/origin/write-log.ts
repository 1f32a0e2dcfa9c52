import { BUILT_IN, type Site } from './sites';

/** One passing of a site that writes, or that holds a value. */
export interface Write {
  event: number;
  site: Site;
  /** What its content wrote. */
  inner?: Write[];
  /** For a built-in rule: the start of the instruction that led to it, and the mode. */
  applied?: { by: Write; mode: string };
}

/** A site whose content is under way. */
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
  private readonly withContent = new Set<Site>();

  constructor(
    private readonly sites: Site[],
    events: number[],
  ) {
    for (const [event, number] of events.entries()) {
      const write = { event, site: sites[Math.abs(number)] as Site };
      if (number < BUILT_IN) this.begin(write);
      else this.add(write);
    }
  }

  private get writes(): Write[] {
    return this.open.at(-1)?.writes ?? this.principal;
  }

  private begin(start: Write): void {
    const { site } = start;
    this.withContent.add(site);
    const writes = site.role === 'apply' || site.role === 'try' ? this.writes : [];
    const outer = this.open.at(-1)?.applied;
    const mode = site.role === 'apply' && (site.mode === '#current' ? (outer?.mode ?? '#unnamed') : site.mode);
    this.open.push({ start, writes, lengthAtStart: writes.length, applied: mode ? { by: start, mode } : outer });
  }

  private add(write: Write): void {
    const { site } = write;
    if (site.role === 'catch') {
      this.rollBack(this.sites[site.of] as Site);
      return;
    }
    if (site.role === 'built-in') write.applied = this.open.at(-1)?.applied;
    // An error in a pattern, which the engine ignores, leaves its sites open.
    if (this.withContent.has(site))
      write.inner = this.open.splice(this.open.findLastIndex(({ start }) => start.site === site))[0]?.writes;
    if (site.role === 'apply' || site.role === 'try') return;
    this.byEvent.set(write.event, write);
    if (site.role === 'document') this.documents.push(write.inner ?? []);
    else if (site.role !== 'value') this.writes.push(write);
  }

  private rollBack(attempt: Site): void {
    this.open.length = this.open.findLastIndex(({ start }) => start.site === attempt) + 1;
    const { writes = [], lengthAtStart = 0 } = this.open.at(-1) ?? {};
    writes.length = lengthAtStart;
  }
}
