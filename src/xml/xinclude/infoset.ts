import { type ElementPlace, startTagPlace } from '../sinks/element-place';
import { escapeMarkup, processingInstructionText } from '../sinks/plain-text';
import type { Cursor } from '../syntax/cursor';
import type { Sink } from '../syntax/sink';
import type { StartTag } from '../syntax/start-tag';

/** An element, or any other node as its markup. Items never change, so a document that is included twice is not copied. */
export type Item = ElementItem | string;

export interface ElementItem {
  name: string;
  namespace: string | null;
  /** By their names as written, with the namespace declarations. */
  attributes: ReadonlyMap<string, string>;
  children: Item[];
  place: ElementPlace;
  /** Set for an element at the top of an external entity, to that entity's URI. */
  entityUri?: string;
}

export const isElementItem = (item: Item): item is ElementItem => typeof item !== 'string';

/** Builds the children of a document. */
export class InfosetSink implements Sink {
  readonly items: Item[] = [];
  private readonly open: { element: ElementItem; uri: string }[] = [];

  startElement({ name, namespace, attributes, ...tag }: StartTag, cursor: Cursor): void {
    const { uri } = cursor.source;
    const element: ElementItem = {
      name,
      namespace,
      attributes: new Map(attributes.map((each) => [each.name, each.value])),
      children: [],
      place: startTagPlace(tag, cursor),
      entityUri: (this.open.at(-1)?.uri ?? uri) === uri ? undefined : uri,
    };
    this.add(element);
    this.open.push({ element, uri });
  }

  endElement(_tag: StartTag, start: number, cursor: Cursor): void {
    const { element } = this.open.pop() as { element: ElementItem };
    element.place.closeLine = cursor.place(start).line;
  }

  text(value: string): void {
    this.add(escapeMarkup(value));
  }

  comment(value: string): void {
    this.add(`<!--${value}-->`);
  }

  processingInstruction(target: string, data: string): void {
    this.add(processingInstructionText(target, data));
  }

  private add(item: Item): void {
    (this.open.at(-1)?.element.children ?? this.items).push(item);
  }
}

/** An element of a document, with the index of its parent in the list of all elements; -1 for the root. */
export interface Listed {
  element: ElementItem;
  parent: number;
}

/** Lists the elements in document order. Like `serialize`, it needs no recursion, as documents can be deep. */
export function listElements(items: Item[]): Listed[] {
  const listed: Listed[] = [];
  const waiting: Listed[] = [];
  const addAll = (children: Item[], parent: number): void => {
    for (const element of children.filter(isElementItem).reverse()) waiting.push({ element, parent });
  };
  addAll(items, -1);
  for (let next = waiting.pop(); next; next = waiting.pop()) addAll(next.element.children, listed.push(next) - 1);
  return listed;
}

export interface Serialized {
  text: string;
  externalEntities: { uri: string; start: number; end: number }[];
}

export function serialize(items: Item[], prolog = ''): Serialized {
  const pieces = [prolog];
  const externalEntities: Serialized['externalEntities'] = [];
  let length = prolog.length;
  const waiting: (Item | { ends: { end: number } })[] = items.toReversed();
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    if (typeof next === 'string') length += pieces[pieces.push(next) - 1]?.length ?? 0;
    else if ('ends' in next) next.ends.end = length;
    else {
      if (next.entityUri) {
        const span = { uri: next.entityUri, start: length, end: length };
        externalEntities.push(span);
        waiting.push({ ends: span });
      }
      waiting.push(`</${next.name}>`);
      for (const child of next.children.toReversed()) waiting.push(child);
      const attributes = [...next.attributes].map(([name, value]) => ` ${name}="${escapeMarkup(value)}"`);
      waiting.push(`<${next.name}${attributes.join('')}>`);
    }
  }
  return { text: pieces.join(''), externalEntities };
}
