import type { Externals } from '../../externals';
import { costs } from '../../limits';
import type { SourceFile } from '../../source-file';
import { nameEnd } from '../characters';
import type { Cursor } from '../cursor';
import { readReferenceName, skipXmlDeclaration } from '../markup';
import { normalizePublicId } from '../public-id';
import type { EntityScope } from '../references';
import { Declarations, describeId, type Entity, type ExternalId } from './declarations';

/** Reads the tokens of a DTD subset, expanding parameter entities, and holds the declarations found so far. */
export class SubsetReader implements EntityScope {
  readonly declarations = new Declarations();
  readonly missing = this.declarations.missing;
  /** The document whose internal subset is being read; undefined for an external subset. */
  private readonly document: SourceFile | undefined;

  /** `overriding` is given for an external subset. It looks up the internal subset's entities, which win. */
  constructor(
    readonly cursor: Cursor,
    private readonly externals: Externals,
    /** Whether what follows a parameter entity that was not read is left out. */
    private readonly withholds: boolean,
    private readonly overriding?: (name: string) => Entity | undefined,
  ) {
    this.document = overriding ? undefined : cursor.source;
  }

  get inDocument(): boolean {
    return this.cursor.source === this.document;
  }

  entity(name: string): Entity | undefined {
    return this.overriding?.(name) ?? this.declarations.entities.get(name);
  }

  /** Passes white space, and goes into and out of parameter entities, whose edges count as white space. */
  skipSeparators(position: 'inside' | 'between' = 'inside'): boolean {
    const { cursor } = this;
    for (let skipped = false; ; skipped = true) {
      if (cursor.skipSpace()) skipped = true;
      if (cursor.atEnd && cursor.depth > 0) cursor.leave();
      else if (cursor.sees('%') && nameEnd(cursor.text, cursor.at + 1) > cursor.at + 1) this.enterReference(position);
      else return skipped;
    }
  }

  requireSeparator(after: string): void {
    if (!this.skipSeparators()) this.cursor.failExpecting(`white space after ${after}`);
  }

  /** Reads `%name;` and moves into that entity. Warns and returns false if it is undeclared or its file is missing. */
  enterReference(position: 'inside' | 'between'): boolean {
    const { cursor } = this;
    const start = cursor.at;
    const name = `%${readReferenceName(cursor)}`;
    if (position === 'inside' && this.inDocument) {
      cursor.fail(`In the internal subset, ${name}; can only be used between declarations`, start);
    }
    const entity = this.entity(name);
    if (entity?.value === undefined) cursor.spend(costs.lookUp, start);
    if (!entity) {
      this.externals.log.warn(`The parameter entity ${name}; is not declared, and is left out`, cursor.place(start));
      return false;
    }
    const external = entity.id && this.externals.findDtdPart(name, entity.id, cursor.place(start));
    if (entity.id && !external) {
      this.missing.push(describeId(entity.id));
      if (this.withholds) this.declarations.withheldBy ??= `${name};`;
      return false;
    }
    cursor.enter(entity, start, external);
    if (external) {
      this.declarations.files.add(external.file);
      skipXmlDeclaration(cursor, 'entity');
    }
    return true;
  }

  /** Reads `SYSTEM "…"` or `PUBLIC "…" "…"`. Returns undefined if neither is at the cursor. */
  externalId(systemId: 'required' | 'optional' = 'required'): ExternalId | undefined {
    const { cursor } = this;
    const baseUri = cursor.source.uri;
    let publicId: string | undefined;
    if (cursor.take('PUBLIC')) {
      this.requireSeparator('PUBLIC');
      publicId = this.publicId();
      const spaced = this.skipSeparators();
      if (systemId === 'optional' && cursor.sees('>')) return { publicId, systemId: '', baseUri };
      if (!spaced) cursor.failExpecting('white space and a system id after the public id');
    } else if (cursor.take('SYSTEM')) this.requireSeparator('SYSTEM');
    else return undefined;
    return { publicId, systemId: cursor.literal('a system id'), baseUri };
  }

  endDeclaration(of: string): void {
    this.skipSeparators();
    if (!this.cursor.take('>')) this.cursor.failExpecting(`">" to end the declaration of ${of}`);
  }

  private publicId(): string {
    const start = this.cursor.at + 1;
    const id = this.cursor.literal('a public id');
    const stray = id.search(/[^ \r\n\w\-'()+,./:=?;!*#@$%]/);
    if (stray >= 0) this.cursor.fail(`A public id cannot hold ${JSON.stringify(id[stray])}`, start + stray);
    return normalizePublicId(id);
  }
}
