import { generatedId, type Place } from '../problem';
import type { SessionApi } from '../session/api';
import { XmlLoader } from '../xml';

const LONGEST_SHOWN = 200;
const LONGEST_PART = 100;

/**
 * A place's line after its number, or nothing if it cannot be read. Of a line with several instructions, it is the part from
 * this one on. The file is read anew, as places follow edits.
 */
export function sourceLineAt({ file, line, column, sharesLine }: Place, debug: SessionApi): string[] {
  const lines = generatedId(file) ? debug.generatedSource(file).split(/\r\n?|\n/) : new XmlLoader().linesOf(file);
  const whole = lines[line - 1] ?? '';
  const isCut = sharesLine && whole.slice(0, column - 1).trim() !== '';
  const text = (isCut ? `…${whole.slice(column - 1)}` : whole).trim();
  if (!text) return [];
  const length = sharesLine ? LONGEST_PART : LONGEST_SHOWN;
  return [`  ${line}  ${text.length > length ? `${text.slice(0, length)}…` : text}`];
}
