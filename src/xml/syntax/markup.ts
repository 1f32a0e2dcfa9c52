// The small constructs that documents and DTDs share. Each function starts with the cursor on its construct.
import { isXmlCharacter } from './characters';
import type { Cursor } from './cursor';

export function readComment(cursor: Cursor): string {
  const { text, at: start } = cursor;
  const end = text.indexOf('--', start + 4);
  if (end < 0) cursor.fail('This comment is never closed by "-->"');
  if (text[end + 2] !== '>') cursor.fail('"--" is not allowed inside a comment', end);
  cursor.at = end + 3;
  return text.slice(start + 4, end);
}

export function readProcessingInstruction(cursor: Cursor): [target: string, data: string] {
  const { text, at: start } = cursor;
  cursor.at += 2;
  const target = cursor.name('the name of a processing instruction');
  if (target.toLowerCase() === 'xml') {
    cursor.fail('An XML declaration must be in lower case and at the very start of the file', start);
  }
  if (target.includes(':')) cursor.fail(`The name of the processing instruction "${target}" has a colon`, start);
  if (!cursor.skipSpace() && !cursor.sees('?>')) cursor.failExpecting(`white space or "?>" after "<?${target}"`);
  const end = text.indexOf('?>', cursor.at);
  if (end < 0) cursor.fail('This processing instruction is never closed by "?>"', start);
  const data = text.slice(cursor.at, end);
  cursor.at = end + 2;
  return [target, data];
}

const declarationParts: [name: string, valid: RegExp][] = [
  ['version', /^1\.\d+$/],
  ['encoding', /^[a-z][\w.-]*$/i],
  ['standalone', /^(yes|no)$/],
];

/** Steps over the XML declaration, if there is one. A document's must have a version; an entity's need not. */
export function skipXmlDeclaration(cursor: Cursor, of: 'document' | 'entity'): void {
  if (!/^<\?xml[ \t\n]/.test(cursor.text.slice(0, 6))) return;
  cursor.at = 5;
  let spaced = cursor.skipSpace();
  if (of === 'document' && !cursor.sees('version')) cursor.failExpecting('"version" in the XML declaration');
  for (const [name, valid] of declarationParts) {
    if (!spaced || !cursor.take(name)) continue;
    cursor.skipSpace();
    cursor.expect('=', `after "${name}"`);
    cursor.skipSpace();
    const start = cursor.at;
    if (!valid.test(cursor.literal(`the ${name}`))) cursor.fail(`This is not a valid value for "${name}"`, start);
    spaced = cursor.skipSpace();
  }
  cursor.expect('?>', 'to end the XML declaration');
}

const characterReference = /&#(?:x([\da-fA-F]+)|(\d+));/y;

export function readCharacterReference(cursor: Cursor): string {
  characterReference.lastIndex = cursor.at;
  const match = characterReference.exec(cursor.text);
  if (!match) cursor.fail('A character reference must read like "&#160;" or "&#xA0;"');
  const code = match[1] ? Number.parseInt(match[1], 16) : Number(match[2]);
  if (!isXmlCharacter(code, cursor.isXml11)) cursor.fail(`${match[0]} refers to a character that XML does not allow`);
  cursor.at = characterReference.lastIndex;
  return String.fromCodePoint(code);
}

/** Reads `&name;` or `%name;`, and returns the name. */
export function readReferenceName(cursor: Cursor): string {
  const start = cursor.at++;
  const sign = cursor.text[start];
  const hint = sign === '&' ? '(write "&amp;" for an ampersand)' : '(write "&#37;" for a percent sign)';
  const name = cursor.name(`an entity name ${hint}`);
  if (!cursor.take(';')) cursor.fail(`"${sign}${name}" lacks its ";" ${hint}`, start);
  return name;
}
