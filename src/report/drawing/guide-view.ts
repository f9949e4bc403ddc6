// A rectangular guide seen along its axis, through the sample.
import { type Cell, SAMPLE, type Section, outerRadius } from "../../cell/cell.js";
import { metres } from "../../input/wording.js";
import type { Geometry } from "../../inversion/result.js";
import { lowest } from "../../numerics/statistics.js";
import { markup } from "../markup.js";
import { type Picture, px, text } from "../plot/svg.js";
import { LINE_HEIGHT, NARROW, WALL, block, fillsOf, keyed, millimetres, span, thinLine } from "./parts.js";

/** Pixels: the most that the guide may take across and upward, and the least that a layer is drawn with. */
const MOST = { across: 150, up: 120 };
const THINNEST = 7;

/** The section with the sample's top at a fitted height in metres. A gap that only the fit opened holds air. */
function withHeight(section: Section, height: number): Section {
  const { radii, layers } = section;
  const top = layers.lastIndexOf(SAMPLE) + 1;
  return top < layers.length
    ? { ...section, radii: radii.with(top, height) }
    : { ...section, radii: radii.toSpliced(top, 0, height), layers: [...layers, "air"] };
}

/** `width` is the guide's, in metres. */
export function guideView(cell: Cell, width: number, { height }: Geometry): Picture {
  const stated =
    cell.sections.find(({ layers }) => layers.includes(SAMPLE)) ??
    lowest(cell.sections, ({ layers }) => -layers.length);
  const section = height ? withHeight(stated, height.value) : stated;
  const { radii: heights, layers } = section;
  const scale = Math.min(MOST.across / width, MOST.up / (outerRadius(section) - heights[0]));
  const thicknesses = layers.map((_, k) => heights[k + 1] - heights[k]);
  const [left, right] = [2 + WALL, 2 + WALL + scale * width];
  const all = fillsOf({ ...cell, sections: [...cell.sections, section] });

  // From the top down, with each label clear of the one above.
  const top = WALL + 8;
  let [y, labelAt] = [top, -Infinity];
  const parts = [...layers.keys()].reverse().map((k) => {
    const [from, to] = [y, (y += Math.max(THINNEST, scale * thicknesses[k]))];
    const middle = px((from + to) / 2);
    labelAt = Math.max(middle, labelAt + LINE_HEIGHT);
    const isGap = layers.length > 1 && layers[k] === "air";
    return [
      block(left, right, from, to, all.get(layers[k])),
      markup`<circle cx="${px(right - 12)}" cy="${middle}" r="1.8"/>`,
      thinLine(`M${px(right - 12)} ${middle}H${px(right + WALL + 6)}L${px(right + WALL + 20)} ${labelAt}h4`),
      text(
        right + WALL + 27,
        labelAt + 4.5,
        `${metres(thicknesses[k])} ${isGap ? "gap" : `of ${layers[k].slice(0, 18)}`}`,
      ),
    ];
  });
  const level = Math.ceil(y) + WALL + 16;
  const drawing = [
    block(left - WALL, right + WALL, top - WALL, y + WALL),
    parts,
    thinLine([left, right].map((x) => `M${px(x)} ${level - 13}v18`).join("")),
    span(left, right, level),
    text((left + right) / 2, level + 19, millimetres(width), "middle"),
  ];
  const fills = new Map([...all].filter(([name]) => layers.includes(name)));
  return keyed(
    "The guide in cross-section",
    drawing,
    Math.ceil(Math.max(level + 28, labelAt + 12)),
    fills,
    [thicknesses.some((thickness) => scale * thickness < THINNEST) && "Thin layers are exaggerated."],
    NARROW,
  );
}
