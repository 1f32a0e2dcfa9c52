import type { Place } from '../../problem';
import type { XmlLog } from '../log';
import type { Cursor } from '../syntax/cursor';
import type { Sink } from '../syntax/sink';
import type { StartTag, TagAttribute } from '../syntax/start-tag';

const piecesPerChunk = 4096;

/** Where the content of an external entity stands in the text. */
export interface EntitySpan {
  uri: string;
  start: number;
  end: number;
}

/**
 * Rewrites a document so that it needs no DTD. The document's own text is copied, except where it must change. The
 * content of an entity is serialised on one line, so that everything else keeps its line.
 */
export class PlainTextSink implements Sink {
  /** The spans of the external entities that hold markup and not just text, in the order of their starts. */
  readonly externalEntities: EntitySpan[] = [];
  /** Where the first element of XInclude stands. */
  firstInclude?: Place;
  private readonly openEntities: EntitySpan[] = [];
  private written = 0;
  private lastMarkup = -1;
  private readonly chunks: string[] = [];
  private pieces: string[] = [];
  /** How much of the original has been copied or replaced. */
  private done = 0;

  constructor(
    private readonly original: string,
    private readonly log: XmlLog,
  ) {}

  get isVerbatim(): boolean {
    return this.done === 0;
  }

  result(): string {
    const text = this.isVerbatim
      ? this.original
      : [...this.chunks, ...this.pieces, this.original.slice(this.done)].join('');
    return withoutEncodingDeclaration(text);
  }

  doctype(start: number, cursor: Cursor): void {
    this.replace(start, cursor.at, blank(this.original.slice(start, cursor.at)));
  }

  entityReference(start: number, cursor: Cursor): void {
    if (cursor.depth === 0) this.replace(start, cursor.at, '');
  }

  startExternalEntity(uri: string): void {
    const span = { uri, start: this.written, end: this.written };
    this.externalEntities.push(span);
    this.openEntities.push(span);
  }

  endExternalEntity(): void {
    const span = this.openEntities.pop() as EntitySpan;
    span.end = this.written;
    if (this.lastMarkup < span.start) this.externalEntities.pop();
  }

  startElement(tag: StartTag, cursor: Cursor): void {
    if (isXInclude(tag.namespace)) this.firstInclude ??= cursor.place(tag.start);
    const closer = tag.isEmpty ? '/>' : '>';
    if (cursor.depth > 0) this.write(`<${tag.name}${serialize(tag.attributes)}${closer}`);
    else if (tag.needsDtd) {
      const lineEnds = this.original.slice(tag.start, tag.end).replace(/[^\n]+/g, '');
      this.replace(tag.start, tag.end, `<${tag.name}${serialize(tag.attributes)}${lineEnds}${closer}`);
    } else if (tag.attributes.length > tag.writtenCount) {
      const at = tag.end - closer.length;
      this.replace(at, at, serialize(tag.attributes.slice(tag.writtenCount)));
    }
  }

  endElement(tag: StartTag, _start: number, cursor: Cursor): void {
    if (cursor.depth > 0 && !tag.isEmpty) this.write(`</${tag.name}>`);
  }

  text(value: string, cursor: Cursor): void {
    if (cursor.depth > 0) this.write(escapeMarkup(value));
    else if (this.done === cursor.at - value.length && /^[\]>]/.test(value)) {
      // This text follows an entity's expansion, with which its first character could form a forbidden "]]>".
      this.replace(this.done, this.done + 1, `&#${value.charCodeAt(0)};`);
    }
  }

  comment(value: string, cursor: Cursor): void {
    if (cursor.depth > 0) this.write(`<!--${value}-->`);
  }

  processingInstruction(target: string, data: string, cursor: Cursor): void {
    const padding = endsInOddQuestionMarks(data) ? ' ' : '';
    if (padding) {
      const message = `A space is added before "?>" in <?${target} …??>, as not every engine can read it otherwise`;
      this.log.warn(message, cursor.place(cursor.at - 2));
    }
    if (cursor.depth > 0) this.write(processingInstructionText(target, data));
    else if (padding) this.replace(cursor.at - 2, cursor.at - 2, padding);
  }

  private replace(start: number, end: number, replacement: string): void {
    this.write(this.original.slice(this.done, start));
    this.write(replacement);
    this.done = end;
  }

  /** Appends to the output. The pieces are joined now and then, so that millions of small strings do not pile up. */
  private write(piece: string): void {
    if (this.openEntities.length > 0 && piece.startsWith('<')) this.lastMarkup = this.written;
    this.written += piece.length;
    if (this.pieces.push(piece) < piecesPerChunk) return;
    this.chunks.push(this.pieces.join(''));
    this.pieces = [];
  }
}

/** libxml2 also takes the namespace of a draft, and so do documents that were written for it. */
export function isXInclude(namespace: string | null): boolean {
  return namespace === 'http://www.w3.org/2001/XInclude' || namespace === 'http://www.w3.org/2003/XInclude';
}

export function processingInstructionText(target: string, data: string): string {
  return `<?${target} ${data}${endsInOddQuestionMarks(data) ? ' ' : ''}?>`;
}

function serialize(attributes: TagAttribute[]): string {
  let text = '';
  for (const { name, value } of attributes) text += ` ${name}="${escapeMarkup(value)}"`;
  return text;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these must be written as references
const needsEscape = /[<>&"\x00-\x1f\x7f-\x9f\u2028]/g;

/** Escapes a value so that it can stand in text or in an attribute. */
export function escapeMarkup(value: string): string {
  return value.replace(needsEscape, (character) => `&#${character.charCodeAt(0)};`);
}

/** SaxonJS's parser takes question marks in pairs, so it misses a "?>" that follows an odd number of them. */
function endsInOddQuestionMarks(data: string): boolean {
  let count = 0;
  while (data[data.length - 1 - count] === '?') count++;
  return count % 2 === 1;
}

function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
}

/** Blanks out a declared encoding other than UTF-8: the text is decoded now, and is only encoded again as UTF-8. */
function withoutEncodingDeclaration(text: string): string {
  const found = /^(<\?xml\s[^>]*?)(encoding\s*=\s*["'](?!utf-8["'])[^"']*["'])/i.exec(text);
  return found ? found[1] + blank(found[2] as string) + text.slice(found[0].length) : text;
}
