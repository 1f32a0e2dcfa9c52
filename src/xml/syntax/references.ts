import type { Cursor } from './cursor';
import type { Entity } from './dtd/declarations';
import { readCharacterReference, readReferenceName } from './markup';

export interface EntityScope {
  entity(name: string): Entity | undefined;
  /** Parts of the DTD that were not found, and may have held a declaration. */
  readonly missing: readonly string[];
}

const predefined = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

/** Reads from `&` to `;`, and returns the character or the declared entity that this stands for. */
export function readReference(cursor: Cursor, scope: EntityScope): string | Entity {
  const start = cursor.at;
  if (cursor.sees('&#')) return readCharacterReference(cursor);
  const name = readReferenceName(cursor);
  const found = predefined.get(name) ?? scope.entity(name);
  if (typeof found === 'object' && found.withheldBy) {
    const cause = `follows ${found.withheldBy}, which was not found and might declare it otherwise (XML 1.0, section 5.1)`;
    const advice = 'Map that in a catalog, or move this declaration before it. The dialect xsltproc uses it anyway';
    cursor.fail(`The declaration of &${name}; cannot be used, as it ${cause}. ${advice}`, start);
  }
  if (found !== undefined) return found;
  const [missing] = scope.missing;
  const cause = missing
    ? `. It may be in ${missing}, which was not found: name a catalog that maps it in the "catalogs" attribute`
    : ': declare it in the DOCTYPE, or write the character itself';
  return cursor.fail(`The entity &${name}; is not declared${cause}`, start);
}

const needsWork = /[<&\t\n\r]/;

/** Reads a quoted attribute value and normalises it as for the type CDATA (XML 1.0, section 3.3.3). */
export function readAttributeValue(cursor: Cursor, scope: EntityScope): string {
  const end = cursor.openLiteral('an attribute value');
  const written = cursor.text.slice(cursor.at, end);
  const value = needsWork.test(written) ? normalize(cursor, written, scope) : written;
  cursor.at = end + 1;
  return value;
}

/** Expands references in an attribute value, and turns white space into spaces. `written` starts at the cursor. */
function normalize(cursor: Cursor, written: string, scope: EntityScope): string {
  const start = cursor.at;
  const bracket = written.indexOf('<');
  if (bracket >= 0) {
    cursor.fail('"<" is not allowed in an attribute value: write "&lt;", or close the quote', start + bracket);
  }
  const spaced = written.replace(/[\t\n\r]/g, ' ');
  let value = '';
  let from = 0;
  for (let at = spaced.indexOf('&'); at >= 0; at = spaced.indexOf('&', from)) {
    cursor.at = start + at;
    const found = readReference(cursor, scope);
    value += spaced.slice(from, at) + (typeof found === 'string' ? found : expand(cursor, found, start + at, scope));
    from = cursor.at - start;
  }
  return value + spaced.slice(from);
}

function expand(cursor: Cursor, entity: Entity, start: number, scope: EntityScope): string {
  if (entity.value === undefined) {
    cursor.fail(`The external entity &${entity.name}; cannot be used in an attribute value`, start);
  }
  cursor.enter(entity, start);
  const value = normalize(cursor, entity.value, scope);
  cursor.leave();
  return value;
}

/** Trims and collapses spaces, as XML requires for an attribute of any type but CDATA. */
export function collapseSpaces(value: string): string {
  return value.includes(' ') ? value.replace(/ +/g, ' ').replace(/^ | $/g, '') : value;
}
