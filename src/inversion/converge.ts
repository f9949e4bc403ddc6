// From a sweep that is near its minimum to that minimum, with the points weighed by their own residuals.
import { median, subsample } from "../numerics/statistics.js";
import { holdsSample } from "./data/points.js";
import type { CalibrationError, Weighting } from "./likelihood/likelihood.js";
import { type Noise, weigh, withWhite } from "./likelihood/noise.js";
import { fitNear } from "./problem/faint-component.js";
import { type Forward, move } from "./problem/forward.js";
import { minimise } from "./problem/minimise.js";
import { type Block, type Sweep, blockOf, heldSweep, moved, refitted, valuesIn } from "./problem/sweep.js";
import { curveThrough } from "./search/follow.js";
import { freedFromResonances } from "./search/trapped.js";

/** Every point solved again under another model. */
export function resolved(sweep: Sweep, forward: Forward, { variance }: Pick<Noise, "variance">): Sweep {
  const still = sweep.forward.free.map(() => 0);
  const { spectrum, points } = forward.problem;
  return spectrum ? heldSweep(forward, points) : refitted(forward, sweep.blocks, still, variance);
}

/** A point whose χ² is this many times the median, ten times the misfit, is lost even if its neighbours are too. */
const LOST = 100;

/** An outlier may only have been lost, so each starts afresh from the points around it. */
function retried(sweep: Sweep, { variance, isOutlier }: Noise): Sweep {
  const { forward, blocks } = sweep;
  if (forward.problem.spectrum) return sweep;
  const limit = LOST * median(blocks.flatMap(({ fit }) => (fit.freedom > 0 ? fit.cost : [])));
  const isLost = blocks.map(({ fit }, i) => isOutlier[i] || fit.cost > limit);
  if (!isLost.includes(true)) return sweep;
  const usual = blocks.filter(({ fit }, i) => !isLost[i] && holdsSample(fit.point)).map(({ fit }) => fit);
  const around = curveThrough(subsample(usual, 400));
  const again = (block: Block, i: number): Block => {
    const { point, cost } = block.fit;
    if (!isLost[i] || !holdsSample(point) || usual.length === 0) return block;
    const fit = fitNear(forward, point, around(point.frequency), variance);
    return fit.cost < cost / 2 ? blockOf(forward, fit) : block;
  };
  return { ...sweep, blocks: blocks.map(again) };
}

/** A step of the parameters moves the cell's resonances, and may carry points along. */
function freed(sweep: Sweep): Sweep {
  const { forward, blocks } = sweep;
  const fits = blocks.map(({ fit }) => fit);
  const after = forward.problem.spectrum ? fits : freedFromResonances(forward, fits);
  if (after.every((fit, i) => fit === fits[i])) return sweep;
  return { ...sweep, blocks: after.map((fit, i) => (fit === fits[i] ? blocks[i] : blockOf(forward, fit))) };
}

/** Rounds of weighing the points and minimising. Outliers are known after one, and those that they hid after a few. */
const MOST_ROUNDS = 6;
/** A sweep of several times as many points is brought close to its minimum on so many. */
const FEW_POINTS = 200;
/** Weights that are wrong by less than this factor cost under 2 % in the result. */
const SAME_WEIGHT = 1.5;

const differ = (a: number, b: number): boolean => Math.abs(Math.log(a / b)) > Math.log(SAME_WEIGHT);

/** Without a calibration's error, all that the residuals hold is taken for white noise. */
const weightingOf = (noise: Noise, calibration?: CalibrationError): Weighting =>
  calibration ? { ...noise, calibration } : withWhite(noise, noise.variance);

export function converge(start: Sweep, calibration?: CalibrationError): Sweep {
  let sweep = start;
  for (let round = 1; ; round++) {
    let noise = weigh(sweep);
    const mended = freed(retried(sweep, noise));
    if (mended !== sweep) [sweep, noise] = [mended, weigh(mended)];
    const { forward, settings, blocks } = sweep;
    const hasPriors = typeof forward.problem.calibration === "object";
    if (hasPriors && round < MOST_ROUNDS && differ(noise.variance, forward.variance)) {
      sweep = resolved(sweep, { ...move(forward, settings), variance: noise.variance }, noise);
      continue;
    }
    const errors = weightingOf(noise, calibration);
    if (round === 1 && !calibration && blocks.length > 3 * FEW_POINTS && !minimise(sweep, errors, 1).isSettled) {
      const few = subsample([...blocks.keys()], FEW_POINTS);
      const variances = few.map((i) => (errors.variances[i] * few.length) / blocks.length);
      const near = minimise({ ...sweep, blocks: few.map((i) => blocks[i]) }, { variances });
      if (!near.isSettled) sweep = moved(sweep, valuesIn(forward.free, near.settings), noise.variance);
    }
    const next = minimise(sweep, errors);
    const isReweighed = (): boolean => {
      const after = weightingOf(weigh(next), calibration).variances;
      // Only against a prior does the common level count.
      const level = forward.free.some(({ prior }) => prior.u) ? 1 : median(after) / median(errors.variances);
      return after.some((variance, i) => differ(variance, level * errors.variances[i]));
    };
    if (next.isSettled) return next;
    if (round === MOST_ROUNDS || !(hasPriors || isReweighed())) return freed(next);
    // Outliers are tried again at the new settings.
    sweep =
      noise.isOutlier.includes(true) && !forward.problem.spectrum
        ? resolved(next, move(next.forward, next.settings), noise)
        : next;
  }
}
