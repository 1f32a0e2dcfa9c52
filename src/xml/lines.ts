import type { Place } from '../problem';

/** Turns offsets into places. Columns count UTF-16 code units, as editors do. */
export class Lines {
  private readonly starts = [0];

  /** `text` has `\n` line ends. */
  constructor(
    private readonly file: string,
    text: string,
  ) {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.starts.push(at + 1);
  }

  placeAt(offset: number): Place {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - (this.starts[low] as number) + 1 };
  }
}

export function normalizeLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** The place just after `before`, which is a file's text from its start and may have any kind of line end. */
export function placeAfter(file: string, before: string): Place {
  const text = normalizeLineEnds(before);
  return new Lines(file, text).placeAt(text.length);
}
