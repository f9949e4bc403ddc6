// The map that makes the cell concentric. The circle ρ is centred s(ρ) off the axis, with the tilt τ = ds/dρ. Its angle
// θ slips against φ so that the coordinates stay at right angles: tan(θ/2) = λ·tan(φ/2), with d(ln λ) = τ·dρ/ρ. A step
// in ρ is then J = 1 + τ·cos θ times as long as in a concentric cell, and a step in φ is Θ = ∂θ/∂φ times as long.
import type { Entry } from "./grid.js";

/** The means around one circle that join orders m and n, at `m·(orders + 1) + n`, by `tableOf` an entry. */
export type Couplings = readonly Float64Array[];

/** 0 for the two entries across the circle, 1 for those along it, 2 for H_z and 3 for (curl H)_z. */
export const tableOf = ({ component, sine }: Entry): number =>
  component === "mu_z" ? 2 : component === "eps_z" ? 3 : Number(!sine);

/** What is left of a mean that should vanish. */
const ROUNDING = 1e-13;

/** The functions of φ at midpoints, which stay off the point of contact. One for each order is exact to first order in τ. */
export class Angles {
  private readonly cos: number[];
  /** At each point, the products of two orders' sines and cosines, times the point's weight. */
  private readonly products: Float64Array[][];
  /** The couplings of a circle that the map leaves as it is. */
  readonly level: Couplings;

  /** `softening` is the least that J counts as in 1/J. */
  constructor(
    orders: number,
    private readonly softening: number,
  ) {
    const size = orders + 1;
    const angles = Array.from({ length: size }, (_, q) => (Math.PI * (q + 0.5)) / size);
    const pairs = (f: (order: number) => number): Float64Array =>
      new Float64Array(size * size).map((_, at) => (f(Math.floor(at / size)) * f(at % size)) / size);
    this.cos = angles.map(Math.cos);
    this.products = angles.map((phi) => [
      pairs((m) => Math.sin(m * phi)),
      pairs((m) => Math.max(1, m) * Math.cos(m * phi)),
    ]);
    this.level = this.couplings(0, 0);
  }

  /** `slip` is ln λ. `profile` weighs each point by its cos θ. Orders that nothing joins have exactly 0. */
  couplings(tilt: number, slip: number, profile: (cos: number) => number = () => 1): Couplings {
    const tables = [0, 1, 2, 3].map(() => new Float64Array(this.products[0][0].length));
    const beta = Math.tanh(slip);
    for (let q = 0; q < this.cos.length; q++) {
      const turn = Math.sqrt(1 - beta * beta) / (1 - beta * this.cos[q]);
      const cos = (this.cos[q] - beta) / (1 - beta * this.cos[q]);
      const x = tilt * cos;
      const weight = profile(cos);
      // Toward contact 1/J has a pole, but the energy that it weighs falls as J³. Capping it keeps the system well
      // conditioned, and changes nothing before the fourth order in τ.
      const reciprocal = 1 / (1 + x + (this.softening * x ** 4 * (1 - x) ** 2) / 4);
      const [sines, cosines] = this.products[q];
      for (let at = 0; at < sines.length; at++) {
        tables[0][at] += weight * sines[at] * turn * reciprocal;
        tables[1][at] += (weight * cosines[at] * (1 + x)) / turn;
        tables[2][at] += weight * sines[at] * turn * (1 + x);
        tables[3][at] += (weight * cosines[at] * reciprocal) / turn;
      }
    }
    for (const table of tables)
      for (let at = 0; at < table.length; at++) if (Math.abs(table[at]) < ROUNDING) table[at] = 0;
    return tables;
  }
}
