// A solution with its errors and uncertainties, and what each apparatus makes of it.
import type { Effect, Outcome, Review } from "../apparatus/apparatus.js";
import type { Estimate } from "../apparatus/parameter.js";
import { abs } from "../numerics/complex.js";
import { type Matrix, dot, leastSquares, subtractColumns } from "../numerics/least-squares.js";
import { pairs } from "../numerics/pseudo-inverse.js";
import { mean, median, shareOf, subsample, sum } from "../numerics/statistics.js";
import { holdsSample, reflection, rmsInS, sampleRows } from "./data/points.js";
import { type Uncertainty, effectOn, propagate } from "./likelihood/budget.js";
import type { Errors } from "./likelihood/errors.js";
import { sigmaOf } from "./likelihood/noise.js";
import { prefers, solvesBoth } from "./material/unknowns.js";
import { type PointFit, powerOfChange } from "./problem/point-fit.js";
import type { Problem } from "./problem/problem.js";
import { alsoFreeing } from "./problem/sweep.js";
import { sketchOf, withSketched } from "./sketch.js";
import type { Solution } from "./solve.js";

/** A point of the result. */
export interface SamplePoint {
  /** Of its block. */
  readonly index: number;
  readonly frequency: number;
  readonly fit: PointFit;
  /** Of the real, then the imaginary part of each unknown, from every source. */
  readonly covariance: Matrix;
}

export interface Inference {
  readonly problem: Problem;
  readonly solution: Solution;
  readonly noise: Errors;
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

/** With every other dimension held. */
function effectOf(solution: Solution, id: string): Effect {
  const { spectrum, unknowns, parameters } = solution.forward.problem;
  const count = spectrum?.parameters.length ?? 0;
  const isKnown = solution.whole.forward.free.some((each) => each.id === id);
  const from = isKnown ? solution.whole : solution;
  const ofSample = from.blocks.filter(({ fit }) => holdsSample(fit.point));
  const solved = ofSample.filter(({ fit }) => fit.cost < Infinity);
  const few = { ...from, blocks: subsample(solved.length > 0 ? solved : ofSample, Math.max(FEW_POINTS, 5 * count)) };
  const wanted = parameters.filter((each) => each.id === id && !isKnown);
  const { blocks, forward } = wanted.at(0)?.isCostly
    ? withSketched(few, sketchOf(few, wanted))
    : alsoFreeing(few, wanted);
  const p = forward.free.findIndex((each) => each.id === id);
  if (p < 0) return { shares: {}, leftover: 1 };
  const jacobian = Array.from({ length: count }, (_, q) => blocks.flatMap(({ columns }) => columns[q]));
  const own = blocks.flatMap(({ columns }) => columns[p]);
  const taken = leastSquares(jacobian, own);
  const change = forward.free.map((_, q) => (q === p ? 1 : -(taken[q] ?? 0)));
  const effects = blocks.map((block) => pairs(effectOn(block, change)));
  const shareOf = (k: number): number =>
    median(effects.map((each, i) => abs(each[k]) / abs(blocks[i].fit.values[k]))) || 0;
  const left = subtractColumns(own, jacobian, taken);
  const absorbed = sum(blocks.map(({ fit }, i) => powerOfChange(fit, effects[i])));
  return {
    shares: Object.fromEntries(unknowns.names.map((name, k) => [name, shareOf(k)])),
    leftover: Math.sqrt(dot(left, left) / (dot(left, left) + absorbed)),
  };
}

function outcomeOf(solution: Solution, { global }: Uncertainty, dataset: number): Outcome {
  const { forward, settings, blocks, whole, found, rival, errors: noise } = solution;
  const { unknowns, spectrum, datasets } = forward.problem;
  const fits = blocks.map(({ fit }) => fit).filter(({ point }) => point.rows.some((row) => row.dataset === dataset));
  const squares = fits
    .filter(({ cost }) => cost < Infinity)
    .map(({ point, residuals }) => rmsInS(point, residuals, (row) => row.dataset === dataset) ** 2);
  const estimate = (id: string): Estimate | undefined => {
    const p = whole.forward.free.findIndex((parameter) => parameter.id === id);
    return p < 0 ? undefined : { value: settings.get(id)!, u: deviation(global[p][p]) };
  };
  const states = datasets[dataset].bench.standard
    ? []
    : fits.map(({ point: { frequency }, values }) => ({ frequency, sample: unknowns.tensor(values, frequency) }));
  return {
    settings,
    estimate,
    isFitted: (id) => found.has(id) || forward.free.some((parameter) => parameter.id === id),
    isUndecided: (id) => solution.undecided?.has(id) ?? false,
    effectOf: (id) => effectOf(solution, id),
    states,
    hasModel: spectrum !== undefined,
    mayExchange:
      solvesBoth(unknowns) &&
      !(shareOf(subsample(states, FEW_POINTS), (each) => prefers(unknowns, each.sample, each.frequency)) > 0.5),
    hasReflection: blocks.some(({ fit }) => sampleRows(fit.point).some(reflection)),
    isRough: solution.isRough ?? false,
    rival,
    rms: Math.sqrt(mean(squares)),
    deviation: sigmaOf(solution) * Math.sqrt(noise.variance),
  };
}

export function inferenceOf(solution: Solution): Inference {
  const { forward, whole, held, errors: noise, modelErrors } = solution;
  const { problem } = forward;
  const uncertainty = propagate(whole, noise, held, modelErrors);
  const points = solution.blocks.flatMap(({ fit }, index) =>
    holdsSample(fit.point) ? { index, frequency: fit.point.frequency, fit, covariance: uncertainty.at(index) } : [],
  );
  const outcomes = problem.datasets.map((_, dataset) => outcomeOf(solution, uncertainty, dataset));
  const reviews = problem.apparatuses.map((apparatus, dataset) => apparatus.review(outcomes[dataset]));
  return { problem, solution, noise, uncertainty, points, outcomes, reviews };
}
