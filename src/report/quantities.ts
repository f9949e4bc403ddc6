// The real quantities that a result is shown as. Loss is positive here: ε = ε′ − jε″.
import type { Cell } from "../cell/cell.js";
import { componentOf, propertyOf } from "../derived/components.js";
import { conductivityPerLoss } from "../derived/plane-wave.js";
import type { Unknown } from "../inversion/options.js";
import type { ComponentValue, MaterialPoint } from "../inversion/result.js";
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
export const showsConductivity = (cells: readonly Cell[]): boolean => cells.some(({ kind }) => kind !== "round");

/** All that is shown of an unknown. */
export const allQuantities = (unknown: Unknown, withConductivity = false): Quantity[] =>
  withConductivity && propertyOf(unknown) === "eps" ? [REAL, LOSS, CONDUCTIVITY, TAN_DELTA] : [REAL, LOSS, TAN_DELTA];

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
