import { type DecimalFormat, pictureError } from '../../xpath1/decimal-format';

/** A digit that is always written, one that is written if needed, the decimal point, or text. */
type Token = 'zero' | 'digit' | 'point' | { text: string };

interface Picture {
  tokens: Token[];
  /** The power of ten that percent and per-mille signs multiply by. */
  scale: number;
  groupSize: number;
}

/**
 * `format-number` as .NET has it: it keeps 15 digits and rounds a half away from zero, where later XSLT rounds to even.
 * Text may stand between digits, and in apostrophes.
 */
export function dotnetFormatNumber(value: number, pictureText: string, format: DecimalFormat): string {
  const [positive, negative] = parsePictures(pictureText, format) as [Picture, Picture?];
  const sign = value < 0 && !negative ? format['minus-sign'] : '';
  if (Number.isNaN(value)) return format.NaN;
  if (!Number.isFinite(value)) return (value < 0 ? format['minus-sign'] : '') + format.infinity;

  const { tokens, scale, groupSize } = (value < 0 && negative) || positive;
  const point = tokens.includes('point') ? tokens.indexOf('point') : tokens.length;
  const [before, after] = [tokens.slice(0, point), tokens.slice(point + 1)];
  const digits = roundedDigits(Math.abs(value), scale, after.filter(isDigit).length);
  const integer = digits.integer.padStart(countZeros(before), '0');
  const fraction = digits.fraction.padEnd(countZeros(after), '0');
  const localize = (digit: string): string => String.fromCharCode(format['zero-digit'].charCodeAt(0) + Number(digit));

  const integerParts = [...integer].map((digit, index) => {
    const rest = integer.length - 1 - index;
    return localize(digit) + (rest > 0 && rest % groupSize === 0 ? format['grouping-separator'] : '');
  });
  // The picture's first digit position takes all the digits for which the picture has no room.
  let places = before.filter(isDigit).length;
  const takeInteger = (): string => integerParts.splice(0, integerParts.length - --places).join('');
  const fractionParts = [...fraction].map(localize);
  const write = (part: Token[], take: () => string): string =>
    part.map((token) => (typeof token === 'string' ? take() : token.text)).join('');
  return (
    (digits.integer || digits.fraction ? sign : '') +
    write(before, takeInteger) +
    integerParts.join('') +
    (fraction ? format['decimal-separator'] : '') +
    write(after, () => fractionParts.shift() ?? '')
  );
}

const isDigit = (token: Token): boolean => token === 'zero' || token === 'digit';
const countZeros = (tokens: Token[]): number => tokens.filter((token) => token === 'zero').length;

/** The digits of the rounded value on each side of the point, without leading and trailing zeros. */
function roundedDigits(value: number, scale: number, decimals: number): { integer: string; fraction: string } {
  const [mantissa = '', exponent] = value.toExponential(14).split('e');
  const shift = Number(exponent) - 14 + scale + decimals;
  const unit = 10n ** BigInt(Math.abs(shift));
  const significant = BigInt(mantissa.replace('.', ''));
  const all = String(shift >= 0 ? significant * unit : (significant + unit / 2n) / unit).padStart(decimals, '0');
  const split = all.length - decimals;
  return { integer: all.slice(0, split).replace(/^0+/, ''), fraction: all.slice(split).replace(/0+$/, '') };
}

function parsePictures(text: string, format: DecimalFormat): Picture[] {
  const fail = (cause: string): never => {
    throw pictureError(`The format '${text}' ${cause}.`);
  };
  const parts: string[][] = [[]];
  for (const piece of text.match(/'[^']*'?|./gs) ?? []) {
    if (piece === format['pattern-separator']) parts.push([]);
    else parts.at(-1)?.push(piece);
  }
  if (parts.length > 2) fail('has two pattern separators');
  return parts.map((pieces) => {
    const picture: Picture = { tokens: [], scale: 0, groupSize: Number.NaN };
    const { tokens } = picture;
    for (const piece of pieces) {
      const inFraction = tokens.includes('point');
      if (piece === format.digit || piece === format['zero-digit']) {
        tokens.push(piece === format.digit ? 'digit' : 'zero');
        if (!inFraction) picture.groupSize++;
      } else if (piece === format['decimal-separator']) {
        if (inFraction) fail('has two decimal separators');
        tokens.push('point');
      } else if (piece === format['grouping-separator']) picture.groupSize = inFraction ? Number.NaN : 0;
      else {
        picture.scale += piece === format.percent ? 2 : piece === format['per-mille'] ? 3 : 0;
        tokens.push({ text: piece.replaceAll("'", '') });
      }
    }
    const shape = tokens.filter((token) => typeof token === 'string').join(' ');
    if (!tokens.some(isDigit)) fail('has no digit');
    if (!/^(digit ?)*(zero ?)*(point ?(zero ?)*(digit ?)*)?$/.test(shape)) {
      fail('has an optional digit nearer to the decimal separator than a zero');
    }
    return picture;
  });
}
