// Where the unknowns use up the data, a wrong dimension leaves no residual. It still makes the material strange.
import { type Linearisation } from "../../numerics/least-squares.js";
import { pairs } from "../../numerics/span.js";
import { holdsSample } from "../data/points.js";
import { departureFromSimple } from "../material/smooth.js";
import { isSound, sensed } from "../problem/point-fit.js";
import { type Sweep, alsoFreeing, descend, stacked } from "../problem/sweep.js";
import type { Solution } from "../solve.js";
import { SIGNIFICANT_FALL } from "./fitness.js";

/** A gap doubles at each step, so these take one from 5 µm to any that a ring can have, and settle it. */
const MOST_EVALUATIONS = 12;
/** A hypothesis that is right gains far more than this share at each step, until it is there. */
const LEAST_GAIN = 0.03;

/** The solution with the parameters that the residuals do not fix set to give the simplest passive material. */
export function withSimplestMaterial(solution: Solution): Solution {
  const sound = [...solution.blocks.keys()].filter((i) => {
    const { fit } = solution.blocks[i];
    return holdsSample(fit.point) && isSound({ ...fit, cost: 0 });
  });
  if (solution.dropped.length === 0 || solution.forward.problem.spectrum || sound.length === 0) return solution;
  // One that changes nothing, as a length does that scales ε and μ alike, must stay where it is.
  const held = solution.dropped.map((each) => ({
    ...each,
    stated: solution.settings.get(each.id)!,
    tolerance: each.useless,
  }));
  const start = alsoFreeing(solution, held);
  const weighting = { variance: 1, redundancy: 1, excess: start.blocks.map(() => 1) };
  const linearise = (sweep: Sweep): Linearisation => {
    const blocks = sound.map((i) => sweep.blocks[i]);
    const { rests, slopeOf } = departureFromSimple(blocks.map(({ fit }) => sensed(fit)));
    const misfit = stacked(sweep, weighting);
    const residuals = [...misfit.residuals, ...rests.flat()];
    const jacobian = misfit.jacobian.map((column, p) => {
      const slopes = slopeOf(blocks.map(({ gradient }) => pairs(gradient[p])));
      return [...column, ...slopes.flat().map((x) => -x)];
    });
    return { residuals, jacobian };
  };
  const options = { maxEvaluations: MOST_EVALUATIONS, reductionTolerance: LEAST_GAIN };
  const { evaluation, cost, firstCost } = descend(start, 1, linearise, options);
  return cost < firstCost - SIGNIFICANT_FALL ? { ...solution, ...evaluation.sweep } : solution;
}
