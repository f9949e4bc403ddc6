// From a problem to its solution: find the branch, minimise, and settle what is in doubt.
import type { Settings } from "../apparatus/parameter.js";
import { isConverged } from "../numerics/levenberg-marquardt.js";
import { type Settled, settle } from "./doubts.js";
import { assess } from "./likelihood/errors.js";
import { type Minimum, minimum } from "./minimum.js";
import type { Problem } from "./problem/problem.js";
import type { Sweep } from "./problem/sweep.js";
import { withRival } from "./rival.js";

export interface Solution extends Settled, Omit<Minimum, "sweep"> {
  /** Other settings that fit as well. */
  readonly rival?: Settings;
}

/** A minimum as a solution, with nothing checked, refined or in doubt. */
export const asItStands = (sweep: Sweep, rest: Omit<Minimum, "sweep">, errors = assess(sweep, {})): Solution => ({
  ...{ ...sweep, ...rest, whole: sweep, held: [], found: new Set() },
  errors,
  modelErrors: sweep.blocks.map(() => 0),
});

export function solutionFrom({ sweep, ...rest }: Minimum): Solution {
  if (rest.isRough) return asItStands(sweep, rest);
  const { rival, ...better } = withRival(sweep);
  return { ...rest, ...settle(better, rest.branch, !rest.branch?.erratic && isConverged(better.stop)), rival };
}

export const solve = (problem: Problem, from: Settings): Solution => solutionFrom(minimum(problem, from, {}));
