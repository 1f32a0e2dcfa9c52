import { createHash } from 'node:crypto';
import type { Computations } from '../../../engine/computations';
import { decimalFormatOf } from '../../xpath1/decimal-format';
import { decrypt, digest, encrypt } from './crypto';
import { dateFunctions, now } from './dates';
import { libxsltFormatNumber } from './format-number';
import { formatLevels } from './numbering';
import { toNumber, toText } from './numbers';
import { regexpMatch, regexpReplace, regexpTest } from './regexp';
import { align, anyOf, decodeUri, encodeUri, inAnyCase, padding, replace } from './strings';

/** The constants of `math:constant`, with more digits than a double holds. */
const CONSTANTS = new Map([
  ['PI', '3.1415926535897932384626'],
  ['E', '2.7182818284590452353602'],
  ['SQRRT2', '1.4142135623730950488016'],
  ['LN2', '0.6931471805599453094172'],
  ['LN10', '2.30258509299404568402'],
  ['LOG2E', '1.4426950408889634074'],
  ['SQRT1_2', '0.70710678118654752440'],
]);

export const computations: Computations = {
  string: toText,
  number: toNumber,
  formatNumber: (value: number, picture: string, format: string) =>
    libxsltFormatNumber(value, picture, decimalFormatOf(format)),
  formatLevels,
  ...{ anyOf, inAnyCase, replace, padding, align, encodeUri, decodeUri },
  ...Object.fromEntries(Object.entries(dateFunctions).map(([name, each]) => [`date:${name}`, each])),
  now,
  /** The precision counts characters, the decimal point among them. */
  constant: (name: string, precision: number) =>
    toNumber(CONSTANTS.get(name)?.slice(0, Math.max(precision, 0)) ?? null),
  ...{ regexpTest, regexpMatch, regexpReplace },
  ...{ digest, encrypt, decrypt },
  random: (seed: string) => createHash('sha1').update(seed).digest().readUInt32BE() / 2 ** 32,
};
