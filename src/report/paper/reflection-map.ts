// Reflection loss on metal over frequency and thickness, as filled contours.
import { contours } from "d3-contour";
import { BAND_LIMIT } from "../../derived/absorption.js";
import { DB, reflectionOf, surfaceOf } from "../../derived/plane-wave.js";
import type { Medium } from "../../derived/propagation.js";
import { type MaterialResult, isUsable, withoutMild } from "../../derived/trust.js";
import type { MaterialPoint } from "../../inversion/result.js";
import { type Complex, add, scale } from "../../numerics/complex.js";
import { markup } from "../markup.js";
import { withMinus } from "../numbers.js";
import { type Chart, frequencyAxis } from "../plot/chart.js";
import { flagMarks } from "../plot/flags.js";
import type { Frame } from "../plot/marks.js";
import { INK, px, swatch } from "../plot/svg.js";
import type { Painter } from "./layout.js";

/** Each level in dB, with a fill that is darker than the one before. */
const LEVELS = [
  [-5, "#dbe9f3"],
  [BAND_LIMIT, "#9cc5e0"],
  [-15, "#579bc8"],
  [-20, "#1c69a3"],
  [-30, "#08305b"],
] as const;
/** Units of the drawing between the values that are computed. */
const CELL = 2;

/** ε and μ between two points; nothing outside the sweep, or beside a point that is not usable. */
function mediumAt(points: readonly MaterialPoint[], frequency: number): Medium | undefined {
  const above = points.findIndex((point) => point.frequency >= frequency);
  const [before, after] = [points[above - 1], points[above]];
  if (!before || !isUsable(before) || !isUsable(after)) return undefined;
  const share = (frequency - before.frequency) / (after.frequency - before.frequency);
  const between = (a: Complex, b: Complex): Complex => add(scale(a, 1 - share), scale(b, share));
  return { eps: between(before.eps_s, after.eps_s), mu: between(before.mu_s, after.mu_s) };
}

/** The middles of an axis' cells, from its lower end. */
function middlesOf({ kind, domain: [low, high] }: Frame["rulers"]["x"], length: number): number[] {
  const count = Math.round(length / CELL);
  const shares = Array.from({ length: count }, (_, i) => (i + 0.5) / count);
  return shares.map((share) => (kind === "log" ? low * (high / low) ** share : low + share * (high - low)));
}

/** The map's chart, for thicknesses in metres, and what paints it. */
export function reflectionMap({ points }: MaterialResult, thicknesses: [number, number]): [Chart, Painter] {
  const x = points.map((point) => point.frequency);
  const chart: Chart = {
    name: "reflection-map",
    title: "Reflection loss against frequency and thickness",
    x: { ...frequencyAxis(x), range: [x[0], x[x.length - 1]] },
    y: { label: "Thickness", unit: "m", range: thicknesses, margin: 0 },
    series: [],
  };
  const paint: Painter = (_, frame) => {
    const { left, right, top, bottom, rulers } = frame;
    const [columns, rows] = [middlesOf(rulers.x, right - left), middlesOf(rulers.y, bottom - top)];
    const surfaces = columns.map((frequency) => {
      const medium = mediumAt(points, frequency);
      return medium && surfaceOf(medium, frequency);
    });
    const depths = rows.flatMap((thickness) =>
      surfaces.map((surface) => (surface ? -DB * Math.log(reflectionOf(surface, thickness)) : 0)),
    );
    const place = ([i, k]: number[]): string =>
      `${px(left + (i * (right - left)) / columns.length)} ${px(bottom - (k * (bottom - top)) / rows.length)}`;
    const tracer = contours().size([columns.length, rows.length]);
    const outline = (level: number): string => (level === BAND_LIMIT ? INK : "none");
    const areas = LEVELS.map(([level, fill]) => {
      const rings = tracer.contour(depths, -level).coordinates.flat();
      const path = rings.map((ring) => `M${ring.map(place).join("L")}z`).join("");
      return (
        path &&
        markup`<path d="${path}" fill="${fill}" fill-rule="evenodd" stroke="${outline(level)}" stroke-width="0.7"/>`
      );
    });
    const flags = flagMarks(
      x,
      points.map((point) => withoutMild(point.flags)),
      frame,
    );
    const keys = LEVELS.map(([level, fill], i) => ({
      label: `${i === 0 ? "below " : ""}${withMinus(String(level))} dB`,
      symbol: swatch(fill, outline(level)),
    }));
    return { inside: [areas, markup`<g opacity="0.65">${flags.svg}</g>`], keys: [...keys, ...flags.keys] };
  };
  return [chart, paint];
}
