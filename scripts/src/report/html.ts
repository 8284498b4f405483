// The report as one page, which needs no script and no network.
import { nightOf } from './html-night';
import { gateList, groupList, witness } from './html-parts';
import { html, link, Markup } from './markup';
import { type Group, NOTHING, type Report } from './model';
import { STYLE } from './style';
import { fullTime } from './times';

/** Should text ever get through as markup, it could still run nothing and fetch nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

const total = (groups: Group[]): number => groups.reduce((sum, { remarks }) => sum + remarks.length, 0);

function header({ title, branch, base, pullRequest, timeline, attention, batches, left }: Report): Markup {
  const pull = pullRequest && html` · ${link(pullRequest.url, `Pull request ${pullRequest.number}`)}`;
  const jump = (id: string, words: string, n: number): Markup =>
    html`<a href="#${id}">${words} <span class="count">${n}</span></a>`;
  return html`<header><p class="aside">Elves · the run of ${fullTime(timeline.from)}</p><h1>${title}</h1>
<p class="aside"><code>${branch}</code> into <code>${base}</code>${pull}</p>
<nav>${jump('attention', 'Needs your eyes', total(attention))}${jump('happened', 'Batches', batches.length)}${jump('left', 'Left', total(left))}</nav></header>`;
}

function answerSection({ answer, finalGates, figures }: Report): Markup {
  const { tone, word, headline, progress, points } = answer;
  const figureItems = figures.map(
    ({ label, value, note }) => html`<div><dt>${label}</dt><dd><b>${value}</b><span>${note}</span></dd></div>`,
  );
  return html`<section id="answer"><div class="answer ${tone}"><h2>Can I merge this?</h2>
<p class="word">${word}</p><p class="headline">${headline}: ${progress}.</p>
${points.length > 0 && html`<ul class="lines">${points.map((point) => html`<li>${point}</li>`)}</ul>`}
${finalGates.length > 0 && html`<div class="proof"><h3>The gates at the end of the run ${witness('tools')}</h3>${gateList(finalGates)}</div>`}
</div><dl class="figures">${figureItems}</dl></section>`;
}

const groupsOr = (groups: Group[], otherwise: string): Markup =>
  groups.length > 0 ? html`${groupList(groups)}` : html`<p class="aside">${otherwise}</p>`;

export function renderHtml(report: Report): string {
  const { id, title, plan, madeAt, answer, since, attention, besides, left } = report;
  return html`<!doctype html>
<html lang="en-GB"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1"><meta name="color-scheme" content="light dark">
<title>${answer.headline} · ${title}</title><style>${new Markup(STYLE)}</style></head>
<body>${header(report)}
<main>${answerSection(report)}
${since.length > 0 && html`<section id="since"><h2>Since you last looked</h2>${groupList(since)}</section>`}
<section id="attention"><h2>What needs your eyes</h2>${groupsOr(attention, NOTHING.attention)}</section>
<section id="happened"><h2>What happened</h2>${nightOf(report)}${groupList(besides)}</section>
<section id="left"><h2>What is left</h2>${groupsOr(left, NOTHING.left)}</section></main>
<footer><p>${witness('tools')} Elves ran it or saw it for itself.</p>
<p>${witness('agent')} The word of the agent that wrote the work, which Elves recorded and cannot vouch for.</p>
<p>${witness('reviewer')} The word of an agent or a service that did not write it.</p>
<p>Run ${id} of ${plan}. Written on ${fullTime(madeAt)}.</p></footer></body></html>
`.source;
}
