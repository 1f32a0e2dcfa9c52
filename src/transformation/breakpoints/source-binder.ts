import { type Place, unlessProblem } from '../../problem';
import type { Programs } from '../../program/programs';
import { elementsIn } from '../../stylesheet/dom';
import { fileKey, fileToUri, isFileUri, type PlacedElement, uriToFile } from '../../xml';
import type { Documents } from '../../xml/documents';
import type { SourceMap, Stamp } from '../source-map';
import type { Target } from './breakpoint';
import { takersOf } from './source-takers';

export const stampKey = (stamp: Stamp): string => JSON.stringify(stamp);

/**
 * Binds breakpoints in the documents that the run has read, in their entities, and in the authors' files that
 * preprocessing made those documents from.
 */
export class SourceBinder {
  private readonly elements = new Map<string, PlacedElement[]>();
  private readonly stamps = new Map<string, Map<string, Stamp[]>>();
  private readonly keys = new Map<string, string>();

  constructor(
    private readonly programs: Programs,
    private readonly documents: Documents,
    private readonly sourceMap: SourceMap,
  ) {}

  /** Binds a line breakpoint. Returns undefined if the file is neither read so far, nor a source of the toolkit's. */
  line(file: string, line: number, column?: number): Target | undefined {
    const key = this.keyOf(file);
    const documents = this.documents.loaded();
    const holders = documents.filter(({ files }) => files.some((each) => this.keyOf(each) === key));
    const stamped = documents.flatMap(({ uri, text }) => this.stampsIn(uri, text).get(key) ?? []);
    if (holders.length === 0 && stamped.length === 0 && !this.sourceMap.whereabouts?.isSource(file)) return undefined;

    const inFile = (uri: string): PlacedElement[] =>
      this.elementsOf(uri).filter((each) => this.keyOf(each.file) === key);
    const elements = inFile(holders[0]?.uri ?? fileToUri(file));
    const authored = stamped.map((stamp) => ({
      stamp,
      place: this.sourceMap.placeOf(stamp, this.documents.loader),
    }));
    if (holders.length === 0 && elements.length === 0) return this.byStampsAlone(file, line, authored);

    const candidates = elementsAt(elements, line, column);
    const [first] = candidates;
    if (!first) return { reason: 'There is no element on this line' };
    // Preprocessing can bring in only some elements of a file that is not itself a document of the run.
    const element = candidates.find((each) => holders.length > 0 || authored.some(({ place }) => isAt(each, place)));
    if (!element) {
      const general = `This ${first.name} is not in what the stylesheet gets: preprocessing left it out or replaced it`;
      return { reason: this.whereItWent(first) ?? general };
    }
    const paths = holders.flatMap(({ uri }) =>
      inFile(uri)
        .filter((each) => isAt(element, each))
        .map((each) => ({ documentKey: documentKeyOf(uri), positions: positionsOf(each, this.elementsOf(uri)) })),
    );
    const copies = authored.filter(({ place }) => isAt(element, place)).map(({ stamp }) => stamp);
    // Preprocessing can rename an element, so the name does not narrow down the probes for a preprocessed copy.
    const localName = copies.length > 0 ? undefined : element.name.replace(/^.*:/, '');
    const probes = this.programs.select((table) => takersOf(table, localName));
    return { probes, place: element, element: { paths, stamps: new Set(copies.map(stampKey)) } };
  }

  /** Binds in an author's file that is not XML, such as Markdown, where only the stamps tell where elements start. */
  private byStampsAlone(file: string, line: number, authored: { stamp: Stamp; place?: Place }[]): Target {
    const { stamp, place } = authored.find((each) => each.place?.line === line) ?? {};
    if (stamp && place) {
      const probes = this.programs.select((table) => takersOf(table, undefined));
      return { probes, place, element: { paths: [], stamps: new Set([stampKey(stamp)]) } };
    }
    const general = 'No element that the stylesheet gets starts on this line';
    return { reason: this.whereItWent({ file, line, column: 0 }) ?? general };
  }

  private whereItWent(place: Place): string | undefined {
    return this.sourceMap.whereabouts?.explain(place);
  }

  private keyOf(file: string): string {
    if (!this.keys.has(file)) this.keys.set(file, fileKey(file));
    return this.keys.get(file) as string;
  }

  private elementsOf(uri: string): PlacedElement[] {
    if (!this.elements.has(uri))
      this.elements.set(
        uri,
        unlessUnreadable(() => this.documents.loader.elementPlaces(uri)),
      );
    return this.elements.get(uri) as PlacedElement[];
  }

  /** The stamps on a document's elements, grouped by the key of the author's file that each points to. */
  private stampsIn(uri: string, text: string): Map<string, Stamp[]> {
    const known = this.stamps.get(uri);
    if (known) return known;
    const byFile = new Map<string, Stamp[]>();
    this.stamps.set(uri, byFile);
    const { stampAttributes } = this.sourceMap;
    if (!text.includes(`${stampAttributes[0]}=`)) return byFile;
    const { loader } = this.documents;
    for (const element of unlessUnreadable(() =>
      loader.loadTree(uri, { content: text, file: uri }).document.children.flatMap((root) => elementsIn(root)),
    )) {
      const stamp = stampAttributes.map((name) => element.getAttribute(name) ?? '');
      const file = stamp[0] && this.sourceMap.fileOf(stamp);
      if (!file) continue;
      if (!byFile.has(this.keyOf(file))) byFile.set(this.keyOf(file), []);
      byFile.get(this.keyOf(file))?.push(stamp);
    }
    return byFile;
  }
}

/** A key for a document that is equal for all spellings of a file's URI. */
export function documentKeyOf(uri: string): string {
  return isFileUri(uri) ? fileKey(uriToFile(uri)) : uri;
}

const isAt = (element: Place, place: Place | undefined): boolean =>
  place?.line === element.line && place.column === element.column;

/** The element at the column; or those whose start tags are on the line; or else the innermost one around it. */
function elementsAt(elements: PlacedElement[], line: number, column?: number): PlacedElement[] {
  const onLine = elements.filter((each) => each.line <= line && line <= each.endLine);
  if (onLine.length === 0) return elements.filter((each) => each.line <= line && line <= each.closeLine).slice(-1);
  const atColumn = onLine.findLast((each) => column !== undefined && (each.line < line || each.column <= column));
  return atColumn ? [atColumn] : onLine;
}

function positionsOf(element: PlacedElement | undefined, all: PlacedElement[]): number[] {
  if (!element) return [];
  const siblings = all.filter(({ parent }) => parent === element.parent);
  return [...positionsOf(all[element.parent], all), siblings.indexOf(element) + 1];
}

/** Gives an empty list if `read` fails: the file may have changed since the run, or not be XML, as with Markdown. */
function unlessUnreadable<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch (error) {
    return unlessProblem(error) ?? [];
  }
}
