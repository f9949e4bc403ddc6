// The model's own error at the fitted values, and where it calls for a finer discretisation.
import type { Resolution, Response } from "../scattering/response.js";
import { DEFAULT_ACCURACY } from "../scattering/solver.js";
import type { Forward } from "./forward.js";
import { isWellSeen } from "./point-fit.js";
import type { Term } from "./solution.js";
import { largest, lowest } from "./statistics.js";

/** Times that a fit is repeated with a finer discretisation. */
export const MOST_REFINEMENTS = 2;

/** The error allowed in S; none where the number of modes is fixed instead. */
export const accuracyOf = ({ accuracy, modes }: Resolution): number | undefined =>
  modes === undefined ? (accuracy ?? DEFAULT_ACCURACY) : undefined;

/** The estimated error in S at each point. */
export function modelErrorsOf({ solvers }: Forward, terms: readonly Term[]): number[] {
  const byDataset = solvers.map((): Response[] => []);
  const places = terms.map(({ fit: { point, prediction } }) =>
    point.rows.map(({ dataset }, row) => [dataset, byDataset[dataset].push(prediction.responses[row]) - 1]),
  );
  const errors = solvers.map((solver, i) => (byDataset[i].length > 0 ? solver.errors(byDataset[i]) : []));
  return places.map((rows) => largest(rows.map(([dataset, index]) => errors[dataset][index])));
}

/**
 * The frequency that misses the accuracy worst, if any does: usually a resonance between the first probes.
 * It is not worth a new fit where the values are uncertain anyway.
 */
export function hardestFrequency(
  terms: readonly Term[],
  errors: readonly number[],
  resolution: Resolution,
): number | undefined {
  const accuracy = accuracyOf(resolution) ?? Infinity;
  const missed = [...terms.keys()].filter((i) => errors[i] > accuracy && errors[i] < 1 && isWellSeen(terms[i].fit));
  return missed.length > 0 ? terms[lowest(missed, (i) => -errors[i])].fit.point.frequency : undefined;
}
