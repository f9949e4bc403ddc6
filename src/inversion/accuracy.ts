// The model's own error at the fitted values, and where it calls for a finer discretisation.
import type { Resolution, Response } from "../scattering/response.js";
import { DEFAULT_ACCURACY } from "../scattering/solver.js";
import type { Forward } from "./forward.js";
import { isWellSeen } from "./point-fit.js";
import type { Term } from "./solution.js";
import { largest } from "../numerics/statistics.js";

/** Times that a fit is repeated with a finer discretisation. */
export const MOST_REFINEMENTS = 2;
const MOST_PROBES = 4;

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
 * The frequencies at which the error peaks above the accuracy, the worst few: usually resonances between the first
 * probes. It is not worth a new fit where the values are uncertain anyway.
 */
export function hardFrequencies(terms: readonly Term[], errors: readonly number[], resolution: Resolution): number[] {
  const accuracy = accuracyOf(resolution) ?? Infinity;
  const missed = errors.map((error, i) => (error > accuracy && error < 1 && isWellSeen(terms[i].fit) ? error : 0));
  return [...terms.keys()]
    .filter((i) => missed[i] > (missed[i + 1] ?? 0) && missed[i] >= (missed[i - 1] ?? 0))
    .sort((a, b) => missed[b] - missed[a])
    .slice(0, MOST_PROBES)
    .map((i) => terms[i].fit.point.frequency);
}
