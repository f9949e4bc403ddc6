import { type Complex, abs, abs2, complex, div, mul, neg, sqrt } from "../numerics/complex.js";

/** A mode as a transmission line: γ = √(Z·Y) in 1/m, and its wave admittance y = Y/γ. */
export interface Propagation {
  readonly gamma: Complex;
  readonly admittance: Complex;
}

/**
 * At a cutoff Z or Y vanishes and y has a pole or a zero, so |γ²| is kept above these multiples of k₀². S is smooth
 * in γ² of an inner section, but follows γ itself in a port. Each floor balances that error against rounding.
 */
export const INNER_FLOOR = 1e-9;
export const PORT_FLOOR = 1e-16;

/** The wave that decays toward +z or, without loss, travels that way. `floor` is the least |γ²|. */
export function propagation(series: Complex, shunt: Complex, floor: number): Propagation {
  if (abs2(series) * abs2(shunt) < floor * floor) {
    if (abs(series) < 1e-3 * abs(shunt)) series = div(complex(floor), shunt);
    else if (abs(shunt) < 1e-3 * abs(series)) shunt = div(complex(floor), series);
  }
  const root = sqrt(mul(series, shunt));
  const gamma = root.re + 1e-6 * root.im < 0 ? neg(root) : root;
  return { gamma, admittance: div(shunt, gamma) };
}
