import { types } from 'node:util';
import { MAX_TIME_MS } from '../../src/node/clock.js';
import { readWhole, within } from './numbers.js';

export const TIME_FORMS =
  'milliseconds since 1970, or an ISO 8601 time with its zone such as 2030-01-01T00:00:00Z';

const MONTHS = 'january february march april may june july august september october november december';
const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?`;
// Names such as CST and IST each stand for several zones.
const ZONE = String.raw`(?:z|utc|gmt|(?:utc|gmt)?(?<sign>[+-])(?<zoneHour>\d\d?)(?::?(?<zoneMinute>\d\d))?(?: utc)?)`;
const WEEKDAY = '(?:[a-z]{3,9},? )?';

/** A time of day needs its zone, or it would mean another moment on another machine. A day alone is in UTC. */
const FORMS = [
  String.raw`(?<year>\d{4})[-/](?<month>\d\d?)[-/](?<day>\d\d?)(?:[t ]${CLOCK} ?${ZONE}| ?z| utc)?`,
  String.raw`(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)t(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)?${ZONE}`,
  // As HTTP, JavaScript and the date command print one.
  String.raw`${WEEKDAY}(?<day>\d\d?) (?<month>[a-z]{3,}) (?<year>\d{4})(?: ${CLOCK} ${ZONE})?`,
  String.raw`${WEEKDAY}(?<month>[a-z]{3,}) (?<day>\d\d?),? (?<year>\d{4})(?: ${CLOCK} ${ZONE}(?: \(.*\))?)?`,
  String.raw`${WEEKDAY}(?<month>[a-z]{3,}) (?<day>\d\d?) ${CLOCK} ${ZONE} (?<year>\d{4})`,
];

function monthOf(text = ''): number {
  return /^\d/.test(text) ? Number(text) - 1 : MONTHS.split(' ').findIndex((name) => name.startsWith(text));
}

function readCalendarTime(given: string): number | undefined {
  const text = given.toLowerCase().replace(/\s+/g, ' ');
  const parts = FORMS.map((form) => new RegExp(`^${form}$`).exec(text)?.groups).find(Boolean);
  if (!parts) return undefined;
  const part = (name: string): number => Number(parts[name] ?? 0);
  const month = monthOf(parts.month);
  const midnight = Date.UTC(part('year'), month, part('day'));
  const milliseconds = Number((parts.fraction ?? '').padEnd(3, '0').slice(0, 3));
  const sinceMidnight = ((part('hour') * 60 + part('minute')) * 60 + part('second')) * 1000 + milliseconds;
  // Date.UTC turns 30 February into March, and the year 99 into 1999.
  const date = new Date(midnight);
  const isReal =
    date.getUTCFullYear() === part('year') &&
    date.getUTCMonth() === month &&
    sinceMidnight <= 86_400_000 &&
    part('zoneHour') < 24 &&
    ['minute', 'second', 'zoneMinute'].every((name) => part(name) < 60);
  const offset = (parts.sign === '-' ? -1 : 1) * (part('zoneHour') * 60 + part('zoneMinute')) * 60_000;
  return isReal ? midnight + sinceMidnight - offset : undefined;
}

/** Milliseconds since 1970. `@1893456000` gives them in seconds, as it does to the date command. */
export function readTime(given: unknown): number | undefined {
  const inRange = (value: unknown): number | undefined => within(readWhole(value), 0, MAX_TIME_MS);
  if (types.isDate(given)) return inRange(given.getTime());
  if (typeof given !== 'string') return inRange(given);
  if (/^now$/i.test(given)) return Date.now();
  return inRange(given.replace(/^@(\d+)$/, '$1e3')) ?? inRange(readCalendarTime(given));
}

/** Why a number is unlikely to be meant as milliseconds. Small ones are not doubted: tests like to start at 0. */
export function doubtAboutTime(time: number, given: unknown): string | undefined {
  if (readWhole(given) === undefined) return undefined;
  const meaning = `is read as milliseconds, which makes it ${new Date(time).toISOString()}`;
  const day = /^(20\d\d)(\d\d)(\d\d)/.exec(String(time))?.slice(1).join('-');
  const isRound = /^10*$/.test(String(time));
  if (day && [8, 14].includes(String(time).length) && readCalendarTime(day))
    return `${meaning}. It looks like a date: write ${day}`;
  if (time > 2000 && time < 2100) return `${meaning}. It looks like a year: write ${time}-01-01`;
  if (time < 9e8 || time >= 1e10 || isRound) return undefined;
  return `${meaning}. It looks like seconds: write ${time}000 for ${new Date(time * 1000).toISOString()}`;
}
