import type { Joining, TokenKind } from './taps';
import type { Write } from './write-log';

/** An item, or an attribute or descendant of one, as `entries.xpath` reports it. */
export type WrittenItem = [
  kind: TokenKind | 'atomic' | 'namespace' | 'other',
  name: string,
  text: string,
  isItem: boolean,
  ancestors: number,
];

/** A stretch of text from one write. If `entry` is set, the piece is the whole text of that entry of the write. */
export interface Piece {
  write: Write;
  entry?: number;
  text: string;
}

/** A start tag, attribute, text or remark. Output is a flat list of tokens, as end tags need no writer of their own. */
export interface WriteToken {
  kind: TokenKind;
  /** The name with its prefix, where it is known. */
  name?: string;
  /** A piece without text, for the write that made the node itself. */
  maker: Piece;
  pieces: Piece[];
}

/** A stretch of a piece. */
export interface Spot {
  piece: Piece;
  offset: number;
  length: number;
}

export const wholly = (piece: Piece): Spot => ({ piece, offset: 0, length: Number.POSITIVE_INFINITY });
export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
export const textOfTokens = (pieces: Piece[]): string => pieces.map(({ text }) => text).join('');

/** Appends the tokens that a write puts out. For a built-in rule, `onNoMatch` is its mode's `on-no-match`. */
export function addTokens(
  tokens: WriteToken[],
  write: Write,
  entries: WrittenItem[],
  onNoMatch = 'text-only-copy',
): void {
  const { tap } = write;
  const maker = { write, text: '' };
  if (tap.role === 'text') tokens.push({ kind: 'text', maker, pieces: [{ write, text: tap.text }] });
  else if (tap.role === 'element') {
    tokens.push({ kind: 'element', name: tap.name, maker, pieces: [] });
    for (const [name, text] of tap.attributes)
      tokens.push({ kind: 'attribute', name, maker, pieces: [{ write, text }] });
  } else if (tap.role === 'string') {
    const pieces = joined(write, entries, tap);
    if (tap.continues) tokens.at(-1)?.pieces.push(...pieces);
    else tokens.push({ kind: tap.kind, name: tap.name, maker, pieces });
  } else if (
    tap.role === 'items' ||
    tap.role === 'shallow' ||
    (tap.role === 'built-in' && /^(deep|shallow)-copy$/.test(onNoMatch))
  ) {
    addNodes(tokens, write, entries);
  } else if (tap.role === 'built-in' && onNoMatch === 'text-only-copy') {
    const [kind = '', , text = ''] = entries[0] ?? [];
    if (['text', 'attribute', 'atomic'].includes(kind))
      tokens.push({ kind: 'text', maker, pieces: [{ write, entry: 0, text }] });
  }
}

function addNodes(tokens: WriteToken[], write: Write, entries: WrittenItem[]): void {
  for (const [entry, [kind, name, text]] of entries.entries()) {
    if (kind === 'other' || kind === 'namespace') continue;
    const space = kind === 'atomic' && entries[entry - 1]?.[0] === 'atomic' ? [{ write, text: ' ' }] : [];
    const pieces = kind === 'element' ? [] : [...space, { write, entry, text }];
    tokens.push({ kind: kind === 'atomic' ? 'text' : kind, name, maker: { write, entry, text: '' }, pieces });
  }
}

/**
 * The pieces of a node's string: adjacent text nodes merge, and the separator goes between the other items (XSLT 3.0,
 * 5.7.2).
 */
function joined(
  write: Write,
  entries: WrittenItem[],
  { separator = '', takesFirst, before = '', after = '' }: Joining,
): Piece[] {
  const pieces: Piece[] = [{ write, text: before }];
  let previous: WrittenItem[0] | undefined;
  for (const [entry, [kind, , text, isItem]] of entries.entries()) {
    if (isItem && previous && takesFirst) break;
    if (isItem && (kind !== 'text' || text !== '')) {
      if (previous && (previous !== 'text' || kind !== 'text')) pieces.push({ write, text: separator });
      previous = kind;
    }
    if (isItem || kind === 'text') pieces.push({ write, entry, text });
  }
  return [...pieces, { write, text: after }].filter(({ text }) => text !== '');
}
