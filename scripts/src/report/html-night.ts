// The timeline, whose rows open into the batches.
import { count } from '../system/strings';
import { foldedList, gateList, witness } from './html-parts';
import { html, type Markup } from './markup';
import { type BatchReport, PHASES, type Recipe, type Report, type Span, type Timeline } from './model';
import { clockFor, ticksOf } from './times';

/** A run with more batches than this is shown in stretches, which open in their turn. */
const MAX_ROWS = 30;
const STRETCH = 20;
const FILES_SHOWN = 12;

const percent = (night: Span, time: number): string =>
  Math.min(100, Math.max(0, (100 * time) / Math.max(1, night.to - night.from))).toFixed(2);

const bar = (night: Span, kind: string, { from, to }: Span): Markup =>
  html`<i class="${kind}" style="left:${percent(night, from - night.from)}%;width:${percent(night, to - from)}%"></i>`;

const track = (bars: Markup[]): Markup => html`<span class="track" aria-hidden="true">${bars}</span>`;

const extentOf = (spans: Span[]): Span => ({
  from: Math.min(...spans.map(({ from }) => from)),
  to: Math.max(...spans.map(({ to }) => to)),
});

const part = (heading: Markup, body: Markup): Markup =>
  html`<div class="part"><h4>${heading}</h4><div>${body}</div></div>\n`;

const recipePart = ({ heading, note, commands }: Recipe): Markup =>
  part(html`${heading}`, html`${note && html`<p class="aside">${note}</p>`}<pre>${commands.join('\n')}</pre>`);

function batchBody({ id, facts, gates, parts, files, recipes }: BatchReport): Markup {
  const fileItems = files.map(
    ({ path, note }) => html`<li><code>${path}</code> <span class="aside">${note}</span></li>`,
  );
  const factItems = facts.map(
    ({ label, value, note }) =>
      html`<li><span class="aside">${label}</span><span>${value}${note && ` (${note})`}</span></li>`,
  );
  const lineItems = (lines: string[]): Markup[] => lines.map((line) => html`<li>${line}</li>`);
  return html`<div class="batch" id="batch-${id}">${[
    gates.length > 0 && part(html`Proof ${witness('tools')}`, gateList(gates)),
    parts.map(({ heading, by, lines }) => part(html`${heading} ${witness(by)}`, foldedList('lines', lineItems(lines)))),
    files.length > 0 && part(html`Files ${witness('tools')}`, foldedList('plain', fileItems, FILES_SHOWN)),
    facts.length > 0 && part(html`Record`, html`<ul class="facts">${factItems}</ul>`),
    recipes.map(recipePart),
  ]}</div>`;
}

function batchRow(night: Span, batch: BatchReport): Markup {
  const { id, name, status, tone, took, planned } = batch;
  return html`<details class="fold"><summary class="row"><span class="name"><span class="number">${id}</span><span>${name}</span></span><span class="state ${tone}">${status}</span>${track(batch.phases.map((span) => bar(night, span.phase, span)))}<span class="took">${took}${
    planned && html` <span class="aside">plan ${planned}</span>`
  }</span></summary>${batchBody(batch)}</details>\n`;
}

/** Opened, a stretch has an axis of its own, as its batches are too short to see on the night's. */
function stretchRow(night: Span, batches: BatchReport[]): Markup {
  const worked = batches.filter(({ phases }) => phases.length > 0).map(({ phases }) => extentOf(phases));
  const span = worked.length > 0 ? extentOf(worked) : night;
  const proved = batches.filter(({ tone }) => tone === 'good').length;
  const tone = ['bad', 'care', 'quiet'].find((worst) => batches.some((batch) => batch.tone === worst)) ?? 'good';
  return html`<details class="fold stretch"><summary class="row"><span class="name">Batches ${batches[0]?.id} to ${batches.at(-1)?.id}</span><span class="state ${tone}">${proved} of ${batches.length} proved</span>${track(worked.map((each) => bar(night, 'worked', each)))}</summary>${axis(span)}${batches.map((batch) => batchRow(span, batch))}</details>\n`;
}

function axis(night: Span): Markup {
  const clock = clockFor(night);
  const ticks = ticksOf(night).map(
    (at) => html`<span style="left:${percent(night, at - night.from)}%">${clock(at)}</span>`,
  );
  return html`<div class="row axis" aria-hidden="true"><span class="track">${ticks}</span></div>`;
}

function interruptions(night: Timeline): Markup | false {
  const restarts = night.moments.filter(({ isRestart }) => isRestart).map(({ at }) => ({ from: at, to: at }));
  const names = [
    night.waits.length > 0 && count(night.waits.length, 'wait'),
    restarts.length > 0 && count(restarts.length, 'restart'),
  ].filter(Boolean);
  const bars = [
    ...night.waits.map((span) => bar(night, 'waiting', span)),
    ...restarts.map((span) => bar(night, 'restart', span)),
  ];
  return (
    names.length > 0 && html`<div class="row"><span class="name aside">${names.join(', ')}</span>${track(bars)}</div>`
  );
}

function key({ timeline, batches }: Report): Markup {
  const used = new Set<string>(batches.flatMap(({ phases }) => phases.map(({ phase }) => phase)));
  if (timeline.waits.length > 0) used.add('waiting');
  if (timeline.moments.some(({ isRestart }) => isRestart)) used.add('restart');
  const names = [...PHASES, 'restart'].filter((name) => used.has(name));
  return html`<p class="key" aria-hidden="true">${names.map((name) => html`<span><i class="${name}"></i>${name}</span>`)}</p>`;
}

export function nightOf(report: Report): Markup {
  const { timeline, batches } = report;
  const clock = clockFor(timeline);
  const stretches = Array.from({ length: Math.ceil(batches.length / STRETCH) }, (_, i) =>
    batches.slice(i * STRETCH, (i + 1) * STRETCH),
  );
  const rows =
    batches.length > MAX_ROWS
      ? stretches.map((stretch) => stretchRow(timeline, stretch))
      : batches.map((batch) => batchRow(timeline, batch));
  const moments = timeline.moments.map(
    ({ at, text }) => html`<li><time>${clock(at)}</time><span>${text}</span></li>\n`,
  );
  return html`<div class="night">${axis(timeline)}${rows}${interruptions(timeline)}</div>${key(report)}
<details class="more"><summary>Every event, in order (${moments.length})</summary><ol class="moments">${moments}</ol></details>`;
}
