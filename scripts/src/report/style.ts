// The page's style sheet. It is a string so that it is in the bundle.

const COLOURS = `
:root { --page: #faf9f6; --card: #fff; --ink: #22252a; --soft: #62666e; --rule: #e4e1da; --well: #f0eee8; --link: #2b5c9e;
  --good: #1f7049; --care: #8f5a00; --bad: #b3372c; --contract: #b4c4dd; --implement: #4f79b8; --validate: #4aa585;
  --review: #dba94e; --judge: #9b7cc2; }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #16181c; --card: #1e2126; --ink: #e4e3df; --soft: #9fa3ab; --rule: #31353c; --well: #272a30; --link: #8db4ec;
    --good: #6ec79a; --care: #e2b45e; --bad: #f08d82; --contract: #56688a; --implement: #6f9ade; }
}
.good { --tone: var(--good); } .care { --tone: var(--care); } .bad { --tone: var(--bad); } .quiet { --tone: var(--soft); }
.contract { background: var(--contract); } .implement { background: var(--implement); }
.validate { background: var(--validate); } .review { background: var(--review); } .judge { background: var(--judge); }
.waiting { background: repeating-linear-gradient(135deg, var(--soft) 0 1px, transparent 1px 4px); }
.restart { background: var(--bad); } .worked { background: var(--soft); }`;

const TYPE = `
* { box-sizing: border-box; margin: 0; padding: 0; min-width: 0; }
body { max-width: 64rem; margin: auto; padding: 2.75rem 1.75rem; background: var(--page); color: var(--ink);
  font: 15px/1.55 Inter, system-ui, -apple-system, "Segoe UI", sans-serif; overflow-wrap: anywhere;
  -webkit-text-size-adjust: 100%; print-color-adjust: exact; }
h1, h2, .word { font-family: Charter, "Charis SIL", "Sitka Text", Georgia, serif; font-weight: 400; line-height: 1.2; }
h1 { font-size: 2.1rem; margin: .3rem 0 .5rem; }
h2 { font-size: 1.45rem; margin-bottom: .9rem; }
h3, h4 { font-size: .875rem; font-weight: 600; }
b { font-weight: 600; }
a { color: var(--link); text-decoration: none; } a:hover, p a { text-decoration: underline; } p a { white-space: nowrap; }
ul, ol { list-style: none; }
code, pre { font: .82rem/1.5 ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace; }
code { padding: .1em .35em; border-radius: 4px; background: var(--well); }
pre { padding: .55rem .75rem; border-radius: 6px; background: var(--well); white-space: pre-wrap; user-select: all; }
section { margin-top: 2.75rem; } section:first-child { margin-top: 1.5rem; }
nav { display: flex; flex-wrap: wrap; gap: .25rem 1.5rem; margin-top: .9rem; font-size: .875rem; }
footer { display: grid; gap: .4rem; margin-top: 3.5rem; padding-top: 1.25rem; border-top: 1px solid var(--rule); }
footer, .aside, .count, time, dt, dd span { color: var(--soft); font-size: .82rem; font-weight: 400; }
.count { margin-left: .2em; }
.by { padding: .05rem .45rem; border: 1px solid transparent; border-radius: 1rem; color: var(--soft);
  font-size: .7rem; font-weight: 500; white-space: nowrap; }
.by.tools { background: var(--well); color: var(--ink); }
.by.agent { border: 1px dashed var(--soft); } .by.plan, .by.person { border-color: var(--rule); }
.by.reviewer { border-color: var(--link); color: var(--link); }
.state { color: var(--tone); font-size: .82rem; font-weight: 500; white-space: nowrap; }
.state::before { content: ""; display: inline-block; width: .5em; height: .5em; margin: 0 .5em .1em 0; border-radius: 50%; background: currentColor; }
.lines li { margin: 0 0 .2rem 1.1rem; list-style: disc; } .lines li::marker { color: var(--soft); }
summary { cursor: pointer; }
.more > summary { padding: .35rem 0; color: var(--link); font-size: .82rem; }`;

const ANSWER = `
.answer { padding: 1.4rem 1.6rem; border: 1px solid var(--rule); border-top: 3px solid var(--tone); border-radius: 8px; background: var(--card); }
.answer h2 { margin: 0; color: var(--soft); font-size: 1.1rem; }
.word { margin: .2rem 0 .35rem; color: var(--tone); font-size: 2.4rem; }
.headline { font-size: 1.08rem; } .headline + .lines { margin-top: .7rem; }
.proof { margin-top: 1.1rem; padding-top: 1rem; border-top: 1px solid var(--rule); } .proof h3 { margin-bottom: .4rem; }
.gates li { display: grid; grid-template-columns: 4.75rem 1fr auto; gap: 0 .5rem; align-items: baseline; padding: .12rem 0; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr)); gap: 1rem; padding: 1.25rem 1.6rem 0; }
dd b { display: block; font-size: 1.3rem; font-weight: 500; line-height: 1.35; } dd span { display: block; line-height: 1.35; }`;

const LISTS = `
.group, .part { display: grid; grid-template-columns: 13.5rem 1fr; gap: .1rem 1.25rem; align-items: baseline; padding: .6rem 0; }
.group { border-top: 1px solid var(--rule); } .more + .group { margin-top: 1.25rem; }
.group.bad h3, .group.care h3 { color: var(--tone); }
.remarks > li { display: grid; grid-template-columns: 1fr auto; gap: 0 1.25rem; align-items: baseline; padding: .25rem 0; }
.remarks p, .lines li { white-space: pre-line; }
.source { display: flex; gap: .6rem; align-items: baseline; font-size: .82rem; white-space: nowrap; }
.question { margin: .3rem 0; font-weight: 600; } .remarks pre { margin-top: .2rem; }
.said { margin-top: .15rem; color: var(--soft); }
.facts li { display: grid; grid-template-columns: 6.5rem 1fr; align-items: baseline; }
.moments li { display: flex; gap: 1rem; align-items: baseline; padding: .12rem 0; font-size: .875rem; }
time { flex: none; } time, .took, .number { font-variant-numeric: tabular-nums; }`;

const NIGHT = `
.row { display: grid; grid-template: "name state track took" / 17.5rem 8rem 1fr 8rem; gap: 0 .75rem; align-items: center; padding: .5rem 0; }
.night > :not(.axis), .stretch > .fold { border-top: 1px solid var(--rule); }
summary.row { list-style: none; } summary.row::-webkit-details-marker { display: none; }
summary.row:hover .name { color: var(--link); }
.name { grid-area: name; display: flex; gap: .5rem; align-items: baseline; }
summary .name::before { content: ""; flex: none; width: .4rem; height: .4rem; margin: 0 .15rem; border: solid var(--soft);
  border-width: 0 1.5px 1.5px 0; transform: translateY(-.1rem) rotate(-45deg); }
[open] > summary .name::before { transform: translateY(-.2rem) rotate(45deg); }
[open] > summary .name { font-weight: 600; } .stretch > .fold .name { padding-left: 1rem; }
.number { flex: none; min-width: 1.1rem; color: var(--soft); }
.row .state { grid-area: state; } .took { grid-area: took; font-size: .875rem; text-align: right; }
.took .aside { white-space: nowrap; }
.track { grid-area: track; position: relative; height: .7rem; border-radius: 2px; background: var(--well); }
.track i { position: absolute; height: 100%; min-width: 1px; } .track .restart { min-width: 2px; }
.axis { padding: 0 0 .6rem; } .axis .track { background: none; }
.axis .track span { position: absolute; transform: translateX(-50%); color: var(--soft); font-size: .7rem; white-space: nowrap; }
.key { display: flex; flex-wrap: wrap; justify-content: end; gap: 0 1rem; padding-top: .6rem; border-top: 1px solid var(--rule); color: var(--soft); font-size: .75rem; }
.key i { display: inline-block; width: .65rem; height: .65rem; margin-right: .35rem; border-radius: 2px; }
.batch { margin-bottom: .9rem; padding: .5rem 1.25rem; border: 1px solid var(--rule); border-radius: 8px; background: var(--card);
  font-size: .9rem; scroll-margin-top: 5rem; }
.part { grid-template-columns: 10rem 1fr; } .part + .part { border-top: 1px solid var(--rule); }
.part .by { margin-left: .25rem; } .part p + pre { margin-top: .35rem; }`;

const PHONE = `
@media (max-width: 52rem) {
  body { padding: 1.5rem 1rem; } h1 { font-size: 1.7rem; } .word { font-size: 2rem; }
  .answer { padding: 1rem; } .figures { padding: 1rem 1rem 0; } .batch { padding: .25rem .85rem; }
  .group, .part, .remarks > li { grid-template-columns: 1fr; }
  .remarks > li { padding: .4rem 0; } .source { margin-top: .2rem; }
  .gates li { grid-template-columns: 4.5rem 1fr; } .gates .aside { grid-column: 2; }
  .row { grid-template: "name state" "track took" / 1fr 8rem; gap: .15rem .75rem; } .row .state { text-align: right; }
  .row.axis { padding: 0 0 .6rem; } .axis .track span:nth-child(even) { display: none; }
  .remarks code { display: inline-block; }
  .key { justify-content: start; }
}`;

export const STYLE = [COLOURS, TYPE, ANSWER, LISTS, NIGHT, PHONE].join('');
