import type { Argument } from '../../../engine/computations';

const NUMBER = /^[ \t\r\n]*(?=[-.\d])(-?)(?!\.\D|\.$)(\d*)(?:\.(0*)(\d*))?(?:[eE]([-+]?\d*))?[ \t\r\n]*$/;

/** libxml2 reads this many digits of a fraction, after its leading zeros. */
const FRACTION_DIGITS = 20;

const powerOfTen = (exponent: number): number => Number(`1e${Math.max(-400, Math.min(exponent, 400))}`);

function digitByDigit(digits: string): number {
  return digits.length < 16 ? Number(digits) : [...digits].reduce((sum, digit) => sum * 10 + Number(digit), 0);
}

/**
 * `number()` as libxml2 has it. It takes an exponent, and adds the fraction to the whole part as a separate step, so
 * that 1.14 is not the double that is nearest to it.
 */
export function toNumber(value: Argument): number {
  if (typeof value !== 'string') return Number(value ?? Number.NaN);
  const parts = NUMBER.exec(value);
  if (!parts) return Number.NaN;
  const [, sign, whole = '', zeros = '', rest = '', exponent] = parts;
  const fraction = rest.slice(0, FRACTION_DIGITS);
  const size =
    digitByDigit(whole) + (fraction ? digitByDigit(fraction) / powerOfTen(zeros.length + fraction.length) : 0);
  return (sign ? -size : size) * (exponent ? powerOfTen(Number(exponent) || 0) : 1);
}

export function toText(value: Argument): string {
  return typeof value === 'number' ? libxmlNumberText(value) : String(value ?? '');
}

/** Writes a number as libxml2 does: with 15 digits (16 below ten), and with an exponent outside 0.00001 to 10⁹. */
export function libxmlNumberText(value: number): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value) || (Number.isInteger(value) && value > -(2 ** 31) && value < 2 ** 31 - 1)) {
    return String(value);
  }
  const sign = value < 0 ? '-' : '';
  if (size > 1e9 || size < 1e-5) {
    const [exact = '', exactPower] = size.toExponential(60).split('e');
    const [rounded = '', power = ''] = size.toExponential(14).split('e');
    const digits = power === exactPower ? halfToEven(exact, rounded) : rounded;
    return `${sign}${withoutZeros(digits)}e${power.charAt(0)}${power.slice(1).padStart(2, '0')}`;
  }
  const magnitude = Math.trunc(Math.log10(size));
  const places = 15 - magnitude - (magnitude > 0 ? 1 : 0);
  const rounded = size.toFixed(places);
  const mayBeHalf = Number.isInteger(size * 2 ** (places + 1));
  return sign + withoutZeros(mayBeHalf ? halfToEven(size.toFixed(60), rounded) : rounded);
}

/** JavaScript rounds an exact half up, and C's `printf` to the even digit. */
function halfToEven(exact: string, rounded: string): string {
  const cut = exact.slice(0, rounded.length);
  return /^50*$/.test(exact.slice(rounded.length)) && /[02468]$/.test(cut) ? cut : rounded;
}

const withoutZeros = (digits: string): string => digits.replace(/\.?0*$/, '');
