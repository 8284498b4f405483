// The pieces that the page uses in more than one place.
import { html, link, type Markup } from './markup';
import type { GateLine, Group, Remark, Tone, Witness } from './model';

const UNFOLDED = 6;

const WITNESSES: Record<Witness, string> = {
  tools: 'tools saw',
  agent: 'agent says',
  reviewer: 'reviewer says',
  plan: 'plan says',
  person: 'you said',
};
const GATE_TONES: Record<GateLine['status'], Tone> = {
  passed: 'good',
  waived: 'care',
  'set aside': 'care',
  failed: 'bad',
};

export const witness = (by: Witness): Markup => html`<span class="by ${by}">${WITNESSES[by]}</span>`;

/** A list whose tail, if it is long, is folded away. */
export function foldedList(name: string, items: Markup[], shown = UNFOLDED): Markup {
  const cut = items.length > shown + 2 ? shown : items.length;
  const rest = items.slice(cut);
  return html`<ul class="${name}">${items.slice(0, cut)}</ul>${
    rest.length > 0 &&
    html`<details class="more"><summary>${rest.length} more</summary><ul class="${name}">${rest}</ul></details>`
  }`;
}

export function gateList(gates: GateLine[]): Markup {
  const row = ({ name, command, status, result }: GateLine): Markup =>
    html`<li><span class="state ${GATE_TONES[status]}">${status}</span><span><b>${name}</b> <code>${command}</code></span><span class="aside">${result}</span></li>`;
  return html`<ul class="gates">${gates.map(row)}</ul>`;
}

function remarkItem({ text, by, batch, place, code, said, url, question, advice }: Remark): Markup {
  return html`<li><div><p>${place && html`<code>${place}</code> `}${text}${code && html` <code>${code}</code>`}${url && html` ${link(url, 'See it')}`}</p>${
    said && html`<p class="said">${witness('agent')} ${said}</p>`
  }${question && html`<p class="question">${witness('agent')} ${question}</p>`}${
    advice && html`<p class="aside">${advice.lead}</p><pre>${advice.command}</pre>`
  }</div><span class="source">${batch ? html`<a href="#batch-${batch}">Batch ${batch}</a>` : ''}${witness(by)}</span></li>\n`;
}

export const groupList = (groups: Group[]): Markup[] =>
  groups.map(
    ({ heading, tone, remarks }) =>
      html`<div class="group ${tone}"><h3>${heading}${remarks.length > 1 && html`&nbsp;<span class="count">${remarks.length}</span>`}</h3><div>${foldedList('remarks', remarks.map(remarkItem))}</div></div>\n`,
  );
