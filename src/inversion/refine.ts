// The model's own error over a sweep, and a finer model where that matters.
import { dot } from "../numerics/least-squares.js";
import { largest, median, shareOf, subsample } from "../numerics/statistics.js";
import type { Response } from "../scattering/response.js";
import { DEFAULT_ACCURACY } from "../scattering/solver.js";
import { converge, resolved } from "./converge.js";
import { holdsSample } from "./data/points.js";
import { type Noise, sigmaOf, weigh } from "./likelihood/noise.js";
import { type Curve, freeing, resolve } from "./problem/forward.js";
import { isWellSeen, powerOfChange } from "./problem/point-fit.js";
import { type Problem } from "./problem/problem.js";
import { type Sweep, spectrumCurve } from "./problem/sweep.js";
import { curveThrough } from "./search/follow.js";

/** The error allowed in S; none where the number of modes is fixed instead. */
export const accuracyOf = ({ resolution: { accuracy, modes } }: Pick<Problem, "resolution">): number | undefined =>
  modes === undefined ? (accuracy ?? DEFAULT_ACCURACY) : undefined;

export function curveOf({ forward, settings, blocks }: Sweep): Curve {
  return (
    spectrumCurve({ problem: forward.problem, settings }) ??
    curveThrough(
      subsample(blocks, 400)
        .map(({ fit }) => fit)
        .filter(({ point }) => holdsSample(point)),
    )
  );
}

/** The estimated error in S at each block. */
export function modelErrorsOf({ forward: { models }, blocks }: Sweep): number[] {
  const byDataset = models.map((): Response[] => []);
  for (const { fit } of blocks)
    fit.point.rows.forEach(({ dataset }, r) => byDataset[dataset].push(fit.prediction.responses[r]));
  const errors = models.map((model, i) => (byDataset[i].length > 0 ? model.errors(byDataset[i]) : []));
  const next = models.map(() => 0);
  return blocks.map(({ fit }) => largest(fit.point.rows.map(({ dataset }) => errors[dataset][next[dataset]++])));
}

/**
 * The model's error in S that calls for no action. It is part of the uncertainty, so unless the user asks for an accuracy
 * it does not matter while it stays under half of the data's error, as a root mean square over the sweep. A
 * spectrum averages the calibration's ripple away, so there only the noise counts.
 */
export function toleratedError(
  sweep: Sweep,
  { white, variance }: Pick<Noise, "white" | "variance">,
  errors: readonly number[],
): number {
  const { problem } = sweep.forward;
  const ofNoise =
    problem.resolution.accuracy === undefined
      ? (sigmaOf(sweep) * Math.sqrt(problem.spectrum ? white : variance)) / 2
      : 0;
  if (dot(errors, errors) < errors.length * ofNoise ** 2) return Infinity;
  return Math.max(accuracyOf(problem) ?? Infinity, ofNoise);
}

/**
 * The errors as they count against that. At a sharp resonance S is far more sensitive to the values than elsewhere, and an
 * error that moves the resonance a little moves them as little. So unless an accuracy in S was asked for, it counts for less.
 */
export function weighedErrors({ forward, blocks }: Sweep, errors: readonly number[]): readonly number[] {
  if (forward.problem.resolution.accuracy !== undefined) return errors;
  const slopes = blocks.map(({ fit }) =>
    holdsSample(fit.point) ? fit.point.sigma * Math.sqrt(powerOfChange(fit, fit.values)) : 0,
  );
  const usual = median(subsample(slopes.filter(Boolean), 101));
  return errors.map((error, i) => error / Math.max(1, slopes[i] / usual || 1));
}

/** A discretisation is chosen for this many more frequencies at a time, and no more often than this: more has not helped. */
const [MOST_PROBES, MOST_REFINEMENTS] = [4, 2];

/** The share of the points that must miss before a ring's finite elements are refined unasked. Fewer are flagged instead. */
const WORTH_FINITE_ELEMENTS = 0.1;

/** Fits again with a finer model while its error peaks above the accuracy: usually at resonances between the first probes. */
export function refine(start: Sweep, isWorthIt: boolean): Sweep & { modelErrors: number[] } {
  const hard: number[] = [];
  for (let [sweep, round] = [start, 0]; ; round++) {
    const { forward, blocks, settings } = sweep;
    const modelErrors = modelErrorsOf(sweep);
    const noise = weigh(sweep);
    const weighed = weighedErrors(sweep, modelErrors);
    const accuracy = toleratedError(sweep, noise, weighed);
    // It is not worth a new fit where the values are uncertain anyway.
    const missed = weighed.map((error, i) => (error > accuracy && error < 1 && isWellSeen(blocks[i].fit) ? error : 0));
    const peaks = [...missed.keys()].filter(
      (i) => missed[i] > (missed[i + 1] ?? 0) && missed[i] >= (missed[i - 1] ?? 0),
    );
    const isCostly =
      forward.problem.resolution.accuracy === undefined && forward.models.some((model) => model.isCostly);
    if (isCostly && shareOf(missed, (error) => error > 0) < WORTH_FINITE_ELEMENTS) return { ...sweep, modelErrors };
    if (peaks.length === 0 || round === MOST_REFINEMENTS || !isWorthIt) return { ...sweep, modelErrors };
    hard.push(
      ...peaks
        .sort((a, b) => missed[b] - missed[a])
        .slice(0, MOST_PROBES)
        .map((i) => blocks[i].fit.point.frequency),
    );
    const finer = freeing(
      resolve({ ...forward, settings }, forward.problem.resolution, curveOf(sweep), hard),
      forward.free,
    );
    sweep = converge(resolved(sweep, finer, noise));
  }
}
