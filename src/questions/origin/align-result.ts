import { isRawMark } from '../../engine/encode-result';
import { attributeNamed, attributesAfter } from './align-value';
import { referenceAt, unescaped } from './references';
import { localName, type Piece, type Spot, textOfTokens, type WriteToken, wholly } from './tokens';

/** A stretch of a serialized result, with the spot that wrote it. What the serializer adds lies in no span. */
export interface Span {
  start: number;
  end: number;
  spot: Spot;
  /** Whether the span is the piece's text, character by character, and not markup or an escape. */
  isLiteral: boolean;
  /** Set for an end tag, and for the end of an empty-element tag. */
  isEnd?: boolean;
}

/** For each character, the strings that character maps can put in its place. */
export type Replacements = Map<string, string[]>;

const START_TAG = /<([^\s<>/!?]+)((?:\s+[^\s=<>/]+(?:=(?:"[^"]*"|'[^']*'))?)*)\s*(\/?)>/y;
const ATTRIBUTE = /\s*([^\s=]+)(?:=(["'])(.*?)\2)?/gs;
const END_TAG = /<\/([^\s>]+)>/y;
const REMARK = /<!--.*?-->|<\?.*?\?>|<\?[^>]*>/sy;
const HTML_INSTRUCTION = /<\?[^>]*[^?>]>/y;
const PROLOGUE = /\ufeff|<\?xml\s[^>]*>|<!DOCTYPE[^>]*>/iy;
const ADDED = /[ \t\r\n]|<!\[CDATA\[|\]\]>/y;
const CONTENT_TYPE = /<meta\s+(?:http-equiv="Content-Type"\s+content="[^"]*"|charset="[^"]*")\s*\/?>(?:<\/meta>)?/iy;

/** Finds each token in a serialized result. Returns undefined unless the tokens account for the whole result. */
export function alignResult(result: string, tokens: WriteToken[], replacements: Replacements): Span[] | undefined {
  const texts = tokens.filter(({ kind }) => kind === 'text');
  return new Reader(result, replacements, true).read(tokens) ?? new Reader(result, replacements, false).read(texts);
}

/**
 * Reads a result token by token. The result cannot be parsed on its own, because only the tokens can tell markup from
 * the same characters in a script or in text with output escaping disabled.
 */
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

  read(tokens: WriteToken[]): Span[] | undefined {
    for (const [index, token] of tokens.entries()) {
      if (token.kind === 'text' && !this.text(token.pieces, () => this.skipAdded())) return undefined;
      if (token.kind === 'remark' && !isRawMark(token.name) && !this.remark(token)) return undefined;
      if (token.kind === 'element' && !this.element(token, attributesAfter(tokens, index))) return undefined;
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

  /** Whether the result goes on with end tags or CDATA delimiters, and then with this character. */
  private isBefore(character: string): boolean {
    const ends = this.sees(/(?:<\/[^\s>]+>|<!\[CDATA\[|\]\]>)+/y)?.[0].length;
    return this.hasMarkup && ends !== undefined && this.result[this.at + ends] === character;
  }

  /** How the result spells a character of `text` at the current position: as itself, escaped or mapped, if at all. */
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

  private remark(token: WriteToken): boolean {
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

  private element(token: WriteToken, attributes: WriteToken[]): boolean {
    const isContentType = localName(token.name ?? '') === 'meta' && attributes.some(declaresContentType);
    const isOwn = (tag: string): boolean =>
      isContentType && attributes.every(({ pieces }) => tag.includes(textOfTokens(pieces)));
    for (;;) {
      // The HTML output methods write their own content-type `meta`, and leave out the stylesheet's.
      if (isContentType && this.hasSkippedContentType && !this.comesNext(CONTENT_TYPE)) return true;
      const contentType = this.sees(CONTENT_TYPE)?.[0];
      if (contentType ? isOwn(contentType) : this.sees(START_TAG)) break;
      if (!this.skipAdded()) return false;
    }
    const [whole, name = '', list = '', slash] = this.sees(START_TAG) as RegExpExecArray;
    if (token.name !== undefined && localName(token.name) !== localName(name)) return false;
    const listStart = this.at + 1 + name.length;
    const end = this.at + whole.length;
    for (const { 0: attribute, 1: attributeName = '', 2: quote = '', 3: value = '', index } of list.matchAll(
      ATTRIBUTE,
    )) {
      const start = listStart + index;
      this.take(start - this.at, wholly(token.maker));
      if (/^xmlns(:|$)/.test(attributeName)) continue;
      const written = attributeNamed(attributes, attributeName, unescaped(value));
      if (!written) {
        this.at += attribute.length;
        continue;
      }
      this.take(attribute.length - value.length - quote.length, wholly(written.maker));
      this.value(written, this.at + value.length);
      this.take(quote.length, wholly(written.maker));
    }
    if (slash) this.takeEnd(end - this.at, token.maker);
    else {
      this.take(end - this.at, wholly(token.maker));
      this.open.push({ name, maker: token.maker });
    }
    return true;
  }

  private comesNext(pattern: RegExp): boolean {
    return this.sees(new RegExp(`\\s*${pattern.source}`, pattern.flags)) !== null;
  }

  /**
   * Aligns the value of an attribute or remark. If the serializer changed it, as it does a URI, the whole value is
   * credited to the instruction that made the node.
   */
  private value({ pieces, maker }: WriteToken, end: number): void {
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
    // The end tag need not belong to the innermost open element, because HTML's void elements are never closed.
    const index = this.open.findLastIndex((each) => each.name === name);
    const [element] = index < 0 ? [] : this.open.splice(index);
    if (element) this.takeEnd(tag.length, element.maker);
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

  private takeEnd(length: number, maker: Piece): void {
    this.spans.push({ start: this.at, end: this.at + length, spot: wholly(maker), isLiteral: false, isEnd: true });
    this.at += length;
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

function declaresContentType({ name, pieces }: WriteToken): boolean {
  return name === 'charset' || (name === 'http-equiv' && pieces[0]?.text.toLowerCase() === 'content-type');
}
