import type { Result } from './results';

/**
 * The document number that both engines put into a generated id. It can differ between runs, as Saxon on Java counts
 * every tree that it builds.
 */
const DOCUMENT_NUMBER = /d\d+/g;

export function differOnlyInIds(ours: Result[], theirs: Result[]): boolean {
  const plain = (results: Result[]): string => JSON.stringify(results).replace(DOCUMENT_NUMBER, 'd');
  return plain(ours) === plain(theirs);
}

/** Maps an offset in `from` to the same spot in `to`, a text that differs only in its generated ids. */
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
