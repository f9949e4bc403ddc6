// What the drawings of a cell share: its colours, lines and legend.
import { type Cell, SAMPLE, materialsOf } from "../../cell/cell.js";
import { type Content, type Markup, markup } from "../markup.js";
import { INK, type Picture, legend, picture, px, swatch } from "../plot/svg.js";

/** Pixels: a drawing's width, that of a cross-section, which a phone shows whole, the outer conductor's thickness, and a line of text. */
export const WIDTH = 600;
export const NARROW = 360;
export const WALL = 11;
export const LINE_HEIGHT = 16;

export const METAL = "#a9b0b7";
const NAMED_FILLS = new Map([
  [SAMPLE, "#f0b43c"],
  ["air", "#fff"],
  ["vacuum", "#fff"],
]);
const OTHER_FILLS = ["#a6d5f2", "#8fd4bf", "#e3b5cf", "#f5ee9a", "#5b9bc7"];

/** The colour of each material, by its name. */
export type Fills = ReadonlyMap<string, string>;

export function fillsOf(cell: Cell): Fills {
  const names = [...materialsOf(cell)];
  const others = names.filter((name) => !NAMED_FILLS.has(name));
  return new Map(
    names.map((name) => [name, NAMED_FILLS.get(name) ?? OTHER_FILLS[others.indexOf(name) % OTHER_FILLS.length]]),
  );
}

export const thinLine = (path: string, dashes = "none"): Markup =>
  markup`<path d="${path}" fill="none" stroke="${INK}" stroke-width="0.7" stroke-dasharray="${dashes}"/>`;

export const block = (left: number, right: number, top: number, bottom: number, fill = METAL): Markup =>
  markup`<path d="M${px(left)} ${px(top)}H${px(right)}V${px(bottom)}H${px(left)}z" fill="${fill}" shape-rendering="crispEdges"/>`;

/** A level dimension line with an arrowhead at each end. */
export function span(left: number, right: number, y: number): Content {
  const [a, b] = [px(left), px(right)];
  return [thinLine(`M${a} ${y}H${b}`), b - a > 14 && markup`<path d="M${a} ${y}l7-2.5v5zM${b} ${y}l-7-2.5v5z"/>`];
}

export const millimetres = (metres: number, u = 0): string =>
  `${[metres, ...(u ? [u] : [])].map((value) => Number((value * 1e3).toFixed(5))).join(" ± ")} mm`;

/** A drawing that reaches down to `bottom`, over the key to its materials and the ways in which it is not to scale. */
export function keyed(
  title: string,
  drawing: Content,
  bottom: number,
  fills: Fills,
  caveats: (string | false | undefined)[],
  width = WIDTH,
): Picture {
  const keys = [
    ...[["metal", METAL], ...fills].map(([label, fill]) => ({ label, symbol: swatch(fill, INK) })),
    { label: [caveats.filter(Boolean).join(" ")], symbol: markup`` },
  ];
  const key = legend(keys, 34, bottom, width - 40);
  return picture(width, bottom + key.height + 4, title, [drawing, key.svg]);
}
