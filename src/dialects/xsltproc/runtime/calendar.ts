import { libxmlNumberText } from './numbers';

/** A value of one of XML Schema's types for dates and times. What the type lacks is absent. */
export interface ExsltDate {
  /** As astronomers count: 0 is 1 BC, which is written -0001. */
  year?: number;
  month?: number;
  day?: number;
  /** The hour, minute and second. */
  time?: [number, number, number];
  /** The time zone in minutes east of UTC. */
  offset: number;
  /** Whether the zone is written as `Z`. libxslt drops `+00:00` from a date or a time. */
  isUtc: boolean;
}

/** The seconds are less than a day and never negative, so a negative duration has one day more. */
export interface Duration {
  months: number;
  days: number;
  seconds: number;
}

export const DAY = 86_400;

const YEAR = '(?<year>-?(?:[1-9]\\d{4,}|\\d{4}))';
const [MONTH, DAY_OF_MONTH] = ['(?<month>0[1-9]|1[0-2])', '(?<day>0[1-9]|[12]\\d|3[01])'];
const TIME = '(?<time>(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?)';
const DATE = `${YEAR}-${MONTH}-${DAY_OF_MONTH}`;
const FORMS = [
  `${DATE}T${TIME}`,
  DATE,
  TIME,
  YEAR,
  `${YEAR}-${MONTH}`,
  `--${MONTH}-${DAY_OF_MONTH}`,
  `--${MONTH}--`,
  `---${DAY_OF_MONTH}`,
].map((form) => new RegExp(`^${form}(?<zone>Z|[-+](?:[01]\\d|2[0-3]):[0-5]\\d)?$`));

export const isLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

export function daysIn(year: number, month: number): number {
  return month === 2 ? 28 + Number(isLeap(year)) : [4, 6, 9, 11].includes(month) ? 30 : 31;
}

const DAYS_IN_400_YEARS = 146_097;

/** The days since 1970-01-01. The calendar repeats every 400 years, which brings any year into `Date`'s range. */
export function dayNumber(year: number, month = 1, day = 1): number {
  const cycles = Math.floor((year - 2000) / 400);
  return Date.UTC(year - 400 * cycles, month - 1, day) / (1000 * DAY) + cycles * DAYS_IN_400_YEARS;
}

export function dateOfDay(days: number): { year: number; month: number; day: number } {
  const cycles = Math.floor(days / DAYS_IN_400_YEARS);
  const date = new Date((days - cycles * DAYS_IN_400_YEARS) * DAY * 1000);
  return { year: date.getUTCFullYear() + 400 * cycles, month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** libxslt adds up a fraction of a second digit by digit, and the error shows in what it writes. */
function withFraction(whole: number, digits = ''): number {
  let unit = 1;
  return [...digits].reduce((sum, digit) => {
    unit /= 10;
    return sum + Number(digit) * unit;
  }, whole);
}

export function parseMoment(text: string): ExsltDate | undefined {
  const parts = FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (!parts || Number(parts.year) === 0) return undefined;
  const [written, month, day] = [parts.year, parts.month, parts.day].map((part) => (part ? Number(part) : undefined));
  const year = written !== undefined && written < 0 ? written + 1 : written;
  if (year !== undefined && month && day && day > daysIn(year, month)) return undefined;
  const [hour, minute, second, fraction] = parts.time?.split(/[:.]/) ?? [];
  const { zone = '' } = parts;
  const offset = (zone.startsWith('-') ? -1 : 1) * (60 * Number(zone.slice(1, 3)) + Number(zone.slice(4)));
  const time: ExsltDate['time'] = hour
    ? [Number(hour), Number(minute), withFraction(Number(second), fraction)]
    : undefined;
  return { year, month, day, time, offset, isUtc: zone === 'Z' };
}

const padded = (value: number, width = 2): string => String(value).padStart(width, '0');

/** A date with a time always gets a zone. */
export function formatMoment({ year, month, day, time, offset, isUtc }: ExsltDate): string {
  const yearText = year === undefined ? [] : [year > 0 ? padded(year, 4) : `-${padded(1 - year, 4)}`];
  const date = [...yearText, ...[month, day].flatMap((part) => (part ? padded(part) : []))].join('-');
  const clock = time
    ? `${padded(time[0])}:${padded(time[1])}:${time[2] < 10 ? '0' : ''}${libxmlNumberText(time[2])}`
    : '';
  const minutes = Math.abs(offset);
  const shift = `${offset < 0 ? '-' : '+'}${padded(Math.floor(minutes / 60))}:${padded(minutes % 60)}`;
  const zone = offset !== 0 ? shift : isUtc || (date && clock) ? 'Z' : '';
  return [date, clock].filter(Boolean).join('T') + zone;
}

export function durationOf(seconds: number, days = 0, months = 0): Duration {
  const carry = Math.floor(seconds / DAY);
  return { months, days: days + carry, seconds: seconds - carry * DAY };
}

const DURATION =
  /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(?=\.?\d)(\d*)(?:\.(\d*))?S)?)?$/;

export function parseDuration(text: string): Duration | undefined {
  const parts = DURATION.exec(text);
  if (!parts) return undefined;
  const [years = 0, months = 0, days = 0, hours = 0, minutes = 0, seconds = 0] = parts
    .slice(2, 8)
    .map((part) => Number(part ?? 0));
  const size = durationOf(3600 * hours + 60 * minutes + seconds, days, 12 * years + months);
  size.seconds += withFraction(0, parts[8]);
  return parts[1] ? durationOf(-size.seconds, -size.days, -size.months) : size;
}

export function formatDuration(duration: Duration): string {
  const { days, seconds } = duration.days < 0 ? durationOf(-duration.seconds, -duration.days) : duration;
  const months = Math.abs(duration.months);
  const written = (fields: Record<string, number>): string =>
    Object.entries(fields)
      .map(([letter, value]) => (value > 0 ? libxmlNumberText(value) + letter : ''))
      .join('');
  const date = written({ Y: Math.floor(months / 12), M: months % 12, D: days });
  const time = written({ H: Math.floor(seconds / 3600), M: Math.floor((seconds % 3600) / 60), S: seconds % 60 });
  const sign = duration.days < 0 || duration.months < 0 ? '-' : '';
  return date || time ? `${sign}P${date}${time && `T${time}`}` : 'P0D';
}
