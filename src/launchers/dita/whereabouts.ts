import type { Element } from 'slimdom';
import { displayPath, displayPlace, type Place } from '../../problem';
import { absoluteUri, fileKey, fileToUri, type XmlLoader } from '../../xml';
import { authorElement, authorPlace } from './author-place';
import type { DitaJob } from './job';
import { type StampedTag, stampedTags } from './stamped-tags';
import { toPath } from './toolkit-files';

const PAGES_NAMED = 3;

/** Tells where preprocessing has put the elements of the author's files that are not in the debugged page. */
export class Whereabouts {
  private sources?: Set<string>;
  private readonly pagesBySource = new Map<string, { name: string; tags: StampedTag[] }[]>();
  /** Breakpoints are bound anew for each document that the run loads, and an answer can take a search of all pages. */
  private readonly answers = new Map<string, string | undefined>();
  private readonly keys = new Map<string, string>();

  constructor(
    private readonly job: DitaJob,
    /** The preprocessed file that the run transforms. */
    private readonly page: string,
    private readonly cwd: string,
  ) {}

  isSource(file: string): boolean {
    this.sources ??= new Set(
      this.job.files.flatMap(({ kind, source }) => (kind === 'other' ? [] : this.keyOf(source))),
    );
    return this.sources.has(this.keyOf(file));
  }

  /** A `place` without a column stands for any element that starts on its line. */
  explain(place: Place, loader: XmlLoader): string | undefined {
    const key = `${place.file}:${place.line}:${place.column}`;
    if (!this.answers.has(key))
      this.answers.set(key, this.onOtherPages(place, loader) ?? this.replacedByConref(place, loader));
    return this.answers.get(key);
  }

  private onOtherPages({ file, line, column }: Place, loader: XmlLoader): string | undefined {
    const isThere = ({ source, xtrc }: StampedTag): boolean => {
      const place = authorPlace(source, xtrc, loader);
      return place?.line === line && (column === 0 || place.column === column);
    };
    const names = this.pagesWith(file)
      .filter(({ tags }) => tags.some(isThere))
      .map(({ name }) => displayPath(name, this.cwd));
    if (names.length === 0) return undefined;
    const more = names.length > PAGES_NAMED ? `, and ${names.length - PAGES_NAMED} more` : '';
    const list = names.slice(0, PAGES_NAMED).join(', ') + more;
    const advice = `Set "xml" to ${names.length === 1 ? 'that file' : 'one of them'} to stop here`;
    return `This element is not in the page being debugged: the build puts it into ${list}. ${advice}`;
  }

  /** The other pages that hold elements of an author's file, that file's own pages first. A book has no other pages. */
  private pagesWith(file: string): { name: string; tags: StampedTag[] }[] {
    const key = this.keyOf(file);
    const isFromFile = ({ source }: { source: string }): boolean => this.keyOf(source) === key;
    const isBook = !this.job.files.some(({ preprocessed }) => preprocessed === this.page);
    const pages =
      this.pagesBySource.get(key) ??
      (isBook ? [] : this.job.files)
        .filter(
          ({ kind, resourceOnly, preprocessed }) => kind !== 'other' && !resourceOnly && preprocessed !== this.page,
        )
        .sort((a, b) => Number(isFromFile(b)) - Number(isFromFile(a)))
        .map(({ name, preprocessed }) => ({ name, tags: stampedTags(preprocessed).filter(isFromFile) }))
        .filter(({ tags }) => tags.length > 0);
    this.pagesBySource.set(key, pages);
    return pages;
  }

  private replacedByConref(place: Place, loader: XmlLoader): string | undefined {
    const element = authorElement(place, loader);
    let referrer = element;
    while (referrer && !referenceOf(referrer)) referrer = referrer.parentElement ?? undefined;
    if (!referrer) return undefined;
    const subject = referrer === element ? `This ${referrer.nodeName}` : `The ${referrer.nodeName} around this element`;
    const target = this.targetOf(referrer, place.file, loader);
    if (target) {
      const where = displayPlace(target, this.cwd);
      return `${subject} has ${referenceOf(referrer)}, so preprocessing replaced it with the element at ${where}. Set the breakpoint there`;
    }
    return `${subject} has ${referenceOf(referrer)}, so no page has it as written. Set the breakpoint on the element that it refers to`;
  }

  /**
   * The place of the element that a conref has brought into this page. It is found by its id among the page's elements,
   * which also serves a conkeyref, whose key only the toolkit can resolve.
   */
  private targetOf(referrer: Element, file: string, loader: XmlLoader): Place | undefined {
    const byKey = referrer.getAttribute('conkeyref');
    const [href = '', fragment = ''] = (referrer.getAttribute('conref') ?? '').split('#');
    const id = (byKey ? byKey.split('/').slice(1) : fragment.split('/')).at(-1);
    const targetFile = byKey ? undefined : href ? toPath(absoluteUri(href, fileToUri(file))) : file;
    const places = new Map<string, Place>();
    for (const { source, xtrc } of id ? stampedTags(this.page) : []) {
      if (!byKey && (!targetFile || this.keyOf(source) !== this.keyOf(targetFile))) continue;
      const place = authorPlace(source, xtrc, loader);
      const element = place && authorElement(place, loader);
      if (place && element?.getAttribute('id') === id) places.set(`${source} ${xtrc}`, place);
    }
    return places.size === 1 ? [...places.values()][0] : undefined;
  }

  private keyOf(file: string): string {
    if (!this.keys.has(file)) this.keys.set(file, fileKey(file));
    return this.keys.get(file) as string;
  }
}

function referenceOf(element: Element): string | undefined {
  const name = ['conkeyref', 'conref'].find((each) => element.getAttribute(each));
  return name && `${name}="${element.getAttribute(name)}"`;
}
