// The real quantities that a result is shown as. Loss is positive here: ε = ε′ − jε″.
import { type Cell, SAMPLE, slabsOf } from "../cell/cell.js";
import { componentOf, propertyOf } from "../derived/components.js";
import { conductivityPerLoss } from "../derived/plane-wave.js";
import type { Unknown } from "../inversion/options.js";
import { type ComponentValue, type Forecast, type MaterialPoint } from "../inversion/result.js";
import { shareOf, sum } from "../numerics/statistics.js";
import { type Label, joinLabels } from "./markup.js";

export { componentOf, propertyOf };

/** Such as ε′ with the subscript z. */
export function symbolOf(unknown: Unknown, primes = ""): Label {
  const [, direction] = unknown.split("_");
  const symbol = (propertyOf(unknown) === "eps" ? "ε" : "μ") + primes;
  return direction ? [symbol, { sub: direction }] : symbol;
}

export interface Quantity {
  readonly symbol: (unknown: Unknown) => Label;
  readonly unit?: string;
  /** The frequency is in Hz. */
  readonly value: (component: ComponentValue, frequency: number) => number;
  readonly u: (component: ComponentValue, frequency: number) => number | undefined;
}

export const REAL = {
  symbol: (unknown) => symbolOf(unknown, "′"),
  value: (c) => c.re,
  u: (c) => c.u_re,
} satisfies Quantity;
export const LOSS = {
  symbol: (unknown) => symbolOf(unknown, "″"),
  value: (c) => -c.im,
  u: (c) => c.u_im,
} satisfies Quantity;
export const TAN_DELTA = {
  symbol: (unknown) => {
    const sub = unknown.replace("eps", "").replace("mu", "μ").replace(/^_/, "").replace("_", ",");
    return sub ? ["tan δ", { sub }] : "tan δ";
  },
  value: (c) => -c.im / c.re,
  u: (c) => c.u_tan_delta,
} satisfies Quantity;
export const CONDUCTIVITY = {
  symbol: (unknown) =>
    joinLabels(
      "σ",
      ...unknown
        .split("_")
        .slice(1)
        .map((sub) => [{ sub }]),
    ),
  unit: "S/m",
  value: (c, frequency) => -c.im * conductivityPerLoss(frequency),
  u: (c, frequency) => c.u_im && c.u_im * conductivityPerLoss(frequency),
} satisfies Quantity;

/** The users of a probe or a rectangular guide read the loss of ε as a conductivity. */
const showsConductivity = (cells: readonly Cell[]): boolean =>
  cells.some(({ kind }) => kind === "probe" || kind === "rectangular");

/** All that is shown of an unknown. */
export const allQuantities = (unknown: Unknown, withConductivity = false): Quantity[] =>
  withConductivity && propertyOf(unknown) === "eps" ? [REAL, LOSS, CONDUCTIVITY, TAN_DELTA] : [REAL, LOSS, TAN_DELTA];

/** 1/(σ·d), for a thickness d in metres. */
function sheetResistance(thickness: number): Quantity {
  const value: Quantity["value"] = (c, frequency) => 1 / (CONDUCTIVITY.value(c, frequency) * thickness);
  return {
    symbol: () => ["R", { sub: "sheet" }],
    unit: "Ω/sq",
    value,
    u: (c, frequency) => c.u_im && (value(c, frequency) * c.u_im) / -c.im,
  };
}

/** A good conductor's loss is this many times its real part, whose scatter about 0 then rules the loss tangent. */
const GOOD_CONDUCTOR = 10;

/** The quantities that a table shows of an unknown. */
export type Shown = (unknown: Unknown) => Quantity[];

/** A conductor has its conductivity, and a sheet of it its resistance, in place of a loss tangent. */
export function shownOf({ points, geometry }: Pick<Forecast, "points" | "geometry">, cells: readonly Cell[]): Shown {
  const thicknesses = cells.map((cell, i) => {
    const parts = [
      ...cell.sections.filter(({ layers }) => layers.includes(SAMPLE)),
      ...slabsOf(cell).filter(({ material }) => material === SAMPLE),
    ];
    return [geometry].flat()[i]?.length?.value ?? sum(parts.map(({ length }) => length));
  });
  const isSheet = new Set(thicknesses).size === 1 && thicknesses[0] < Infinity;
  return (unknown) => {
    const values = points.map((point) => point[componentOf(unknown)]);
    const conducts =
      propertyOf(unknown) === "eps" && shareOf(values, ({ re, im }) => -im > GOOD_CONDUCTOR * Math.abs(re)) > 0.5;
    if (!conducts) return allQuantities(unknown, showsConductivity(cells));
    return [REAL, LOSS, CONDUCTIVITY, ...(isSheet && unknown !== "eps_z" ? [sheetResistance(thicknesses[0])] : [])];
  };
}

/** The symbol with its unit, for the head of a column. */
export const columnLabel = (unknown: Unknown, { symbol, unit }: Quantity): Label =>
  unit ? joinLabels(symbol(unknown), ` (${unit})`) : symbol(unknown);

/** A quantity of one unknown at one point, and its standard uncertainty if it has one. */
export function estimateOf(point: MaterialPoint, unknown: Unknown, quantity: Quantity): [number, number | undefined] {
  const component = point[componentOf(unknown)];
  return [quantity.value(component, point.frequency), quantity.u(component, point.frequency)];
}

/** A quantity of one unknown along the sweep, with its standard uncertainty (NaN where it has none). */
export function sweepOf(
  points: readonly MaterialPoint[],
  unknown: Unknown,
  quantity: Quantity,
): { x: number[]; y: number[]; u: number[] } {
  const component = componentOf(unknown);
  return {
    x: points.map((point) => point.frequency),
    y: points.map((point) => quantity.value(point[component], point.frequency)),
    u: points.map((point) => quantity.u(point[component], point.frequency) ?? NaN),
  };
}
