import type { Atomic } from '../process/wire';

/** Writes a number as XPath 1.0 does (4.2): the shortest digits that identify it, and never an exponent. */
export function dotnetNumberText(value: number): string {
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value);
  const [mantissa = '', exponent] = Math.abs(value).toExponential().split('e');
  const power = Number(exponent);
  const digits = withDotnetLastDigit(Math.abs(value), mantissa.replace('.', ''), power);
  const sign = value < 0 ? '-' : '';
  if (power < 0) return `${sign}0.${'0'.repeat(-power - 1)}${digits}`;
  const fraction = digits.slice(power + 1);
  return sign + digits.slice(0, power + 1).padEnd(power + 1, '0') + (fraction && `.${fraction}`);
}

const view = new DataView(new ArrayBuffer(8));

/**
 * From 16 digits on, several last digits can give the same double. JavaScript takes the nearest. .NET cuts both bounds
 * of the double's interval off at that digit and takes their middle, so that 1 div 15 ends in 6 and not in 7.
 */
function withDotnetLastDigit(value: number, digits: string, power: number): string {
  view.setFloat64(0, value);
  const bits = view.getBigUint64(0);
  const [stored, biased] = [BigInt.asUintN(52, bits), Number(bits >> 52n)];
  if (digits.length < 16 || biased === 0) return digits;
  const [twos, tens] = [biased - 1075 - 2, digits.length - 1 - power];
  const factor = (base: bigint, count: number): bigint => base ** BigInt(Math.max(count, 0));
  const [scale, unit] = [factor(2n, twos) * factor(10n, tens), factor(2n, -twos) * factor(10n, -tens)];
  const quarters = 4n * (stored + 2n ** 52n);
  // Below a power of two, doubles are twice as dense.
  const low = ((quarters - (stored === 0n ? 1n : 2n)) * scale) / unit;
  const high = ((quarters + 2n) * scale - 1n) / unit;
  return high - low > 1n && high / 10n === low / 10n ? String((low + high + 1n) / 2n) : digits;
}

/** XPath 1.0's `string()`. `null` stands for the empty node-set. */
export function toXPathString(value: Atomic | null): string {
  return typeof value === 'number' ? dotnetNumberText(value) : String(value ?? '');
}

/** XPath 1.0's `number()` (4.4), which accepts no exponent, no plus sign and no `INF`. */
export function toXPathNumber(value: Atomic | null): number {
  if (typeof value !== 'string') return Number(value ?? Number.NaN);
  return /^[ \t\r\n]*-?(\d+(\.\d*)?|\.\d+)[ \t\r\n]*$/.test(value) ? Number(value) : Number.NaN;
}

/** `msxsl:number`, which reads the forms of `xs:double`. */
export function toSchemaNumber(value: Atomic | null): number {
  if (typeof value !== 'string') return toXPathNumber(value);
  const text = value.trim();
  if (/^-?INF$/.test(text)) return Number(text.replace('INF', 'Infinity'));
  return /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
}
