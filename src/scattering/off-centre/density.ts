// An uneven ring has the density 1 + δ = (1 + along·x)(1 + around·cos θ). What that adds to 1/ε or μ is δ·g(δ), and g is
// expanded in Chebyshev polynomials, so that the system stays a sum of fixed matrices times coefficients.
import type { Unevenness } from "../../cell/cell.js";
import { type Complex, ZERO, add, scale } from "../../numerics/complex.js";

/** The range of δ is at least twice this, so that a series has a slope even where the ring is all but even. */
const LEAST_HALF_RANGE = 1e-3;

/** A mesh for a ring that is denser on one side serves up to this much, or up to the ring's own if that is more. */
export const USUAL_UNEVENNESS = 0.25;

/** The unevenness around that a ring's mesh is made for. */
export const meshedAround = (around: number): number => around && Math.max(Math.abs(around), USUAL_UNEVENNESS);

export class DensitySeries {
  private readonly middle: number;
  private readonly half: number;

  constructor({ along, around }: Required<Unevenness>) {
    this.middle = Math.abs(along * around);
    this.half = Math.max(Math.abs(along) + Math.abs(around), LEAST_HALF_RANGE);
  }

  /** How many terms leave less than 10^−digits of 1/ε. A large ε has its pole at δ = −1, and any other further off. */
  termsFor(digits: number): number {
    const nepers = Math.acosh(Math.max(1, (1 + this.middle) / this.half));
    // Only a density that falls to a tenth meets the cap. It grows with the digits, so that a check sees what it costs.
    return Math.min(Math.max(1, Math.ceil((digits * Math.LN10 + Math.log(this.half)) / nepers)), Math.ceil(4 * digits));
  }

  /** δ·Tₖ, by recurrence, since a difference may step outside the range. */
  shape(k: number, delta: number): number {
    const u = (delta - this.middle) / this.half;
    let [before, value] = [u, 1];
    for (let i = 0; i < k; i++) [before, value] = [value, 2 * u * value - before];
    return delta * value;
  }

  /** The factor on each of the first `count` shapes. */
  coefficients(count: number, g: (delta: number) => Complex): Complex[] {
    const factors = new Array<Complex>(count).fill(ZERO);
    for (let node = 0; node < count; node++) {
      const angle = (Math.PI * (node + 0.5)) / count;
      const value = g(this.middle + this.half * Math.cos(angle));
      for (let k = 0; k < count; k++)
        factors[k] = add(factors[k], scale(value, ((k > 0 ? 2 : 1) * Math.cos(k * angle)) / count));
    }
    return factors;
  }
}
