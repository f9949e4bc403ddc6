// The parts that every HTML document is made of.
import { type Remarks, findingsOf, isNote } from "../input/finding.js";
import { type Statement, partsOf, sentenceOf, textOf } from "../input/message.js";
import { counted } from "../input/wording.js";
import { type Content, type Label, Markup, htmlLabel, markup } from "./markup.js";
import { SCRIPT } from "./plot/interaction.js";
import { STYLE } from "./style.js";
import { type Judged, verdictMeaning, verdictName } from "./verdict.js";

/** One file that stands alone. Its policy forbids the browser any request. */
export function htmlDocument(title: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>${title}</title><style>${new Markup(STYLE)}</style></head>
<body><main class="report"><h1>${title}</h1>
${body}
</main><script>${new Markup(SCRIPT)}</script></body></html>
`.text;
}

export const section = (title: string, ...content: Content[]): Markup =>
  markup`<section><h2>${title}</h2>${content}</section>\n`;

export const subheading = (title: string): Markup => markup`<h3>${title}</h3>`;

export const paragraph = (content: Content): Content => content && markup`<p>${content}</p>`;

export const remark = (content: Content): Markup => markup`<p class="faint">${content}</p>`;

export const list = (items: readonly Content[]): Content =>
  items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

export const definitions = (pairs: readonly (readonly [string, Content])[]): Markup =>
  markup`<dl>${pairs.map(([term, meaning]) => markup`<dt>${term}</dt><dd>${meaning}</dd>`)}</dl>`;

/** A finding's words. The page puts its fields in place of the options. */
export const sentence = (said: Pick<Statement, "text" | "parts">): Content =>
  partsOf(sentenceOf(said)).map((part) =>
    typeof part === "string" ? part : markup`<span data-mention="${JSON.stringify(part)}">${textOf(part)}</span>`,
  );

export const warningsIn = (remarks: Partial<Remarks>): Content[] =>
  findingsOf(remarks)
    .filter((finding) => !isNote(finding))
    .map(sentence);

export function warningBox(warnings: readonly Content[]): Content {
  const title = counted(warnings.length, "warning");
  return warnings.length > 0 && markup`<section class="warnings"><h2>${title}</h2>${list(warnings)}</section>`;
}

/** The box that opens a report. */
export const verdictBox = (verdict: Judged["verdict"], title: string, ...content: Content[]): Markup =>
  markup`<section class="verdict ${verdict}"><h2>${title}</h2>${content}</section>`;

/** A result's verdict with its warnings, which are in order of harm. */
export function verdictSection(judged: Judged): Markup {
  const items = warningsIn(judged).map((warning) => markup`<li>${warning}</li>`);
  const warnings = items.length > 0 && markup`<ol aria-label="Warnings, the most harmful first">${items}</ol>`;
  return verdictBox(judged.verdict, verdictName(judged), paragraph(verdictMeaning(judged)), warnings);
}

type TableCell = Label | Markup;

/** A cell of words, which are set to the left and may take several lines. */
export const words = (content: Content): Markup => markup`<span class="words">${content}</span>`;

/** The first cell of each row is its heading. */
export function table(headings: readonly TableCell[], rows: readonly (readonly TableCell[])[]): Markup {
  const shown = (cell: TableCell): Content => (cell instanceof Markup ? cell : htmlLabel(cell));
  const head = headings.map((heading) => markup`<th scope="col">${shown(heading)}</th>`);
  const body = rows.map(([first, ...rest]) => {
    return markup`<tr><th scope="row">${shown(first)}</th>${rest.map((cell) => markup`<td>${shown(cell)}</td>`)}</tr>\n`;
  });
  return markup`<div class="table"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}
