import type { Place } from '../../problem';
import type { WrittenStretch } from './answers';
import { wayOf } from './answers';
import type { Piece, Spot, WriteToken } from './tokens';
import { textOfTokens, wholly } from './tokens';
import type { Lineage } from './trace';
import { type Trace, WITHOUT_ITEMS } from './trace';
import type { UnwrittenValue } from './unwritten-value';
import { unwrittenValue } from './unwritten-value';
import type { Write } from './write-log';

/** What became of text that the run has made, and that no result has. */
export type TextFate =
  /** A later attribute of the same name has taken its place. */
  | { kind: 'replaced'; name: string; by: WrittenStretch }
  /** An error has had `xsl:try` take it back. */
  | { kind: 'discarded'; place: Place }
  | ({ kind: 'unwritten' } & UnwrittenValue);

export interface LostText {
  maker: Write;
  stretch: WrittenStretch;
  fate: TextFate;
}

/** The attribute that takes the place of this one in its element, if any. */
export function replacementOf(token: WriteToken, tokens: WriteToken[]): WriteToken | undefined {
  if (token.kind !== 'attribute' || token.name === undefined) return undefined;
  const at = tokens.indexOf(token);
  // Attributes that belong to no element are only items of a sequence.
  if (!tokens.slice(0, at).some(({ kind }) => kind === 'element')) return undefined;
  const later = tokens.slice(at + 1);
  const end = later.findIndex(
    ({ kind, pieces }) => kind !== 'attribute' && kind !== 'name' && (kind !== 'text' || textOfTokens(pieces) !== ''),
  );
  return later
    .slice(0, end < 0 ? undefined : end)
    .findLast(({ kind, name }) => kind === 'attribute' && name === token.name);
}

export async function replacedFate(token: WriteToken, trace: Trace): Promise<TextFate> {
  const by = { text: textOfTokens(token.pieces), ...(await wayOf(await trace.follow(wholly(token.maker)), trace)) };
  return { kind: 'replaced', name: token.name as string, by };
}

/** Finds text in all that the run has made. Each maker comes once, with the last place that its text has got to. */
export async function lostTexts(
  pattern: RegExp,
  most: number,
  trace: Trace,
): Promise<{ count: number; found: LostText[] }> {
  const { principal, documents, holders, discarded } = trace.log;
  const lists: { writes: Write[]; fate?(): TextFate }[] = [
    ...holders
      .filter(({ tap }) => tap.role === 'value' || tap.role === 'pass')
      .map((holder) => ({
        writes: holder.inner ?? [],
        fate: (): TextFate => ({ kind: 'unwritten', ...unwrittenValue(holder, trace) }),
      })),
    ...discarded.map(({ by, writes }) => ({
      writes,
      fate: (): TextFate => ({ kind: 'discarded', place: by.tap.place }),
    })),
    ...[principal, ...documents.map(({ writes }) => writes)].map((writes) => ({ writes })),
  ];
  await trace.learnEntries(
    lists.flatMap(({ writes }) => writes).filter(({ tap }) => !WITHOUT_ITEMS.includes(tap.role)),
  );

  const byMaker = new Map<Write, { text: string; lineage: Lineage; fate(): TextFate | Promise<TextFate> }>();
  let count = 0;
  for (const { writes, fate } of lists) {
    const tokens = await trace.tokensOf(writes);
    for (const { token, spot, text } of matchesIn(tokens, pattern)) {
      const replacement = replacementOf(token, tokens);
      const own = replacement ? (): Promise<TextFate> => replacedFate(replacement, trace) : fate;
      // Following a copy back costs requests, so that is done only for about as many as are shown.
      if (!own || ++count > 10 * most) continue;
      const lineage = await trace.follow(spot);
      if (byMaker.has(lineage.maker)) count--;
      byMaker.set(lineage.maker, { text, lineage, fate: own });
    }
  }
  const found: LostText[] = [];
  for (const [maker, { text, lineage, fate }] of [...byMaker].slice(0, most))
    found.push({ maker, stretch: { text, ...(await wayOf(lineage, trace)) }, fate: await fate() });
  return { count, found };
}

/** The first match in each attribute, and in each row of adjacent texts. */
function* matchesIn(tokens: WriteToken[], pattern: RegExp): Generator<{ token: WriteToken; spot: Spot; text: string }> {
  for (let at = 0; at < tokens.length; ) {
    const token = tokens[at++] as WriteToken;
    const pieces = [...token.pieces];
    while (token.kind === 'text' && tokens[at]?.kind === 'text') pieces.push(...(tokens[at++] as WriteToken).pieces);
    const prefix = token.kind === 'attribute' ? `${token.name}="` : '';
    const [match] = token.kind === 'name' ? [] : (prefix + textOfTokens(pieces) + (prefix && '"')).matchAll(pattern);
    if (!match) continue;
    let offset = Math.max(match.index - prefix.length, 0);
    while (pieces[0] && pieces[0].text.length <= offset) offset -= (pieces.shift() as Piece).text.length;
    const [piece] = pieces;
    yield { token, text: match[0], spot: piece ? { piece, offset, length: match[0].length } : wholly(token.maker) };
  }
}
