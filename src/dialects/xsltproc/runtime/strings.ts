import type { Argument } from '../../../engine/computations';
import { percentEncode } from '../../../xml/paths';

const MOST_PADDING = 100_000;

const inRegex = (character: string): string => character.replace(/[\\|.?*+(){}^$[\]-]/, '\\$&');

/** An XPath regular expression for any one of these characters. It is empty if there are none. */
export function anyOf(characters: string): string {
  return [...characters].map(inRegex).join('|');
}

/** An XPath regular expression for the separator of `str:split`, which libxslt finds in either case of A to Z. */
export function inAnyCase(text: string): string {
  const each = (one: string): string =>
    /[a-z]/i.test(one) ? `[${one.toLowerCase()}${one.toUpperCase()}]` : inRegex(one);
  return [...text].map(each).join('');
}

const listOf = (value: Argument): string[] => [value ?? []].flat().map(String);

/** `str:replace`. At each place the longest search string wins. An empty one matches between any other characters. */
export function replace(text: string, searches: Argument, replacements: Argument): string {
  const others = listOf(replacements);
  const pairs = listOf(searches).map((search, index) => ({ search, replacement: others[index] ?? '' }));
  const between = pairs.find(({ search }) => search === '')?.replacement ?? '';
  const longestFirst = pairs.filter(({ search }) => search).sort((a, b) => b.search.length - a.search.length);
  let result = '';
  let followsPlain = false;
  for (let at = 0; at < text.length; ) {
    const pair = longestFirst.find(({ search }) => text.startsWith(search, at));
    const taken = pair?.search ?? String.fromCodePoint(text.codePointAt(at) as number);
    result += pair ? pair.replacement : (followsPlain ? between : '') + taken;
    followsPlain = !pair;
    at += taken.length;
  }
  return result;
}

export function padding(length: number, text: string): string {
  const characters = [...(text || ' ')];
  const size = Math.max(Math.min(Math.trunc(length), MOST_PADDING), 0);
  return Array.from({ length: size || 0 }, (_, index) => characters[index % characters.length]).join('');
}

export function align(text: string, pad: string, alignment: string): string {
  const [own, field] = [[...text], [...pad]];
  const room = field.length - own.length;
  if (room <= 0) return own.slice(0, field.length).join('');
  const start = alignment === 'right' ? room : alignment === 'center' ? room >> 1 : 0;
  return field.toSpliced(start, own.length, text).join('');
}

/** libxslt knows only UTF-8, in that spelling, and never escapes "@". */
export function encodeUri(text: string, escapesReserved: boolean, encoding: string): string {
  if (encoding !== 'UTF-8') return '';
  return text.replace(escapesReserved ? /[^\w\-.!~*'()@]+/g : /[^\w\-.!~*'();/?:@&=+$,[\]]+/g, percentEncode);
}

export function decodeUri(text: string, encoding: string): string {
  if (encoding !== 'UTF-8') return '';
  try {
    return decodeURIComponent(text.replace(/%(?![\da-f]{2})/gi, '%25')).replace(/\0.*/s, '');
  } catch {
    return '';
  }
}
