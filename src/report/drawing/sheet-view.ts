// Flat layers in section, with the rays of the plane wave. y is measured from the middle, and upward is negative.
import type { FreeSpaceCell } from "../../cell/cell.js";
import { DEGREE } from "../../cell/constants.js";
import { rounded } from "../../input/wording.js";
import { sum } from "../../numerics/statistics.js";
import { type Content, markup } from "../markup.js";
import { INK, type Picture, px, text } from "../plot/svg.js";
import { LINE_HEIGHT, WALL, WIDTH, block, fillsOf, keyed, millimetres, thinLine } from "./parts.js";

/** Pixels: half of the stack's height, its thickness, the least that a layer is drawn with, and a ray's length. */
const [EDGE, THICKNESS, THINNEST, RAY] = [100, 70, 6, 90];

/** A ray that points at an angle from the right, and starts or `arrives` at x on the axis. */
function ray(x: number, angle: number, arrives: boolean): Content {
  const tip = arrives ? -4 : RAY;
  return markup`<g transform="translate(${px(x)} 0) rotate(${px(angle / DEGREE)})">
<path d="M${tip - RAY + 4} 0H${tip}" stroke="${INK}" stroke-width="1.3"/><path d="M${tip} 0l-10-4v8z"/></g>`;
}

export function sheetView(cell: FreeSpaceCell): Picture {
  const { slabs, angle, polarisation, termination } = cell;
  const fills = fillsOf(cell);
  const shares = slabs.map(({ length }) => (THICKNESS * length) / sum(slabs.map((each) => each.length)));
  const widths = shares.map((share) => Math.max(Math.min(THINNEST, (2 * THICKNESS) / slabs.length), share));
  const faces = [0, ...widths].map((_, i) => (WIDTH - sum(widths)) / 2 + sum(widths.slice(0, i)));
  const [front, back] = [faces[0], faces[slabs.length]];
  const label = (x: number, side: number, words: string): Content =>
    text(x + side * (RAY * Math.cos(angle) + 8), side * RAY * Math.sin(angle) + 4, words, side < 0 ? "end" : "start");
  const drawing = [
    slabs.map(({ material, length, lengthUncertainty }, i) => {
      const [middle, level] = [(faces[i] + faces[i + 1]) / 2, EDGE + 14 + LINE_HEIGHT * (slabs.length - 1 - i)];
      return [
        block(faces[i], faces[i + 1], -EDGE, EDGE, fills.get(material)),
        thinLine(`M${px(middle)} ${EDGE - 6}V${level}H${px(back + 20)}`),
        text(back + 25, level + 4.5, millimetres(length, lengthUncertainty)),
      ];
    }),
    faces.map((x) => thinLine(`M${px(x)} ${-EDGE}V${EDGE}`)),
    termination === "short"
      ? block(back, back + WALL, -EDGE, EDGE)
      : [ray(back, angle, false), label(back, 1, "Port 2")],
    ray(front, angle, true),
    label(front, -1, angle > 0 ? `Port 1: ${polarisation.toUpperCase()} at ${rounded(angle / DEGREE, 4)}°` : "Port 1"),
    angle > 0 && [ray(front, Math.PI - angle, false), thinLine(`M${px(front - RAY)} 0H${px(back + RAY)}`, "14 3 2 3")],
  ];
  const placed = markup`<g transform="translate(0 ${EDGE + 12})">${drawing}</g>`;
  const isEnlarged = widths.some((width, i) => width > shares[i]);
  return keyed("The sheet in section", placed, 2 * EDGE + 24 + LINE_HEIGHT * slabs.length, fills, [
    isEnlarged && "Thin layers are enlarged.",
  ]);
}
