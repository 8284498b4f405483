import { HOUR, MINUTE, SECOND } from '../../system/clock';
import { badInput } from '../../system/errors';

const DURATION = /^(?=\d)(?:(\d+(?:\.\d+)?)h)?(?:(\d+(?:\.\d+)?)m(?:in)?)?(?:(\d+)s)?$/;
const TIME_OF_DAY = /^(\d{1,2})(?:[:.](\d{2})(am|pm)?|(am|pm))$/;
const ISO = /^(\d{4}-\d{2}-\d{2})[T ]\d{2}:\d{2}(:\d{2}(\.\d+)?)?(Z|[+-]\d{2}:?\d{2})?$/i;

function nextTimeOfDay(hours: number, minutes: number, now: Date): number {
  // By the calendar and not by adding a day's length, which is 23 or 25 hours when the clocks change.
  const on = (days: number): number =>
    new Date(now.getFullYear(), now.getMonth(), now.getDate() + days, hours, minutes).getTime();
  return on(0) > now.getTime() ? on(0) : on(1);
}

function timeOf(text: string, now: Date): number {
  const word = text.toLowerCase().replace(/\s+/g, '');
  const [duration, h = 0, m = 0, s = 0] = DURATION.exec(word) ?? [];
  if (duration) return now.getTime() + Number(h) * HOUR + Number(m) * MINUTE + Number(s) * SECOND;
  const [clock, hours, minutes = 0, suffix, bareSuffix] = TIME_OF_DAY.exec(word) ?? [];
  const half = suffix ?? bareSuffix;
  if (clock && Number(minutes) < 60 && Number(hours) <= (half ? 12 : 23)) {
    return nextTimeOfDay(half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours), Number(minutes), now);
  }
  const day = ISO.exec(text.trim())?.[1];
  return day && new Date(day).toJSON()?.startsWith(day) ? Date.parse(text.trim()) : Number.NaN;
}

/** A time to come, from `07:30` (the next such local time), `8h` or an ISO date and time. */
export function parseUntil(text: string, now = new Date()): string {
  const time = new Date(timeOf(text, now));
  if (Number.isNaN(time.getTime()))
    throw badInput(`"${text}" is not a time.`, 'Give 07:30, 8h, 1h30m or 2030-01-31T07:30.');
  if (time <= now) throw badInput(`"${text}" is not in the future.`);
  return time.toISOString();
}
