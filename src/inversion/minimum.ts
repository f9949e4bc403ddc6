// From a problem to the minimum of its adjusted parameters, on the right branch.
import type { Parameter, Settings } from "../apparatus/parameter.js";
import { subtractColumns } from "../numerics/least-squares.js";
import { converge, resolved } from "./converge.js";
import { evenly } from "./likelihood/likelihood.js";
import { weigh, withWhite } from "./likelihood/noise.js";
import { move } from "./problem/forward.js";
import { minimise } from "./problem/minimise.js";
import { coarseForward, holding, inseparable } from "./problem/observability.js";
import { type Problem, adjustedIn } from "./problem/problem.js";
import { reachOf, sampleFits, valuesIn } from "./problem/sweep.js";
import { isHopeless } from "./search/believable.js";
import { type Found, firstSweep } from "./search/first-sweep.js";
import type { Effort } from "./search/search.js";

export interface Minimum extends Found {
  /** Parameters that would have been adjusted, had the data fixed them. */
  readonly dropped: readonly Parameter[];
}

/** Enough to show whether the dimensions can bring a rough fit near the data. */
const ROUGH_EVALUATIONS = 4;

/** A share of the linear range. Dimensions that move further may have led the search to another branch, which is tried twice. */
const [FAR, MOST_MOVES] = [0.1, 2];

/** The minimum of the adjusted parameters. `from` has the settings that are known better than the problem's starts. */
export function minimum(problem: Problem, from: Settings, effort: Effort): Minimum {
  let coarse = coarseForward(problem);
  let settings: Settings = new Map([...coarse.settings, ...from]);
  // What is known comes last in the list, and gives the holder in which the sample is placed.
  for (const apparatus of problem.apparatuses.toReversed()) {
    if (!apparatus.bench.standard || from.size === 0) settings = new Map([...settings, ...apparatus.locate(settings)]);
  }
  const free = adjustedIn(problem);
  for (let [moves, isInEarnest] = [0, false]; ; moves++) {
    coarse = move(coarse, settings);
    const { sweep: first, branch, isRough } = firstSweep(coarse, free, { ...effort, isInEarnest });
    const share = first.blocks.length / problem.points.length;
    const dropped = moves === 0 ? inseparable(first, evenly(first, share)) : [];
    if (dropped.length > 0) return { ...minimum(holding(problem, dropped), from, effort), dropped };
    const whole = problem.spectrum ? resolved(first, first.forward, weigh(first)) : first;
    const noise = weigh(whole);
    const sweep = isRough
      ? minimise(whole, withWhite(noise, noise.variance), ROUGH_EVALUATIONS, true)
      : converge(whole);
    if (isRough && isHopeless(problem, sampleFits(sweep))) return { sweep, branch, dropped, isRough };
    isInEarnest ||= isRough === true;
    const [before, after] = [settings, sweep.settings].map((each) => valuesIn(free, each));
    const isFar = reachOf(sweep, before, subtractColumns(after, [before], [1])) > FAR && branch && !problem.spectrum;
    if (!isRough && (!isFar || moves >= (effort.isDraft ? 0 : MOST_MOVES))) return { sweep, branch, dropped };
    settings = sweep.settings;
  }
}
