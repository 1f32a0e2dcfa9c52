import { readCharacterReference, readReferenceName } from '../markup';
import type { Entity } from './declarations';
import type { SubsetReader } from './subset-reader';

/** Reads what follows `<!ENTITY`. */
export function readEntityDeclaration(reader: SubsetReader): void {
  const { cursor } = reader;
  reader.requireSeparator('"<!ENTITY"');
  const isParameter = cursor.take('%');
  if (isParameter) reader.requireSeparator('"%"');
  const name = (isParameter ? '%' : '') + cursor.name('the name of the entity');
  reader.requireSeparator('the name of the entity');
  const entity: Entity = { name, value: undefined, id: reader.externalId(), notation: undefined };
  if (!entity.id) {
    const end = cursor.openLiteral('the value of the entity');
    entity.value = replacementText(reader, end);
    cursor.at = end + 1;
  } else if (reader.skipSeparators() && !isParameter && cursor.take('NDATA')) {
    reader.requireSeparator('NDATA');
    entity.notation = cursor.name('the name of a notation');
  }
  reader.endDeclaration(name);
  reader.declarations.addEntity(entity);
}

/** Reads what follows `<!NOTATION`, and keeps nothing, as XSLT cannot see notations. */
export function readNotationDeclaration(reader: SubsetReader): void {
  reader.requireSeparator('"<!NOTATION"');
  const name = reader.cursor.name('the name of the notation');
  reader.requireSeparator('the name of the notation');
  if (!reader.externalId('optional')) reader.cursor.failExpecting('SYSTEM or PUBLIC');
  reader.endDeclaration(name);
}

/**
 * Reads an entity's value up to `end`. Parameter entities and character references are replaced now, and general
 * entities only when the entity is used (XML 1.0, section 4.5).
 */
function replacementText(reader: SubsetReader, end: number): string {
  const { cursor } = reader;
  const offset = cursor.at;
  const written = cursor.text.slice(offset, end);
  let value = '';
  let from = 0;
  for (const { 0: sign, index } of written.matchAll(/&#?|%/g)) {
    cursor.at = offset + index;
    if (sign === '&') {
      readReferenceName(cursor);
      continue;
    }
    value += written.slice(from, index) + (sign === '%' ? parameterText(reader) : readCharacterReference(cursor));
    from = cursor.at - offset;
  }
  return value + written.slice(from);
}

function parameterText(reader: SubsetReader): string {
  if (!reader.enterReference('inside')) return '';
  const value = replacementText(reader, reader.cursor.text.length);
  reader.cursor.leave();
  return value;
}
