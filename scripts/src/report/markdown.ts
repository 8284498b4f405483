// The report as Markdown: the pull request's body, and the execution report.
import { count } from '../system/strings';
import { code, fenced, link, prose } from './markdown-text';
import {
  type BatchReport,
  type Fact,
  type GateLine,
  type Group,
  NOTHING,
  type Remark,
  type Report,
  type Witness,
} from './model';
import { clockFor, fullTime } from './times';

/** A body may have 60,000 characters. This leaves some for what people write around it. */
const MAX_LENGTH = 55_000;
/** Kept free for the line that says what had no room. */
const RESERVE = 200;
/** How many items each list may have: the first of these with which the report fits. */
const LIST_LIMITS = [500, 200, 60, 20, 6, 2, 0];
const MAX_EVENTS = 500;
const MAX_POINTS = 24;
const MAX_BATCH_LINES = 40;
const WHOLE_REPORT = '`elves report` writes the whole report';

const WITNESSES: Record<Witness, string> = {
  tools: '',
  agent: '*Agent says:* ',
  reviewer: '*Reviewer says:* ',
  plan: '*Plan says:* ',
  person: '*You said:* ',
};
const KEY =
  '<sub>*Agent says* marks the word of the agent that wrote the work, and *Reviewer says* that of one that did not; Elves recorded both and cannot vouch for them. Elves ran or saw the rest for itself.</sub>';

const blocks = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join('\n\n');

function list<T>(items: T[], limit: number, line: (item: T) => string): string {
  const more = items.length > limit ? [`${items.length - limit} more; ${WHOLE_REPORT}`] : [];
  return [...items.slice(0, limit).map(line), ...more].map((text) => `- ${text}`).join('\n');
}

const gateLine = ({ name, command, status, result }: GateLine): string =>
  `${prose(name)} **${status}**: ${code(command)}${result && ` (${result})`}`;

const factLine = ({ label, value, note }: Fact): string =>
  `${label}: ${prose(value)}${note ? ` (${prose(note)})` : ''}`;

function remarkLine({ text, by, batch, namesBatch, said, url, question, advice, ...remark }: Remark): string {
  const where = batch && !namesBatch && `(batch ${batch})`;
  const parts = [
    remark.place && code(remark.place),
    prose(text),
    remark.code && code(remark.code),
    where,
    said && WITNESSES.agent + prose(said),
    link(url, 'See it'),
    question && `**It asks you:** ${prose(question)}`,
    advice && `${prose(advice.lead)} ${code(advice.command)}`,
  ];
  return WITNESSES[by] + parts.filter(Boolean).join(' ');
}

const groupBlocks = (groups: Group[], limit: number): string =>
  blocks(...groups.flatMap(({ heading, remarks }) => [`### ${heading}`, list(remarks, limit, remarkLine)]));

function batchLine({ id, name, status, isDone, doneWith, took, planned }: BatchReport): string {
  const facts = [status, doneWith && `with batch ${doneWith}`, took, planned && `planned at ${planned}`]
    .filter(Boolean)
    .join(', ');
  return `[${isDone ? 'x' : ' '}] Batch ${id} (${prose(name)}): ${facts}`;
}

/** Only our own words go in a summary: Markdown's escapes mean nothing there. */
const folded = (summary: string, body: string): string =>
  `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`;

function batchDetails({ id, name, facts, gates, parts, files, recipes }: BatchReport): string {
  const section = <T>(heading: string, items: T[], line: (item: T) => string, by: Witness = 'tools'): string =>
    items.length > 0 ? blocks(`**${heading}** ${WITNESSES[by]}`.trim(), list(items, MAX_BATCH_LINES, line)) : '';
  const body = blocks(
    `#### ${prose(name)}`,
    section('Proof', gates, gateLine),
    ...parts.map(({ heading, by, lines }) => section(heading, lines, prose, by)),
    section('Files', files, ({ path, note }) => `${code(path)}${note ? ` (${note})` : ''}`),
    section('Record', facts, factLine),
    ...recipes.flatMap(({ heading, note, commands }) => [`**${heading}** ${prose(note)}`.trim(), fenced(commands)]),
  );
  return folded(`Batch ${id} in full`, body);
}

function eventDetails({ timeline }: Report): string {
  const clock = clockFor(timeline);
  const events = list(timeline.moments, MAX_EVENTS, ({ at, text }) => `${clock(at)} ${prose(text)}`);
  return folded(`Every event, from ${fullTime(timeline.from)}`, events);
}

/** The report up to the place for the folded details, and after it. */
function frame(report: Report, limit: number): [string, string] {
  const { answer, finalGates, since, attention, figures, batches, besides, left } = report;
  const opening = blocks(
    `## Can I merge this? ${answer.word}`,
    `**${answer.headline}: ${answer.progress}.**`,
    list(answer.points, MAX_POINTS, prose),
    finalGates.length > 0 && blocks('The gates at the end of the run:', list(finalGates, limit, gateLine)),
    since.length > 0 && blocks('## Since you last looked', groupBlocks(since, limit)),
    '## What needs your eyes',
    groupBlocks(attention, limit) || NOTHING.attention,
    '## What happened',
    figures.map(factLine).join(' · '),
    list(batches, limit, batchLine),
    groupBlocks(besides, limit),
  );
  return [opening, blocks('## What is left', groupBlocks(left, limit) || NOTHING.left, KEY)];
}

/** As many of the folded details as there is room for. */
function detailsWithin(report: Report, room: number): string[] {
  const begun = report.batches.filter(({ phases }) => phases.length > 0);
  const shown: string[] = [];
  let free = room - RESERVE;
  for (const batch of begun) {
    const text = batchDetails(batch);
    free -= text.length + 2;
    if (free < 0)
      return [
        ...shown,
        `${count(begun.length - shown.length, 'batch has', 'batches have')} no room here; ${WHOLE_REPORT}.`,
      ];
    shown.push(text);
  }
  const events = eventDetails(report);
  return [...shown, events.length < free ? events : `The events have no room here; ${WHOLE_REPORT}.`];
}

export function renderMarkdown(report: Report, maxLength = MAX_LENGTH): string {
  let [opening, closing] = ['', ''];
  for (const limit of LIST_LIMITS) {
    [opening, closing] = frame(report, limit);
    if (opening.length + closing.length < maxLength - RESERVE) break;
  }
  return `${blocks(opening, ...detailsWithin(report, maxLength - opening.length - closing.length), closing)}\n`;
}
