import { generatedId, type Place } from '../problem';
import type { SessionApi } from '../session/api';
import { XmlLoader } from '../xml';

const LONGEST_SHOWN = 200;

/** A place's line after its number, or nothing if it cannot be read. The file is read anew, as places follow edits. */
export function sourceLineAt({ file, line }: Place, debug: SessionApi): string[] {
  const lines = generatedId(file) ? debug.generatedSource(file).split(/\r\n?|\n/) : new XmlLoader().linesOf(file);
  const text = lines[line - 1]?.trim();
  if (!text) return [];
  return [`  ${line}  ${text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text}`];
}
