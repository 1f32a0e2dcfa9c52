import { attributeNamed } from './align-value';
import { referenceAt, unescaped } from './references';
import { type Piece, type Spot, type Token, textOf, wholly } from './tokens';

/** A stretch of a serialized result and its writer. What the serializer adds lies in no span. */
export interface Span {
  start: number;
  end: number;
  spot: Spot;
  /** Whether it is the piece's text, character by character, and not markup or an escape. */
  isLiteral: boolean;
}

/** By character, what character maps can put in its place. */
export type Replacements = Map<string, string[]>;

const START_TAG = /<([^\s<>/!?]+)((?:\s+[^\s=<>/]+(?:=(?:"[^"]*"|'[^']*'))?)*)\s*(\/?)>/y;
const ATTRIBUTE = /([^\s=]+)(?:=(["'])(.*?)\2)?/gs;
const END_TAG = /<\/([^\s>]+)>/y;
const REMARK = /<!--.*?-->|<\?.*?\?>|<\?[^>]*>/sy;
const HTML_INSTRUCTION = /<\?[^>]*[^?>]>/y;
const PROLOGUE = /\ufeff|<\?xml\s[^>]*>|<!DOCTYPE[^>]*>/iy;
const ADDED = /[ \t\r\n]|<!\[CDATA\[|\]\]>/y;
const CONTENT_TYPE = /<meta\s+(?:http-equiv="Content-Type"\s+content="[^"]*"|charset="[^"]*")\s*\/?>(?:<\/meta>)?/iy;

/** Finds each token in a serialized result. Nothing unless they account for all of it. */
export function alignResult(result: string, tokens: Token[], replacements: Replacements): Span[] | undefined {
  const texts = tokens.filter(({ kind }) => kind === 'text');
  return new Reader(result, replacements, true).read(tokens) ?? new Reader(result, replacements, false).read(texts);
}

/** The tokens lead, as only they can tell markup from the same characters in a script or with escaping disabled. */
class Reader {
  private at = 0;
  private hasSkippedContentType = false;
  private readonly spans: Span[] = [];
  private readonly open: { name: string; maker: Piece }[] = [];

  constructor(
    private readonly result: string,
    private readonly replacements: Replacements,
    private readonly hasMarkup: boolean,
  ) {}

  read(tokens: Token[]): Span[] | undefined {
    for (const [index, token] of tokens.entries()) {
      if (token.kind === 'text' && !this.text(token.pieces, () => this.skipAdded())) return undefined;
      if (token.kind === 'remark' && !this.remark(token)) return undefined;
      if (token.kind === 'element' && !this.element(token, attributesOf(tokens, index))) return undefined;
    }
    while (this.skipAdded());
    return this.at === this.result.length ? this.spans : undefined;
  }

  private text(pieces: Piece[], skip: () => boolean): boolean {
    for (const piece of pieces) {
      for (let offset = 0; offset < piece.text.length; ) {
        const character = String.fromCodePoint(piece.text.codePointAt(offset) as number);
        const form = this.formOf(character, piece.text, offset);
        if (form !== undefined) this.take(form.length, { piece, offset, length: character.length }, form === character);
        // Indenting can drop white space.
        else if (!/[ \t\r\n]/.test(character) || this.isBefore(character)) {
          if (!skip()) return false;
          continue;
        }
        offset += character.length;
      }
    }
    return true;
  }

  /** Whether the character comes after some end tags. */
  private isBefore(character: string): boolean {
    const ends = this.sees(/(?:<\/[^\s>]+>|<!\[CDATA\[|\]\]>)+/y)?.[0].length;
    return this.hasMarkup && ends !== undefined && this.result[this.at + ends] === character;
  }

  /** What the result has here for a character of some text, if anything. */
  private formOf(character: string, text: string, offset: number): string | undefined {
    const { result, at } = this;
    const mapped = this.replacements.get(character)?.find((each) => result.startsWith(each, at));
    if (mapped) return mapped;
    const reference = this.hasMarkup && result[at] === '&' ? referenceAt(result, at, character) : undefined;
    const isSpelledOut = (form: string): boolean =>
      text.startsWith(form, offset) && !result.startsWith(form.slice(1), at + form.length);
    if (reference && !isSpelledOut(reference)) return reference;
    const markup =
      this.hasMarkup && '<]'.includes(character) && this.sees(/<\/[^\s>]+>|<!\[CDATA\[|\]\]>|<\?xml\s|<!DOCTYPE/y)?.[0];
    if (markup && !markup.startsWith(text.slice(offset, offset + markup.length))) return undefined;
    if (markup && offset + 1 === text.length && this.open.length > 0 && markup === `</${this.open.at(-1)?.name}>`)
      return undefined;
    return result.startsWith(character, at) ? character : mapped;
  }

  private remark(token: Token): boolean {
    for (;;) {
      const [whole] = (!this.sees(PROLOGUE) && (this.sees(HTML_INSTRUCTION) ?? this.sees(REMARK))) || [];
      if (whole) {
        const opening = /^<!--|^<\?[^\s?>]*\s*/.exec(whole)?.[0] ?? '';
        const end = this.at + whole.length;
        this.take(opening.length, wholly(token.maker));
        this.value(token, end - (whole.startsWith('<!') ? 3 : whole.endsWith('?>') ? 2 : 1));
        this.take(end - this.at, wholly(token.maker));
        return true;
      }
      if (!this.skipAdded()) return false;
    }
  }

  private element(token: Token, attributes: Token[]): boolean {
    const isContentType = token.name === 'meta' && attributes.some(declaresContentType);
    const isOwn = (tag: string): boolean =>
      isContentType && attributes.every(({ pieces }) => tag.includes(textOf(pieces)));
    for (;;) {
      // The HTML methods write their own such element, and leave out the stylesheet's.
      if (isContentType && this.hasSkippedContentType && !this.comesNext(CONTENT_TYPE)) return true;
      const contentType = this.sees(CONTENT_TYPE)?.[0];
      if (contentType ? isOwn(contentType) : this.sees(START_TAG)) break;
      if (!this.skipAdded()) return false;
    }
    const [whole, name = '', list = '', slash] = this.sees(START_TAG) as RegExpExecArray;
    if (token.name !== undefined && token.name !== localName(name)) return false;
    const listStart = this.at + 1 + name.length;
    const end = this.at + whole.length;
    for (const { 0: attribute, 1: attributeName = '', 2: quote = '', 3: value = '', index } of list.matchAll(
      ATTRIBUTE,
    )) {
      const start = listStart + index;
      this.take(start - this.at, wholly(token.maker));
      if (/^xmlns(:|$)/.test(attributeName)) continue;
      const written = attributeNamed(attributes, localName(attributeName), unescaped(value));
      if (!written) {
        this.at += attribute.length;
        continue;
      }
      this.take(attribute.length - value.length - quote.length, wholly(written.maker));
      this.value(written, this.at + value.length);
      this.take(quote.length, wholly(written.maker));
    }
    this.take(end - this.at, wholly(token.maker));
    if (!slash) this.open.push({ name, maker: token.maker });
    return true;
  }

  private comesNext(pattern: RegExp): boolean {
    return this.sees(new RegExp(`\\s*${pattern.source}`, pattern.flags)) !== null;
  }

  /** A value that was changed on its way out, as a URI is, counts as a whole for the instruction that made the node. */
  private value({ pieces, maker }: Token, end: number): void {
    const { at, spans } = this;
    const count = spans.length;
    if (this.text(pieces, () => false) && this.at === end) return;
    spans.length = count;
    this.at = at;
    this.take(end - at, wholly(maker));
  }

  /** Passes over an end tag, or something that the serializer adds. */
  private skipAdded(): boolean {
    if (!this.hasMarkup) return this.skip(/[ \t\r\n\ufeff]/y);
    const [tag, name] = this.sees(END_TAG) ?? [];
    if (!tag) {
      this.hasSkippedContentType ||= this.sees(CONTENT_TYPE) !== null;
      return this.skip(ADDED) || this.skip(PROLOGUE) || this.skip(CONTENT_TYPE);
    }
    // HTML's void elements are never closed.
    const index = this.open.findLastIndex((each) => each.name === name);
    const [element] = index < 0 ? [] : this.open.splice(index);
    if (element) this.take(tag.length, wholly(element.maker));
    return element !== undefined;
  }

  private skip(pattern: RegExp): boolean {
    const length = this.sees(pattern)?.[0].length ?? 0;
    this.at += length;
    return length > 0;
  }

  private sees(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.result);
  }

  private take(length: number, spot: Spot, isLiteral = false): void {
    const last = this.spans.at(-1);
    const goesOn = last?.isLiteral && last.end === this.at && last.spot.piece === spot.piece;
    if (isLiteral && goesOn && last.spot.offset + last.spot.length === spot.offset) {
      last.end += length;
      last.spot.length += length;
    } else if (length > 0) this.spans.push({ start: this.at, end: this.at + length, spot, isLiteral });
    this.at += length;
  }
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

function declaresContentType({ name, pieces }: Token): boolean {
  return name === 'charset' || (name === 'http-equiv' && pieces[0]?.text.toLowerCase() === 'content-type');
}

function attributesOf(tokens: Token[], element: number): Token[] {
  const attributes: Token[] = [];
  for (let index = element + 1; index < tokens.length && tokens[index]?.kind !== 'element'; index++) {
    if (tokens[index]?.kind === 'attribute') attributes.push(tokens[index] as Token);
  }
  return attributes;
}
