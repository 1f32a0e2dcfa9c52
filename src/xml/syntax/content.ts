import type { Externals } from '../externals';
import { costs, formatCount, limits } from '../limits';
import type { Cursor } from './cursor';
import type { Dtd } from './dtd/dtd';
import { readComment, readProcessingInstruction, skipXmlDeclaration } from './markup';
import { NamespaceScopes } from './namespaces';
import { readReference } from './references';
import type { Sink } from './sink';
import { readStartTag, type StartTag } from './start-tag';

const lessThan = 0x3c;
const ampersand = 0x26;
const closingBracket = 0x5d;

/** Scans the root element and its content. It does not recurse, so deep nesting cannot overflow the stack. */
export class ContentScanner {
  private readonly open: StartTag[] = [];
  /** For each entity being read, how many elements were open at its start. It must close exactly those it opens. */
  private readonly openAtEntity: number[] = [];
  private readonly namespaces: NamespaceScopes;

  constructor(
    private readonly cursor: Cursor,
    private readonly dtd: Dtd,
    private readonly externals: Externals,
    private readonly sink: Sink,
    private readonly files: Set<string>,
  ) {
    this.namespaces = new NamespaceScopes(cursor);
  }

  scanRoot(): void {
    const { cursor } = this;
    this.startTag();
    while (this.open.length > 0) {
      if (cursor.atEnd) this.endOfText();
      else if (cursor.text.charCodeAt(cursor.at) === lessThan) this.markup();
      else if (cursor.text.charCodeAt(cursor.at) === ampersand) this.reference();
      else this.characterData();
    }
  }

  private characterData(): void {
    const { cursor } = this;
    const { text, at: start } = cursor;
    let at = start;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === lessThan || code === ampersand) break;
      if (code === closingBracket && text.startsWith(']]>', at)) cursor.fail('Write "]]&gt;" for "]]>" in text', at);
    }
    cursor.at = at;
    this.sink.text?.(text.slice(start, at), cursor);
  }

  private markup(): void {
    const { cursor } = this;
    const kind = cursor.text[cursor.at + 1];
    if (kind === '/') this.endTag();
    else if (kind !== '!' && kind !== '?') this.startTag();
    else {
      if (cursor.isCopy) cursor.spend(costs.node);
      if (kind === '?') {
        const [target, data] = readProcessingInstruction(cursor);
        this.sink.processingInstruction?.(target, data, cursor);
      } else if (cursor.sees('<!--')) {
        const value = readComment(cursor);
        this.sink.comment?.(value, cursor);
      } else this.cdataSection();
    }
  }

  private cdataSection(): void {
    const { cursor } = this;
    const start = cursor.at;
    if (cursor.sees('<!DOCTYPE')) cursor.fail('A DOCTYPE is only allowed before the root element of the main document');
    if (!cursor.take('<![CDATA[')) cursor.fail('In an element, "<!" can only start "<!--" or "<![CDATA["');
    const end = cursor.text.indexOf(']]>', cursor.at);
    if (end < 0) cursor.fail('This CDATA section is never closed by "]]>"', start);
    const value = cursor.text.slice(cursor.at, end);
    cursor.at = end + 3;
    this.sink.text?.(value, cursor);
  }

  private startTag(): void {
    const { cursor } = this;
    if (this.open.length >= limits.elementDepth) {
      cursor.fail(`Elements are nested deeper than the limit of ${formatCount(limits.elementDepth)}`);
    }
    const tag = readStartTag(cursor, this.dtd);
    this.namespaces.open(tag);
    this.sink.startElement(tag, cursor);
    if (tag.isEmpty) this.close(tag, tag.end - 2);
    else this.open.push(tag);
  }

  private endTag(): void {
    const { cursor } = this;
    const start = cursor.at;
    cursor.at += 2;
    const name = cursor.name('an element name after "</"');
    if (this.open.length === this.openAtEntity.at(-1)) {
      cursor.fail(`The end tag </${name}> has no start tag in the same entity`, start);
    }
    const tag = this.open.pop() as StartTag;
    if (name !== tag.name) {
      const { line } = cursor.place(tag.start);
      cursor.fail(`The end tag </${name}> does not match the start tag <${tag.name}> on line ${line}`, start);
    }
    cursor.skipSpace();
    if (!cursor.take('>')) cursor.failExpecting(`">" to end the tag </${name}>`);
    this.close(tag, start);
  }

  private close(tag: StartTag, start: number): void {
    this.namespaces.close();
    this.sink.endElement(tag, start, this.cursor);
  }

  private reference(): void {
    const { cursor } = this;
    const start = cursor.at;
    const found = readReference(cursor, this.dtd);
    if (typeof found === 'string') {
      this.sink.text?.(found, cursor);
      return;
    }
    if (found.notation) cursor.fail(`The unparsed entity &${found.name}; cannot be used in text`, start);
    this.sink.entityReference?.(start, cursor);
    if (found.id && cursor.isCopy) cursor.spend(costs.lookUp, start);
    const external = found.id && this.externals.requireEntity(found.name, found.id, cursor.place(start));
    cursor.enter(found, start, external);
    this.openAtEntity.push(this.open.length);
    if (external) {
      this.files.add(external.file);
      skipXmlDeclaration(cursor, 'entity');
      this.sink.startExternalEntity?.(external.uri);
    }
  }

  private endOfText(): void {
    const { cursor } = this;
    if (this.open.length !== this.openAtEntity.pop()) {
      const { name, start } = this.open.at(-1) as StartTag;
      cursor.fail(`The text ends before the end tag of <${name}>, which starts on line ${cursor.place(start).line}`);
    }
    if (cursor.entity?.id) this.sink.endExternalEntity?.();
    cursor.leave();
  }
}
