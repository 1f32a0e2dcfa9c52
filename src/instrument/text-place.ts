import type { Element, Text } from 'slimdom';
import type { ElementPlace } from '../xml';
import type { TableBuilder } from './table-builder';

const linesIn = (text: string): number => text.split('\n').length - 1;

/**
 * The place of a range in a text node, by default from its first brace to its last. Only elements have recorded places,
 * so this counts lines from the neighbouring ones.
 */
export function textPlace(
  text: Text,
  builder: TableBuilder,
  from = text.data.indexOf('{'),
  to = text.data.lastIndexOf('}'),
): ElementPlace {
  const sibling = (direction: 'previousElementSibling' | 'nextElementSibling'): ElementPlace | undefined => {
    let element = text[direction];
    while (element && !builder.isWritten(element)) element = element[direction];
    return element ? builder.placeOf(element) : undefined;
  };
  const parent = builder.placeOf(text.parentElement as Element);
  const previous = sibling('previousElementSibling');
  // XML comments are no longer in the tree. Counting back from the next tag is right even if one precedes the text.
  const lastLine = sibling('nextElementSibling')?.line ?? parent.closeLine;
  const line = Math.max(previous?.closeLine ?? parent.endLine, lastLine - linesIn(text.data.slice(from)));
  const endLine = Math.max(line, lastLine - linesIn(text.data.slice(to)));
  const lineStart = text.data.lastIndexOf('\n', from);
  const column = lineStart >= 0 ? from - lineStart : (previous ?? parent).endColumn + from + 1;
  return { file: parent.file, line, column, endLine, endColumn: column, closeLine: endLine };
}
