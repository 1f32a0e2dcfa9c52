import { type Place, Problem } from '../../problem';
import { costs, ExpansionBudget, formatCount, limits } from '../limits';
import type { SourceFile } from '../source-file';
import { codePointName, isSpace, nameEnd } from './characters';
import { type Entity, referenceTo } from './dtd/declarations';

type Suspended = Pick<Cursor, 'text' | 'at' | 'source' | 'anchor' | 'entity' | 'isCopy'>;

/** A reading position in a file, or in the entities that it refers to, however deep. */
export class Cursor {
  text: string;
  at = 0;
  /** The entity being read; none in the file that the cursor started in. */
  entity: Entity | undefined;
  /** In an internal entity, the offset in `source` of the reference that led here; else -1. */
  anchor = -1;
  /** Whether `text` is an internal entity's or a file's that was read before. Its nodes then cost expansion budget. */
  isCopy = false;
  private readonly suspended: Suspended[] = [];

  constructor(
    public source: SourceFile,
    readonly isXml11 = source.isXml11,
    private readonly budget = new ExpansionBudget(),
  ) {
    this.text = source.text;
    this.budget.credit(source.file, source.text.length);
  }

  get depth(): number {
    return this.suspended.length;
  }

  get atEnd(): boolean {
    return this.at >= this.text.length;
  }

  /** Moves into the text of an entity whose reference is at `start`. `external` is an external entity's file. */
  enter(entity: Entity, start: number, external?: SourceFile): void {
    this.checkNesting(entity, start);
    const { text, at, source, anchor } = this;
    const inner = external?.text ?? entity.value ?? '';
    const isCopy = !external || !this.budget.credit(external.file, inner.length);
    this.spend(costs.reference + (isCopy ? inner.length : 0), start);
    this.suspended.push({ text, at, source, anchor, entity: this.entity, isCopy: this.isCopy });
    this.anchor = external ? -1 : this.offset(start);
    this.source = external ?? source;
    this.entity = entity;
    this.isCopy = isCopy;
    this.text = inner;
    this.at = 0;
  }

  leave(): void {
    const outer = this.suspended.pop() as Suspended;
    this.text = outer.text;
    this.at = outer.at;
    this.source = outer.source;
    this.anchor = outer.anchor;
    this.entity = outer.entity;
    this.isCopy = outer.isCopy;
  }

  spend(characters: number, at = this.at): void {
    if (this.budget.spend(characters)) return;
    this.fail(`Entities and defaults expand beyond the limit of ${formatCount(this.budget.allowed)} characters`, at);
  }

  /** The offset in `source` that stands for a position in `text`. */
  offset(at: number): number {
    return this.anchor < 0 ? at : this.anchor;
  }

  place(at = this.at): Place {
    return this.source.placeAt(this.offset(at));
  }

  fail(message: string, at = this.at): never {
    const within = this.anchor >= 0 && this.entity ? ` (in the text of ${referenceTo(this.entity)})` : '';
    throw new Problem(message + within, { place: this.place(at) });
  }

  failExpecting(what: string): never {
    const code = this.text.codePointAt(this.at);
    if (code === undefined) this.fail(`Expected ${what}, but the ${this.anchor < 0 ? 'file' : 'entity'} ends here`);
    const character = String.fromCodePoint(code);
    const invisible = isSpace(code) ? 'white space' : `the character ${codePointName(code)}`;
    this.fail(`Expected ${what}, but found ${/[\p{C}\p{Z}]/u.test(character) ? invisible : `"${character}"`}`);
  }

  sees(token: string): boolean {
    return this.text.startsWith(token, this.at);
  }

  take(token: string): boolean {
    if (!this.sees(token)) return false;
    this.at += token.length;
    return true;
  }

  expect(token: string, purpose: string): void {
    if (!this.take(token)) this.failExpecting(`"${token}" ${purpose}`);
  }

  skipSpace(): boolean {
    const { text, at: start } = this;
    let at = start;
    while (at < text.length && isSpace(text.charCodeAt(at))) at++;
    this.at = at;
    return at > start;
  }

  name(what: string): string {
    const start = this.at;
    this.at = nameEnd(this.text, start);
    if (this.at === start) this.failExpecting(what);
    return this.text.slice(start, this.at);
  }

  /** Steps over an opening quote, and returns the position of the closing one. */
  openLiteral(what: string): number {
    const quote = this.text[this.at];
    if (quote !== '"' && quote !== "'") this.failExpecting(`${what} in quotes`);
    const end = this.text.indexOf(quote, this.at + 1);
    if (end < 0) this.fail(`The quote that opens ${what} is never closed`);
    this.at++;
    return end;
  }

  literal(what: string): string {
    const end = this.openLiteral(what);
    const value = this.text.slice(this.at, end);
    this.at = end + 1;
    return value;
  }

  private checkNesting(entity: Entity, start: number): void {
    if (this.entity === entity || this.suspended.some((outer) => outer.entity === entity)) {
      const open = [...this.suspended, this].flatMap((outer) => outer.entity ?? []);
      const cycle = [...open.slice(open.indexOf(entity)), entity].map(referenceTo).join(' → ');
      throw new Problem(`Entities refer to each other in a cycle: ${cycle}`, { place: this.place(start) });
    }
    if (this.depth >= limits.entityDepth) {
      this.fail(`Entities are nested deeper than the limit of ${limits.entityDepth}`, start);
    }
  }
}
