// The real quantities that a result is shown as. Loss is positive here: ε = ε′ − jε″.
import type { Component } from "../cell/material.js";
import type { Unknown } from "../inversion/options.js";
import type { ComponentValue, MaterialPoint } from "../inversion/result.js";
import type { Label } from "./markup.js";

export type Property = "eps" | "mu";
export const PROPERTIES = {
  eps: { symbol: "ε", name: "Permittivity", loss: "Dielectric loss" },
  mu: { symbol: "μ", name: "Permeability", loss: "Magnetic loss" },
} as const;

export const propertyOf = (unknown: Unknown): Property => (unknown.startsWith("eps") ? "eps" : "mu");

/** The component that holds an unknown's value. */
export const componentOf = (unknown: Unknown): Component =>
  unknown === "eps" || unknown === "mu" ? `${unknown}_s` : unknown;

/** Such as ε′ with the subscript z. */
export function symbolOf(unknown: Unknown, primes = ""): Label {
  const [, direction] = unknown.split("_");
  const symbol = PROPERTIES[propertyOf(unknown)].symbol + primes;
  return direction ? [symbol, { sub: direction }] : symbol;
}

export interface Quantity {
  readonly symbol: (unknown: Unknown) => Label;
  readonly value: (component: ComponentValue) => number;
  readonly u: (component: ComponentValue) => number | undefined;
}

export const REAL: Quantity = { symbol: (unknown) => symbolOf(unknown, "′"), value: (c) => c.re, u: (c) => c.u_re };
export const LOSS: Quantity = { symbol: (unknown) => symbolOf(unknown, "″"), value: (c) => -c.im, u: (c) => c.u_im };
export const TAN_DELTA: Quantity = {
  symbol: (unknown) => {
    const sub = unknown.replace("eps", "").replace("mu", "μ").replace(/^_/, "").replace("_", ",");
    return sub ? ["tan δ", { sub }] : "tan δ";
  },
  value: (c) => -c.im / c.re,
  u: (c) => c.u_tan_delta,
};

/** A quantity of one unknown along the sweep, with its standard uncertainty (NaN where it has none). */
export function sweepOf(
  points: readonly MaterialPoint[],
  unknown: Unknown,
  quantity: Quantity,
): { x: number[]; y: number[]; u: number[] } {
  const values = points.map((point) => point[componentOf(unknown)]);
  return {
    x: points.map((point) => point.frequency),
    y: values.map(quantity.value),
    u: values.map((value) => quantity.u(value) ?? NaN),
  };
}
