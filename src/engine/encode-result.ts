import { Problem } from '../problem';
import { isYes } from '../stylesheet/dom';
import type { ResultFormat } from '../stylesheet/output-definitions';
import { encodeText, replaceUnencodable } from '../xml';
import { codePointName } from '../xml/syntax/characters';
import { STAND_IN_ENCODING } from './engine';

const LABEL = new RegExp(`(?<=^<\\?xml [^>]*encoding="|<meta [^<>]*charset="?)${STAND_IN_ENCODING}`, 'g');

/** The targets of two processing instructions, between which a rewrite puts text that is to be written unescaped. */
export const RAW_MARKS = ['xslt-dap-unescaped', 'xslt-dap-escaped'] as const;

export const isRawMark = (target: string | undefined): boolean => RAW_MARKS.some((mark) => mark === target);

const TAG = /<[^\s<>]+(?:\s+[^\s="'<>]+(?:="[^"]*"|='[^']*')?)*/.source;
const XML_MARKUP = String.raw`<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<!DOCTYPE[^>]*>|<\?[^]*?\?>|${TAG}`;
const HTML_MARKUP = String.raw`<!--[^]*?-->|<[?!][^>]*>|(?<=<(?:script|style)\b[^<>]*>)(?!</)[^]+?(?=</(?:script|style)>)|${TAG}`;

/**
 * A serialised result as it is to be written: it names its encoding, and what that lacks is escaped as its method
 * allows. Throws a `Problem`.
 */
export function encodeResult(serialized: string, format: ResultFormat): { text: string; bytes: Uint8Array } {
  const { encoding = 'utf-8', method, byteOrderMark } = format;
  const isMarked = byteOrderMark ? isYes(byteOrderMark) : /^utf-?(16|32)$/i.test(encoding);
  // The engine adds the mark itself for some methods.
  const mark = isMarked && serialized.startsWith('\uFEFF') ? '\uFEFF' : '';
  const body = withRawText(withoutHtml5Doctype(serialized.slice(mark.length), format));
  const labelled = body.includes(STAND_IN_ENCODING) ? body.replace(LABEL, () => encoding) : body;
  const fits = replaceUnencodable(labelled, encoding, () => '').length === labelled.length;
  // The adaptive method has no errors, and SaxonJS's declares UTF-8 whatever was asked for.
  if (!fits && method === 'adaptive') return encodeResult(serialized, { byteOrderMark });
  const text = fits ? labelled : escaped(labelled, encoding, method);
  return { text: mark + text, bytes: encodeText(text, encoding, byteOrderMark ? { byteOrderMark: isMarked } : {}) };
}

/** The engine writes its document type just before the `html` element. Any that the stylesheet writes comes earlier. */
function withoutHtml5Doctype(text: string, { isHtml4, method }: ResultFormat): string {
  const isHtml = method ? method === 'html' : !text.startsWith('<?xml');
  return isHtml4 && isHtml ? text.replace(/<!DOCTYPE html>\s*(?=<html)/i, '') : text;
}

/** Takes the `RAW_MARKS` out of serialized text, and unescapes what stands between them. */
export function withRawText(text: string): string {
  if (!text.includes(RAW_MARKS[0])) return text;
  const unescaped = (raw: string): string =>
    raw.replace(
      /<!\[CDATA\[(.*?)\]\]>|&(lt|gt|amp);/gs,
      (_, cdata, name) => cdata ?? { lt: '<', gt: '>' }[name as string] ?? '&',
    );
  const [start, end] = RAW_MARKS.map((name) => `<\\?${name} ?\\??>`);
  return text.replace(
    new RegExp(`${start}([^<]*|<!\\[CDATA\\[.*?\\]\\]>)${end}|${start}|${end}`, 'gs'),
    (_, raw = '') => unescaped(raw),
  );
}

function escaped(text: string, encoding: string, method: string | undefined): string {
  const replacing = (part: string, replace: (codePoint: number) => string): string =>
    replaceUnencodable(part, encoding, replace);
  const refusing = (part: string, where: string): string =>
    replacing(part, (codePoint) => {
      const message = `The character ${codePointName(codePoint)} cannot be written in ${encoding} ${where}`;
      throw new Problem(`${message}, where a character reference is not possible`, { code: 'SERE0008' });
    });
  if (method === 'text') return refusing(text, 'by the text method');
  if (method === 'json') return replacing(text, jsonEscape);

  const inMarkup = (markup: string): string => {
    if (markup.startsWith('<![CDATA[')) return replacing(markup, (each) => `]]>${reference(each)}<![CDATA[`);
    if (!/^<[^!?]/.test(markup)) return refusing(markup, 'in a comment, a processing instruction or a script');
    const withValues = markup.replace(/"[^"]*"|'[^']*'/g, (value) => replacing(value, reference));
    return refusing(withValues, 'in a name');
  };
  const isHtml = method ? method === 'html' : /^\s*<(!DOCTYPE )?html[\s>]/i.test(text);
  return replacing(text.replace(new RegExp(isHtml ? HTML_MARKUP : XML_MARKUP, 'gi'), inMarkup), reference);
}

const reference = (codePoint: number): string => `&#${codePoint};`;

function jsonEscape(codePoint: number): string {
  const units = String.fromCodePoint(codePoint).split('');
  return units.map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`).join('');
}
