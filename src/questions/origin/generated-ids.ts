import type { Result } from './results';

/** Both engines put the number of a node's document into its generated id. Saxon on Java counts every tree that it builds. */
const DOCUMENT_NUMBER = /d\d+/g;

export function differOnlyInIds(ours: Result[], theirs: Result[]): boolean {
  const plain = (results: Result[]): string => JSON.stringify(results).replace(DOCUMENT_NUMBER, 'd');
  return plain(ours) === plain(theirs);
}

/** The same spot in another text that differs only in its ids. */
export function sameOffset(offset: number, from: string, to: string): number {
  if (from === to) return offset;
  const others = to.matchAll(DOCUMENT_NUMBER);
  let shift = 0;
  for (const { 0: id, index } of from.matchAll(DOCUMENT_NUMBER)) {
    if (offset <= index) break;
    const { length } = (others.next().value as RegExpMatchArray)[0];
    if (offset < index + id.length) return index + shift + Math.min(offset - index, length - 1);
    shift += length - id.length;
  }
  return offset + shift;
}
