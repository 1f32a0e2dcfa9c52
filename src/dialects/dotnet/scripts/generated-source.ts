import type { Place } from '../../../problem';
import type { PlacedText } from './model';

/** Pieces of code joined into one source, each starting a new line. Positions in it map back to the user's files. */
export class GeneratedSource {
  readonly text: string;
  private readonly lines: { piece: PlacedText; offset: number; indent: number }[] = [];

  constructor(pieces: PlacedText[]) {
    this.text = pieces.map(({ text }) => `${text}\n`).join('');
    for (const piece of pieces) {
      for (const { index, 1: indent = '' } of `${piece.text}\n`.matchAll(/([ \t]*).*(?:\r\n|[\n\r\u2028\u2029])/g)) {
        this.lines.push({ piece, offset: index, indent: indent.length });
      }
    }
  }

  /** The user's place for a position in the source. Without a column, it is where the line's code begins. */
  placeAt(line: number, column?: number): Place {
    const { piece, offset, indent } = this.lines[Math.min(line, this.lines.length) - 1] as (typeof this.lines)[0];
    return piece.placeAt(offset + (column ? column - 1 : indent));
  }

  linePlaces(): Place[] {
    return this.lines.map((_, index) => this.placeAt(index + 1));
  }
}

/** Generated code, all of which maps to the `place` of what the user wrote. */
export function standingFor(place: Place, text: string): PlacedText {
  return { text, placeAt: () => ({ file: place.file, line: place.line, column: place.column }) };
}
