import { isUtf8 } from 'node:buffer';
import { Problem } from '../../problem';
import { placeAfter } from '../lines';
import { byteOrderMarkOf, charsetOf, iconv, isWide } from './charsets';

export const loneSurrogate = /\p{Surrogate}/u;

/** The text, and the offset in it of the first thing that could not be decoded, or -1. */
type Decoded = [text: string, fault: number];

/** Decodes plain text for `unparsed-text()`. A byte-order mark wins, then `encoding`, an XML declaration, UTF-8. */
export function decodeText(bytes: Uint8Array, encoding: string | undefined, file: string): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const mark = byteOrderMarkOf(buffer);
  if (mark) return decodeStrictly(buffer.subarray(mark.length), mark.charset, file, 'its byte-order mark says');
  if (encoding) return decodeStrictly(buffer, encoding, file, 'was asked for');
  const declared = declaredEncoding(buffer.toString('latin1', 0, 1024));
  if (declared && !isWide(charsetOf(declared) ?? ''))
    return decodeStrictly(buffer, declared, file, 'the file declares');
  return decodeStrictly(buffer, 'UTF-8', file, 'is the default');
}

export function declaredEncoding(start: string): string | undefined {
  return /^<\?xml\s(?:[^>]*?\s)?encoding\s*=\s*(["'])([^"'>]*)\1/.exec(start)?.[2];
}

/** Whether a file can be XML, going by its first character other than white space, in any encoding. */
export function startsWithMarkup(bytes: Buffer): boolean {
  const start = bytes.subarray(byteOrderMarkOf(bytes)?.length).find((byte) => byte > 0x20);
  return start === '<'.charCodeAt(0);
}

/**
 * Decodes the bytes, or throws a `Problem` at the first invalid one. `reason` tells the user why this encoding was
 * taken, and completes "…not valid UTF-8, which …".
 */
export function decodeStrictly(bytes: Buffer, encoding: string, file: string, reason: string): string {
  const charset = charsetOf(encoding);
  const decoded = charset ? decodeAs(bytes, charset) : decodeWithIcu(bytes, encoding);
  if (!decoded) throw new Problem(`The encoding "${encoding}" is not supported`, { place: placeAfter(file, '') });
  const [text, fault] = decoded;
  if (fault < 0) return text;
  const cause = likelyCause(bytes, charset ?? encoding);
  throw new Problem(`The bytes here are not valid ${encoding.toUpperCase()}, which ${reason}. ${cause}`, {
    place: placeAfter(file, text.slice(0, fault)),
  });
}

function decodeAs(bytes: Buffer, charset: string): Decoded {
  if (charset === 'utf-8') return decodeUtf8(bytes);
  if (charset.startsWith('utf-16')) return decodeUtf16(bytes, isBigEndian(bytes, charset));
  if (charset === 'iso-8859-1' || charset === 'us-ascii') {
    const text = bytes.toString('latin1');
    return [text, charset === 'us-ascii' ? text.search(/[\x80-\xff]/) : -1];
  }
  const text = iconv().decode(bytes, charset, { stripBOM: false });
  const fault = text.indexOf('\uFFFD');
  const canHoldReplacement = charset === 'gb18030' || isWide(charset);
  if (fault >= 0 && canHoldReplacement && iconv().encode(text, charset, { addBOM: false }).equals(bytes))
    return [text, -1];
  return [text, fault < 0 && isWide(charset) ? text.search(loneSurrogate) : fault];
}

function isBigEndian(bytes: Buffer, charset: string): boolean {
  return charset === 'utf-16' ? bytes[1] !== 0 : charset === 'utf-16be';
}

function decodeUtf8(bytes: Buffer): Decoded {
  const text = bytes.toString('utf8');
  if (isUtf8(bytes)) return [text, -1];
  // The file may hold true replacement characters before the faulty bytes.
  let offset = 0;
  for (let from = 0; ; ) {
    const fault = text.indexOf('\uFFFD', from);
    offset += Buffer.byteLength(text.slice(from, fault));
    if (bytes.toString('hex', offset, offset + 3) !== 'efbfbd') return [text, fault];
    offset += 3;
    from = fault + 1;
  }
}

function decodeUtf16(bytes: Buffer, bigEndian: boolean): Decoded {
  const whole = bytes.subarray(0, bytes.length & ~1);
  const text = (bigEndian ? Buffer.from(whole).swap16() : whole).toString('utf16le');
  const fault = text.search(loneSurrogate);
  return [text, fault < 0 && whole.length < bytes.length ? text.length : fault];
}

/** Decodes the few encodings that iconv-lite lacks and Node's ICU has, such as ISO-2022-JP. */
function decodeWithIcu(bytes: Buffer, encoding: string): Decoded | undefined {
  try {
    const text = new TextDecoder(encoding).decode(bytes);
    return [text, text.indexOf('\uFFFD')];
  } catch {
    return undefined;
  }
}

function likelyCause(bytes: Buffer, charset: string): string {
  if (isWide(charset)) return 'The file is probably cut short or damaged';
  if (isUtf8(bytes)) return 'The file was probably saved as UTF-8: declare that';
  if (charset === 'utf-8' || charset === 'us-ascii') {
    return 'The file was probably saved in a legacy encoding such as windows-1252 or ISO-8859-1: declare that, or save it as UTF-8';
  }
  return 'The file was probably saved in another encoding: declare that, or save it as UTF-8';
}
