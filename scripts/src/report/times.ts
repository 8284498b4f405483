// Times as the report shows them: by the clock of the machine that writes it.
import { HOUR, MINUTE, SECOND } from '../system/clock';
import type { Span } from './model';

const DAY = 24 * HOUR;
const MAX_TICKS = 6;
const STEPS = [
  ...[1, 2, 5, 15, 30].map((n) => n * SECOND),
  ...[1, 2, 5, 15, 30].map((n) => n * MINUTE),
  ...[1, 2, 3, 6, 12].map((n) => n * HOUR),
];

const CLOCK = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;
const DATE = { day: 'numeric', month: 'short' } as const;

export const fullTime = (at: number): string =>
  new Intl.DateTimeFormat('en-GB', { ...DATE, ...CLOCK, year: 'numeric', timeZoneName: 'short' }).format(at);

/** Writes times as finely as a run of this length needs. */
export function clockFor({ from, to }: Span): (at: number) => string {
  const extra = to - from > DAY ? DATE : to - from <= 3 * MINUTE ? ({ second: '2-digit' } as const) : {};
  return new Intl.DateTimeFormat('en-GB', { ...CLOCK, ...extra }).format;
}

/** Round times within the span, for an axis. */
export function ticksOf({ from, to }: Span): number[] {
  const least = (to - from) / (to - from > DAY ? MAX_TICKS / 2 : MAX_TICKS);
  const step = STEPS.find((size) => size >= least) ?? Math.ceil(least / DAY) * DAY;
  const offset = new Date(from).getTimezoneOffset() * MINUTE;
  const first = Math.ceil((from - offset) / step) * step + offset;
  return Array.from({ length: Math.floor((to - first) / step) + 1 }, (_, i) => first + i * step);
}
