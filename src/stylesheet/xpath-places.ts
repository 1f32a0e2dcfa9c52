import type { Place } from '../problem';

const PREDEFINED: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const CHARACTER = /&(?:#(\w+)|(\w+));|./gs;

/** Gives the place of an offset in some XPath. */
export type Locator = (offset: number) => Place;

/**
 * Finds XPath in the lines of its file, between a place and the line `last`. The parser has replaced references and line
 * ends in it, so those are undone. `fits` chooses among several occurrences, by the text before and after each. XPath
 * that an entity supplies a part of is not found.
 */
export function locate(
  xpath: string,
  lines: string[],
  from: Place,
  last: number,
  fits: (before: string, after: string) => boolean,
): Locator | undefined {
  let text = '';
  const places: Place[] = [];
  for (let line = from.line; line <= last; line++) {
    const start = line === from.line ? from.column - 1 : 0;
    for (const { 0: whole, 1: code, 2: name, index } of `${lines[line - 1]?.slice(start) ?? ''} `.matchAll(CHARACTER)) {
      const point = Number(`0${code}`);
      text += point <= 0x10ffff ? String.fromCodePoint(point) : (PREDEFINED[name ?? ''] ?? whole);
      while (places.length < text.length) places.push({ file: from.file, line, column: start + index + 1 });
    }
  }
  const [plain, wanted] = [text, xpath].map((each) => each.replace(/\s/g, ' ')) as [string, string];
  for (let at = plain.indexOf(wanted); at >= 0 && wanted !== ''; at = plain.indexOf(wanted, at + 1)) {
    if (fits(plain.slice(0, at), plain.slice(at + wanted.length))) return (offset) => places[at + offset] as Place;
  }
  return undefined;
}
