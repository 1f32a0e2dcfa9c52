import type { Cursor } from '../cursor';
import type { SubsetReader } from './subset-reader';

/** Reads what follows `<!ELEMENT`. There is no validation, so the content model is only checked for its syntax. */
export function readElementDeclaration(reader: SubsetReader): void {
  const { cursor, declarations } = reader;
  reader.requireSeparator('"<!ELEMENT"');
  const name = cursor.name('an element name');
  reader.requireSeparator('the element name');
  let elementOnly = false;
  if (!cursor.take('EMPTY') && !cursor.take('ANY')) {
    cursor.expect('(', 'or EMPTY or ANY');
    reader.skipSeparators();
    elementOnly = !cursor.take('#PCDATA');
    if (elementOnly) skipChildren(reader);
    else skipMixedContent(reader);
  }
  reader.endDeclaration(name);
  if (!declarations.elementOnly.has(name)) declarations.elementOnly.set(name, elementOnly);
}

function skipMixedContent(reader: SubsetReader): void {
  const { cursor } = reader;
  let hasElements = false;
  for (reader.skipSeparators(); cursor.take('|'); reader.skipSeparators()) {
    reader.skipSeparators();
    cursor.name('an element name');
    hasElements = true;
  }
  cursor.expect(')', 'or "|" in the content model');
  if (!cursor.take('*') && hasElements) cursor.failExpecting('"*" after a content model with #PCDATA and elements');
}

function skipChildren(reader: SubsetReader): void {
  const { cursor } = reader;
  // For each open group, its connector, once that is known.
  const groups = [''];
  for (;;) {
    for (reader.skipSeparators(); cursor.take('('); reader.skipSeparators()) groups.push('');
    cursor.name('an element name or "("');
    skipOccurrence(cursor);
    for (reader.skipSeparators(); cursor.take(')'); reader.skipSeparators()) {
      skipOccurrence(cursor);
      groups.pop();
      if (groups.length === 0) return;
    }
    const connector = groups.pop() || (cursor.sees(',') ? ',' : '|');
    if (!cursor.take(connector)) cursor.failExpecting(`"${connector}" or ")" in the content model`);
    groups.push(connector);
  }
}

function skipOccurrence(cursor: Cursor): void {
  const next = cursor.text[cursor.at];
  if (next === '?' || next === '*' || next === '+') cursor.at++;
}
