import type { Inputs } from '../../inputs/inputs';
import { displayPlace, type Place, Problem } from '../../problem';
import type { Conventions } from '../conventions';
import { decodeText } from '../encoding/decode';
import { costs, ExpansionBudget, formatCount, limits } from '../limits';
import { NotFound, readBytes } from '../read-bytes';
import { escapeMarkup, isXInclude } from '../sinks/plain-text';
import { SourceFile } from '../source-file';
import type { ScannedDocument } from '../syntax/document';
import type { Sink } from '../syntax/sink';
import { documentContext, fixedUp, type InheritedContext, inheritedAt } from './context';
import { type ElementItem, InfosetSink, type Item, isElementItem, listElements } from './infoset';
import { Pointable, PointerFault, PointerTooCostly } from './xpointer';

export interface IncludeReader {
  inputs: Inputs;
  parser: Conventions['parser'];
  resolve(href: string, baseUri: string): string;
  scan(uri: string, sink: Sink): ScannedDocument & { length: number };
}

interface Parsed {
  uri: string;
  /** Its items as written, which a pointer within the document refers to. */
  written: Item[];
  expanded?: Item[];
  pointables: Map<Item[], Pointable>;
}

const localNameOf = ({ name }: ElementItem): string => name.slice(name.indexOf(':') + 1);
const is = (item: Item, name: string): item is ElementItem =>
  isElementItem(item) && isXInclude(item.namespace) && localNameOf(item) === name;

/** XInclude 1.0, with `fragid` and `set-xml-id` of 1.1, for one document and all that it includes. Each file is read and expanded once. */
export class Expansion {
  /** What was found in each XML file. */
  readonly scans: ScannedDocument[] = [];
  readonly textFiles = new Set<string>();
  private readonly documents = new Map<string, Parsed>();
  private readonly sizes = new WeakMap<ElementItem, number>();
  private readonly budget = new ExpansionBudget();
  /** The `xi:include` elements that are being expanded, the outermost first. */
  private readonly trail: Place[] = [];

  constructor(private readonly host: IncludeReader) {}

  /** The children of the document at `uri`. Throws a `Problem`. */
  of(uri: string): Item[] {
    const document = this.parse(uri);
    if (document.expanded) return document.expanded;
    const items = this.expandAll(document.written, documentContext(uri), document);
    const isBlank = (item: Item): boolean => !isElementItem(item) && /^( |&#(9|10|13);)*$/.test(item);
    const isText = (item: Item): boolean => !isElementItem(item) && !item.startsWith('<') && !isBlank(item);
    if (items.filter(isElementItem).length !== 1 || items.some(isText)) {
      const place = document.written.find(isElementItem)?.place;
      throw new Problem('An xi:include that is the root of its document must give exactly one element', { place });
    }
    document.expanded = items.filter((item) => !isBlank(item));
    return document.expanded;
  }

  private parse(uri: string): Parsed {
    const known = this.documents.get(uri);
    if (known) return known;
    const sink = new InfosetSink();
    const scanned = this.host.scan(uri, sink);
    this.scans.push(scanned);
    this.budget.credit(uri, scanned.length);
    const document = { uri, written: sink.items, pointables: new Map() };
    this.documents.set(uri, document);
    return document;
  }

  /** Copies only the ancestors of each `xi:include`. It needs no recursion, as documents can be deep. */
  private expandAll(items: Item[], outer: InheritedContext, document: Parsed): Item[] {
    const listed = listElements(items);
    const contexts: InheritedContext[] = [];
    const results = new Map<Item, Item[]>();
    const isInInclude: boolean[] = [];
    for (const [index, { element, parent }] of listed.entries()) {
      const around = contexts[parent] ?? outer;
      contexts[index] = inheritedAt(element, around);
      isInInclude[index] = isInInclude[parent] === true || is(element, 'include');
      if (isInInclude[parent]) continue;
      if (is(element, 'include')) results.set(element, this.include(element, around, document));
      else if (is(element, 'fallback')) throw new Problem('xi:fallback must be a child of xi:include', element);
    }
    const replaced = (children: Item[]): Item[] => children.flatMap((child) => results.get(child) ?? child);
    for (const { element } of listed.reverse()) {
      if (results.has(element) || !element.children.some((child) => results.has(child))) continue;
      results.set(element, [{ ...element, children: replaced(element.children) }]);
    }
    return replaced(items);
  }

  private include(element: ElementItem, parent: InheritedContext, document: Parsed): Item[] {
    const { place } = element;
    if (this.trail.includes(place)) {
      const loop = [...this.trail.slice(this.trail.indexOf(place)), place].map((each) => displayPlace(each));
      throw new Problem(`This xi:include includes itself: ${loop.join(' → ')}`, { place });
    }
    if (this.trail.length >= limits.includeDepth) {
      throw new Problem(`Includes are nested deeper than the limit of ${limits.includeDepth}`, { place });
    }
    const fallback = fallbackOf(element);
    const own = inheritedAt(element, parent);
    this.trail.push(place);
    try {
      return this.charged(
        withId(this.resource(element, own, parent, document), element.attributes.get('set-xml-id')),
        place,
      );
    } catch (error) {
      if (error instanceof PointerTooCostly) throw new Problem(error.message, { place });
      const isMissing = error instanceof PointerFault || (error instanceof NotFound && !error.place);
      if (!isMissing) throw error;
      if (!fallback) throw new Problem(`${error.message}, and this xi:include has no xi:fallback`, { place });
      const inner = inheritedAt(fallback, own);
      return this.moved(this.expandAll(fallback.children, inner, document), inner, parent);
    } finally {
      this.trail.pop();
    }
  }

  private resource(include: ElementItem, own: InheritedContext, parent: InheritedContext, document: Parsed): Item[] {
    const { attributes, place } = include;
    const [href = '', parse = 'xml', pointer = attributes.get('fragid')] = ['href', 'parse', 'xpointer'].map((name) =>
      attributes.get(name),
    );
    const fault = faultIn(href, parse, pointer);
    if (fault) throw new Problem(fault, { place });
    const uri = href === '' ? document.uri : this.host.resolve(href, own.baseUri);
    if (parse === 'text') return [this.text(uri, attributes.get('encoding'))];
    if (pointer === undefined) return this.moved(this.of(uri), documentContext(uri), parent);

    const isOwn = uri === document.uri;
    const pointable = this.pointable(this.parse(uri), isOwn ? document.written : this.of(uri));
    return pointable.find(pointer).flatMap((found) => {
      if (typeof found === 'string') return found;
      const line: ElementItem[] = [];
      for (let at = pointable.elements[found]; at; at = pointable.elements[at.parent]) line.unshift(at.element);
      const items = line.splice(-1);
      const around = line.reduce((outer, each) => inheritedAt(each, outer), documentContext(uri));
      return this.moved(isOwn ? this.expandAll(items, around, document) : items, around, parent);
    });
  }

  private pointable({ pointables }: Parsed, items: Item[]): Pointable {
    const pointable = pointables.get(items) ?? new Pointable(items, this.idAttributes());
    pointables.set(items, pointable);
    return pointable;
  }

  private readonly ids: ReturnType<ScannedDocument['dtd']['attributesOfType']> = [];
  private scansWithIds = 0;

  /** The attributes of type ID in all DTDs so far. */
  private idAttributes(): Expansion['ids'] {
    const known = new Set(this.ids.map(({ element }) => element));
    for (const { dtd } of this.scans.slice(this.scansWithIds)) {
      this.ids.push(...dtd.attributesOfType('ID').filter(({ element }) => !known.has(element)));
    }
    this.scansWithIds = this.scans.length;
    return this.ids;
  }

  private text(uri: string, encoding: string | undefined): string {
    const { bytes, file } = readBytes(this.host.inputs, uri);
    this.textFiles.add(file);
    this.budget.credit(uri, bytes.length);
    const text = decodeText(bytes, encoding ?? 'UTF-8', file);
    // This checks that XML allows its characters.
    new SourceFile(uri, file, ` ${text}`);
    return escapeMarkup(text);
  }

  private moved(items: Item[], from: InheritedContext, to: InheritedContext): Item[] {
    return items.map((item) =>
      isElementItem(item) ? fixedUp(item, inheritedAt(item, from), to, this.host.parser) : item,
    );
  }

  /** Items are shared, so a few files can stand for a huge document. What a file repeats counts against the limit. */
  private charged(items: Item[], place: Place): Item[] {
    const size = items.reduce((sum: number, item) => sum + this.sizeOf(item), 0);
    const isWithin = this.trail.length > 1 ? size <= this.budget.allowed : this.budget.spend(size);
    if (isWithin) return items;
    throw new Problem(
      `XInclude makes this document larger than the limit of ${formatCount(this.budget.allowed)} characters`,
      { place },
    );
  }

  private sizeOf(item: Item): number {
    if (!isElementItem(item)) return item.length;
    const waiting = [item];
    for (let element = waiting.at(-1); element; element = waiting.at(-1)) {
      const open = element.children.filter(isElementItem).filter((child) => !this.sizes.has(child));
      for (const child of open) waiting.push(child);
      if (open.length > 0) continue;
      const own = costs.reference + [element.name, ...element.attributes.values()].join('').length;
      this.sizes.set(
        element,
        element.children.reduce(
          (sum: number, child) => sum + (isElementItem(child) ? (this.sizes.get(child) as number) : child.length),
          own,
        ),
      );
      waiting.pop();
    }
    return this.sizes.get(item) as number;
  }
}

/** An empty id removes the one that an included element has. */
function withId(items: Item[], id: string | undefined): Item[] {
  return items.map((item) => {
    if (id === undefined || !isElementItem(item)) return item;
    const attributes = new Map(item.attributes).set('xml:id', id);
    if (id === '') attributes.delete('xml:id');
    return { ...item, attributes };
  });
}

function fallbackOf(include: ElementItem): ElementItem | undefined {
  const [first, second] = include.children.filter(isElementItem).filter(({ namespace }) => isXInclude(namespace));
  const stray = first && !is(first, 'fallback') ? first : second;
  if (stray) throw new Problem(`xi:include may hold one xi:fallback, and no other element of XInclude`, stray);
  return first;
}

function faultIn(href: string, parse: string, pointer: string | undefined): string | undefined {
  if (parse !== 'xml' && parse !== 'text') return `"parse" must be "xml" or "text", not "${parse}"`;
  if (href.includes('#')) return 'The href of an xi:include may have no "#". Put the fragment in "xpointer"';
  if (parse === 'text' && pointer !== undefined) return 'An xi:include of text may have no xpointer or fragid here';
  return parse === 'xml' && href === '' && pointer === undefined
    ? 'xi:include needs an href or an xpointer'
    : undefined;
}
