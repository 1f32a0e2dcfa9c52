import type { Argument, Computations } from '../../../engine/computations';
import {
  DAY,
  type Duration,
  dateOfDay,
  dayNumber,
  daysIn,
  durationOf,
  type ExsltDate,
  formatDuration,
  formatMoment,
  isLeap,
  parseDuration,
  parseMoment,
} from './calendar';
import { toNumber } from './numbers';

type FullDate = ExsltDate & Required<Pick<ExsltDate, 'year' | 'month' | 'day'>>;
type Dated = ExsltDate & { year: number };

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

function dated(text: string): Dated | undefined {
  const moment = parseMoment(text);
  return moment?.year === undefined ? undefined : (moment as Dated);
}

function fullDate(text: string): FullDate | undefined {
  const moment = dated(text);
  return moment?.day ? (moment as FullDate) : undefined;
}

const ofDate =
  (answer: (date: FullDate, day: number) => number) =>
  (text: string): number => {
    const date = fullDate(text);
    return date ? answer(date, dayNumber(date.year, date.month, date.day)) : Number.NaN;
  };

const ofTime = (index: number) => (text: string) => parseMoment(text)?.time?.[index] ?? Number.NaN;

/** The days since Monday. The day with the number 0 was a Thursday. */
const sinceMonday = (day: number): number => (((day + 3) % 7) + 7) % 7;

const dayInWeek = ofDate((_, day) => ((sinceMonday(day) + 1) % 7) + 1);
const monthName = (text: string): string => MONTHS[(parseMoment(text)?.month ?? 0) - 1] ?? '';
const dayName = (text: string): string => WEEKDAYS[dayInWeek(text) - 1] ?? '';
const secondsInDay = ({ time: [hour, minute, second] = [0, 0, 0] }: ExsltDate): number =>
  3600 * hour + 60 * minute + second;

/** The result is as precise as the date, or as the duration makes it. */
function add(moment: Dated, { months, days, seconds }: Duration): ExsltDate {
  const [hour, minute, second] = moment.time ?? [0, 0, 0];
  const allMonths = 12 * moment.year + (moment.month ?? 1) - 1 + months;
  const year = Math.floor(allMonths / 12);
  const month = allMonths - 12 * year + 1;
  const minutes = 60 * hour + minute + Math.floor((second + seconds) / 60);
  const start = dayNumber(year, month, Math.min(moment.day ?? 1, daysIn(year, month)));
  const date = dateOfDay(start + days + Math.floor(minutes / 1440));
  const time: ExsltDate['time'] = [Math.floor(minutes / 60) % 24, minutes % 60, (second + seconds) % 60];
  const hasTime = moment.time !== undefined || time.some(Boolean);
  const hasDay = hasTime || moment.day !== undefined || date.day > 1;
  const hasMonth = hasDay || moment.month !== undefined || date.month > 1;
  return {
    ...moment,
    year: date.year,
    month: hasMonth ? date.month : undefined,
    day: hasDay ? date.day : undefined,
    time: hasTime ? time : undefined,
  };
}

/** Both are cut to the precision of the coarser one. */
function difference(from: Dated, to: Dated, isInSeconds = false): Duration {
  const [start, end] = [from, to].map((each) => ({
    ...each,
    month: from.month && to.month ? each.month : undefined,
    day: from.day && to.day ? each.day : undefined,
    time: from.time && to.time ? each.time : undefined,
  })) as [Dated, Dated];
  if (!start.day && !isInSeconds)
    return durationOf(0, 0, 12 * (end.year - start.year) + (end.month ?? 1) - (start.month ?? 1));
  const seconds = secondsInDay(end) - secondsInDay(start) + 60 * (start.offset - end.offset);
  return durationOf(seconds, dayNumber(end.year, end.month, end.day) - dayNumber(start.year, start.month, start.day));
}

/** Months and days of opposite signs have no sum. */
function sum(texts: Argument): string {
  let total = durationOf(0);
  for (const text of [texts ?? []].flat()) {
    const next = parseDuration(String(text));
    if (!next) return '';
    total = durationOf(total.seconds + next.seconds, total.days + next.days, total.months + next.months);
    if (total.months * (total.days || total.seconds) < 0) return '';
  }
  return texts === null ? '' : formatDuration(total);
}

const EPOCH: Dated = { year: 1970, month: 1, day: 1, time: [0, 0, 0], offset: 0, isUtc: true };

function seconds(text: string): number {
  const moment = dated(text);
  const duration = moment ? difference(EPOCH, moment, true) : parseDuration(text);
  return duration?.months === 0 ? duration.days * DAY + duration.seconds : Number.NaN;
}

/** The run's clock as libxslt would have it: in whole seconds, and set by SOURCE_DATE_EPOCH for reproducible builds. */
export function now(currentDateTime: string): string {
  const fixed = Number.parseInt(process.env.SOURCE_DATE_EPOCH ?? '', 10);
  const text = Number.isNaN(fixed) ? currentDateTime : new Date(1000 * fixed).toISOString();
  return text.replace(/\.\d+/, '').replace('Z', '+00:00');
}

/** The functions of EXSLT's dates and times, by name. A wrong argument gives NaN or the empty string. */
export const dateFunctions: Computations = {
  'date-time': (text: string) => formatMoment(parseMoment(text) as ExsltDate),
  date(text: string) {
    const date = fullDate(text);
    return date ? formatMoment({ ...date, time: undefined }) : '';
  },
  time(text: string) {
    const { time, offset = 0, isUtc = false } = parseMoment(text) ?? {};
    return time ? formatMoment({ time, offset, isUtc }) : '';
  },
  year(text: string) {
    const year = dated(text)?.year ?? Number.NaN;
    return year > 0 ? year : year - 1;
  },
  'leap-year'(text: string) {
    const moment = dated(text);
    return moment ? isLeap(moment.year) : Number.NaN;
  },
  'month-in-year': (text: string) => parseMoment(text)?.month ?? Number.NaN,
  'month-name': monthName,
  'month-abbreviation': (text: string) => monthName(text).slice(0, 3),
  'week-in-year': ofDate((_, day) => {
    const thursday = day - sinceMonday(day) + 3;
    return Math.floor((thursday - dayNumber(dateOfDay(thursday).year)) / 7) + 1;
  }),
  'week-in-month': ofDate((date, day) => Math.floor((date.day - 1 + sinceMonday(day - date.day + 1)) / 7) + 1),
  'day-in-year': ofDate(({ year }, day) => day - dayNumber(year) + 1),
  'day-in-month': (text: string) => parseMoment(text)?.day ?? Number.NaN,
  'day-of-week-in-month': ofDate(({ day }) => Math.ceil(day / 7)),
  'day-in-week': dayInWeek,
  'day-name': dayName,
  'day-abbreviation': (text: string) => dayName(text).slice(0, 3),
  'hour-in-day': ofTime(0),
  'minute-in-hour': ofTime(1),
  'second-in-minute': ofTime(2),
  seconds,
  add(text: string, durationText: string) {
    const [moment, duration] = [dated(text), parseDuration(durationText)];
    return moment && duration ? formatMoment(add(moment, duration)) : '';
  },
  'add-duration': (first: string, second: string) => sum([first, second]),
  sum,
  difference(first: string, second: string) {
    const [from, to] = [dated(first), dated(second)];
    return from && to ? formatDuration(difference(from, to)) : '';
  },
  duration(text: string) {
    const count = toNumber(text);
    return Math.abs(count / DAY) < 2 ** 63 ? formatDuration(durationOf(count)) : '';
  },
};
