// From a problem to its solution: find the branch, minimise, test what is suspected, and refine the model where it errs.
import type { Parameter, Settings } from "../apparatus/parameter.js";
import { subtractColumns } from "../numerics/least-squares.js";
import { isConverged } from "../numerics/levenberg-marquardt.js";
import { move } from "./problem/forward.js";
import { coarseForward, inseparable } from "./problem/observability.js";
import { type Problem, withRole } from "./problem/problem.js";
import { type Sweep, alsoFreeing, linearFall, minimise, reachOf, valuesIn } from "./problem/sweep.js";
import { type Found, firstSweep } from "./search/first-sweep.js";
import { CALIBRATION_MISFIT, HOPELESS_MISFIT, usualMisfit } from "./search/judge.js";
import type { Effort } from "./search/search.js";
import { SUSPICIOUS, strayed, withSuspects } from "./suspects.js";
import type { Carried } from "./uncertainty/covariance.js";
import { weigh } from "./uncertainty/noise.js";
import { converge, resolved } from "./converge.js";
import { refine } from "./refine.js";
import { withRival } from "./rival.js";

export interface Solution extends Sweep, Omit<Found, "sweep"> {
  /** Optional parameters that the data could not fix. */
  readonly dropped: readonly Parameter[];
  readonly carried: readonly Carried[];
  /** Other settings that fit as well. */
  readonly rival?: Settings;
  /** The estimated error of the model in S, at each block. */
  readonly modelErrors: readonly number[];
}

/** Enough to show whether the dimensions can bring a rough fit near the data. */
const ROUGH_EVALUATIONS = 4;

/** A share of the linear range. Dimensions that move further may have led the search to another branch, which is tried twice. */
const [FAR, MOST_MOVES] = [0.1, 2];

/** The minimum, and the optional parameters that had to be dropped for it. */
function minimum(problem: Problem, from: Settings, effort: Effort): Found & Pick<Solution, "dropped"> {
  let coarse = coarseForward(problem);
  let settings: Settings = new Map([...coarse.settings, ...from]);
  for (const apparatus of problem.apparatuses) {
    if (!apparatus.bench.standard || from.size === 0) settings = new Map([...settings, ...apparatus.locate(settings)]);
  }
  const free = withRole(problem, "fitted", "optional");
  for (let [moves, isInEarnest] = [0, false]; ; moves++) {
    coarse = move(coarse, settings);
    const { sweep: first, branch, isRough } = firstSweep(coarse, free, { ...effort, isInEarnest });
    const share = first.blocks.length / problem.points.length;
    const weighting = {
      variance: 1,
      redundancy: 1,
      excess: first.blocks.map(({ fit }) => (fit.cost < Infinity ? share : Infinity)),
    };
    const dropped = moves === 0 ? inseparable(first, weighting) : [];
    if (dropped.length > 0) {
      const parameters = problem.parameters.map((each) =>
        dropped.includes(each) ? { ...each, role: "fixed" as const } : each,
      );
      return { ...minimum({ ...problem, parameters }, from, effort), dropped };
    }
    const whole = problem.spectrum ? resolved(first, first.forward, weigh(first)) : first;
    const sweep = isRough ? minimise(whole, weigh(whole), ROUGH_EVALUATIONS, true) : converge(whole);
    if (isRough && usualMisfit(sweep.blocks.map(({ fit }) => fit)) > HOPELESS_MISFIT)
      return { sweep, branch, dropped, isRough };
    isInEarnest ||= isRough === true;
    const [before, after] = [settings, sweep.settings].map((each) => valuesIn(free, each));
    const isFar = reachOf(sweep, before, subtractColumns(after, [before], [1])) > FAR && branch && !problem.spectrum;
    if (!isRough && (!isFar || moves >= (effort.isDraft ? 0 : MOST_MOVES))) return { sweep, branch, dropped };
    settings = sweep.settings;
  }
}

/** The parameters that stay as stated, with their tolerances. */
export const toleranced = (problem: Problem): Carried[] =>
  withRole(problem, "carried").map((parameter) => ({ parameter, u: parameter.tolerance ?? 0 }));

/** `from` has the settings that are known better than the problem's starts. A draft, or a hopeless fit, is not checked or refined. */
export function solve(problem: Problem, from: Settings, effort: Effort = {}): Solution {
  const { sweep: first, branch, dropped, isRough } = minimum(problem, from, effort);
  if (effort.isDraft || isRough)
    return { ...first, branch, dropped, isRough, carried: [], modelErrors: first.blocks.map(() => 0) };
  const { rival, ...better } = withRival(first);
  const isWrong = usualMisfit(better.blocks.map(({ fit }) => fit)) > CALIBRATION_MISFIT;
  const { sweep, doubts } = withSuspects(better, isWrong);
  const refined = refine(sweep, !isWrong && !branch?.erratic && isConverged(sweep.stop));
  return {
    ...refined,
    branch,
    dropped,
    rival,
    carried: [...toleranced(problem), ...strayed(refined), ...doubts],
  };
}

/**
 * A carried parameter may be off by its tolerance, and what that explains is no misfit. Where the residuals ask for
 * that, this is the sweep with those parameters let go, by which the noise and the fit are judged.
 */
export function relaxed(solution: Solution): Sweep {
  const loose = withRole(solution.forward.problem, "carried").filter(({ lower, upper }) => lower < upper);
  if (loose.length === 0) return solution;
  const noise = weigh(solution);
  const sweep = alsoFreeing(solution, loose);
  const { before, after } = linearFall(sweep, noise);
  return before - after > SUSPICIOUS ** 2 * noise.white ? converge(sweep) : solution;
}
