// A second minimum of the parameters that an apparatus knows of, such as the same gap at the other conductor.
import type { Settings } from "../apparatus/parameter.js";
import { unlessRefused } from "../input/error.js";
import { covarianceOf } from "../numerics/least-squares.js";
import { lowest, subsample } from "../numerics/statistics.js";
import { DEFAULT_ACCURACY } from "../scattering/solver.js";
import { converge } from "./converge.js";
import { assess } from "./likelihood/errors.js";
import { stacked } from "./likelihood/likelihood.js";
import { weigh } from "./likelihood/noise.js";
import { move } from "./problem/forward.js";
import { type Sweep, moved, valuesIn } from "./problem/sweep.js";
import { accuracyOf } from "./refine.js";
import { approach, costOf } from "./search/first-sweep.js";

/** A second minimum whose χ² is within this of the first cannot be ruled out: odds of 400 to 1. */
const TIE = 12;
/** One that is this many times worse on a few points is not worth the whole sweep. */
const HOPELESS = 3;
/** A minimum that is as good is near its start. One step, which takes two evaluations, brings its χ² to within this factor. */
const [FIRST_EVALUATIONS, NEAR] = [2, 200];

/** Tries the second minimum that an apparatus knows of, and keeps the better. */
export function withRival(first: Sweep): Sweep & { rival?: Settings } {
  const { forward, blocks } = first;
  const start = forward.problem.apparatuses.reduce(
    (settings, each) => each.rival(settings) ?? settings,
    first.settings,
  );
  if (start === first.settings) return first;
  const noise = weigh(first);
  const second = unlessRefused(() => {
    const isWithin = (factor: number, draft: Sweep): boolean =>
      costOf(draft) / draft.blocks.length < (factor * costOf(first)) / blocks.length;
    const few = { ...first, blocks: subsample(blocks, 30) };
    let draft = forward.problem.spectrum
      ? approach(move(forward, start), 1, FIRST_EVALUATIONS)
      : converge(moved(few, valuesIn(forward.free, start), noise.variance));
    if (forward.problem.spectrum && isWithin(NEAR, draft)) draft = approach(draft.forward);
    if (!isWithin(HOPELESS, draft)) return undefined;
    return converge(moved(first, valuesIn(forward.free, draft.settings), noise.variance));
  });
  if (!second) return first;
  const errors = assess(lowest([first, second], costOf), {
    modelError: accuracyOf(forward.problem) ?? DEFAULT_ACCURACY,
  });
  const [best, other] = [first, second]
    .map((sweep) => ({ sweep, ...stacked(sweep, errors) }))
    .sort((a, b) => a.cost - b.cost);
  const covariance = covarianceOf(best.jacobian);
  const differs = forward.free.some(
    ({ id }, p) => (other.sweep.settings.get(id)! - best.sweep.settings.get(id)!) ** 2 > 9 * covariance[p][p],
  );
  return { ...best.sweep, rival: differs && other.cost - best.cost < TIE ? other.sweep.settings : undefined };
}
