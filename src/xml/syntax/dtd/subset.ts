import type { Place } from '../../../problem';
import { Problem } from '../../../problem';
import type { Cursor } from '../cursor';
import { readComment, readProcessingInstruction } from '../markup';
import { readAttributeList } from './attribute-list';
import { readElementDeclaration } from './element-declaration';
import { readEntityDeclaration, readNotationDeclaration } from './entity-declaration';
import type { SubsetReader } from './subset-reader';

/** Reads declarations to the end of the file, or to the "]" of an internal subset. */
export function readSubset(reader: SubsetReader): void {
  const { cursor } = reader;
  const openSections: Place[] = [];
  for (reader.skipSeparators('between'); !cursor.atEnd; reader.skipSeparators('between')) {
    if (cursor.sees('<!--')) readComment(cursor);
    else if (cursor.take('<!ENTITY')) readEntityDeclaration(reader);
    else if (cursor.take('<!ATTLIST')) readAttributeList(reader);
    else if (cursor.take('<!ELEMENT')) readElementDeclaration(reader);
    else if (cursor.take('<!NOTATION')) readNotationDeclaration(reader);
    else if (cursor.sees('<?')) readProcessingInstruction(cursor);
    else if (cursor.sees('<![')) openConditionalSection(reader, openSections);
    else if (openSections.length > 0 && cursor.take(']]>')) openSections.pop();
    else if (reader.inDocument && cursor.depth === 0 && cursor.sees(']')) break;
    else if (cursor.sees('<!')) cursor.fail('Expected ELEMENT, ATTLIST, ENTITY, NOTATION or "--" after "<!" in a DTD');
    else cursor.failExpecting(reader.inDocument ? 'a declaration, or "]" to end the DTD' : 'a DTD declaration');
  }
  if (openSections.length > 0) throw unclosedSection(openSections.at(-1));
}

function openConditionalSection(reader: SubsetReader, openSections: Place[]): void {
  const { cursor } = reader;
  const place = cursor.place();
  if (reader.inDocument && cursor.depth === 0) cursor.fail('A conditional section is only allowed in an external DTD');
  cursor.at += 3;
  reader.skipSeparators();
  const included = cursor.take('INCLUDE');
  if (!included && !cursor.take('IGNORE')) cursor.failExpecting('INCLUDE or IGNORE');
  reader.skipSeparators();
  cursor.expect('[', 'to open the conditional section');
  if (included) openSections.push(place);
  else skipIgnoredSection(cursor, place);
}

function skipIgnoredSection(cursor: Cursor, place: Place): void {
  const delimiter = /<!\[|\]\]>/g;
  delimiter.lastIndex = cursor.at;
  for (let depth = 1; depth > 0; ) {
    const found = delimiter.exec(cursor.text);
    if (!found) throw unclosedSection(place);
    depth += found[0] === '<![' ? 1 : -1;
  }
  cursor.at = delimiter.lastIndex;
}

function unclosedSection(place: Place | undefined): Problem {
  return new Problem('This conditional section is never closed by "]]>"', { place });
}
