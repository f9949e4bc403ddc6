// The fit of dispersion models, and of the adjusted dimensions, to the whole sweep at once.
import { InputError } from "../input/error.js";
import { MOST_REFINEMENTS, hardFrequencies, modelErrorsOf } from "./accuracy.js";
import type { Dispersion } from "./dispersion/model.js";
import { type Forward, cellsOf, reshape, resolve } from "./forward.js";
import { cellsAt } from "./geometry/adjustments.js";
import { startingAmount } from "./geometry/locate.js";
import { separableLayout } from "./geometry/separable.js";
import { type Attempt, type Guess, curveOf, minimise, termsAt } from "./model-problem.js";
import { modelStarts } from "./model-start.js";
import { assessNoise } from "./noise.js";
import { type Point, dataCount } from "./point.js";
import type { Solution, Term, Weighting } from "./solution.js";
import { lowest, spread, sum } from "../numerics/statistics.js";
import type { Task } from "./task.js";

/** Points that are enough to come close to the minimum. */
const FEW_POINTS = 50;

const evenly = (points: readonly Point[], variance = 1): Weighting => ({ variance, excess: points.map(() => 1) });

/**
 * Comes close to the minimum on a few points. A wrong dimension moves the resonances at the top of the band by more
 * than their width, so when any is adjusted the band is also widened in steps from the bottom.
 */
function approach(forward: Forward, task: Task, dispersions: readonly Dispersion[], start: Guess): Attempt {
  const over = (guess: Guess, share: number): Attempt => {
    const points = spread(
      task.points.slice(0, Math.ceil(share * task.points.length)),
      Math.max(FEW_POINTS, 10 * start.values.length),
    );
    return minimise(forward, { ...task, points, isDraft: true }, dispersions, guess, evenly(points));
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
    : modelStarts(placed, points, resolution).map(({ samples, curve, branch }) => ({
        branch,
        values: dispersions.flatMap((each, k) => each.start(samples[k])),
        forward: resolve(placed, cellsOf(placed), resolution, curve),
      }));

  if (!task.start && amounts.length > 0) {
    const few = spread(points, 2 * FEW_POINTS);
    const terms = termsAt(starts[0].forward, { ...task, points: few }, dispersions, starts[0].values);
    const separable = separableLayout(terms, layout, evenly(few, few.length / points.length));
    if (separable !== layout) return fitModel({ ...task, layout: separable }, dispersions);
  }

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
  for (let best: Attempt = near; ;) {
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
