// Parameters that the user did not ask to have fitted, and what the data say of them all the same.
import type { Parameter, Settings } from "../apparatus/parameter.js";
import { unlessRefused } from "../input/error.js";
import { covarianceOf, leastSquares } from "../numerics/least-squares.js";
import { lowest, spread, sum } from "../numerics/statistics.js";
import { converge } from "./converge.js";
import { withRole } from "./problem/problem.js";
import { type Sweep, alsoFreeing, moved, stacked, valuesIn } from "./problem/sweep.js";
import type { Carried } from "./uncertainty/covariance.js";
import { type Noise, weigh } from "./uncertainty/noise.js";

/** Standard deviations at which a suspected parameter is fitted. One-sided, chance gives that once in 700. */
export const SUSPICIOUS = 3;

/** For each of the last `count` free parameters, its linear step and that step's variance for data of unit variance. */
function lastSteps(sweep: Sweep, noise: Noise, count: number): { step: number; variance: number }[] {
  const { jacobian, residuals } = stacked(sweep, noise);
  const covariance = covarianceOf(jacobian);
  return leastSquares(jacobian, residuals)
    .map((step, p) => ({ step, variance: covariance[p][p] }))
    .slice(-count);
}

/** Each suspected parameter with the doubt that the data leave of it, and whether they ask for it to be fitted. */
export function suspicions(sweep: Sweep, given?: Noise): (Carried & { isAskedFor: boolean })[] {
  const suspects = withRole(sweep.forward.problem, "suspected");
  if (suspects.length === 0) return [];
  const noise = given ?? weigh(sweep);
  const freed = unlessRefused(() => alsoFreeing(sweep, suspects));
  if (!freed) return [];
  return lastSteps(freed, noise, suspects.length).map(({ step: unbounded, variance }, k) => {
    const parameter = suspects[k];
    const { stated, lower, upper } = parameter;
    const step = Math.min(Math.max(stated + unbounded, lower), upper) - stated;
    const u = Math.sqrt(noise.variance * noise.redundancy * variance);
    return {
      parameter,
      u: Math.hypot(step, u),
      isAskedFor: step ** 2 > SUSPICIOUS ** 2 * noise.white * variance,
    };
  });
}

/** The watched parameters that smooth residuals put out by more than their own uncertainty, each with how far. */
export function strayed(sweep: Sweep): Carried[] {
  const watched = withRole(sweep.forward.problem, "watched");
  if (watched.length === 0) return [];
  const noise = weigh(sweep);
  if (noise.smooth === 0) return [];
  return lastSteps(alsoFreeing(sweep, watched), noise, watched.length).flatMap(({ step, variance }, k) =>
    step ** 2 > noise.variance * noise.redundancy * variance ? { parameter: watched[k], u: Math.abs(step) } : [],
  );
}

/** Points on which a scan compares its steps, and the fall in their summed logarithms that chance does not give. */
const [FEW_POINTS, CLEAR_FALL] = [40, 8];

/** A cost in which an outlier counts, but does not rule. */
const badnessOf = ({ blocks }: Sweep): number =>
  sum(blocks.map(({ fit }) => Math.log(Math.min(fit.cost, 1e12) + fit.freedom + 1)));

/**
 * The sweep with a suspect freed, at the best of a row of values over its whole range, if that is clearly better and not `known`. A
 * suspect that moves sharp resonances makes outliers of the very points that show it, and a linear test leaves those out.
 */
function scanned(sweep: Sweep, suspect: Parameter, known: Settings): Sweep | undefined {
  const { lower, upper, stated } = suspect;
  const noise = weigh(sweep);
  const step = suspect.extent(stated, Infinity) / 2;
  if (sweep.forward.problem.spectrum || !(step < upper - lower)) return undefined;
  const others = valuesIn(sweep.forward.free, sweep.settings);
  let few = alsoFreeing({ ...sweep, blocks: spread(sweep.blocks, FEW_POINTS) }, [suspect]);
  const trials = [{ value: stated, badness: badnessOf(few) - CLEAR_FALL }];
  for (let value = lower + step; value <= upper; value += step) {
    few = moved(few, [...others, value], noise.variance);
    trials.push({ value, badness: badnessOf(few) });
  }
  const { value } = lowest(trials, ({ badness }) => badness);
  return value === stated || Math.abs(value - known.get(suspect.id)!) < step
    ? undefined
    : moved(alsoFreeing(sweep, [suspect]), [...others, value], noise.variance);
}

/**
 * The sweep with the suspects fitted that the data ask for, and the doubts that remain of the others. Where the cell
 * `isWrong`, a suspect would only take up a little of that, and slowly.
 */
export function withSuspects(sweep: Sweep, isWrong: boolean): { sweep: Sweep; doubts: Carried[] } {
  const doubts = suspicions(sweep);
  if (isWrong || doubts.length === 0) return { sweep, doubts };
  const asked = doubts.filter(({ isAskedFor }) => isAskedFor).map(({ parameter }) => parameter);
  const stepped = asked.length > 0 ? unlessRefused(() => converge(alsoFreeing(sweep, asked))) : undefined;
  const fromScan = (suspect: Parameter): Sweep | undefined => {
    const start = scanned(sweep, suspect, (stepped ?? sweep).settings);
    const others = asked.filter((each) => each !== suspect);
    return start && converge(alsoFreeing(start, others));
  };
  const hasSpikes = weigh(stepped ?? sweep).isOutlier.includes(true);
  const found = hasSpikes ? doubts.flatMap(({ parameter }) => unlessRefused(() => fromScan(parameter)) ?? []) : [];
  const best = (lowest([...(stepped ? [stepped] : []), ...found], badnessOf) as Sweep | undefined) ?? sweep;
  return { sweep: best, doubts: doubts.filter(({ parameter }) => !best.forward.free.includes(parameter)) };
}
