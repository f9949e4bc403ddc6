// Charts as the panels of one figure on paper: one legend, a shared x axis, and letters of one size at any width.
import { InputError } from "../../input/error.js";
import { metres } from "../../input/wording.js";
import { type Content, type Label, markup } from "../markup.js";
import { extent } from "../numbers.js";
import { rulerFor, scaleOf } from "../plot/axis.js";
import type { Chart } from "../plot/chart.js";
import { axes } from "../plot/draw.js";
import type { Frame } from "../plot/marks.js";
import { xRange, yRange } from "../plot/range.js";
import { FONT_SIZE, type Key, legend, picture, px, text, textWidth } from "../plot/svg.js";

/** A figure as the text of an SVG file, with its size in metres. */
export interface Figure {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
}

/** Metres: a journal's column, and the limits of a figure's width. */
const COLUMN_WIDTH = 0.085;
const WIDTHS = { least: 0.06, most: 0.3 };
/** Metres in a unit of the drawing, which makes its letters 8 points high. */
const UNIT = (8 / FONT_SIZE) * (0.0254 / 72);
/** A figure of at least this many metres has its panels two abreast. */
const DOUBLE_COLUMN = 0.14;
/** Units: the room for an axis' title, between panels, beside the last label of x, and below the lowest panel. */
const ROOM = { title: 32, between: 12, right: 14, below: 46 };

function checkWidth(width: number): void {
  if (width >= WIDTHS.least && width <= WIDTHS.most) return;
  throw new InputError(
    `A figure must be ${metres(WIDTHS.least)} to ${metres(WIDTHS.most)} wide, not ${metres(width)}.`,
  ).about({ option: "width" });
}

/** A panel's content, which is clipped to its frame; what goes on top unclipped; and the keys that these need. */
export type Painter = (
  chart: Chart,
  frame: Frame,
  all: readonly Chart[],
) => { inside: Content; outside?: Content; keys: Key[] };

export function paperFigure(title: Label, charts: readonly Chart[], paint: Painter, width = COLUMN_WIDTH): Figure {
  checkWidth(width);
  const across = width / UNIT;
  const columns = width >= DOUBLE_COLUMN ? Math.min(2, charts.length) : 1;
  const rows = Math.ceil(charts.length / columns);
  const pitch = across / columns;
  // Stacked panels are flatter, so that four still take half a page.
  const height = Math.round(pitch * Math.max(0.3, 0.62 / Math.sqrt(rows)));

  const [xKind] = charts[0].x.scales ?? ["linear"];
  const xs = extent(charts.flatMap((chart) => xRange(chart, xKind)));
  const x = rulerFor(charts[0].x, xKind, xs, 0, Math.round(pitch / 70));
  const ys = charts.map((chart) => {
    const [kind] = chart.y.scales ?? ["linear"];
    return rulerFor(chart.y, kind, yRange(chart, kind), chart.y.margin ?? 0.07, Math.max(4, Math.round(height / 45)));
  });
  const margin = Math.ceil(
    ROOM.title + Math.max(...ys.flatMap(({ ticks }) => ticks.map((one) => textWidth(one.label ?? "")))),
  );

  const panels = charts.map((chart, i) => {
    const [origin, top] = [px((i % columns) * pitch), Math.floor(i / columns) * (height + ROOM.between)];
    const [left, right, bottom] = [origin + margin, px(origin + pitch - ROOM.right), top + height];
    const scales = { x: scaleOf(x, [left, right]), y: scaleOf(ys[i], [bottom, top]) };
    const frame: Frame = { left, right, top, bottom, rulers: { x, y: ys[i] }, ...scales };
    const { inside, outside, keys } = paint(chart, frame, charts);
    const clip = `panel-${chart.name}`;
    const letter = charts.length > 1 && text(origin + 1, top + 10, `(${String.fromCharCode(97 + i)})`);
    const svg = markup`<clipPath id="${clip}"><rect x="${left}" y="${top}" width="${px(right - left)}" height="${height}"/></clipPath>
<g clip-path="url(#${clip})">${inside}</g>${outside}${axes(frame, origin + 14, i + columns >= charts.length)}${letter}`;
    return { svg, keys };
  });

  const keys = new Map(panels.flatMap((panel) => panel.keys).map((key) => [JSON.stringify(key), key]));
  const longest = Math.max(0, ...[...keys.values()].map(({ label }) => 25 + textWidth(label)));
  const indent = Math.max(0, Math.min(margin, across - ROOM.right - longest));
  const key = legend([...keys.values()], indent, 1, across - indent - ROOM.right);
  const top = (keys.size > 0 ? key.height : 0) + 8;
  const down = top + rows * (height + ROOM.between) - ROOM.between + ROOM.below;
  const content = markup`${key.svg}<g transform="translate(0 ${top})">${panels.map(({ svg }) => svg)}</g>`;
  const { svg } = picture(Number(across.toFixed(3)), down, title, content, 1e3 * UNIT);
  return { svg: `${svg.text}\n`, width, height: down * UNIT };
}

/** How many letters fit on a line of a figure's legend. */
export const lettersAcross = (width = COLUMN_WIDTH): number => Math.floor((width / UNIT - 40) / textWidth("n"));
