import type { Computations } from '../../../engine/computations';
import { decimalFormatOf } from '../../xpath1/decimal-format';
import { computations as libxslt } from '../../xsltproc/runtime/computations';
import { collationKey } from './collation';
import { javaFormatNumber } from './format-number';
import { javaNumber, xalanNumber, xalanString } from './numbers';

/** For each letter of Java's `SimpleDateFormat`, the function of EXSLT that gives its field. */
const FIELDS: Record<string, string> = {
  ...{ y: 'year', M: 'month-in-year', d: 'day-in-month', D: 'day-in-year', F: 'day-of-week-in-month' },
  ...{ H: 'hour-in-day', h: 'hour-in-day', a: 'hour-in-day', m: 'minute-in-hour', s: 'second-in-minute' },
};

/** `date:format-date`, with English names. */
function formatDate(date: string, pattern: string): string {
  const field = (name: string): string | number => (libxslt[`date:${name}`] as (text: string) => string | number)(date);
  if (Number.isNaN(field('year')) && Number.isNaN(field('hour-in-day'))) return '';
  return pattern.replace(/'([^']*)'|([a-zA-Z])\2*/g, ({ length }: string, quoted?: string, letter = '') => {
    if (quoted !== undefined) return quoted || "'";
    if (letter === 'E' || (letter === 'M' && length > 2))
      return String(field(`${letter === 'E' ? 'day' : 'month'}-${length > 3 ? 'name' : 'abbreviation'}`));
    const name = FIELDS[letter];
    if (!name) throw new RangeError(`This debugger's date:format-date() lacks the letter ${letter}`);
    const value = Math.floor(Number(field(name))) || 0;
    if (letter === 'a') return value < 12 ? 'AM' : 'PM';
    return String(letter === 'h' ? value % 12 || 12 : letter === 'y' && length === 2 ? value % 100 : value).padStart(
      length,
      '0',
    );
  });
}

export const computations: Computations = {
  ...libxslt,
  string: xalanString,
  number: xalanNumber,
  javaNumber,
  collationKey,
  formatDate,
  formatNumber: (value: number, picture: string, format: string) =>
    javaFormatNumber(value, picture, decimalFormatOf(format)),
  /** As JSON. Only an empty token at the end is left out. */
  split(text: string, separator: string): string {
    const tokens = text.split(separator);
    return JSON.stringify(tokens.at(-1) === '' ? tokens.slice(0, -1) : tokens);
  },
  padding: (length: number, pad: string) => ''.padEnd(length, pad),
};
