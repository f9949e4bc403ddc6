import type { Parameter as Trace } from "../../measurement/measurement.js";
import { type Complex, ONE, ZERO, add, div, inv, mul, neg, sqrt, square, sub } from "../../numerics/complex.js";
import type { TwoPort } from "../../scattering/response.js";

/** A two-port that need not be reciprocal, or its derivative. */
export type Network = Readonly<Record<Trace, Complex>>;

export const NO_NETWORK: Network = { s11: ZERO, s21: ZERO, s12: ZERO, s22: ZERO };
export const THROUGH: Network = { s11: ZERO, s21: ONE, s12: ONE, s22: ZERO };

export const networkOf = ({ s11, s21, s22 }: TwoPort): Network => ({ s11, s21, s12: s21, s22 });

export const combineNetworks = (a: Network, b: Network, operation: (a: Complex, b: Complex) => Complex): Network => ({
  s11: operation(a.s11, b.s11),
  s21: operation(a.s21, b.s21),
  s12: operation(a.s12, b.s12),
  s22: operation(a.s22, b.s22),
});

export const diagonal = (s11: Complex, s22: Complex): Network => ({ s11, s21: ZERO, s12: ZERO, s22 });

export const IDENTITY = diagonal(ONE, ONE);

/** The matrix product. */
export const product = (a: Network, b: Network): Network => ({
  s11: add(mul(a.s11, b.s11), mul(a.s12, b.s21)),
  s21: add(mul(a.s21, b.s11), mul(a.s22, b.s21)),
  s12: add(mul(a.s11, b.s12), mul(a.s12, b.s22)),
  s22: add(mul(a.s21, b.s12), mul(a.s22, b.s22)),
});

export function inverse({ s11, s21, s12, s22 }: Network): Network {
  const factor = inv(sub(mul(s11, s22), mul(s21, s12)));
  return { s11: mul(s22, factor), s21: neg(mul(s21, factor)), s12: neg(mul(s12, factor)), s22: mul(s11, factor) };
}

/** The step from one reference impedance to another. */
export function impedanceStep(from: Complex, to: Complex): Network {
  const r = div(sub(to, from), add(to, from));
  const t = sqrt(sub(ONE, square(r)));
  return { s11: r, s21: t, s12: t, s22: neg(r) };
}
