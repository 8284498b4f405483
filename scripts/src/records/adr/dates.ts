const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const MONTH = `(?<month>${MONTHS.join('|')})[a-z]{0,6}\\.?`;
const DAY = '(?<day>\\d{1,2})(?:st|nd|rd|th)?';
const YEAR = '(?<year>(?:19|20)\\d\\d)';

const SPELLINGS = [
  `${YEAR}\\s?[-/.年]\\s?(?<month>\\d{1,2})\\s?[-/.月]\\s?${DAY}`,
  `${YEAR}(?<month>\\d\\d)(?<day>\\d\\d)`,
  `${YEAR}[-/ ]${MONTH}[-/ ]${DAY}`,
  `${DAY}\\. ?(?<month>\\d{1,2})\\. ?${YEAR}`,
  `${DAY}[-/. ]{1,2}(?:of )?${MONTH}[-/, ]{1,2}${YEAR}`,
  `${MONTH}[- ]${DAY}[-, ]{1,2}${YEAR}`,
  `(?<either>\\d{1,2})[-/](?<other>\\d{1,2})[-/]${YEAR}`,
  `${YEAR}-(?<month>\\d\\d)`,
  `${MONTH}[, ]{1,3}${YEAR}`,
]
  .map((spelling) => `(?<![\\dA-Za-z])${spelling}(?!\\d)`)
  .map((source) => new RegExp(source, 'i'));

function isoDate(year: string, month: string, day: string | undefined): string[] {
  const number = Number(month) || MONTHS.indexOf(month.toLowerCase()) + 1;
  const date = new Date(Date.UTC(Number(year), number - 1, Number(day ?? 1)));
  return date.getUTCMonth() === number - 1 ? [date.toISOString().slice(0, day ? 10 : 7)] : [];
}

/** The first date in some words, as YYYY-MM-DD or YYYY-MM. 01/02/2024 has two readings, the day-first one first. */
export function readDate(words: string): string[] {
  const text = words.slice(0, 300).replace(/[‐‑–]/g, '-');
  const [first] = SPELLINGS.map((spelling) => spelling.exec(text))
    .filter((match) => match !== null)
    .sort((a, b) => a.index - b.index);
  const { year, month = '', day, either, other = '' } = first?.groups ?? {};
  if (!year) return [];
  return either
    ? [...new Set([...isoDate(year, other, either), ...isoDate(year, either, other)])]
    : isoDate(year, month, day);
}
