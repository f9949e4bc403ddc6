// A fitted sweep, linearised. Each point may have unknowns of its own, and all share the global parameters:
// a dispersion model's, then the adjusted dimensions.
import type { BranchChoice } from "./branch/search.js";
import type { Dispersion } from "./dispersion/model.js";
import type { Forward } from "./forward.js";
import { type Layout, priorWeights } from "./geometry/adjustments.js";
import { type Matrix, type Vector, dot, subtractColumns, times } from "./least-squares.js";
import type { Linearisation } from "./levenberg-marquardt.js";
import type { PointFit } from "./point-fit.js";

/** One point's part in the problem of the global parameters. */
export interface Term {
  readonly fit: PointFit;
  /** For each global parameter, the change in the weighted model that the point's own unknowns cannot take up. */
  readonly columns: Matrix;
  /** For each global parameter, the change in the real and imaginary part of each unknown. */
  readonly gradient: Matrix;
}

export interface Solution {
  readonly forward: Forward;
  readonly layout: Layout;
  /** Of the layout's adjustments. */
  readonly amounts: Vector;
  readonly terms: readonly Term[];
  readonly model?: { readonly dispersions: readonly Dispersion[]; readonly values: Vector };
  /** Whether the global parameters converged. */
  readonly converged: boolean;
  /** The estimated error of the model in S, at each point. */
  readonly modelErrors: Vector;
  readonly branch?: BranchChoice;
  /** Other amounts that fit as well. */
  readonly rivalAmounts?: Vector;
}

/**
 * What a change in the weighted model does at one point: the unknowns move so as to undo it, by `shift`, and `rest`
 * is what they cannot undo.
 */
export function absorb({ covariance, prediction }: PointFit, column: Vector): { shift: number[]; rest: number[] } {
  const amounts = times(covariance, times(prediction.jacobian, column));
  return { shift: amounts.map((x) => -x), rest: subtractColumns(column, prediction.jacobian, amounts) };
}

export function termOf(fit: PointFit, columns: Matrix): Term {
  const parts = columns.map((column) => absorb(fit, column));
  return { fit, columns: parts.map(({ rest }) => rest), gradient: parts.map(({ shift }) => shift) };
}

/** The noise as the global problem needs it. */
export interface Weighting {
  /** The variance of the data as a multiple of the one that they were weighted with. */
  readonly variance: number;
  /** For each point, how many times that again: above 1 for an outlier or in a noisier band, and infinite for a failure. */
  readonly excess: Vector;
}

/** The terms as one least-squares problem in the global parameters, with a row for each adjustment's prior. */
export function stack(terms: readonly Term[], layout: Layout, amounts: Vector, noise: Weighting): Linearisation {
  const residuals: number[] = [];
  const jacobian = terms[0].columns.map((): number[] => []);
  terms.forEach(({ fit, columns }, i) => {
    const weight = 1 / Math.sqrt(noise.excess[i]);
    if (weight === 0) return;
    for (const r of fit.residuals) residuals.push(r * weight);
    columns.forEach((column, k) => {
      for (const x of column) jacobian[k].push(x * weight);
    });
  });
  const first = jacobian.length - amounts.length;
  priorWeights(layout, noise.variance).forEach((weight, a) => {
    residuals.push((layout.adjustments[a].stated - amounts[a]) * weight);
    jacobian.forEach((column, k) => column.push(k === first + a ? weight : 0));
  });
  return { residuals, jacobian };
}

/** Σ columnsᵀ·vector over the terms, with the outliers' weights. */
export function project(terms: readonly Term[], vectors: Matrix, { excess }: Pick<Weighting, "excess">): number[] {
  return terms[0].columns.map((_, k) =>
    terms.reduce(
      (total, { columns }, i) => (excess[i] < Infinity ? total + dot(columns[k], vectors[i]) / excess[i] : total),
      0,
    ),
  );
}
