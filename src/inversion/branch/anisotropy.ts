// A z component far from its s component, above all one of the other sign, sets up many higher modes. Their resonances
// can match any data, and look precise, where an ordinary z component is hardly seen.
import { type Component, tensorAt } from "../../cell/material.js";
import { abs, div, log, mul } from "../../numerics/complex.js";
import { quantile } from "../../numerics/statistics.js";
import type { Forward } from "../forward.js";
import type { PointFit } from "../point-fit.js";

/** As much as the smoothest branch gains in its score. */
const MOST_ODD = 5;

/** What it adds to a branch's score that z/s is more than a factor of e from the cell file's, which is 1 by default. */
export function oddAnisotropy({ unknowns }: Forward, { point: { frequency }, values }: PointFit): number {
  const penalty = (z: Component, s: Component): number => {
    if (unknowns.roles[z] !== "solved") return 0;
    const [fitted, stated] = [unknowns.tensor(values, frequency), tensorAt(unknowns.given, frequency)];
    const ratio = div(mul(fitted[z], stated[s]), mul(fitted[s], stated[z]));
    return Math.min(2 * Math.max(0, abs(log(ratio)) - 1), MOST_ODD) || 0;
  };
  return penalty("eps_z", "eps_s") + penalty("mu_z", "mu_s");
}

/** Whether, at a quarter of the points, it is out by a factor of ten or has the other sign. */
export function isOddlyAnisotropic(forward: Forward, fits: readonly PointFit[]): boolean {
  const penalties = fits.map((fit) => oddAnisotropy(forward, fit));
  return quantile(penalties, 0.75) > MOST_ODD / 2;
}
