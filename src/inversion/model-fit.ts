// The fit of dispersion models, and of the adjusted dimensions, to the whole sweep at once.
import { InputError } from "../input/error.js";
import { MOST_REFINEMENTS, hardFrequencies, modelErrorsOf } from "./accuracy.js";
import type { Dispersion } from "./dispersion/model.js";
import { type Curve, type Forward, cellsOf, predict, reshape, resolve } from "./forward.js";
import { geometryReach } from "./geometry/adjust.js";
import { type Layout, cellsAt } from "./geometry/adjustments.js";
import { startingAmount } from "./geometry/locate.js";
import { separableLayout } from "./geometry/separable.js";
import { differentiate } from "./geometry/variation.js";
import { type Vector, dot, subtractColumns } from "./least-squares.js";
import { type Linearisation, levenbergMarquardt } from "./levenberg-marquardt.js";
import { modelStarts } from "./model-start.js";
import { LEAST_NOISE, assessNoise } from "./noise.js";
import { type Point, dataCount, sigmaOf } from "./point.js";
import { type Solution, type Term, type Weighting, stack } from "./solution.js";
import { lowest, spread, sum } from "./statistics.js";
import type { Task } from "./task.js";

/** The parameters of every unknown's model in one list, and the amounts of the adjustments. */
interface Estimate {
  readonly values: Vector;
  readonly amounts: Vector;
}

/** Points that are enough to come close to the minimum. */
const FEW_POINTS = 50;

function evaluateModels(
  dispersions: readonly Dispersion[],
  values: Vector,
  frequency: number,
): ReturnType<Dispersion["at"]>[] {
  let from = 0;
  return dispersions.map((each) => each.at(values.slice(from, (from += each.parameters.length)), frequency));
}

const curveOf =
  (dispersions: readonly Dispersion[], values: Vector): Curve =>
  (frequency) =>
    evaluateModels(dispersions, values, frequency).map(({ value }) => value);

function termsAt(forward: Forward, task: Task, dispersions: readonly Dispersion[], values: Vector): Term[] {
  const derivatives = task.layout.adjustments.map((adjustment) => differentiate(forward, adjustment));
  const zeros = dispersions.flatMap(() => [0, 0]);
  const covariance = zeros.map(() => zeros);
  return task.points.map((point): Term => {
    const models = evaluateModels(dispersions, values, point.frequency);
    const prediction = predict(
      forward,
      point,
      models.map(({ value }) => value),
    );
    const { residuals, jacobian } = prediction;
    const byParameter = models.flatMap(({ gradient }, k) =>
      gradient.map(({ re, im }) => zeros.with(2 * k, re).with(2 * k + 1, im)),
    );
    const origin = residuals.map(() => 0);
    task.onPoint();
    return {
      fit: {
        point,
        values: prediction.values,
        residuals,
        cost: dot(residuals, residuals),
        freedom: dataCount(point),
        prediction,
        covariance,
        stop: "small-step",
        converged: true,
      },
      columns: [
        ...byParameter.map((parts) =>
          subtractColumns(
            origin,
            jacobian,
            parts.map((x) => -x),
          ),
        ),
        ...derivatives.map((derivative) => derivative(prediction)),
      ],
      gradient: [...byParameter, ...derivatives.map(() => zeros)],
    };
  });
}

function minimise(
  base: Forward,
  task: Task,
  dispersions: readonly Dispersion[],
  start: Estimate,
  noise: Weighting,
): Omit<Solution, "modelErrors"> & Estimate & { cost: number } {
  const { layout } = task;
  const count = start.values.length;
  const evaluate = (parameters: Vector): Linearisation & Estimate & { forward: Forward; terms: Term[] } => {
    const [values, amounts] = [parameters.slice(0, count), parameters.slice(count)];
    const forward = reshape(base, cellsAt(layout, amounts));
    const terms = termsAt(forward, task, dispersions, values);
    return { ...stack(terms, layout, amounts, noise), forward, terms, values, amounts };
  };
  const bounds = [...dispersions.flatMap(({ parameters }) => parameters), ...layout.adjustments];
  const data = sum(task.points.map(dataCount));
  const top = task.points[task.points.length - 1].frequency;
  const { evaluation, stop, converged } = levenbergMarquardt(evaluate, [...start.values, ...start.amounts], {
    damping: 1e-6,
    maxEvaluations: task.isDraft ? 20 : 60,
    reductionTolerance: task.isDraft ? 1e-3 : 1e-3 / data,
    lower: bounds.map(({ lower }) => lower),
    upper: bounds.map(({ upper }) => upper),
    reach: ({ by }) => geometryReach(layout, top, by.slice(count)),
    // What is left out is a thirtieth of the uncertainty.
    isLastStep: ({ change, cost }) =>
      change < 1e-3 * Math.max(cost / data, (LEAST_NOISE / sigmaOf(task.points[0])) ** 2),
  });
  const { forward, values, amounts, residuals } = evaluation;
  const terms = evaluation.terms.map((term) => ({ ...term, fit: { ...term.fit, stop } }));
  const cost = dot(residuals, residuals);
  return { forward, layout, terms, values, amounts, model: { dispersions, values }, converged, cost };
}

const evenly = (points: readonly Point[], variance = 1): Weighting => ({ variance, excess: points.map(() => 1) });

/**
 * Comes close to the minimum on a few points. A wrong dimension moves the resonances at the top of the band by more
 * than their width, so when any is adjusted the band is also widened in steps from the bottom.
 */
function approach(
  forward: Forward,
  task: Task,
  dispersions: readonly Dispersion[],
  start: Estimate,
): ReturnType<typeof minimise> {
  const over = (estimate: Estimate, share: number): ReturnType<typeof minimise> => {
    const points = spread(
      task.points.slice(0, Math.ceil(share * task.points.length)),
      Math.max(FEW_POINTS, 10 * start.values.length),
    );
    return minimise(forward, { ...task, points, isDraft: true }, dispersions, estimate, evenly(points));
  };
  const direct = over(start, 1);
  const fitsWell = direct.cost < 2 * sum(direct.terms.map(({ fit }) => fit.freedom));
  if (fitsWell || task.start || task.layout.adjustments.every(({ dimension }) => dimension === "position"))
    return direct;
  return lowest([direct, [0.5, 0.75, 1].reduce(over, over(start, 0.3))], ({ cost }) => cost);
}

export function fitModel(task: Task, dispersions: readonly Dispersion[]): Solution {
  const { coarse, layout, points, resolution, stated } = task;
  const count = sum(dispersions.map(({ parameters }) => parameters.length)) + layout.adjustments.length;
  const data = sum(points.map(dataCount));
  if (data < count) {
    throw new InputError(
      `The fit has ${count} real parameters and only ${data} real data. Use a simpler --model or a wider --band.`,
    );
  }
  const amounts = task.start?.amounts ?? layout.adjustments.map((adjustment) => startingAmount(coarse, adjustment));
  const placed: Forward = {
    ...reshape(coarse, cellsAt(layout, amounts)),
    lengths: layout.adjustments.some(({ rates }) => rates),
  };
  const earlier = task.start?.solution;
  const starts = earlier?.model
    ? [{ branch: earlier.branch, values: earlier.model.values, forward: earlier.forward }]
    : modelStarts(placed, points).map(({ samples, curve, branch }) => ({
        branch,
        values: dispersions.flatMap((each, k) => each.start(samples[k])),
        forward: resolve(placed, cellsOf(placed), resolution, curve),
      }));

  const few = spread(points, 4 * FEW_POINTS);
  const atStart = termsAt(starts[0].forward, { ...task, points: few }, dispersions, starts[0].values);
  const separable: Layout = task.start
    ? layout
    : separableLayout(atStart, layout, evenly(few, few.length / points.length));
  if (separable !== layout) return fitModel({ ...task, layout: separable }, dispersions);

  const near = lowest(
    starts.map(({ forward, values, branch }) => ({
      ...approach(forward, task, dispersions, { values, amounts }),
      branch,
    })),
    ({ cost }) => cost,
  );
  if (task.isDraft) return { ...near, modelErrors: near.terms.map(() => 0) };
  const noiseOf = (terms: readonly Term[]): Weighting =>
    assessNoise(
      terms.map(({ fit }) => fit),
      count,
      stated,
    );
  const hard: number[][] = [];
  for (let best: ReturnType<typeof minimise> = near; ;) {
    // The discretisation is chosen again, for the gaps and values that were found.
    const forward = resolve(placed, cellsOf(best.forward), resolution, curveOf(dispersions, best.values), hard.flat());
    best = minimise(forward, task, dispersions, best, evenly(points, noiseOf(best.terms).variance));
    const noise = noiseOf(best.terms);
    if (noise.excess.some((excess) => excess > 1)) best = minimise(forward, task, dispersions, best, noise);
    const modelErrors = modelErrorsOf(best.forward, best.terms);
    const missed = hardFrequencies(best.terms, modelErrors, resolution);
    if (missed.length === 0 || hard.length === MOST_REFINEMENTS) return { ...best, modelErrors, branch: near.branch };
    hard.push(missed);
  }
}
