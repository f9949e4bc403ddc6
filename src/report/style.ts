/** Gives each row of these tables its heading on a line of its own, and its cells below, three abreast. */
const folded = (tables: string): string => `
${tables} { width: 100%; }
${tables} tr { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); }
${tables} :is(th, td) { padding: 2px 3px; white-space: normal; }
${tables} th:first-child { grid-column: 1 / -1; font-weight: 600; }`;

/** The style sheet of reports. The page uses it too. */
export const STYLE = `
:root { --ink: #1a1a1a; --faint: #55606a; --rule: #d3d9de; --tint: #f4f6f8; --accent: #00629b; color-scheme: light; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; color: var(--ink); background: #fff; font: 15px/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; }
.report { max-width: 1170px; margin: 0 auto; padding: 24px 28px 48px; }
h1, p, li, th, dd { overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 24px; }
h2 { margin: 30px 0 10px; padding-bottom: 4px; border-bottom: 1px solid var(--rule); font-size: 18px; }
h3 { margin: 18px 0 4px; font-size: 15px; }
p, ul, ol { margin: 6px 0; }
ul, ol { padding-left: 20px; }
sub, sup { line-height: 0; }
a { color: var(--accent); }
.faint { color: var(--faint); font-size: 13.5px; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
button { padding: 5px 12px; border: 1px solid #8a949d; border-radius: 4px; background: #fff; color: inherit; font: inherit; cursor: pointer; }
button:hover { background: var(--tint); }
pre, code { font: 13px/1.45 ui-monospace, Consolas, "DejaVu Sans Mono", monospace; }
pre { margin: 6px 0; padding: 10px 12px; background: var(--tint); white-space: pre-wrap; overflow-wrap: anywhere; }
dl { display: grid; grid-template-columns: fit-content(30%) minmax(0, 1fr); gap: 3px 18px; margin: 8px 0; }
dt { color: var(--faint); }
dd { margin: 0; }

.warnings { margin: 14px 0; padding: 8px 16px; border-left: 5px solid #d55e00; background: #fdf1e7; }
.warnings h2 { margin: 2px 0; padding: 0; border: 0; font-size: 15px; }
.verdict { margin: 14px 0; padding: 8px 16px; border-left: 8px solid var(--faint); background: var(--tint); }
.verdict h2 { margin: 2px 0; padding: 0; border: 0; font-size: 19px; }
.verdict.sound { border-color: #007a5a; background: #e9f6f0; }
.verdict.caveats { border-color: #c08f00; background: #fbf3d9; }
.verdict.unusable { border: 3px solid #b3261e; border-left-width: 8px; background: #fdeceb; }
.verdict.unusable h2, .not-for-use { color: #b3261e; font-weight: 700; }
.answer { display: flex; flex-wrap: wrap; gap: 10px; margin: 14px 0 6px; }
.answer > div { flex: 1 1 190px; max-width: 370px; padding: 9px 14px; border: 1px solid var(--rule); border-radius: 5px; }
.answer strong { font-size: 19px; white-space: nowrap; }

.table { margin: 10px 0; overflow-x: auto; }
table { border-block: 1.5px solid var(--ink); border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; }
thead { border-bottom: 1px solid var(--ink); }
th, td { padding: 3px 10px; text-align: right; }
th { overflow-wrap: break-word; font-weight: 600; }
td { white-space: nowrap; }
.words { display: block; min-width: 10em; text-align: left; white-space: normal; }
th:first-child { text-align: left; }
tbody th { font-weight: 400; }
th a { overflow-wrap: anywhere; }
tbody tr:nth-child(even) { background: var(--tint); }
/* A table too wide for the screen folds each row, and its headings alike, instead of cutting numbers off. */
@media screen and (max-width: 860px) { ${folded("table:has(td:nth-child(6))")} }
@media screen and (max-width: 600px) {
  .report { padding-inline: 12px; }
  table { font-size: 12px; }
  td, .words { min-width: 0; white-space: normal; }
  ${folded("table:has(td:nth-child(4))")}
}

.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(400px, 100%), 1fr)); gap: 18px 24px; margin: 12px 0; }
figure { min-width: 0; max-width: 620px; margin: 0; }
figure svg { display: block; width: 100%; height: auto; }
/* A drawing's letters stay legible: a narrow screen scrolls it instead of shrinking it. */
@media screen { .along { overflow-x: auto; } .along svg { min-width: 500px; } }
.across { max-width: 360px; margin: auto; }
figcaption { display: flex; flex-wrap: wrap; align-items: baseline; justify-content: space-between; gap: 0 10px; margin-bottom: 4px; font-weight: 600; font-size: 14px; }
.controls { display: flex; align-items: center; gap: 10px; color: var(--faint); font-size: 12.5px; font-weight: 400; white-space: nowrap; }
.controls input { margin: 0; vertical-align: -2px; }
.controls button { padding: 2px 7px; border-color: var(--rule); }
.plot { position: relative; touch-action: pan-y pinch-zoom; }
.plot svg, .marker, .tooltip { pointer-events: none; }
.marker { position: absolute; width: 11px; height: 11px; margin: -5.5px; border: 2px solid var(--ink); border-radius: 50%; }
.tooltip { position: absolute; z-index: 1; padding: 5px 8px; border: 1px solid #8a949d; border-radius: 4px; background: #fffffff0; font-size: 12.5px; }

@page { margin: 15mm; }
@media print {
  body { font-size: 10pt; print-color-adjust: exact; }
  .report { padding: 0; }
  .controls, .marker, .tooltip { display: none; }
  .figures { grid-template-columns: 1fr 1fr; gap: 10px 14px; }
  .answer > div { flex-basis: 140px; padding: 6px 10px; }
  .answer strong { font-size: 11.5pt; }
  .table { overflow: visible; }
  table, pre, code, figcaption, .faint { font-size: 8.5pt; }
  th, td { padding: 2px 5px; white-space: normal; }
  h2 { margin-top: 18px; font-size: 12pt; }
  h3 { font-size: 10pt; }
  figure, table, pre, .answer, .verdict { break-inside: avoid; }
  h2, h3, h2 + p, h3 + p { break-after: avoid; }
}
`;
