import type { Argument } from '../../../engine/computations';

/** Writes a number with the fewest digits that tell it apart, and never with an exponent. */
export function xalanString(value: Argument): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return String(value ?? '');
  const [whole, fraction] = decimalDigits(Math.abs(value).toExponential());
  return `${value < 0 ? '-' : ''}${whole || '0'}${fraction && `.${fraction}`}`;
}

/** The digits before and after the point of a number in exponential form, without the zeros at either end. */
export function decimalDigits(exponential: string): [whole: string, fraction: string] {
  const [mantissa = '', exponent] = exponential.split('e');
  const point = Number(exponent) + 1;
  const digits = '0'.repeat(Math.max(-point, 0)) + mantissa.replace('.', '').padEnd(point, '0');
  return [digits.slice(0, Math.max(point, 0)).replace(/^0+/, ''), digits.slice(Math.max(point, 0)).replace(/0+$/, '')];
}

const readBy =
  (syntax: RegExp) =>
  (value: Argument): number =>
    Number((typeof value === 'string' ? syntax.exec(value)?.[1] : value) ?? Number.NaN);

/** `number()` as XPath 1.0 defines it. */
export const xalanNumber = readBy(/^[ \t\r\n]*(-?(?:\d+\.?\d*|\.\d+))[ \t\r\n]*$/);

/** `number()` as XSLTC has it, which is Java's `Double.valueOf`: with a plus sign, an exponent or a type's letter. */
export const javaNumber = readBy(
  /^[ \t\r\n]*([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|Infinity(?![dDfF])))[dDfF]?[ \t\r\n]*$/,
);
