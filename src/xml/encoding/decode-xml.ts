import { isAscii, isUtf8 } from 'node:buffer';
import { Problem } from '../../problem';
import { placeAfter } from '../lines';
import type { XmlLog } from '../log';
import { byteOrderMarkOf, charsetOf, isWide } from './charsets';
import { declaredEncoding, decodeStrictly } from './decode';

/** Finds the encoding of an XML file as appendix F of the XML specification does, and decodes it. */
export function decodeXml(bytes: Buffer, file: string, log: XmlLog): string {
  const mark = byteOrderMarkOf(bytes);
  const evident = mark?.charset ?? wideCharsetOf(bytes);
  if (evident) {
    const text = decodeStrictly(bytes.subarray(mark?.length), evident, file, 'its first bytes indicate');
    const declared = declaredEncoding(text.slice(0, 1024));
    const charset = declared && charsetOf(declared);
    // Notepad adds a byte-order mark whatever is declared. That does no harm if only ASCII follows it.
    const isHarmless = charset && !isWide(charset) && evident === 'utf-8' && isAscii(bytes.subarray(mark?.length));
    if (declared && charset && isWide(charset) && evident === 'utf-8') warnOfNarrowFile(declared, file, log);
    else if (declared && !isHarmless && family(charset ?? '') !== family(evident)) {
      const evidence = mark ? 'its byte-order mark says' : 'its bytes are';
      throw contradiction(file, declared, `${evidence} ${family(evident).toUpperCase()}`);
    }
    return text;
  }
  if (bytes.toString('hex', 0, 4) === '4c6fa794') {
    throw new Problem('The file is in EBCDIC, which is not supported: save it as UTF-8', {
      place: placeAfter(file, ''),
    });
  }
  const declared = declaredEncoding(bytes.toString('latin1', 0, 1024));
  if (!declared) return decodeStrictly(bytes, 'UTF-8', file, 'applies when a file declares no encoding');
  const charset = charsetOf(declared) ?? declared;
  if (isWide(charset)) {
    if (!isUtf8(bytes)) throw contradiction(file, declared, 'its bytes are in an 8-bit encoding');
    warnOfNarrowFile(declared, file, log);
    return bytes.toString('utf8');
  }
  const text = decodeStrictly(bytes, declared, file, 'the file declares');
  if (charset !== 'utf-8') warnOfDoubtfulEncoding(bytes, text, declared, file, log);
  return text;
}

/** A file starts with an ASCII character, so zero bytes show the width and order of its code units. */
function wideCharsetOf(bytes: Buffer): string | undefined {
  const zeros = [...bytes.subarray(0, 4)].map((byte) => (byte === 0 ? '0' : 'x')).join('');
  return { '000x': 'utf-32be', x000: 'utf-32le', '0x0x': 'utf-16be', x0x0: 'utf-16le' }[zeros];
}

/** A .NET program that writes XML to a string declares UTF-16, and the string is then saved as UTF-8. */
function warnOfNarrowFile(declared: string, file: string, log: XmlLog): void {
  const message = `${file} declares the encoding ${declared}, but is UTF-8, and is read as that. Other parsers may refuse it`;
  log.warn(message, placeAfter(file, ''));
}

function family(charset: string): string {
  return charset.replace(/[lb]e$/, '');
}

function contradiction(file: string, declared: string, evidence: string): Problem {
  return new Problem(
    `The file declares the encoding ${declared}, but ${evidence}. It was probably saved in another encoding without changing the declaration: correct that`,
    { place: placeAfter(file, '') },
  );
}

/**
 * Warns if the bytes look like UTF-8 or windows-1252 although another encoding is declared. Every parser reads them as
 * declared, but that is seldom what the author meant.
 */
function warnOfDoubtfulEncoding(bytes: Buffer, text: string, declared: string, file: string, log: XmlLog): void {
  if (isAscii(bytes)) return;
  const [likely, sign] = isUtf8(bytes) ? ['UTF-8', /[\u0080-\uFFFF]/] : ['windows-1252', /[\x80-\x84\x86-\x9f]/];
  const at = text.search(sign);
  if (at < 0) return;
  log.warn(
    `${file} declares the encoding ${declared} and is read as that, but it looks like ${likely}: some characters are probably wrong`,
    placeAfter(file, text.slice(0, at)),
  );
}
