import type { Argument } from '../../../engine/computations';

export interface DigitStyle {
  zero: string;
  width: number;
  separator?: string;
  groupSize?: number;
}

/** The digits of a number's whole part. libxslt finds them by dividing in floating point, which shows past 15 digits. */
export function wholeDigits(value: number, { zero, width, separator = '', groupSize = 0 }: DigitStyle): string {
  let text = '';
  for (let count = 0, rest = value; count < width || rest >= 1; count++, rest /= 10) {
    const mark = count > 0 && groupSize > 0 && count % groupSize === 0 ? separator : '';
    text = String.fromCodePoint((zero.codePointAt(0) as number) + Math.trunc(rest % 10)) + mark + text;
  }
  return text;
}

const ROMAN = Object.entries({
  M: 1000,
  CM: 900,
  D: 500,
  CD: 400,
  C: 100,
  XC: 90,
  L: 50,
  XL: 40,
  X: 10,
  IX: 9,
  V: 5,
  IV: 4,
  I: 1,
});

function roman(value: number): string {
  const [letters, worth] = ROMAN.find(([, each]) => each <= value) ?? [];
  return letters && worth ? letters + roman(value - worth) : '';
}

function letters(value: number): string {
  return value < 1 ? '' : letters(Math.floor((value - 1) / 26)) + String.fromCharCode(65 + ((value - 1) % 26));
}

/** The zeros of the scripts whose digits libxslt knows. */
const ZEROS = '0\u0660\u06F0\u0966\u09E6\u0A66\u0AE6\u0B66\u0C66\u0CE6\u0D66\u0E50\u0ED0\u0F20';

/** A token is told by its start. All but digits, `A`, `a`, `I` and `i` stand for `1`. */
function formatted(value: number, token: string, grouping: Pick<DigitStyle, 'separator' | 'groupSize'>): string {
  if (!Number.isFinite(value)) return String(value);
  const kind = token.charAt(0);
  const capitals = /a/i.test(kind) ? letters(value) : /i/i.test(kind) && value <= 5000 ? roman(value) : '';
  if (capitals) return kind === kind.toLowerCase() ? capitals.toLowerCase() : capitals;
  const one = [...token].findIndex((character) => !ZEROS.includes(character));
  const zero = String.fromCharCode(token.charCodeAt(one) - 1);
  return wholeDigits(value, {
    ...grouping,
    ...(one >= 0 && ZEROS.includes(zero) ? { zero, width: one + 1 } : { zero: '0', width: 1 }),
  });
}

/** `xsl:number` as libxslt formats it. `numbers` is one number, or the levels as in `1.2.3`. */
export function formatLevels(numbers: Argument, format: string, separator: string, size: string): string {
  const values = typeof numbers === 'string' ? (numbers.match(/\d+/g) ?? []).map(Number) : [Number(numbers)];
  if (values.length === 0) return '';
  // The pieces alternate between punctuation and tokens, and start and end with punctuation.
  const pieces = format.split(/([\p{L}\p{Nd}]+)/u);
  const count = pieces.length >> 1;
  const grouping = { separator: [...separator][0], groupSize: Number.parseInt(size, 10) || 0 };
  const parts = values.map((value, level) => {
    const at = 2 * Math.min(level, count - 1) + 1;
    const before = level === 0 ? '' : at > 1 ? pieces[at - 1] : '.';
    return before + formatted(Math.max(Math.floor(value + 0.5), 0), pieces[at] ?? '1', grouping);
  });
  return pieces[0] + parts.join('') + (count > 0 ? pieces.at(-1) : '');
}
