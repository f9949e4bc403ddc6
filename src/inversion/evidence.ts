// A solution with its errors and uncertainties, and what each apparatus makes of it.
import type { Effect, Outcome, Review } from "../apparatus/apparatus.js";
import type { Estimate } from "../apparatus/parameter.js";
import { abs } from "../numerics/complex.js";
import { type Matrix, dot, reduced } from "../numerics/least-squares.js";
import { restOf } from "../numerics/span.js";
import { mean, median, shareOf, spread, sum } from "../numerics/statistics.js";
import { holdsSample, reflection, rmsInS, sampleRows } from "./data/points.js";
import { prefers, solvesBoth } from "./material/unknowns.js";
import { byParameter } from "./problem/forward.js";
import type { PointFit } from "./problem/point-fit.js";
import type { Problem } from "./problem/problem.js";
import { type Sweep, stacked } from "./problem/sweep.js";
import type { Solution } from "./solve.js";
import {
  type Uncertainty,
  correlatedSource,
  covarianceAt,
  heldCovariance,
  propagate,
} from "./uncertainty/covariance.js";
import { type Noise, sigmaOf } from "./uncertainty/noise.js";

/** A point of the result. */
export interface SamplePoint {
  /** Of its block. */
  readonly index: number;
  readonly frequency: number;
  readonly fit: PointFit;
  /** Of the real, then the imaginary part of each unknown, from every source. */
  readonly covariance: Matrix;
}

export interface Evidence {
  readonly problem: Problem;
  readonly solution: Solution;
  /** The solution as far as tolerances can improve it, by which the fit is judged. */
  readonly judged: Sweep;
  readonly noise: Noise;
  readonly uncertainty: Uncertainty;
  readonly points: readonly SamplePoint[];
  /** One for each dataset. */
  readonly outcomes: readonly Outcome[];
  readonly reviews: readonly Review[];
}

/** Stands for the uncertainty of a value of which nothing is known, as JSON has no infinity. */
const BOUNDLESS = 1e30;

export const deviation = (variance: number): number =>
  variance < BOUNDLESS ** 2 ? Math.sqrt(Math.max(variance, 0)) : BOUNDLESS;

/** Points whose median stands for a sweep's, and that fix a spectrum several times over. */
const FEW_POINTS = 7;

/** With every dimension held. */
function effectOf({ forward, settings, blocks: all }: Sweep, id: string): Effect {
  const { spectrum, unknowns } = forward.problem;
  const count = spectrum?.parameters.length ?? 0;
  const ofSample = all.filter(({ fit }) => holdsSample(fit.point));
  const solved = ofSample.filter(({ fit }) => fit.cost < Infinity);
  const blocks = spread(solved.length > 0 ? solved : ofSample, Math.max(FEW_POINTS, 5 * count));
  const excess = blocks.map(() => 1);
  const c = heldCovariance(
    stacked({ forward, settings, blocks }, { variance: 1, redundancy: 1, excess }).jacobian,
    (p) => p < count,
  );
  const columns = blocks.map(({ fit }) => byParameter(forward, fit.prediction, id));
  const source = correlatedSource({ blocks }, excess, c, id, (i) => [columns[i]], Infinity);
  const covariances = blocks.map((block, i) => covarianceAt(block, i, source.global, [source]));
  const shareOf = (k: number): number =>
    median(
      covariances.map(
        (each, i) => deviation(each[2 * k][2 * k] + each[2 * k + 1][2 * k + 1]) / abs(blocks[i].fit.values[k]),
      ),
    ) || 0;
  const { residuals } = reduced({
    jacobian: Array.from({ length: count }, (_, p) => blocks.flatMap((block) => block.columns[p])),
    residuals: blocks.flatMap(({ fit }, i) => restOf(fit.span, columns[i])),
  });
  return {
    shares: Object.fromEntries(unknowns.names.map((name, k) => [name, shareOf(k)])),
    leftover: residuals[count] / Math.sqrt(sum(columns.map((column) => dot(column, column)))),
  };
}

function outcomeOf(solution: Solution, noise: Noise, { global }: Uncertainty, dataset: number): Outcome {
  const { forward, settings, blocks, carried, rival } = solution;
  const { unknowns, spectrum, datasets } = forward.problem;
  const fits = blocks.map(({ fit }) => fit).filter(({ point }) => point.rows.some((row) => row.dataset === dataset));
  const squares = fits
    .filter(({ cost }) => cost < Infinity)
    .map(({ point, residuals }) => rmsInS(point, residuals, (row) => row.dataset === dataset) ** 2);
  const estimate = (id: string): Estimate | undefined => {
    const p = forward.free.findIndex((parameter) => parameter.id === id);
    const doubt = carried.find(({ parameter }) => parameter.id === id && parameter.role === "suspected");
    const u = p >= 0 ? deviation(global[p][p]) : doubt?.u;
    return u === undefined ? undefined : { value: settings.get(id)!, u };
  };
  const states = datasets[dataset].bench.standard
    ? []
    : fits.map(({ point: { frequency }, values }) => ({ frequency, sample: unknowns.tensor(values, frequency) }));
  return {
    settings,
    estimate,
    isFitted: (id) => forward.free.some((parameter) => parameter.id === id),
    effectOf: (id) => effectOf(solution, id),
    states,
    hasModel: spectrum !== undefined,
    mayExchange:
      solvesBoth(unknowns) &&
      !(shareOf(spread(states, FEW_POINTS), (each) => prefers(unknowns, each.sample, each.frequency)) > 0.5),
    hasReflection: blocks.some(({ fit }) => sampleRows(fit.point).some(reflection)),
    sharesBoxes: forward.problem.calibration !== undefined && datasets.length > 1,
    isRough: solution.isRough ?? false,
    rival,
    rms: Math.sqrt(mean(squares)),
    deviation: sigmaOf(solution) * Math.sqrt(noise.variance),
  };
}

export function evidenceOf(solution: Solution, noise: Noise, judged: Sweep = solution): Evidence {
  const { problem } = solution.forward;
  const uncertainty = propagate(solution, noise, solution.carried, solution.modelErrors);
  const points = solution.blocks.flatMap(({ fit }, index) =>
    holdsSample(fit.point) ? { index, frequency: fit.point.frequency, fit, covariance: uncertainty.at(index) } : [],
  );
  const outcomes = problem.datasets.map((_, dataset) => outcomeOf(solution, noise, uncertainty, dataset));
  const reviews = problem.apparatuses.map((apparatus, dataset) => apparatus.review(outcomes[dataset]));
  return { problem, solution, judged, noise, uncertainty, points, outcomes, reviews };
}
