import type { ProbeTable } from '../instrument/probe-table';
import type { Place } from '../problem';
import type { Authorship } from './authorship';

/** One step on the way from a place in the files that a run has read to where the user sees it. */
export interface PlaceLink {
  outward(place: Place): Place;
  /** The way back, for a breakpoint. It gives the reason where the run has no such place. */
  inward(place: Place): Place | { reason: string };
  /** The text of a file that this link has made up a name for; see `generatedFile`. */
  textOf(file: string): string | undefined;
}

/** The one chain that every place goes through, on its way to the user and back. Its last link is the user's edits. */
export class Places {
  /** A launcher's own links come before the edits. */
  private launcherLinks: PlaceLink[] = [];

  /** The way out of generated code, which comes first. A breakpoint needs no way back, as it binds in the author's file. */
  authorship?: Authorship;
  private readonly sharedLines = new Set<string>();

  constructor(private readonly edits: PlaceLink) {}

  setLauncherLinks(links: PlaceLink[]): void {
    this.launcherLinks = links;
  }

  /** Notes the lines of a program that have several instructions, or start several declarations. */
  noteSharedLines({ probes }: ProbeTable): void {
    const columns = new Map<string, number>();
    for (const { kind, place } of probes.filter(({ kind }) => kind !== 'site' && kind !== 'expression')) {
      const line = `${place.line} ${place.file}`;
      const key = `${kind === 'entry'} ${line}`;
      if ((columns.get(key) ?? place.column) !== place.column) this.sharedLines.add(line);
      columns.set(key, place.column);
    }
  }

  readonly outward = (place: Place): Place => {
    const authored = this.authorship?.outward(place) ?? place;
    const shown = this.links.reduce((at, link) => link.outward(at), authored);
    return this.sharedLines.has(`${authored.line} ${authored.file}`) ? { ...shown, sharesLine: true } : shown;
  };

  /** The name under which the user sees a whole file, which no edit changes. */
  shownFile(file: string): string {
    return this.launcherLinks.reduce((at, link) => link.outward(at), { file, line: 1, column: 1 }).file;
  }

  inward(place: Place): Place | { reason: string } {
    return this.links.reduceRight<Place | { reason: string }>(
      (at, link) => ('reason' in at ? at : link.inward(at)),
      place,
    );
  }

  /** A copy of an answer in plain data, with every place in it as the user sees it. */
  outwardIn<Data>(data: Data): Data {
    return withPlaces(data, this.outward);
  }

  /** The way back. A place that the run does not have stays as it is. */
  inwardIn<Data>(data: Data): Data {
    return withPlaces(data, (shown) => {
      const read = this.inward(shown);
      return 'reason' in read ? shown : read;
    });
  }

  textOf(file: string): string | undefined {
    return this.links.map((link) => link.textOf(file)).find((text) => text !== undefined);
  }

  private get links(): PlaceLink[] {
    return [...this.launcherLinks, this.edits];
  }
}

function withPlaces<Data>(data: Data, move: (place: Place) => Place): Data {
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return data.map((member) => withPlaces(member, move)) as Data;
  if ('file' in data && 'line' in data) {
    const { file, line, column, sharesLine } = move(data as unknown as Place);
    return { file, line, column, ...(sharesLine && { sharesLine }) } as Data;
  }
  return Object.fromEntries(Object.entries(data).map(([name, value]) => [name, withPlaces(value, move)])) as Data;
}
