import type { Document, Element } from 'slimdom';
import { isElement, isText } from './dom';
import type { Stylesheet } from './model';

const escaped = (text: string, special: RegExp): string => text.replace(special, (c) => `&#${c.charCodeAt(0)};`);

// Besides markup and line ends, these patterns match the characters that XML 1.1 allows only as references.
const SPECIAL_IN_ATTRIBUTE = /[&<"\p{Cc}\u2028]/gu;
const SPECIAL_IN_TEXT = /[&<>\u2028]|[^\P{Cc}\t]/gu;

const xml11Documents = new WeakSet<Document>();

/** Marks a module to be serialized as XML 1.1, which allows more characters and names, and can undeclare prefixes. */
export function keepAsXml11(document: Document): void {
  xml11Documents.add(document);
}

const lineLenders = new WeakMap<Element, Element>();

/**
 * Makes `added` serialize on the line of `written`, the user's element that follows it. For an engine, an element's
 * line is the one on which its start tag ends.
 */
export function keepOnLineOf(added: Element, written: Element): void {
  lineLenders.set(added, written);
}

/**
 * A module as text, with each of the user's start tags on the lines that it has in their file, so that the engine's
 * line numbers (`$err:line-number` too) are theirs.
 */
export function serializeModule(root: Element, places: Stylesheet['places']): string {
  return serializeWithExtents(root, places, new Set()).text;
}

/** Where an element stands in the serialized text, as offsets. `contentEnd` is where its end tag starts. */
export interface Extent {
  start: number;
  contentEnd: number;
  end: number;
}

/** Serializes a module as `serializeModule` does, and also returns the extents of the `wanted` elements. */
export function serializeWithExtents(
  root: Element,
  places: Stylesheet['places'],
  wanted: Set<Element>,
): { text: string; extents: Map<Element, Extent> } {
  const tagPieces: [element: Element, first: number, last: number][] = [];
  const file = places.get(root)?.file;
  const version = xml11Documents.has(root.ownerDocument as Document) ? '1.1' : '1.0';
  const pieces = [`<?xml version="${version}" encoding="UTF-8"?>`];
  let line = 1;
  // The indexes in `pieces` of the text since the last tag with a place. Line ends in that text stay escaped until the
  // next such tag shows how many real ones fit before it.
  let openTexts: number[] = [];

  const advanceTo = (target: number): void => {
    for (const index of openTexts) {
      pieces[index] = (pieces[index] as string).replaceAll('&#10;', (reference) => {
        if (line >= target) return reference;
        line++;
        return '\n';
      });
    }
    openTexts = [];
    if (line < target) pieces.push(`<!--${newlinesTo(target)}-->`);
  };

  const newlinesTo = (target: number): string => {
    const count = Math.max(0, target - line);
    line += count;
    return '\n'.repeat(count);
  };

  const write = (element: Element): void => {
    const place = places.get(element)?.file === file ? places.get(element) : undefined;
    if (place) advanceTo(place.line);
    const lender = lineLenders.get(element);
    const lent = lender && places.get(lender);
    if (lent && lent.file === file) advanceTo(lent.endLine);
    let tag = `<${element.nodeName}`;
    for (const { name, value } of element.attributes) tag += ` ${name}="${escaped(value, SPECIAL_IN_ATTRIBUTE)}"`;
    const first = pieces.length;
    pieces.push(tag + (place ? newlinesTo(place.endLine) : '') + (element.firstChild ? '>' : '/>'));
    for (const node of element.childNodes) {
      if (isElement(node)) write(node);
      else if (isText(node)) openTexts.push(pieces.push(escaped(node.data, SPECIAL_IN_TEXT)) - 1);
    }
    if (element.firstChild) pieces.push(`</${element.nodeName}>`);
    if (wanted.has(element)) tagPieces.push([element, first, pieces.length - 1]);
  };

  write(root);
  const offsets = [0];
  const offsetOf = (piece: number): number => offsets[piece] as number;
  for (const piece of wanted.size > 0 ? pieces : []) offsets.push(offsetOf(offsets.length - 1) + piece.length);
  const extents = tagPieces.map(([element, first, last]): [Element, Extent] => [
    element,
    { start: offsetOf(first), contentEnd: offsetOf(last), end: offsetOf(last + 1) },
  ]);
  return { text: pieces.join(''), extents: new Map(extents) };
}
