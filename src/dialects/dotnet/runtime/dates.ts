import { localeFor } from './culture';

const TIME = String.raw`(?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d)(?<fraction>\.\d+)?`;
const ZONE = String.raw`(?<zone>Z|[-+]\d\d:\d\d)?`;

/** The date and time types of XML Schema. */
const FORMS = [
  String.raw`(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)(T${TIME})?`,
  TIME,
  String.raw`(?<year>\d{4})(-(?<month>\d\d))?`,
  String.raw`--(?<month>\d\d)(-(?<day>\d\d)|--)?`,
  String.raw`---(?<day>\d\d)`,
].map((form) => new RegExp(`^${form}${ZONE}$`));

type Fields = Record<string, string | undefined>;

function parse(text: string): { instant: Date; fields: Fields } | undefined {
  const fields: Fields | undefined = FORMS.map((form) => form.exec(text.trim())?.groups).find(Boolean);
  if (!fields) return undefined;
  // For a missing year .NET fills in a leap year, so that --02-29 exists.
  const { year = '1904', month = '01', day = '01', hour = '00', minute = '00', second = '00' } = fields;
  const written = `${year}-${month}-${day}T${hour}:${minute}:${second}`;
  const instant = new Date(`${written}${fields.fraction ?? ''}${fields.zone ?? 'Z'}`);
  const exists = !Number.isNaN(instant.getTime()) && new Date(`${written}Z`).toISOString().startsWith(written);
  return exists ? { instant, fields } : undefined;
}

/** `msxsl:utc`: a string that sorts by time, with hyphens for the parts that the type lacks. */
export function utc(text: string): string {
  const parsed = parse(text);
  if (!parsed) return '';
  const { year, month, day, hour } = parsed.fields;
  const iso = parsed.instant.toISOString();
  const date = [year ? iso.slice(0, 4) : '----', month ? iso.slice(5, 7) : '--', day ? iso.slice(8, 10) : '--'];
  return `${date.join('-')}T${hour ? iso.slice(11, 23) : '00:00:00.000'}`;
}

/** `msxsl:format-date` and `msxsl:format-time`, in UTC. Text that is not a date gives the empty string. */
export function formatDateTime(text: string, picture: string, lang: string, part: 'date' | 'time'): string {
  const locale = localeFor(lang);
  const date = parse(text)?.instant;
  if (!date) return '';
  const intl = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
    new Intl.DateTimeFormat(locale, { timeZone: 'UTC', calendar: 'gregory', ...options });
  if (picture === '') {
    const usual = intl(part === 'date' ? {} : { timeStyle: 'medium' }).format(date);
    return usual.replaceAll('\u202f', ' ');
  }

  const name = (type: string, options: Intl.DateTimeFormatOptions): string =>
    intl(options)
      .formatToParts(date)
      .find((each) => each.type === type)?.value ?? '';
  // Beside a day, some languages put the month in the genitive.
  const day = /(?<!d)dd?(?!d)/.test(picture) ? 'numeric' : undefined;
  return picture.replace(/'([^']*)'?|"([^"]*)"?|\\(.)|([dMyhHmsftg])\4*/g, (run, single, double, escaped, letter) => {
    const number = (value: number): string => String(value).padStart(Math.min(run.length, 2), '0');
    const width = run.length === 3 ? 'short' : 'long';
    switch (letter) {
      case 'd':
        return run.length < 3 ? number(date.getUTCDate()) : name('weekday', { weekday: width });
      case 'M':
        if (run.length < 3) return number(date.getUTCMonth() + 1);
        return monthName(name('month', { month: width, day }), () => intl({ month: width }).format(date));
      case 'y':
        return String(date.getUTCFullYear() % (run.length < 3 ? 100 : 10000)).padStart(run.length, '0');
      case 'h':
        return number(date.getUTCHours() % 12 || 12);
      case 'H':
        return number(date.getUTCHours());
      case 'm':
        return number(date.getUTCMinutes());
      case 's':
        return number(date.getUTCSeconds());
      case 'f':
        return date.toISOString().slice(20, 23).padEnd(run.length, '0').slice(0, run.length);
      case 't':
        return name('dayPeriod', { hour: 'numeric', hour12: true }).slice(0, run.length === 1 ? 1 : undefined);
      case 'g':
        return name('era', { era: 'short' });
      default:
        return single ?? double ?? escaped;
    }
  });
}

/** The month's name as it is written in a date, or its stand-alone name in languages that use a number there. */
function monthName(inDate: string, alone: () => string): string {
  return /^\d+$/.test(inDate) ? alone() : inDate;
}
