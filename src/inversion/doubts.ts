// Parameters that the user did not ask to have fitted. Each keeps its stated value and is integrated out, unless the data
// exclude that value.
import type { Parameter } from "../apparatus/parameter.js";
import { unlessRefused } from "../input/error.js";
import {
  type Linearisation,
  type Vector,
  covarianceFactor,
  covarianceOf,
  subtractColumns,
} from "../numerics/least-squares.js";
import { chiSquareLimit, largest, lowest, median, spread, sum } from "../numerics/statistics.js";
import { converge } from "./converge.js";
import { effectOn } from "./likelihood/budget.js";
import { DECISIVE, type Errors, assess } from "./likelihood/errors.js";
import { stacked } from "./likelihood/likelihood.js";
import { withAmounts } from "./likelihood/material-prior.js";
import { weigh } from "./likelihood/noise.js";
import { modeOf } from "./likelihood/posterior.js";
import { minimum } from "./minimum.js";
import { freeing, move, resolve } from "./problem/forward.js";
import { minimise } from "./problem/minimise.js";
import { opened } from "./problem/problem.js";
import { type Sweep, alsoFreeing, moved, refitted, valuesIn } from "./problem/sweep.js";
import { curveOf, refine } from "./refine.js";
import { CALIBRATION_MISFIT, usualMisfit } from "./search/judge.js";
import type { BranchChoice } from "./search/search.js";
import { type Sketch, sketchOf, withSketched } from "./sketch.js";

/** A sweep with all that is in doubt about it. */
export interface Doubted {
  /** The same blocks with a column for every parameter that is not fixed. It is only for linear algebra. */
  readonly whole: Sweep;
  /** Those of its parameters that the sweep was not solved for. */
  readonly held: readonly Parameter[];
}

const doubtsOf = ({ forward: { problem, free } }: Sweep): Parameter[] =>
  problem.parameters.filter((each) => each.prior.u && !free.some(({ id }) => id === each.id));

export const sketchFor = (sweep: Sweep): Sketch =>
  sketchOf(
    sweep,
    doubtsOf(sweep).filter(({ isCostly }) => isCostly),
  );

/** A parameter whose derivative is refused, as for a ring that is too many wavelengths across, is left out. */
export function withDoubts(sweep: Sweep, sketch?: Sketch, isDraft = false): Doubted {
  const cheap = doubtsOf(sweep).filter(({ isCostly, movesResonances }) => !isCostly && !(isDraft && movesResonances));
  const own =
    unlessRefused(() => alsoFreeing(sweep, cheap)) ??
    alsoFreeing(
      sweep,
      cheap.filter(({ movesResonances }) => !movesResonances),
    );
  const whole = sketch ? withSketched(own, sketch) : own;
  return { whole, held: whole.forward.free.slice(sweep.forward.free.length) };
}

/** How often chance may put a group of parameters elsewhere than stated: three standard deviations on one side. */
const BY_CHANCE = 1.5e-3;
/** The χ² that is left to the uncertainty once a group has been moved. */
const NEAR_ENOUGH = 2;

/** Whether a step of the parameters moves some value by twice what their posterior leaves of it. Data may show a gap and not fix it. */
function movesValues({ jacobian }: Linearisation, { blocks }: Sweep, step: Vector): boolean {
  const factor = covarianceFactor(jacobian);
  const few = spread(
    blocks.filter(({ fit }) => fit.values.length > 0),
    FEW_POINTS,
  );
  const ratios = few.map((block) => {
    const left = factor.map((change) => effectOn(block, change));
    return effectOn(block, step).map((x, i) => Math.abs(x) / Math.hypot(...left.map((each) => each[i])));
  });
  return few.length > 0 && ratios[0].some((_, i) => median(ratios.map((each) => each[i])) > 2);
}

/** The held parameters whose settings the data exclude, and the step of all to the posterior's mode. */
function excluded(
  { whole, held }: Doubted,
  errors: Errors,
  found: ReadonlySet<string>,
): { shown: Parameter[]; step: Vector } {
  const movable = held.filter(({ group, lower, upper }) => group && lower < upper);
  if (movable.length === 0) return { shown: [], step: [] };
  const problem = stacked(whole, errors);
  const { step, cost } = modeOf(problem, whole, []);
  // A real calibration's error has more of a slow trend than the likelihood's. What is not moved is still in the uncertainty.
  const margin = errors.basis === "assumed" ? 1 : 2;
  const shown = [...new Set(movable.map(({ group }) => group))].flatMap((name) => {
    const group = movable.filter((each) => each.group === name);
    const limit = found.has(group[0].id) ? NEAR_ENOUGH : margin * chiSquareLimit(group.length, BY_CHANCE);
    const without = modeOf(problem, whole, group);
    const isWorthIt =
      !group[0].isGap ||
      found.has(group[0].id) ||
      movesValues(problem, whole, subtractColumns(step, [without.step], [1]));
    return without.cost - cost > limit && isWorthIt ? group : [];
  });
  return { shown, step };
}

/** The sweep with the costly parameters among these at the mode. Their sketched derivatives are enough for such a step. */
function stepped(sweep: Sweep, { whole }: Doubted, costly: readonly Parameter[], step: Vector, errors: Errors): Sweep {
  const { forward } = sweep;
  const all = whole.forward.free;
  // A gap moves resonances, and acts linearly over no more than its ordinary size.
  const reach = largest([
    1,
    ...all.map((each, p) =>
      costly.includes(each) && each.isGap
        ? Math.abs(step[p]) / Math.max(each.prior.u!, Math.abs(sweep.settings.get(each.id)! - each.stated) / 2)
        : 0,
    ),
  ]);
  const by = all.map((each, p) => (costly.includes(each) || forward.free.includes(each) ? step[p] / reach : 0));
  const problem = costly.some(({ opening }) => opening !== undefined) ? opened(forward.problem) : forward.problem;
  const settings = new Map(
    problem.parameters.map(({ id, start, lower, upper }) => {
      const value = (sweep.settings.get(id) ?? start) + (by[all.findIndex((each) => each.id === id)] ?? 0);
      return [id, Math.min(Math.max(value, lower), upper)];
    }),
  );
  // The resonances that a gap brings can hold a point that starts beside them, so the branch is followed again.
  if (costly.some(({ isGap }) => isGap) && !problem.spectrum)
    return minimum(problem, settings, { hint: curveOf(sweep) }).sweep;
  const next =
    problem === forward.problem
      ? move(forward, settings)
      : freeing(resolve({ ...forward, problem, settings }, problem.resolution, curveOf(sweep)), forward.free);
  return refitted(next, whole.blocks, by, errors.variance);
}

/** Points on which a scan compares its steps, and the fall in their summed logarithms that chance does not give. */
const [FEW_POINTS, CLEAR_FALL] = [40, 8];

/** Minus the logarithm of a likelihood with tails so heavy that an outlier counts, but does not rule. */
const robustCostOf = ({ blocks }: Sweep): number =>
  sum(blocks.map(({ fit }) => Math.log(Math.min(fit.cost, 1e12) + fit.freedom + 1)));

/**
 * A parameter that moves sharp resonances makes outliers of the very points that show it. So where there are outliers,
 * it is tried over its whole range, and freed at the best value if that is clearly better.
 */
function scanned(sweep: Sweep, parameter: Parameter): Sweep | undefined {
  const { id, lower, upper, stated } = parameter;
  const { variance, isOutlier } = weigh(sweep);
  if (sweep.forward.problem.spectrum || !isOutlier.includes(true)) return undefined;
  const freed = sweep.forward.free.includes(parameter) ? sweep : alsoFreeing(sweep, [parameter]);
  const at = (value: number): number[] => valuesIn(freed.forward.free, new Map(sweep.settings).set(id, value));
  const step = parameter.extent(stated, Infinity) / 2;
  let few: Sweep = { ...freed, blocks: spread(freed.blocks, FEW_POINTS) };
  const trials = [{ value: sweep.settings.get(id)!, cost: robustCostOf(few) - CLEAR_FALL }];
  for (let value = lower + step; value <= upper; value += step) {
    few = moved(few, at(value), variance);
    trials.push({ value, cost: robustCostOf(few) });
  }
  const { value } = lowest(trials, ({ cost }) => cost);
  if (Math.abs(value - trials[0].value) < step) return undefined;
  const other = converge(moved(freed, at(value), variance));
  return robustCostOf(other) < robustCostOf(sweep) ? other : undefined;
}

/** Whether a parameter that moves resonances is still in doubt beyond its linear range. */
function mayResonate({ whole, held }: Doubted, errors: Errors): boolean {
  if (!held.some(({ movesResonances }) => movesResonances)) return false;
  const covariance = covarianceOf(stacked(whole, errors).jacobian);
  return whole.forward.free.some(
    (each, p) =>
      held.includes(each) && each.movesResonances && covariance[p][p] > each.extent(each.stated, Infinity) ** 2,
  );
}

export interface Settled extends Sweep, Doubted {
  readonly errors: Errors;
  /** The ids of the parameters that the data have moved from their stated values. */
  readonly found: ReadonlySet<string>;
  /** The estimated error of the model in S, at each block. */
  readonly modelErrors: readonly number[];
}

/** What a sweep's errors are judged with. */
interface State extends Doubted {
  readonly sweep: Sweep;
  readonly sketch: Sketch;
  readonly modelErrors: readonly number[];
  readonly errors: Errors;
}

/** The same with the amounts of whatever a dispersion model lacks. */
function withInadequacy({ sweep, whole: own, errors: { inadequacy } }: State): Doubted {
  const whole = inadequacy ? withAmounts(own, inadequacy) : own;
  return { whole, held: whole.forward.free.slice(sweep.forward.free.length) };
}

/** A gap needs two or three steps, and may bring the ring's offset with it. */
const MOST_ROUNDS = 6;

/** From the minimum of the adjusted parameters to the posterior of all. */
export function settle(start: Sweep, branch: BranchChoice | undefined, isSure: boolean): Settled {
  // Where the cell is wrong, a doubt would only take up a little of that, and slowly.
  const isRight = usualMisfit(start.blocks.map(({ fit }) => fit)) <= CALIBRATION_MISFIT;
  const errorsOf = ({ whole, modelErrors }: Pick<State, "whole" | "modelErrors">, isResonant = false): Errors =>
    assess(whole, { modelError: median(modelErrors), doubtful: branch?.doubtful, mayResonate: isResonant });
  const stateOf = (from: Sweep, earlier?: Sketch): State => {
    const { modelErrors, ...sweep } = refine(from, isRight && isSure);
    const sketch = earlier ?? sketchFor(sweep);
    const doubted = withDoubts(sweep, sketch);
    return { ...doubted, sweep, sketch, modelErrors, errors: errorsOf({ ...doubted, modelErrors }) };
  };
  /** After a step that is linear. The errors were sized with it integrated out. */
  const following = (state: State, sweep: Sweep): State => ({ ...state, sweep, ...withDoubts(sweep, state.sketch) });

  let state = stateOf(start);
  const [found, spent] = [new Set<string>(), new Set<string>()];
  for (let round = 0; isRight && round < MOST_ROUNDS; round++) {
    const [{ sweep, errors, sketch }, all] = [state, withInadequacy(state)];
    const { shown, step } = excluded(all, errors, found);
    const open = shown.filter(({ id }) => !spent.has(id));
    const [costly, cheap] = [true, false].map((kind) => open.filter(({ isCostly = false }) => isCostly === kind));
    const resonant = sweep.forward.problem.parameters.find(
      (each) => each.movesResonances && !each.isAdjusted && !spent.has(`scan ${each.id}`),
    );
    if (open.length === 0 && !resonant) break;
    const attempt = (): State | undefined => {
      if (open.length === 0) {
        spent.add(`scan ${resonant!.id}`);
        const other = scanned(sweep, resonant!);
        return other && stateOf(other, sketch);
      }
      const from = costly.length > 0 ? stepped(sweep, all, costly, step, errors) : sweep;
      const freed = [...sweep.forward.free, ...cheap].filter((each) => !from.forward.free.includes(each));
      const next = converge(alsoFreeing(from, freed), errors.calibration);
      const isLinear = open.every(
        (each) => !each.movesResonances && (!each.isCostly || each.extent(each.stated, 1) === Infinity),
      );
      return isLinear ? following(state, next) : stateOf(next, costly.length > 0 ? undefined : sketch);
    };
    const next = unlessRefused(attempt);
    // The linear posterior promised as good a fit. Where a gap's step does not keep that, its doubt stays as it was.
    if (!next || (costly.length > 0 && next.errors.score < errors.score - DECISIVE)) {
      for (const { id } of costly.length > 0 ? costly : cheap) spent.add(id);
      continue;
    }
    state = next;
    for (const { id, isAdjusted } of [...costly, ...next.sweep.forward.free]) if (!isAdjusted) found.add(id);
  }
  if (mayResonate(state, state.errors)) state = { ...state, errors: errorsOf(state, true) };
  const { sweep, errors, modelErrors } = state;
  if (isRight && errors.calibration && sweep.forward.free.length > 0)
    state = following(state, { ...minimise(sweep, errors), stop: sweep.stop });
  return { ...state.sweep, ...withInadequacy(state), errors, found, modelErrors };
}
