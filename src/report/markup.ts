/** HTML or SVG that is safe to insert as it is. Everything else is escaped on the way in. */
export class Markup {
  constructor(readonly text: string) {}
}

/** `undefined` and `false` give nothing, so that parts can be conditional. */
export type Content = Markup | string | number | undefined | false | readonly Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };
// Control characters and lone surrogates would make a saved SVG invalid XML.
const UNSAFE = /[&<>"']|[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === undefined || content === false) return "";
  if (typeof content === "object") return content.map(render).join("");
  return String(content).replace(UNSAFE, (character) => ENTITIES[character] ?? "\ufffd");
}

/** A template tag. Attribute values must be in quotes. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((text, part, i) => text + render(contents[i - 1]) + part));
}

/** Text with subscripts and superscripts, which reads the same in HTML and in SVG. */
export type Label = string | readonly (string | { sub: string } | { sup: string })[];

const partsOf = (label: Label): Exclude<Label, string> => (typeof label === "string" ? [label] : label);

export const joinLabels = (...labels: Label[]): Label => labels.flatMap(partsOf);

export const plainLabel = (label: Label): string =>
  partsOf(label)
    .map((part) => (typeof part === "string" ? part : "sub" in part ? part.sub : `^${part.sup}`))
    .join("");

export const htmlLabel = (label: Label): Content =>
  partsOf(label).map((part) => {
    if (typeof part === "string") return part;
    return "sub" in part ? markup`<sub>${part.sub}</sub>` : markup`<sup>${part.sup}</sup>`;
  });

/** Shifts with `dy`, because drawing programs disagree about `baseline-shift`. */
export function svgLabel(label: Label): Content {
  let level = 0;
  return partsOf(label).map((part) => {
    const [text, next] = typeof part === "string" ? [part, 0] : "sub" in part ? [part.sub, 3.5] : [part.sup, -5];
    const dy = next - level;
    level = next;
    if (next !== 0) return markup`<tspan dy="${dy}" font-size="75%">${text}</tspan>`;
    return dy === 0 ? text : markup`<tspan dy="${dy}">${text}</tspan>`;
  });
}
