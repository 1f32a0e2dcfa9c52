import type { Place } from '../../problem';
import type { Cursor } from '../syntax/cursor';
import type { Sink } from '../syntax/sink';
import type { StartTag } from '../syntax/start-tag';

/** Where a start tag begins. For an element from an internal entity, every position is that of the reference. */
export interface ElementPlace extends Place {
  /** With `endColumn`: where the `>` of the start tag is. */
  endLine: number;
  endColumn: number;
  /** The line of the end tag. */
  closeLine: number;
}

export interface PlacedElement extends ElementPlace {
  name: string;
  /** The parent's index in the list of all elements; -1 for the root. */
  parent: number;
}

/** The place of an element, as far as its start tag shows it. The caller must set `closeLine` at the end tag. */
export function startTagPlace(tag: Pick<StartTag, 'start' | 'end'>, cursor: Cursor): ElementPlace {
  const { file, line, column } = cursor.place(tag.start);
  const end = cursor.place(tag.end - 1);
  return { file, line, column, endLine: end.line, endColumn: end.column, closeLine: end.line };
}

/** Lists the elements in document order. */
export class PlaceSink implements Sink {
  readonly elements: PlacedElement[] = [];
  private current = -1;

  startElement(tag: StartTag, cursor: Cursor): void {
    this.elements.push(Object.assign(startTagPlace(tag, cursor), { name: tag.name, parent: this.current }));
    this.current = this.elements.length - 1;
  }

  endElement(_tag: StartTag, start: number, cursor: Cursor): void {
    const element = this.elements[this.current] as PlacedElement;
    element.closeLine = cursor.place(start).line;
    this.current = element.parent;
  }
}
