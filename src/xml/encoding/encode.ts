import { Problem } from '../../problem';
import { codePointName } from '../syntax/characters';
import { charsetOf, iconv } from './charsets';
import { loneSurrogate } from './decode';

type Repertoire = (character: string) => boolean;

const repertoires = new Map<string, Repertoire>();

/**
 * Encodes text, and throws a `Problem` for a character that the encoding lacks. UTF-16 and UTF-32 without a stated byte
 * order are little-endian, and by default have a byte-order mark.
 */
export function encodeText(text: string, encoding: string, options: { byteOrderMark?: boolean } = {}): Uint8Array {
  const charset = requireCharset(encoding);
  replaceUnencodable(text, encoding, (codePoint) => {
    throw new Problem(`The character ${codePointName(codePoint)} cannot be written in ${encoding}`, {
      code: 'SERE0008',
    });
  });
  const orderIsOpen = charset === 'utf-16' || charset === 'utf-32';
  const marked = charset.startsWith('utf-') && (options.byteOrderMark ?? orderIsOpen) ? `\uFEFF${text}` : text;
  if (charset === 'utf-8') return Buffer.from(marked);
  if (charset === 'iso-8859-1' || charset === 'us-ascii') return Buffer.from(text, 'latin1');
  return iconv().encode(marked, orderIsOpen ? `${charset}le` : charset);
}

export function canEncode(codePoint: number, encoding: string): boolean {
  return repertoireOf(encoding)(String.fromCodePoint(codePoint));
}

/** Puts what `replace` returns in the place of each character that the encoding lacks. */
export function replaceUnencodable(
  text: string,
  encoding: string,
  replace: (codePoint: number, offset: number) => string,
): string {
  const has = repertoireOf(encoding);
  const doubtful = requireCharset(encoding).startsWith('utf-') ? new RegExp(loneSurrogate, 'gu') : /\P{ASCII}/gu;
  return text.replace(doubtful, (character, offset: number) =>
    has(character) ? character : replace(character.codePointAt(0) as number, offset),
  );
}

function requireCharset(encoding: string): string {
  const charset = charsetOf(encoding);
  if (!charset) throw new Problem(`The encoding "${encoding}" is not supported for output`, { code: 'SESU0007' });
  return charset;
}

function repertoireOf(encoding: string): Repertoire {
  const repertoire = repertoires.get(encoding) ?? createRepertoire(requireCharset(encoding));
  repertoires.set(encoding, repertoire);
  return repertoire;
}

function createRepertoire(charset: string): Repertoire {
  if (charset.startsWith('utf-')) return (character) => !loneSurrogate.test(character);
  if (charset === 'us-ascii') return (character) => character <= '\x7f';
  if (charset === 'iso-8859-1') return (character) => character <= '\xff';
  // iconv-lite maps some characters to look-alikes, so a character must survive a round trip. U+FFFD would do so
  // wrongly, as the tables use it for unassigned bytes.
  const answers = new Map([['\uFFFD', charset === 'gb18030']]);
  return (character) => {
    const answer = answers.get(character) ?? iconv().decode(iconv().encode(character, charset), charset) === character;
    answers.set(character, answer);
    return answer;
  };
}
