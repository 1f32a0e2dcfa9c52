import { Problem } from '../problem';
import { byteOrderMarkOf } from './encoding/charsets';
import { decodeStrictly } from './encoding/decode';
import { formatCount, limits } from './limits';
import { placeAfter } from './lines';

const CAUSES: Record<string, string> = {
  InvalidSymbol: 'this is not a value. Names and strings need double quotes',
  PropertyNameExpected: 'a name in double quotes is expected, and no comma may come last',
  ValueExpected: 'a value is expected, and no comma may come last',
  InvalidCommentToken: 'comments are not allowed',
  EndOfFileExpected: 'more follows the end of the value',
  InvalidCharacter: 'a control character in a string must be escaped',
};

/** Whether a source is JSON: by its name, or else by starting with an object or an array. */
export function isJson(file: string, read: () => Buffer): boolean {
  if (/\.(json|xml)$/i.test(file)) return /n$/i.test(file);
  const bytes = read();
  const start = bytes.subarray(byteOrderMarkOf(bytes)?.length).find((byte) => byte > 0x20);
  return start === '{'.charCodeAt(0) || start === '['.charCodeAt(0);
}

/** Decodes and checks JSON. Throws a `Problem` at the first fault. */
export function decodeJson(bytes: Buffer, file: string): string {
  const mark = byteOrderMarkOf(bytes);
  const text = decodeStrictly(
    bytes.subarray(mark?.length),
    mark?.charset ?? charsetOf(bytes),
    file,
    'its first bytes indicate',
  );
  checkDepth(text, file);
  try {
    JSON.parse(text);
    return text;
  } catch {
    const { parse, printParseErrorCode }: typeof import('jsonc-parser') = require('jsonc-parser');
    const errors: import('jsonc-parser').ParseError[] = [];
    parse(text, errors, { disallowComments: true });
    const [first] = errors;
    const code = first ? printParseErrorCode(first.error) : 'InvalidSymbol';
    const cause = text.trim() ? (CAUSES[code] ?? code.replace(/\B[A-Z]/g, ' $&').toLowerCase()) : 'the file is empty';
    throw new Problem(`This is not valid JSON: ${cause}`, {
      code: 'FOJS0001',
      place: placeAfter(file, text.slice(0, first?.offset ?? 0)),
    });
  }
}

function checkDepth(text: string, file: string): void {
  let depth = 0;
  let isInString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += Number(character === '\\');
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > limits.elementDepth) {
      const message = `This JSON is nested deeper than the limit of ${formatCount(limits.elementDepth)}`;
      throw new Problem(message, { place: placeAfter(file, text.slice(0, at)) });
    }
  }
}

/** JSON starts with an ASCII character, so zero bytes show the width and order of its code units. */
function charsetOf([first, second, third, fourth]: Buffer): string {
  if (first === 0) return second === 0 ? 'utf-32be' : 'utf-16be';
  return second !== 0 ? 'utf-8' : third === 0 && fourth === 0 ? 'utf-32le' : 'utf-16le';
}
