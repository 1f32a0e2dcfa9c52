import type { DecimalFormat } from '../../xpath1/decimal-format';
import { pictureError } from '../../xpath1/decimal-format';
import { decimalDigits } from './numbers';

/** One half of a pattern of Java's `DecimalFormat`, in the standard symbols. */
interface Subpattern {
  prefix: string;
  number: string;
  suffix: string;
  multiplier: number;
}

/** `format-number()` by Java's `DecimalFormat`, which rounds the exact binary value, and a tie to the even digit. */
export function javaFormatNumber(value: number, picture: string, format: DecimalFormat): string {
  const [positive = subpatternOf('', format), negative] = picture
    .split(format['pattern-separator'])
    .map((each) => subpatternOf(each, format));
  const [, whole = '', point, fraction = '', exponent] =
    /^([#,]*[0,]*)(\.)?(0*#*)(?:E(0+))?$/.exec(positive.number) ?? [];
  const isValid = `${whole}${point ?? ''}${fraction}${exponent ? `E${exponent}` : ''}` === positive.number;
  if (!isValid || (!point && fraction) || whole.endsWith(',')) throw pictureError(`Malformed pattern "${picture}"`);
  if (Number.isNaN(value)) return format.NaN;
  const hasOwnAffixes = negative && negative.prefix + negative.suffix !== positive.prefix + positive.suffix;
  const isNegative = value < 0 || Object.is(value, -0);
  const { prefix, suffix } = !isNegative
    ? positive
    : hasOwnAffixes
      ? negative
      : { ...positive, prefix: format['minus-sign'] + positive.prefix };
  const size = Math.abs(value) * positive.multiplier;
  if (size === Infinity) return prefix + format.infinity + suffix;

  // A pattern with a point and no zero gets one beside the point.
  const lacksZero = point !== undefined && !`${whole}${fraction}`.includes('0');
  const leastWhole = whole.replace(/[^0]/g, '').length || Number(lacksZero && whole !== '');
  const leastFraction = fraction.replace(/#/g, '').length || Number(lacksZero && whole === '' && fraction !== '');
  const power = exponent && size > 0 ? Number(size.toExponential().split('e')[1]) + 1 - (leastWhole || 1) : 0;
  let [before, after] = rounded(size, power, picture === '' ? 340 : fraction.length);
  const carry = exponent && before.length > (leastWhole || 1) ? 1 : 0;
  if (carry) [before, after] = rounded(size, power + 1, fraction.length);
  [before, after] = [before.padStart(leastWhole, '0'), after.padEnd(leastFraction, '0')];
  const group = whole.includes(',') && !exponent ? whole.length - whole.lastIndexOf(',') - 1 : 0;
  const grouped = group > 0 ? before.replace(new RegExp(`\\B(?=(\\d{${group}})+$)`, 'g'), ',') : before;
  const showsPoint = after !== '' || (point !== undefined && (fraction === '' || whole === ''));
  const scale = exponent
    ? `E${power + carry < 0 ? '-' : ''}${String(Math.abs(power + carry)).padStart(exponent.length, '0')}`
    : '';
  const symbols: Record<string, string> = {
    '.': format['decimal-separator'],
    ',': format['grouping-separator'],
    '-': format['minus-sign'],
  };
  const zero = format['zero-digit'].codePointAt(0) as number;
  const digits = `${grouped || (after ? '' : '0')}${showsPoint ? '.' : ''}${after}${scale}`;
  return (
    prefix + digits.replace(/[^E]/g, (char) => symbols[char] ?? String.fromCodePoint(zero + Number(char))) + suffix
  );
}

function subpatternOf(text: string, format: DecimalFormat): Subpattern {
  const standard = new Map([
    [format.digit, '#'],
    [format['zero-digit'], '0'],
    [format['grouping-separator'], ','],
    [format['decimal-separator'], '.'],
  ]);
  const found: Subpattern = { prefix: '', number: '', suffix: '', multiplier: 1 };
  for (const [token, quoted] of text.matchAll(/'([^']*)'|./gsu)) {
    const symbol = standard.get(token) ?? (token === 'E' && found.number && !found.suffix ? token : undefined);
    if (symbol) found.number += symbol;
    else found[found.number ? 'suffix' : 'prefix'] += quoted === undefined ? token : quoted || "'";
    if (token === format.percent || token === format['per-mille'])
      found.multiplier = token === format.percent ? 100 : 1000;
  }
  return found;
}

/** The digits of `size` divided by ten to the `power`, with at most so many `places`. */
function rounded(size: number, power: number, places: number): [whole: string, fraction: string] {
  const scaled = (exponential: string): [string, string] =>
    decimalDigits(exponential.replace(/e(.*)/, (_, exponent) => `e${Number(exponent) - power}`));
  const shortest = scaled(size.toExponential());
  if (shortest[1].length <= places) return shortest;
  const [whole, fraction] = scaled(size.toExponential(100));
  const [kept, rest] = [BigInt(whole + fraction.slice(0, places).padEnd(places, '0')), fraction.slice(places)];
  const digits = String(rest > '5' || (rest === '5' && kept % 2n === 1n) ? kept + 1n : kept).padStart(places + 1, '0');
  return [
    digits.slice(0, digits.length - places).replace(/^0+/, ''),
    digits.slice(digits.length - places).replace(/0+$/, ''),
  ];
}
