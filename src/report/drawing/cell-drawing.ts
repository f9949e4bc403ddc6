// A cell in section along its axis, with its dimensions. Heights are measured from the axis, and upward is negative.
import { type Cell, SAMPLE } from "../../cell/cell.js";
import { metres } from "../../input/wording.js";
import { type Content, type Markup, markup } from "../markup.js";
import { savableFigure } from "../plot/figure.js";
import { INK, type Picture, legend, picture, px, swatch, text, textWidth } from "../plot/svg.js";
import { type Layout, layOut } from "./layout.js";

const WIDTH = 600;
/** Pixels: the outer conductor's thickness, the line drawn beyond each plane, and the room for diameters. */
const WALL = 11;
const STUB = 22;
const DIAMETERS = 126;
const LINE_HEIGHT = 16;
/** More dimensions of one kind than this would hide the drawing; the cell file has them all. */
const MOST_DIMENSIONS = 12;
const MOST_CALLOUTS = 4;

const METAL = "#a9b0b7";
const NAMED_FILLS = new Map([
  [SAMPLE, "#f0b43c"],
  ["air", "#fff"],
  ["vacuum", "#fff"],
]);
const OTHER_FILLS = ["#a6d5f2", "#8fd4bf", "#e3b5cf", "#f5ee9a", "#5b9bc7"];

const thinLine = (path: string, dashes = "none"): Markup =>
  markup`<path d="${path}" fill="none" stroke="${INK}" stroke-width="0.7" stroke-dasharray="${dashes}"/>`;

const millimetres = (metres: number, u = 0): string =>
  `${[metres, ...(u ? [u] : [])].map((value) => Number((value * 1e3).toFixed(5))).join(" ± ")} mm`;

function fillsOf(cell: Cell): Map<string, string> {
  const names = [...new Set(cell.sections.flatMap((section) => section.layers))];
  const others = names.filter((name) => !NAMED_FILLS.has(name));
  return new Map(
    names.map((name) => [name, NAMED_FILLS.get(name) ?? OTHER_FILLS[others.indexOf(name) % OTHER_FILLS.length]]),
  );
}

/** A block of metal with the layers cut out of it. */
function body(cell: Cell, { sections, height }: Layout, fills: Map<string, string>, edge: number): Content {
  const [start, end] = [sections[0].left - STUB, sections[sections.length - 1].right + STUB];
  const layers = sections.map(({ section: { radii, layers }, ...place }, i) => {
    const left = px(i === 0 ? start : place.left);
    const right = px(i === sections.length - 1 && cell.termination === "port" ? end : place.right);
    return layers.map((name, k) => {
      const [inner, outer] = [px(height(radii[k])), px(height(radii[k + 1]))];
      const ring = (from: number, to: number): string => `M${left} ${from}H${right}V${to}H${left}z`;
      const path = inner === 0 ? ring(-outer, outer) : ring(-outer, -inner) + ring(inner, outer);
      return markup`<path d="${path}" fill="${fills.get(name)}" shape-rendering="crispEdges"/>`;
    });
  });
  return [
    markup`<path d="M${px(start)} ${-edge}H${px(end)}V${edge}H${px(start)}z" fill="${METAL}" shape-rendering="crispEdges"/>`,
    layers,
    thinLine(`M${px(start - 8)} 0H${px(end + 8)}`, "14 3 2 3"),
  ];
}

/** The calibration planes, and each section's length on a line below the cell. */
function lengths(cell: Cell, { sections }: Layout, edge: number): Content {
  const level = edge + 16;
  const [first, last] = [sections[0].left, sections[sections.length - 1].right];
  const plane = (x: number): Markup => thinLine(`M${px(x)} ${-edge - 4}V${level + 5}`, "4 3");
  const shown = sections.length > MOST_DIMENSIONS ? [] : sections.filter(({ left, right }) => right > left);
  let taken = -Infinity;
  const dimensions = shown.map(({ section, left, right }) => {
    const label = millimetres(section.length, section.lengthUncertainty);
    const [middle, half] = [(left + right) / 2, textWidth(label) / 2];
    const crowded = middle - half < taken;
    if (!crowded) taken = middle + half + 6;
    const [a, b] = [px(left), px(right)];
    return [
      thinLine(`M${a} ${edge + 3}V${level + 5}M${b} ${edge + 3}V${level + 5}M${a} ${level}H${b}`),
      markup`<path d="M${a} ${level}l7-2.5v5zM${b} ${level}l-7-2.5v5z"/>`,
      text(middle, level + 19 + (crowded ? LINE_HEIGHT - 2 : 0), label, "middle"),
    ];
  });
  const shorted = cell.termination === "short";
  return [
    [plane(first), text(first - 5, level + 2, "Port 1", "end")],
    [!shorted && plane(last), text(last + 5, level + 2, shorted ? "Short" : "Port 2")],
    dimensions,
  ];
}

/** Each diameter at the right, on a leader from the last section that has it. Many are shared between both halves. */
function diameters({ radii, height, sections }: Layout): Content {
  if (radii.length > MOST_DIMENSIONS) return undefined;
  const end = sections[sections.length - 1].right + STUB + 6;
  const reached = new Map<number, number>();
  return radii.map((radius, i) => {
    const side = radii.length > MOST_DIMENSIONS / 2 && i % 2 ? 1 : -1;
    const level = Math.max(height(radius), (reached.get(side) ?? -6) + LINE_HEIGHT);
    reached.set(side, level);
    const { section, right } = sections.findLast((one) => one.section.radii.includes(radius))!;
    const u = section.radiusUncertainties?.[section.radii.indexOf(radius)] ?? 0;
    const y = px(side * height(radius));
    return [
      thinLine(`M${px(right)} ${y}H${px(end)}`, "1.5 2.5"),
      thinLine(`M${px(end)} ${y}L${px(end + 14)} ${px(side * level)}h4`),
      text(end + 21, side * level + 4.5, `Ø ${millimetres(2 * radius, 2 * u)}`),
    ];
  });
}

interface ThinLayer {
  readonly label: string;
  readonly left: number;
  readonly right: number;
  readonly y: number;
}

function thinLayers({ sections, height, isEnlarged }: Layout): ThinLayer[] {
  return sections.flatMap(({ section: { radii, layers }, ...place }, i) =>
    layers.flatMap((name, k) => {
      const left = i === 0 ? place.left - STUB : place.left;
      const right = i === sections.length - 1 && place.right === place.left ? place.right + STUB : place.right;
      const thickness = radii[k + 1] - radii[k];
      const label = `${metres(thickness)} ${name === "air" ? "gap" : "layer"}, enlarged`;
      return isEnlarged(thickness) ? [{ label, left, right, y: -(height(radii[k]) + height(radii[k + 1])) / 2 }] : [];
    }),
  );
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

function drawCell(cell: Cell): Picture {
  const layout = layOut(cell, 50, WIDTH - DIAMETERS - STUB - 24);
  const edge = Math.ceil(layout.height(layout.radii[layout.radii.length - 1])) + WALL;
  const fills = fillsOf(cell);
  const thin = thinLayers(layout);
  const callouts = thin.length > MOST_CALLOUTS ? [] : thin;
  const enlarged = layout.radii.some((radius, i) => layout.isEnlarged(radius - (layout.radii[i - 1] ?? 0)));
  const caveats = [enlarged && "Thin layers are enlarged.", !layout.lengthsToScale && "Lengths are not to scale."];
  const keys = [
    ...[["metal", METAL], ...fills].map(([label, fill]) => ({ label, symbol: swatch(fill, INK) })),
    { label: [caveats.filter(Boolean).join(" ")], symbol: markup`` },
  ];
  const axis = edge + 18 + LINE_HEIGHT * Math.ceil(callouts.length / 2);
  const bottom = axis + edge + 56;
  const key = legend(keys, 34, bottom, WIDTH - 40);
  const drawing = [
    body(cell, layout, fills, edge),
    lengths(cell, layout, edge),
    diameters(layout),
    callouts.map((layer, i) => callout(layer, i, edge)),
  ];
  const content = markup`<g transform="translate(0 ${axis})">${drawing}</g>${key.svg}`;
  return picture(WIDTH, bottom + key.height + 4, "The cell in section", content);
}

export const cellFigure = (cell: Cell, title: string, name = "cell"): Markup =>
  savableFigure(name, title, markup`<div>${drawCell(cell).svg}</div>`);
