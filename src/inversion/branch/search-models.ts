import { SAMPLE, innerRadius, outerRadius } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { type Tensor, tensorAt } from "../../cell/material.js";
import { InputError } from "../../input/error.js";
import { abs, complex, scale } from "../../numerics/complex.js";
import { largest } from "../../numerics/statistics.js";
import { isFilledLine } from "../../scattering/filled-line.js";
import { layoutOf } from "../../scattering/layout.js";
import { type Forward, cellsOf, resolve } from "../forward.js";
import { type Values, isPermittivity } from "../unknowns.js";

/** The error in S that is small enough for telling branches apart. */
export const SEARCH_ACCURACY = 2e-3;

/** Each model serves samples up to this |ε| and |μ|, or up to their product. */
const CLASSES = [
  [12, 1],
  [50, 1.2],
  [120, 2.5],
  [200, 7],
] as const;
/** A little loss keeps the probes off sharp resonances. */
const LOSSY = complex(1, -0.02);

/** Radians across the sample beyond which its modes are too many to search with. Hybrid modes come twice as many. */
const WIDEST = 60;

/** About |ε·μ|. */
export const densityOf = ({ eps_s, eps_z, mu_s }: Tensor): number =>
  largest([abs(eps_s), abs(eps_z)]) * Math.max(1, abs(mu_s));

/** The densest sample that is looked for: as dense as the modes allow, or as the cell file says. */
export function densestSought({ datasets, solvers, unknowns }: Forward): number {
  const limits = solvers.map(({ cell }, i) => {
    const layout = layoutOf(cell);
    if (isFilledLine(cell, layout)) return Infinity;
    const { frequency } = datasets[i].rows[datasets[i].rows.length - 1];
    const widths = cell.sections.map((section) =>
      section.layers.includes(SAMPLE) ? outerRadius(section) - innerRadius(section) : 0,
    );
    const index = WIDEST / (layout.kind.family === "hybrid" ? 2 : 1) / (wavenumber(frequency) * largest(widths));
    return Math.max(index * index, 2 * densityOf(tensorAt(unknowns.given, frequency)), CLASSES[0][0]);
  });
  return Math.min(...limits);
}

/** Gives a quick model of the cells that is fine enough for a sample: a denser one needs more modes. */
export function searchModels(coarse: Forward): (values: Values, frequency: number) => Forward {
  const models: Forward[] = [];
  const limit = densestSought(coarse);
  const build = (index: number): Forward => {
    const [eps, mu] = CLASSES[index];
    const { names, roles } = coarse.unknowns;
    // Where μ is fixed, a higher ε stands in for it.
    const densest = roles.mu_s === "fixed" ? Math.min(eps * Math.min(mu, 2.5), limit) : Math.min(eps, limit / mu);
    const probe = names.map((name) => scale(LOSSY, isPermittivity(name) ? densest : mu));
    try {
      const forward = resolve(coarse, cellsOf(coarse), { accuracy: SEARCH_ACCURACY }, () => probe);
      // A solver is made, or refused, at its first use.
      for (const solver of forward.solvers) solver.errors([]);
      return forward;
    } catch (error) {
      // Such a sample would be past the limit on modes in this cell, so it is not the one to find.
      if (error instanceof InputError) return index > 0 ? (models[index - 1] ??= build(index - 1)) : coarse;
      throw error;
    }
  };
  return (values, frequency) => {
    const density = Math.min(densityOf(coarse.unknowns.tensor(values, frequency)), limit);
    const index = CLASSES.findIndex(([eps, mu], i) => density <= eps * mu || i === CLASSES.length - 1);
    return (models[index] ??= build(index));
  };
}
