import { type Complex, abs2, mul, neg } from "../../numerics/complex.js";
import type { TwoPort } from "../response.js";
import { twoPort } from "../two-port.js";
import type { Coefficients } from "./media.js";
import type { Dimension } from "./problem.js";
import type { Amplitudes, Projection } from "./projection.js";

function weighted(coefficients: readonly Complex[], terms: readonly Complex[]): Complex {
  let re = 0;
  let im = 0;
  for (let i = 0; i < terms.length; i++) {
    re += coefficients[i].re * terms[i].re - coefficients[i].im * terms[i].im;
    im += coefficients[i].re * terms[i].im + coefficients[i].im * terms[i].re;
  }
  return { re, im };
}

/** The fields for a wave at each port. What it returns refers to the outermost junctions. */
export class Solution {
  private readonly amplitudes: readonly Amplitudes[];
  /** For each port, the error in S that the witnesses see. */
  readonly errors: readonly number[];
  /** The terms of the system between two ports' fields. */
  private readonly terms: Complex[][] = [];

  /** It uses the first `size` fields of the basis. */
  constructor(
    private readonly projection: Projection,
    private readonly coefficients: Coefficients,
    size: number,
  ) {
    this.amplitudes = projection.solve(coefficients, size);
    this.errors = this.amplitudes.map(
      (x, port) => abs2(coefficients.feeds[port].gain) * projection.residual(coefficients, port, x),
    );
  }

  /** S, but for a term that is the same at every offset. */
  scattering(): TwoPort {
    return this.normalised((i, j) => neg(this.projection.current(this.amplitudes[j], i)));
  }

  /** By reciprocity, the change of S when the terms' coefficients change by `slopes`. */
  byCoefficients(slopes: readonly Complex[]): TwoPort {
    const { projection, amplitudes, terms } = this;
    const { system } = projection.problem;
    return this.normalised((i, j) =>
      weighted(slopes, (terms[i + j] ??= projection.between(system, amplitudes[i], amplitudes[j]))),
    );
  }

  byDimension(by: Dimension): TwoPort {
    const { projection, amplitudes, coefficients } = this;
    const form = projection.problem.derivative(by);
    return this.normalised((i, j) =>
      weighted(coefficients.terms, projection.between(form, amplitudes[i], amplitudes[j])),
    );
  }

  /** Whether the error at a port is within what this tolerance allows. */
  holds(port: number, tolerance: number): boolean {
    const { projection, coefficients, amplitudes, errors } = this;
    return (
      errors[port] <=
      abs2(coefficients.feeds[port].gain) * projection.allowance(coefficients, port, amplitudes[port], tolerance)
    );
  }

  /** The energy in each order, in the norm and over all ports. */
  energies(): number[] {
    return this.amplitudes
      .map((x) => this.projection.energies(x))
      .reduce((a, b) => a.map((energy, m) => energy + b[m]));
  }

  private normalised(reaction: (i: number, j: number) => Complex): TwoPort {
    const { feeds } = this.coefficients;
    return twoPort(feeds.length, (i, j) => mul(mul(feeds[i].gain, feeds[j].gain), reaction(i, j)));
  }
}
