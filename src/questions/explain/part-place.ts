import { type Place, Problem } from '../../problem';
import type { StackFrame } from '../../transformation/inspection/frame';
import { fileToUri } from '../../xml';

const PREDEFINED: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const withoutSpace = (text: string): string => text.replace(/\s+/g, '');

/**
 * The line of an offset in one of an instruction's expressions. The parser has turned an attribute's line ends into
 * spaces, so the expression is looked for in the file. There is no place if the file does not have it.
 */
export function placeInInstruction(
  { probe, pause }: StackFrame,
  expression: string,
  offset: number,
): Place | undefined {
  const { file, line: first, closeLine } = probe.place;
  let lines: string[];
  try {
    lines = pause.debuggee.transformation.documents.loader.loadText(fileToUri(file)).text.split('\n');
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
  const packed = lines.slice(first - 1, closeLine).map((line) => withoutSpace(unescaped(line)));
  const start = packed.join('').indexOf(withoutSpace(expression));
  if (start < 0) return undefined;
  let left = start + withoutSpace(expression.slice(0, offset)).length;
  const index = packed.findIndex(({ length }) => {
    left -= length;
    return left < 0;
  });
  return { file, line: first + index, column: 1 };
}

function unescaped(text: string): string {
  return text.replace(/&(?:#(\w+)|(\w+));/g, (whole, code: string | undefined, name: string) => {
    const point = Number(`0${code}`);
    return code ? (point <= 0x10ffff ? String.fromCodePoint(point) : whole) : (PREDEFINED[name] ?? whole);
  });
}
