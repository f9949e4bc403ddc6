// Parameters that the user did not ask to have fitted. Each keeps its stated value and is integrated out, unless the data
// exclude that value.
import type { Estimate, Parameter } from "../apparatus/parameter.js";
import { wavenumber } from "../cell/constants.js";
import { unlessRefused } from "../input/error.js";
import {
  type Linearisation,
  type Vector,
  covarianceFactor,
  covarianceOf,
  subtractColumns,
} from "../numerics/least-squares.js";
import { chiSquareLimit, largest, median, subsample } from "../numerics/statistics.js";
import { converge } from "./converge.js";
import { effectOn } from "./likelihood/budget.js";
import { DECISIVE, type Errors, assess } from "./likelihood/errors.js";
import { stacked } from "./likelihood/likelihood.js";
import { withAmounts } from "./likelihood/material-prior.js";
import { BY_CHANCE, modeOf } from "./likelihood/posterior.js";
import { densityOf } from "./material/unknowns.js";
import { minimum } from "./minimum.js";
import { freeing, move, resolve } from "./problem/forward.js";
import { minimise } from "./problem/minimise.js";
import { opened } from "./problem/problem.js";
import { type Sweep, alsoFreeing, keeping, refitted, sampleFits } from "./problem/sweep.js";
import { curveOf, refine } from "./refine.js";
import { isImplausible } from "./search/believable.js";
import { CALIBRATION_MISFIT, usualMisfit } from "./search/judge.js";
import type { BranchChoice } from "./search/search.js";
import { type Sketch, sketchOf, withSketched } from "./sketch.js";
import { smoothFit } from "./smooth-fit.js";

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

/** The χ² that is left to the uncertainty once a group has been moved. */
const NEAR_ENOUGH = 2;

/** Points whose median stands for the sweep's. */
const FEW_POINTS = 40;

/** Whether a step of the parameters moves some value by twice what their posterior leaves of it. Data may show a gap and not fix it. */
function movesValues({ jacobian }: Linearisation, { blocks }: Sweep, step: Vector): boolean {
  const factor = covarianceFactor(jacobian);
  const few = subsample(
    blocks.filter(({ fit }) => fit.values.length > 0),
    FEW_POINTS,
  );
  const ratios = few.map((block) => {
    const left = factor.map((change) => effectOn(block, change));
    return effectOn(block, step).map((x, i) => Math.abs(x) / Math.hypot(...left.map((each) => each[i])));
  });
  return few.length > 0 && ratios[0].some((_, i) => median(ratios.map((each) => each[i])) > 2);
}

/**
 * The held parameters whose settings the data exclude, and the step of all to the posterior's mode. A rare one must be
 * needed beside all the others, and until it is, it cannot stand in for them.
 */
function excluded(
  { whole, held }: Doubted,
  errors: Errors,
  found: ReadonlySet<string>,
  spent: ReadonlySet<string>,
): { shown: Parameter[]; step: Vector } {
  const movable = held.filter(({ id, group, lower, upper }) => group && lower < upper && !spent.has(id));
  if (movable.length === 0) return { shown: [], step: [] };
  const problem = stacked(whole, errors);
  // A real calibration's error has more of a slow trend than the likelihood's. What is not moved is still in the uncertainty.
  // One that is tested with all others free, and makes no peak, leaves that trend to them.
  const limitOf = ([{ isRare, mimicsMaterial }, ...rest]: readonly Parameter[]): number =>
    (errors.basis === "assumed" || (isRare && !mimicsMaterial) ? 1 : 2) * chiSquareLimit(1 + rest.length, BY_CHANCE);
  const rare = movable.filter(({ isRare }) => isRare);
  const first = shownAmong(problem, whole, rare, [], limitOf, found);
  if (first.shown.length > 0) return first;
  const usual = movable.filter(({ isRare }) => !isRare);
  return shownAmong(
    problem,
    whole,
    usual,
    rare.filter(({ id }) => !found.has(id)),
    limitOf,
    found,
  );
}

function shownAmong(
  problem: Linearisation,
  whole: Sweep,
  movable: readonly Parameter[],
  kept: readonly Parameter[],
  limitOf: (group: readonly Parameter[]) => number,
  found: ReadonlySet<string>,
): { shown: Parameter[]; step: Vector } {
  const { step, cost } = modeOf(problem, whole, kept);
  let isSlight = true;
  const shown = [...new Set(movable.map(({ group }) => group))].flatMap((name) => {
    const group = movable.filter((each) => each.group === name);
    const limit = found.has(group[0].id) ? NEAR_ENOUGH : limitOf(group);
    const without = modeOf(problem, whole, [...kept, ...group]);
    const isWorthIt =
      !group[0].isGap ||
      found.has(group[0].id) ||
      movesValues(problem, whole, subtractColumns(step, [without.step], [1]));
    if (!(without.cost - cost > limit && isWorthIt)) return [];
    isSlight &&= group[0].mimicsMaterial === true && without.cost - cost < limitOf(group.slice(0, 1));
    return group;
  });
  // What a smooth fit has placed is slow to move, so it goes the last bit only with others.
  return { shown: isSlight ? [] : shown, step };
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

/** The gaps in doubt that trap a mode in the sample. */
function trapsIn({ whole, held }: Doubted): Parameter[] {
  const { unknowns, points } = whole.forward.problem;
  const { frequency } = points[points.length - 1];
  const inSample = (): number =>
    wavenumber(frequency) * Math.sqrt(densityOf(unknowns.tensor(curveOf(whole)(frequency), frequency)));
  return held.filter(({ cutoff }) => cutoff !== undefined && inSample() > cutoff);
}

/** In S: more than a fair calibration leaves. */
const PEAK = 0.01;

/**
 * Whether a trapped mode's peak is still in the values after an unstated gap has been moved, by no more than its doubt
 * covers. The model then has that resonance out of place, and what its flanks say of any dimension is false.
 */
function isMisplaced(state: State): boolean {
  const [traps, { sweep, errors }] = [trapsIn(state), state];
  const isCovered = ({ id, stated, prior }: Parameter): boolean =>
    prior.kind === "half-normal" && Math.abs(sweep.settings.get(id)! - stated) < 2 * prior.u;
  const hasPeak = sweep.blocks.some(
    ({ fit }, i) => errors.isOutlier[i] && fit.point.sigma * Math.sqrt(errors.variances[i]) > PEAK,
  );
  return hasPeak && traps.length > 0 && traps.every(isCovered);
}

/** Whether a gap in doubt would trap a mode, or a parameter that moves resonances is in doubt beyond its linear range. */
function mayResonate({ whole, held }: Doubted, errors: Errors): boolean {
  if (trapsIn({ whole, held }).length > 0) return true;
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
  readonly branch?: BranchChoice;
  /** The ids of those that fit about as well as another material does. They stay as stated, and the uncertainty covers both. */
  readonly undecided?: ReadonlySet<string>;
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
const MOST_ROUNDS = 8;
/** A share of the linear range, after which the errors are still as they were. */
const SHORT_STEP = 0.05;
/** The prior gives a resonance any complex strength in every unknown, which costs it about this much more evidence than a real one's. */
const RESONANCE_HANDICAP = DECISIVE;

const scoreOf = ({ values, score }: Errors): number => values?.score ?? score;

/** From the minimum of the adjusted parameters to the posterior of all. */
export function settle(start: Sweep, searched: BranchChoice | undefined, isSure: boolean): Settled {
  // Where the cell is wrong, a doubt would only take up a little of that, and slowly. A rare one may be all of it.
  const isRight = ({ blocks }: Sweep): boolean => usualMisfit(blocks.map(({ fit }) => fit)) <= CALIBRATION_MISFIT;
  // No doubt makes a material of what is none, and each trial with such values takes seconds.
  const isPlausible = !isImplausible(start.forward.problem, sampleFits(start));
  let branch = searched;
  const errorsOf = (
    { whole, modelErrors }: Pick<State, "whole" | "modelErrors">,
    more: Parameters<typeof assess>[1] = {},
  ): Errors => assess(whole, { modelError: median(modelErrors), doubtful: branch?.doubtful, ...more });
  const stateOf = (from: Sweep, earlier?: Sketch): State => {
    const { modelErrors, ...sweep } = refine(from, isRight(from) && isSure && isPlausible);
    const sketch = earlier ?? sketchFor(sweep);
    const doubted = withDoubts(sweep, sketch);
    return { ...doubted, sweep, sketch, modelErrors, errors: errorsOf({ ...doubted, modelErrors }) };
  };
  /** After a step that is linear. The errors were sized with it integrated out, and the other doubts act as they did. */
  const following = (state: State, sweep: Sweep): State => {
    const doubts = new Set(doubtsOf(sweep).map(({ id }) => id));
    const { forward, blocks } = keeping(state.whole, ({ id }) => doubts.has(id));
    return { ...state, sweep, whole: withSketched(sweep, { parameters: forward.free, blocks }), held: forward.free };
  };

  const first = stateOf(start);
  let [state, found] = [first, new Set<string>()];
  const undecided = new Map<string, Estimate>();
  const [spent, tried] = [new Set<string>(), new Set<Parameter>()];
  /** A usual parameter that has been moved to explain a peak, and the state before that. */
  let claimant: { id: string; before: State } | undefined;
  /** Moves the parameter if a smooth material is likelier with it than any material is without. A rare one is tried in the claimant's place. */
  const tryMimic = (mimic: Parameter, isShown: boolean): void => {
    const rival = mimic.isRare ? claimant : undefined;
    const { sweep, whole, errors, sketch } = rival?.before ?? state;
    const others = whole.forward.free.filter(
      (each) => each !== mimic && !each.isCostly && (mimic.isRare === true || !each.isRare),
    );
    const smooth = unlessRefused(() => smoothFit(sweep, errors, mimic, others));
    if (smooth ?? !isRight(sweep)) spent.add(mimic.id);
    if (!smooth) return;
    const before = branch;
    // Every point has started from a material that fits the whole sweep.
    branch &&= { ...branch, doubtful: new Set(), erratic: false };
    const next = stateOf(converge(smooth.sweep), sketch);
    const [odds, { resonates }] = [scoreOf(next.errors) - scoreOf(state.errors), state.errors.values!];
    if (odds > (resonates ? RESONANCE_HANDICAP : isShown && !rival ? -DECISIVE : DECISIVE)) {
      if (rival) found.delete(rival.id);
      claimant = mimic.isRare ? undefined : { id: mimic.id, before: state };
      state = next;
      found.add(mimic.id);
      spent.delete(mimic.id);
      return;
    }
    branch = before;
    if (resonates && odds > -DECISIVE / 2) undecided.set(mimic.id, smooth.belief);
  };

  for (let round = 0; isPlausible && round < MOST_ROUNDS; round++) {
    const [{ sweep, errors, sketch }, all] = [state, withInadequacy(state)];
    const { shown: open, step } = excluded(all, errors, found, spent);
    const mimic = all.held.find(
      (each) =>
        each.mimicsMaterial === true &&
        errors.values &&
        !tried.has(each) &&
        (open.includes(each) || (claimant ? errors.isOutlier.includes(true) : errors.values.hasPeak)),
    );
    if (mimic) {
      tried.add(mimic);
      tryMimic(mimic, open.includes(mimic));
      continue;
    }
    if (open.length === 0 || (!isRight(sweep) && !open.some(({ isRare }) => isRare))) break;
    // A minimiser sees only the residuals, so what the material's prior has a say in is stepped too.
    const isStepped = ({ id, isCostly }: Parameter): boolean => isCostly === true || errors.beliefs?.has(id) === true;
    const [costly, cheap] = [true, false].map((kind) => open.filter((each) => isStepped(each) === kind));
    const attempt = (): State => {
      const from = costly.length > 0 ? stepped(sweep, all, costly, step, errors) : sweep;
      const freed = [...sweep.forward.free, ...cheap].filter((each) => !from.forward.free.includes(each));
      const next = converge(alsoFreeing(from, freed), errors.calibration);
      // The first step of a parameter that resonates or is rare brings in a model of its own.
      const isShort = (each: Parameter): boolean =>
        found.has(each.id) &&
        Math.abs(step[all.whole.forward.free.indexOf(each)]) < SHORT_STEP * each.extent(each.stated, Infinity);
      const isLinear = open.every((each) =>
        each.mimicsMaterial === true || each.isRare === true
          ? isShort(each)
          : !each.isCostly || each.extent(each.stated, 1) === Infinity,
      );
      return isLinear
        ? following(state, next)
        : stateOf(next, costly.some(({ isCostly }) => isCostly) ? undefined : sketch);
    };
    const next = unlessRefused(attempt);
    // The linear posterior promised as good a fit. Where a gap's step does not keep that, its doubt stays as it was.
    if (!next || (costly.length > 0 && scoreOf(next.errors) < scoreOf(errors) - DECISIVE)) {
      for (const { id } of costly.length > 0 ? costly : cheap) spent.add(id);
      continue;
    }
    state = next;
    for (const { id, isAdjusted } of [...costly, ...next.sweep.forward.free]) if (!isAdjusted) found.add(id);
  }
  const withPeaks = (each: State): State =>
    mayResonate(each, each.errors)
      ? { ...each, errors: errorsOf(each, { mayResonate: true, like: each.errors.calibration }) }
      : each;
  const isInVain = found.size > 0 && !isRight(state.sweep) && !isRight(start);
  if (!isInVain) state = withPeaks(state);
  if (isInVain || (found.size > 0 && isMisplaced(state)))
    [state, found, branch] = [withPeaks(first), new Set(), searched];
  const { sweep, modelErrors } = state;
  const errors = { ...state.errors, beliefs: new Map([...(state.errors.beliefs ?? []), ...undecided]) };
  if (isRight(sweep) && errors.calibration && sweep.forward.free.length > 0)
    state = following(state, { ...minimise(sweep, errors), stop: sweep.stop });
  return {
    ...state.sweep,
    ...withInadequacy(state),
    errors,
    branch,
    found,
    undecided: new Set(undecided.keys()),
    modelErrors,
  };
}
