import type { DecimalFormat } from '../../xpath1/decimal-format';
import { wholeDigits } from './numbering';

interface Picture {
  prefix: string;
  suffix: string;
  multiplier: number;
  /** The digits before the decimal separator, as `#`, `0` and `,`. */
  whole: string;
  /** Those after it. Absent if the picture has no such separator. */
  fraction?: string;
}

/** libxslt reports a wrong picture, and goes on with this one. */
const FALLBACK: Picture = { prefix: '', suffix: '', multiplier: 1, whole: '0', fraction: '0####' };

const count = (text: string, characters: RegExp): number => text.match(characters)?.length ?? 0;

/** `format-number` as libxslt has it: it scales in floating point, and rounds a half away from zero. */
export function libxsltFormatNumber(value: number, pictureText: string, format: DecimalFormat): string {
  if (Number.isNaN(value)) return format.NaN;
  const minus = value < 0 ? format['minus-sign'] : '';
  if (!Number.isFinite(value)) return minus + format.infinity;

  const [positive, negative, ...surplus] = picturesOf(pictureText, format);
  const isValid = positive && /^[#,]*[0,]*(\.[0,]*[#,]*)?$/.test(shapeOf(positive));
  const usable = isValid && !(minus && (negative === null || surplus.length > 0)) ? positive : FALLBACK;
  const own = minus && usable !== FALLBACK ? negative : undefined;
  const { prefix, suffix } = own ?? usable;
  const { whole, fraction = '' } = usable;

  const places = count(fraction, /[0#]/g);
  const scale = 10 ** places;
  const rounded =
    Math.floor(
      scale * (Math.abs(value) * (own ? Math.max(own.multiplier, usable.multiplier) : usable.multiplier)) + 0.5,
    ) / scale;
  const zero = format['zero-digit'];
  const width = count(whole, /0/g);
  const groupSize = whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : 0;
  // A picture such as ".##" gets one digit that is always written.
  const required = Math.max(count(fraction, /0/g), whole.replaceAll(',', '') === '' ? Math.min(places, 1) : 0);
  const before = wholeDigits(Math.floor(rounded), {
    zero,
    width: Math.max(width, required === 0 ? 1 : 0),
    separator: [...format['grouping-separator']][0],
    groupSize,
  });
  let digits = Math.floor(scale * (rounded - Math.floor(rounded)) + 0.5);
  let shown = places;
  for (; shown > required && digits % 10 < 1; shown--) digits /= 10;
  const hasPoint = places === 0 ? usable.fraction !== undefined : required > 0 || rounded > Math.floor(rounded);
  const after = hasPoint ? format['decimal-separator'] + wholeDigits(Math.floor(digits), { zero, width: shown }) : '';
  return (own ? '' : minus) + prefix + before + after + suffix;
}

const shapeOf = ({ whole, fraction }: Picture): string => (fraction === undefined ? whole : `${whole}.${fraction}`);

/** The parts of a picture between its pattern separators. One that cannot be read is null. */
function picturesOf(text: string, format: DecimalFormat): (Picture | null)[] {
  const marks = new Map([
    [format['pattern-separator'], ';'],
    [format['grouping-separator'], ','],
    [format['decimal-separator'], '.'],
    [format['zero-digit'], '0'],
    [format.digit, '#'],
    [format.percent, '%'],
    [format['per-mille'], 'm'],
  ]);
  // An apostrophe makes the next character plain text. Each piece gets one mark, which is "t" for text.
  const pieces = text.match(/'.?|./gsu) ?? [];
  const kinds = pieces.map((piece) => (piece === "'" ? '!' : (marks.get(piece) ?? 't'))).join('');
  let start = 0;
  return kinds.split(';').map((own) => {
    const texts = pieces.slice(start, start + own.length).map((piece) => piece.replace(/^'/, ''));
    start += own.length + 1;
    const [, before, whole = '', fraction, after] = /^([t%m]*)([#0,]*)(?:\.([#0,]*))?([t%m]*)$/.exec(own) ?? [];
    if (before === undefined || after === undefined || count(own, /[%m]/g) > 1) return null;
    const [prefix, suffix] = [
      texts.slice(0, before.length).join(''),
      texts.slice(texts.length - after.length).join(''),
    ];
    return { prefix, suffix, whole, fraction, multiplier: own.includes('%') ? 100 : own.includes('m') ? 1000 : 1 };
  });
}
