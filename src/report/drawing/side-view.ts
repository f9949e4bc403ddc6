// A cell in section along its axis, with its dimensions. y is measured from the middle, and upward is negative.
import type { Cell } from "../../cell/cell.js";
import { metres } from "../../input/wording.js";
import type { ResonantField } from "../../scattering/resonator/field.js";
import { type Content, type Markup, markup } from "../markup.js";
import { type Picture, px, text, textWidth } from "../plot/svg.js";
import { fieldLines } from "./field-lines.js";
import { type Layout, layOut } from "./layout.js";
import { type Fills, LINE_HEIGHT, WALL, WIDTH, block, fillsOf, keyed, millimetres, span, thinLine } from "./parts.js";

/** Pixels: the line drawn beyond a plane and before an open end's, a flange's reach, and the room for diameters. */
const STUB = 22;
const PROBE_STUB = 70;
const FLANGE = 26;
const DIAMETERS = 126;
/** More dimensions of one kind than this would hide the drawing; the cell file has them all. */
const MOST_DIMENSIONS = 12;
const MOST_CALLOUTS = 4;

interface View extends Layout {
  readonly cell: Cell;
  /** The y of a radius above the axis, or of a height in a guide. */
  readonly level: (radius: number) => number;
  /** The line's ends, its outside's distance from the middle, and that of the whole drawing. */
  readonly start: number;
  readonly end: number;
  readonly outside: number;
  readonly edge: number;
}

function viewOf(cell: Cell): View {
  const isOpen = cell.termination === "open";
  // An open end has its diameters on the left, as its slabs are on the right.
  const layout = isOpen
    ? layOut(cell, DIAMETERS + PROBE_STUB + 24, WIDTH - 70)
    : layOut(cell, 50, WIDTH - DIAMETERS - STUB - 24);
  const { sections, radii, height } = layout;
  const tallest = height(radii[radii.length - 1]);
  const floor = cell.kind !== "rectangular" ? 0 : tallest / 2;
  const outside = Math.ceil(tallest - floor) + WALL;
  return {
    ...layout,
    cell,
    level: (radius) => floor - height(radius),
    start: sections[0].left - (isOpen ? PROBE_STUB : STUB),
    end: sections[sections.length - 1].right + (isOpen ? 0 : STUB),
    outside,
    edge: outside + (isOpen ? FLANGE : 0),
  };
}

/** A block of metal with the layers cut out of it. */
function body({ cell, sections, slabs, level, start, end, outside }: View, fills: Fills): Content {
  const isRound = cell.kind !== "rectangular";
  const layers = sections.map(({ section: { radii, layers }, ...place }, i) => {
    const left = i === 0 && cell.kind !== "resonator" ? start : place.left;
    const right = i === sections.length - 1 && cell.termination === "port" ? end : place.right;
    return layers.map((name, k) => {
      const [inner, outer] = [level(radii[k]), level(radii[k + 1])];
      const fill = fills.get(name);
      return [block(left, right, outer, inner, fill), isRound && block(left, right, -inner, -outer, fill)];
    });
  });
  return [
    block(start, end, -outside, outside),
    layers,
    isRound && thinLine(`M${px(start - 8)} 0H${px((slabs.at(-1)?.right ?? end) + 8)}`, "14 3 2 3"),
  ];
}

/** An open end's flange and slabs. What goes on without end has a dashed edge. */
function openEnd({ slabs, end, outside, edge }: View, fills: Fills): Content {
  const last = slabs.at(-1);
  if (!last) return undefined;
  const isBacked = last.slab.length < Infinity;
  const far = px(last.right + (isBacked ? WALL : 0));
  return [
    block(end - WALL, end, -edge, -outside + 1),
    block(end - WALL, end, outside - 1, edge),
    slabs.map(({ slab, left, right }) => block(left, right, -edge, edge, fills.get(slab.material))),
    isBacked && block(last.right, far, -edge, edge),
    thinLine(`M${px(end - WALL)} ${-edge}H${far}${isBacked ? "M" : "L"}${far} ${edge}H${px(end - WALL)}`, "2 3"),
    text(end - WALL - 5, -outside - 8, "Flange", "end"),
    text(far + 5, -edge + 12, isBacked ? "Metal" : "Half-space"),
  ];
}

/** The calibration planes, and each length on a line below the cell. */
function lengths({ cell, sections, slabs, edge }: View): Content {
  const level = edge + 16;
  const [first, last] = [sections[0].left, sections[sections.length - 1].right];
  const plane = (x: number): Markup => thinLine(`M${px(x)} ${-edge - 4}V${level + 5}`, "4 3");
  const parts = [
    ...sections.map((one) => ({ ...one, ...one.section })),
    ...slabs.map((one) => ({ ...one, ...one.slab })),
  ];
  const shown = parts.length > MOST_DIMENSIONS ? [] : parts.filter(({ length }) => length > 0 && length < Infinity);
  let taken = -Infinity;
  const dimensions = shown.map(({ length, lengthUncertainty, left, right }) => {
    const label = millimetres(length, lengthUncertainty);
    const [middle, half] = [(left + right) / 2, textWidth(label) / 2];
    const crowded = middle - half < taken;
    if (!crowded) taken = middle + half + 6;
    return [
      thinLine([left, right].map((x) => `M${px(x)} ${edge + 3}V${level + 5}`).join("")),
      span(left, right, level),
      text(middle, level + 19 + (crowded ? LINE_HEIGHT - 2 : 0), label, "middle"),
    ];
  });
  return [
    cell.kind !== "resonator" && [plane(first), text(first - 5, level + 2, "Port 1", "end")],
    cell.termination === "port" && [plane(last), text(last + 5, level + 2, "Port 2")],
    cell.termination === "short" && text(last + 5, level + 2, "Short"),
    dimensions,
  ];
}

/** Each diameter, or height in a guide, on a leader from the nearest section that has it. Many take both halves. */
function diameters({ cell, radii, level, sections, start, end }: View): Content {
  if (radii.length > MOST_DIMENSIONS) return undefined;
  const isRound = cell.kind !== "rectangular";
  const outward = cell.termination === "open" ? -1 : 1;
  const bend = (outward > 0 ? end : start) + 6 * outward;
  const nearestFirst = outward > 0 ? sections.toReversed() : sections;
  const reached = new Map<number, number>();
  return radii.map((radius, i) => {
    const side = isRound && radii.length > MOST_DIMENSIONS / 2 && i % 2 ? -1 : 1;
    const labelAt = Math.min(level(radius), (reached.get(side) ?? level(0) + 6) - LINE_HEIGHT);
    reached.set(side, labelAt);
    const { section, left, right } = nearestFirst.find((one) => one.section.radii.includes(radius))!;
    const u = section.radiusUncertainties?.[section.radii.indexOf(radius)] ?? 0;
    const y = px(side * level(radius));
    const label = isRound ? `Ø ${millimetres(2 * radius, 2 * u)}` : `${millimetres(radius, u)} high`;
    return [
      thinLine(`M${px(outward > 0 ? right : left)} ${y}H${px(bend)}`, "1.5 2.5"),
      thinLine(`M${px(bend)} ${y}L${px(bend + 14 * outward)} ${px(side * labelAt)}h${4 * outward}`),
      text(bend + 21 * outward, side * labelAt + 4.5, label, outward > 0 ? "start" : "end"),
    ];
  });
}

interface ThinLayer {
  readonly label: string;
  readonly left: number;
  readonly right: number;
  readonly y: number;
}

function thinLayers({ sections, slabs, level, isEnlarged, start, end, outside }: View): ThinLayer[] {
  const thin = (name: string, thickness: number, place: Omit<ThinLayer, "label">): ThinLayer[] =>
    isEnlarged(thickness)
      ? [{ label: `${metres(thickness)} ${name === "air" ? "gap" : "layer"}, enlarged`, ...place }]
      : [];
  return [
    ...sections.flatMap(({ section: { radii, layers }, ...place }, i) =>
      layers.flatMap((name, k) => {
        const left = i === 0 ? start : place.left;
        const right = i === sections.length - 1 && place.right === place.left ? end : place.right;
        return thin(name, radii[k + 1] - radii[k], { left, right, y: (level(radii[k]) + level(radii[k + 1])) / 2 });
      }),
    ),
    ...slabs.flatMap(({ slab, left, right }) => thin(slab.material, slab.length, { left, right, y: -outside })),
  ];
}

/** Names a thin layer above the cell: to the left and to the right in turn. */
function callout({ label, left, right, y }: ThinLayer, i: number, edge: number): Content {
  const side = i % 2 ? 1 : -1;
  const x = px((left + right) / 2 + (side * (right - left)) / 5);
  const level = -edge - 19 - LINE_HEIGHT * (i >> 1);
  return [
    markup`<circle cx="${x}" cy="${px(y)}" r="1.8"/>`,
    thinLine(`M${x} ${px(y)}V${level}h${side * 6}`),
    text(x + side * 9, level + 4.5, label, side < 0 ? "end" : "start"),
  ];
}

export function sideView(cell: Cell, field?: ResonantField): Picture {
  const view = viewOf(cell);
  const { radii, edge } = view;
  const fills = fillsOf(cell);
  const thin = thinLayers(view);
  const callouts = thin.length > MOST_CALLOUTS ? [] : thin;
  const enlarged = thin.length > 0 || radii.some((radius, i) => view.isEnlarged(radius - (radii[i - 1] ?? 0)));
  const caveats = [
    field && `Lines: equal ${field.component.replace("_", "")}.`,
    enlarged && "Thin layers are enlarged.",
    !view.lengthsToScale && "Lengths are not to scale.",
  ];
  const middle = edge + 18 + LINE_HEIGHT * Math.ceil(callouts.length / 2);
  const drawing = [
    openEnd(view, fills),
    body(view, fills),
    field && fieldLines(view, field),
    lengths(view),
    diameters(view),
    callouts.map((layer, i) => callout(layer, i, edge)),
  ];
  const placed = markup`<g transform="translate(0 ${middle})">${drawing}</g>`;
  return keyed("The cell in section", placed, middle + edge + 56, fills, caveats);
}
