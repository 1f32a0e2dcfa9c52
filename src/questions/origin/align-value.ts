import { localName, type Piece, type Spot, textOfTokens, type WriteToken, type WrittenItem, wholly } from './tokens';

const isSpace = (character: string | undefined): boolean => character !== undefined && ' \t\r\n'.includes(character);
const isText = ([kind]: WrittenItem): boolean => kind === 'text' || kind === 'atomic';

/**
 * Takes a spot in entry `index` of a value, such as a variable's, and finds it among the tokens that the value's
 * content wrote. A spot whose piece has no text stands for the node itself. Returns undefined if the entries and the
 * tokens disagree.
 */
export function spotInContent(
  entries: WrittenItem[],
  index: number,
  spot: Spot,
  written: WriteToken[],
): Spot | undefined {
  const entry = entries[index] as WrittenItem;
  const [kind, name, text] = entry;
  const before = entries.slice(0, index);
  if (isText(entry)) {
    const textIn = (some: WrittenItem[]): string => some.flatMap((each) => (isText(each) ? each[2] : [])).join('');
    const pieces = written.flatMap((token) => (token.kind === 'text' ? token.pieces : []));
    return spotInText(textIn(entries), textIn(before).length + spot.offset, spot.length, pieces);
  }
  const count = (some: WrittenItem[], wanted: string): number => some.filter(([each]) => each === wanted).length;
  const counted = kind === 'attribute' ? 'element' : kind;
  const fellows = written.filter((token) => token.kind === counted);
  if (fellows.length !== count(entries, counted)) return undefined;
  const at = count(before, counted);
  const owner = fellows[at - 1];
  const token =
    kind === 'attribute'
      ? attributeNamed(attributesAfter(written, owner ? written.indexOf(owner) : -1), name, text)
      : fellows[at];
  if (!token) return undefined;
  return (spot.piece.text !== '' && spotInText(text, spot.offset, spot.length, token.pieces)) || wholly(token.maker);
}

/** The attributes of the element at this index. With -1, those that come before any element. */
export function attributesAfter(tokens: WriteToken[], element: number): WriteToken[] {
  const attributes: WriteToken[] = [];
  for (let index = element + 1; index < tokens.length && tokens[index]?.kind !== 'element'; index++) {
    if (tokens[index]?.kind === 'attribute') attributes.push(tokens[index] as WriteToken);
  }
  return attributes;
}

/**
 * Finds the token that wrote an attribute. Of two with one name, the later counts. A token with a computed name is
 * recognized by its value alone.
 */
export function attributeNamed(attributes: WriteToken[], name: string, value: string): WriteToken | undefined {
  const alike = attributes.filter(({ pieces }) => textOfTokens(pieces) === value);
  const unnamed = alike.filter((each) => each.name === undefined);
  const isNamed = (each: WriteToken): boolean => each.name !== undefined && localName(each.name) === localName(name);
  return alike.findLast(isNamed) ?? (unnamed.length === 1 ? unnamed[0] : undefined) ?? attributes.findLast(isNamed);
}

/**
 * Finds the offset `wanted` of `actual` in the pieces. The two texts may differ only in white space, which engines put
 * between atomic values.
 */
function spotInText(actual: string, wanted: number, length: number, pieces: Piece[]): Spot | undefined {
  let found: Spot | undefined;
  let at = 0;
  for (const piece of pieces) {
    for (let offset = 0; offset < piece.text.length; offset++) {
      const character = piece.text[offset];
      while (actual[at] !== character && isSpace(actual[at])) at++;
      if (actual[at] !== character) {
        if (isSpace(character)) continue;
        return undefined;
      }
      if (at === wanted) found = { piece, offset, length: 1 };
      else if (found?.piece === piece && at - wanted === found.length && found.length < length) found.length++;
      at++;
    }
  }
  return actual.slice(at).trim() === '' ? found : undefined;
}
