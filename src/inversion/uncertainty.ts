// First-order propagation of the noise, the adjusted geometry, the tolerances and the model's error.

import { curveThrough } from "./branch/follow.js";
import type { Forward } from "./forward.js";
import { tolerancesOf } from "./geometry/tolerances.js";
import { type Variation, differentiate } from "./geometry/variation.js";
import { type Matrix, type Vector, covarianceOf, dot, subtractColumns, times } from "./least-squares.js";
import type { Noise } from "./noise.js";
import { type PointFit, nonlinearity } from "./point-fit.js";
import { sigmaOf } from "./point.js";
import { type Solution, type Term, type Weighting, absorb, project, stack } from "./solution.js";
import { sum } from "../numerics/statistics.js";

/** What one source adds to the covariance of the global parameters, and of each point's real and imaginary parts. */
interface Contribution {
  readonly source: string;
  readonly global: Matrix;
  at(index: number): Matrix;
}

export interface Uncertainty {
  readonly global: Matrix;
  readonly points: readonly Matrix[];
  readonly contributions: readonly Contribution[];
}

const scaled = (a: Matrix, factor: number): Matrix => a.map((row) => row.map((x) => x * factor));
const added = (a: Matrix, b: Matrix): Matrix => a.map((row, i) => row.map((x, j) => x + b[i][j]));
const outer = (vector: Vector): Matrix => vector.map((x) => vector.map((y) => x * y));

/** G·C·Gᵀ: the covariance of a point's values that a covariance of the global parameters causes. */
function carried({ gradient, fit }: Term, global: Matrix): Matrix {
  const rows = fit.covariance.map((_, i) => gradient.map((column) => column[i]));
  return rows.map((row) => times(rows, times(global, row)));
}

/** The covariance, for data of unit variance, of the first `count` global parameters while the others are held. */
export function heldCovariance(jacobian: Matrix, count: number): Matrix {
  const free = covarianceOf(jacobian.slice(0, count));
  return jacobian.map((_, i) => jacobian.map((_, j) => free.at(i)?.at(j) ?? 0));
}

/** How the global parameters, and each point's values, move for a unit amount of a variation that is not fitted. */
export function respond(
  forward: Forward,
  terms: readonly Term[],
  covariance: Matrix,
  noise: Pick<Weighting, "excess">,
  variation: Variation,
): { global: Vector; points: Matrix; unabsorbed: Vector } {
  const derivative = differentiate(forward, variation);
  const columns = terms.map(({ fit }) => derivative(fit.prediction));
  const parts = terms.map(({ fit }, i) => absorb(fit, columns[i]));
  const undoing = times(
    covariance,
    project(
      terms,
      parts.map(({ rest }) => rest),
      noise,
    ),
  );
  return {
    global: undoing.map((x) => -x),
    points: terms.map(({ gradient }, i) => subtractColumns(parts[i].shift, gradient, undoing)),
    unabsorbed: parts.map(({ rest }, i) => {
      const left = subtractColumns(rest, terms[i].columns, undoing);
      return Math.sqrt(dot(left, left) / dot(columns[i], columns[i]));
    }),
  };
}

/** A point's own covariance, widened for each unknown in which S is far from linear. */
function ownCovariance(fit: PointFit, variance: number): Matrix {
  const widths = fit.values.map((_, k) => Math.sqrt(nonlinearity(fit, k, variance)));
  return fit.covariance.map((row, i) => row.map((x, j) => x * variance * widths[i >> 1] * widths[j >> 1]));
}

/** Residuals that run smoothly do not average out: so many neighbouring points count as one. */
export const redundancyOf = ({ systematic }: Pick<Noise, "systematic">, points: number): number =>
  Math.min((1 + systematic) / (1 - systematic), Math.max(1, points / 2));

export function propagate(solution: Solution, noise: Pick<Noise, "variance" | "excess" | "systematic">): Uncertainty {
  const { forward, layout, amounts, terms, model, modelErrors } = solution;
  const variance = noise.variance * redundancyOf(noise, terms.length);
  const { jacobian } = stack(terms, layout, amounts, { ...noise, variance });
  const all = heldCovariance(jacobian, jacobian.length);
  const material = heldCovariance(jacobian, model?.values.length ?? 0);

  // The model's error is smooth too, so it adds up over the points as the signal does.
  const errorVariances = terms.map(({ fit }, i) => (modelErrors[i] < 1 ? modelErrors[i] / sigmaOf(fit.point) : 0) ** 2);
  const contribution = (source: string, global: Matrix, own?: (index: number) => Matrix): Contribution => ({
    source,
    global,
    at: (i) => (own ? added(own(i), carried(terms[i], global)) : carried(terms[i], global)),
  });
  const contributions = [
    contribution("noise", scaled(material, variance), (i) =>
      ownCovariance(terms[i].fit, noise.variance * noise.excess[i]),
    ),
    ...(amounts.length > 0
      ? [contribution("adjusted geometry", scaled(added(all, scaled(material, -1)), variance))]
      : []),
    ...tolerancesOf(forward, layout.adjustments, curveThrough(terms.map(({ fit }) => fit))).map(
      ({ source, variation, u }): Contribution => {
        const { global, points } = respond(forward, terms, all, noise, variation);
        return { source, global: scaled(outer(global), u * u), at: (i) => scaled(outer(points[i]), u * u) };
      },
    ),
    contribution("model error", scaled(fromData(jacobian, all, amounts.length), sum(errorVariances)), (i) =>
      scaled(terms[i].fit.covariance, errorVariances[i]),
    ),
  ];
  return {
    global: contributions.map(({ global }) => global).reduce(added),
    points: terms.map((_, i) => contributions.map((each) => each.at(i)).reduce(added)),
    contributions,
  };
}

/** The part of a covariance that comes from the data: all but what comes from the last `priors` rows. */
function fromData(jacobian: Matrix, covariance: Matrix, priors: number): Matrix {
  const rows = Array.from({ length: priors }, (_, k) => jacobian.map((column) => column[column.length - 1 - k]));
  return rows.reduce((rest, row) => added(rest, scaled(outer(times(covariance, row)), -1)), covariance);
}
