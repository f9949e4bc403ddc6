// Levenberg–Marquardt in the parameters that hold for the whole sweep.
import { type Linearisation, type Vector, dot, subtractColumns } from "../../numerics/least-squares.js";
import {
  type MinimiseOptions,
  type Minimum,
  type Step,
  levenbergMarquardt,
} from "../../numerics/levenberg-marquardt.js";
import { addProduct } from "../../numerics/pseudo-inverse.js";
import { median, subsample, sum } from "../../numerics/statistics.js";
import { holdsSample } from "../data/points.js";
import { type Weighting, likelihoodOf } from "../likelihood/likelihood.js";
import { sigmaOf } from "../likelihood/noise.js";
import { isLinearEnough } from "./point-fit.js";
import { type Sweep, moved, reachOf, settingsWith, succeeding, valuesAfter, valuesIn } from "./sweep.js";

/** The sweep after a step that is so short that nothing has to be solved again. */
function stepped(sweep: Sweep, values: Vector, by: Vector): Sweep {
  const blocks = sweep.blocks.map((block) => {
    if (!block.fit.converged) return block;
    const residuals = subtractColumns(block.fit.residuals, block.columns, by);
    const fit = { ...block.fit, values: valuesAfter(block, by), residuals, cost: dot(residuals, residuals) };
    return { ...block, fit: succeeding(block.fit, fit) };
  });
  return { ...sweep, settings: settingsWith(sweep, values), blocks };
}

/** The χ² by which a spectrum departs from its linearisation over a step, judged at a few points. */
function bendOf(sweep: Sweep, { from, by }: Step): number {
  const { spectrum } = sweep.forward.problem;
  if (!spectrum) return 0;
  const settings = settingsWith(
    sweep,
    from.map((x, p) => x + by[p]),
  );
  const few = subsample(sweep.blocks, 12).filter(({ fit }) => holdsSample(fit.point));
  const squares = few.map((block) => {
    const { prediction, point, residuals } = block.fit;
    const [linear, change] = [valuesAfter(block, by), residuals.map(() => 0)];
    spectrum.at(settings, point.frequency).values.forEach((value, k) => {
      addProduct(change, prediction.columns[k], value.re - linear[k].re, value.im - linear[k].im);
    });
    return dot(change, change);
  });
  return (sum(squares) * sweep.blocks.length) / few.length || 0;
}

/** A share of the linear range whose square, the second-order error, is lost in any noise. */
const SHORT_STEP = 0.02;
/** A change of χ² that does not matter: it moves a parameter by a third of its standard uncertainty. */
const NEGLIGIBLE = 0.1;

/** A draft stops when a step gains less than this share of χ², as it has then found its valley. */
const DRAFT_GAIN = 3e-3;

/**
 * Levenberg–Marquardt in a sweep's free parameters, on the problem that `linearise` makes of it. Each trial is solved from
 * the best sweep so far, which `isLastStep` is also given.
 */
export function descend(
  start: Sweep,
  noise: number,
  linearise: (sweep: Sweep) => Linearisation,
  options: Pick<MinimiseOptions, "maxEvaluations" | "reductionTolerance">,
  isLastStep?: (step: Step, best: Sweep) => boolean,
): Minimum<Linearisation & { sweep: Sweep }> & { firstCost: number } {
  const { free } = start.forward;
  const costs: number[] = [];
  let best = start;
  const evaluate = (values: Vector): Linearisation & { sweep: Sweep } => {
    const sweep = costs.length > 0 ? moved(best, values, noise) : start;
    const problem = linearise(sweep);
    const cost = dot(problem.residuals, problem.residuals);
    if (cost < Infinity && !costs.some((earlier) => earlier <= cost)) best = sweep;
    costs.push(cost);
    return { ...problem, sweep };
  };
  const minimum = levenbergMarquardt(evaluate, valuesIn(free, start.settings), {
    ...options,
    damping: 0,
    lower: free.map(({ lower }) => lower),
    upper: free.map(({ upper }) => upper),
    reach: ({ from, by }) => reachOf(start, from, by),
    isLastStep: isLastStep && ((step) => isLastStep(step, best)),
  });
  return { ...minimum, firstCost: costs[0] };
}

/** Enough for a start in the right valley. */
const MOST_EVALUATIONS = 25;

/** The posterior's mode. `isSettled` says that the start was already within one linear step. */
export function minimise(
  start: Sweep,
  errors: Weighting,
  maxEvaluations = MOST_EVALUATIONS,
  isDraft = false,
): Sweep & { isSettled: boolean } {
  if (start.forward.free.length === 0) return { ...start, isSettled: true };
  const { variances, calibration } = errors;
  const usual = median(subsample(variances, 101));
  const count = sum(start.blocks.map(({ fit }, i) => (fit.point.count * usual) / variances[i]));
  const sigma = sigmaOf(start) * Math.sqrt(usual);
  const inS = (squares: number): number => sigma * Math.sqrt((2 * squares) / count);
  const isLastStep = (step: Step, best: Sweep): boolean => {
    const reach = reachOf(start, step.from, step.by);
    if (reach > SHORT_STEP || bendOf(best, step) > (usual * NEGLIGIBLE) / 10) return false;
    return step.change < NEGLIGIBLE || isLinearEnough(inS(step.change), inS(step.cost), reach);
  };
  const likelihood = likelihoodOf(start, (i) => variances[i] < Infinity, calibration?.sizes);
  // Unknown error boxes use up most of the data, and leave a χ² far below their number.
  const expected =
    start.forward.problem.calibration === "none" ? Math.min(count, Math.max(1, likelihood(errors).cost)) : count;
  // A parameter that the data do not fix would crawl along its valley for ever, gaining less than this at each step.
  const reductionTolerance = isDraft ? DRAFT_GAIN : NEGLIGIBLE / 2 / expected;
  const { evaluation, parameters, lastStep, stop, evaluations } = descend(
    start,
    usual,
    (sweep) => likelihood(errors, sweep),
    { maxEvaluations, reductionTolerance },
    isLastStep,
  );
  return {
    ...stepped(evaluation.sweep, parameters, lastStep),
    stop,
    isSettled: evaluations === 1 && stop === "small-step",
  };
}
