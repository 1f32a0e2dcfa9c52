import { nameTokenEnd } from '../characters';
import { collapseSpaces, readAttributeValue } from '../references';
import type { SubsetReader } from './subset-reader';

const types = new Set(['CDATA', 'ID', 'IDREF', 'IDREFS', 'ENTITY', 'ENTITIES', 'NMTOKEN', 'NMTOKENS', 'NOTATION']);

/** Reads what follows `<!ATTLIST`. */
export function readAttributeList(reader: SubsetReader): void {
  const { cursor } = reader;
  reader.requireSeparator('"<!ATTLIST"');
  const element = cursor.name('an element name');
  for (let spaced = reader.skipSeparators(); !cursor.take('>'); spaced = reader.skipSeparators()) {
    if (!spaced) cursor.failExpecting('white space or ">"');
    const name = cursor.name('an attribute name or ">"');
    reader.requireSeparator('the attribute name');
    const type = readType(reader);
    reader.requireSeparator('the attribute type');
    const value = readDefault(reader);
    const defaultValue = value && type !== 'CDATA' ? collapseSpaces(value) : value;
    reader.declarations.addAttribute(element, { name, type, defaultValue });
  }
}

function readType(reader: SubsetReader): string {
  const { cursor } = reader;
  if (cursor.sees('(')) {
    skipEnumeration(reader);
    return 'NMTOKEN';
  }
  const start = cursor.at;
  const type = cursor.name('an attribute type such as CDATA');
  if (!types.has(type)) cursor.fail(`"${type}" is not an attribute type: expected one such as CDATA or ID`, start);
  if (type === 'NOTATION') {
    reader.requireSeparator('NOTATION');
    skipEnumeration(reader);
  }
  return type;
}

function skipEnumeration(reader: SubsetReader): void {
  const { cursor } = reader;
  cursor.expect('(', 'to start the list of values');
  do {
    reader.skipSeparators();
    const end = nameTokenEnd(cursor.text, cursor.at);
    if (end === cursor.at) cursor.failExpecting('one of the values of the attribute');
    cursor.at = end;
    reader.skipSeparators();
  } while (cursor.take('|'));
  cursor.expect(')', 'or "|" in the list of values');
}

function readDefault(reader: SubsetReader): string | undefined {
  const { cursor } = reader;
  if (cursor.take('#IMPLIED') || cursor.take('#REQUIRED')) return undefined;
  if (cursor.take('#FIXED')) reader.requireSeparator('#FIXED');
  else if (!cursor.sees('"') && !cursor.sees("'"))
    cursor.failExpecting('#IMPLIED, #REQUIRED, #FIXED or a default value');
  return readAttributeValue(cursor, reader);
}
