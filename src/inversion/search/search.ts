// Finds the branch of solutions that is the sample, with no starting value from the user.
import { wavenumber } from "../../cell/constants.js";
import { LEAST_SOLID } from "../../cell/material.js";
import { abs, arg, mul, sqrt } from "../../numerics/complex.js";
import { lowest, median, shareOf } from "../../numerics/statistics.js";
import { type Point, reflection, sampleRows } from "../data/points.js";
import { type Values, densityOf, solvesBoth } from "../material/unknowns.js";
import type { Curve, Forward } from "../problem/forward.js";
import {
  PLAUSIBLE_EXCESS,
  type PointFit,
  fitPoint,
  isSound,
  logRatios,
  logVariances,
  separation,
} from "../problem/point-fit.js";
import type { Problem } from "../problem/problem.js";
import { follow } from "./follow.js";
import { type Standing, judge } from "./judge.js";
import { jumps } from "./jump.js";
import { ladderOf } from "./ladder.js";
import { isTooFewToCheck, isTooShortToCheck } from "./oddities.js";
import { SEARCH_ACCURACY, closedFormValues, givenValues, searchModels, trialValues } from "./starts.js";

/** One branch, fitted at the rungs of the ladder. */
export interface Branch extends Standing {
  readonly fits: readonly PointFit[];
  /** The fit from which it was followed. */
  readonly root: PointFit;
  /** The quick model that it was followed with. */
  readonly sketch: Forward;
}

export interface BranchChoice extends Branch {
  /** Another branch that does as well. */
  readonly rival?: Branch;
  /** Points beyond a jump in the values, whose own branch could not be settled. */
  readonly doubtful?: ReadonlySet<Point>;
}

export interface Effort {
  /** Values that are likely to be near, from an earlier fit. */
  readonly hint?: Curve;
  /** Only the likeliest starts are tried, as for one of many hypotheses. */
  readonly isDraft?: boolean;
  /** A rough fit has come near the data, so a fine one is worth its time however badly the search ends. */
  readonly isInEarnest?: boolean;
}

/** Starting values to try at one rung. */
interface Round {
  readonly rung: number;
  readonly starts: readonly Values[];
}

/** The least and the most rounds of trial values, and how many values each has: several for each branch that can lie in range. */
const ROUNDS = [4, 16];
const TRIALS = 24;
const MOST_TRIALS = 400;
/** A start that is not on its way to a solution after so many steps is left to the other starts. */
const MOST_EVALUATIONS = 25;
/** Of each round's solutions, those that look best over three rungs are followed over all. */
const FOLLOWED = 3;
/** Scores closer than this are a tie. */
export const TIE = 1;
/** The same where a wrong branch can be the smoother by chance. */
const WIDE_TIE = 5;
/** Where an alias below this refractive index is possible, so many rounds are run whatever they find. */
const PLAUSIBLE_INDEX = 30;
const ROUNDS_AGAINST_ALIASES = 6;
/** What a branch that is locked to the grid adds to its score: more than its false smoothness can earn. */
const LOCKED = 6;

/** The likeliest starts come first, so that an ordinary sample needs only one. */
function* rounds(forward: Forward, ladder: readonly Point[], { hint, isDraft }: Effort): Generator<Round> {
  const { unknowns, path, densest: limit, widestAngle } = forward.problem;
  const isSought = (values: Values, sample = unknowns.tensor(values, ladder[0].frequency)): boolean =>
    densityOf(sample) <= limit && Math.abs(arg(sample.eps_s)) < widestAngle;
  let tried = 0;
  const trials = (count: number): Values[] => {
    const values: Values[] = [];
    while (values.length < count && tried < MOST_TRIALS)
      values.push(...[trialValues(unknowns, tried++)].filter((each) => isSought(each)));
    return values;
  };
  const closedForms = (rung: number): Values[] =>
    closedFormValues(forward, ladder[rung]).filter((each) => isSought(each));

  const first = closedForms(0);
  const common = trials(1);
  yield { rung: 0, starts: givenValues(unknowns, ladder[0].frequency) };
  yield { rung: 0, starts: first.length > 0 ? first.slice(0, 1) : common };
  if (path === 0) return;
  yield { rung: 0, starts: [...first.slice(1, 3), ...trials(3)] };
  const near = hint?.(ladder[0].frequency);
  if (near && (!isDraft || isSought(near))) {
    // A mistake that turns the phase puts the earlier fit between two of the branches.
    const apart = (values: Values): number => separation(forward.problem, ladder[0].frequency, values, near);
    yield { rung: 0, starts: [near, ...first.toSorted((a, b) => apart(a) - apart(b)).slice(0, isDraft ? 2 : 0)] };
  }
  // A half-space sends no echo back, and so has no branches.
  if (forward.problem.apparatuses.every(({ thickness }) => thickness === 0)) return;
  if (isDraft) {
    yield { rung: 0, starts: first.length > 0 ? [] : trials(TRIALS / 2) };
    return;
  }
  yield { rung: 0, starts: first.slice(3) };
  // The longer the sample can be in wavelengths, the more solutions there are.
  const wanted = 20 * wavenumber(ladder[0].frequency) * path;
  for (let round = 0; round < Math.min(Math.max(wanted, ROUNDS[0]), ROUNDS[1]); round++) {
    // Any one point may be a glitch or a resonance, and the bottom of the band may be too weak.
    const rung = round % 4 === 3 ? ladder.length >> 1 : Math.min((round + 1) % 4, ladder.length - 1);
    yield {
      rung,
      starts: [...(round < 4 && rung > 0 ? closedForms(rung).slice(0, 5) : []), ...trials(TRIALS)],
    };
  }
}

/** Whether two fits of one point are different solutions. */
function differ(a: PointFit, b: PointFit): boolean {
  const [first, second] = [logVariances(a), logVariances(b)];
  return logRatios(a.values, b.values).some(
    (ratio, k) => abs(ratio) > SEARCH_ACCURACY + 3 * Math.sqrt(Math.min(first[k], second[k])),
  );
}

/** On an even grid, a refractive index higher by c/(Δf·L) turns the phase by whole turns, and can look just as smooth. */
function mayAlias({ path }: Problem, step: number): boolean {
  return wavenumber(step) * path * PLAUSIBLE_INDEX > 2 * Math.PI;
}

/**
 * Whether the sample grows by a whole number of half wavelengths from each frequency to the next. A very dense one then
 * resonates at every point and can mimic any smooth data, unless some are left over to refute it.
 */
function isLockedToGrid({ apparatuses, unknowns }: Problem, step: number, fits: readonly PointFit[]): boolean {
  const isLocked = ({ point, values, freedom }: PointFit): boolean => {
    if (freedom > 0) return false;
    const { eps_s, mu_s } = unknowns.tensor(values, point.frequency);
    const length = apparatuses[point.rows[0].dataset].thickness;
    const halves = (wavenumber(step) * length * sqrt(mul(eps_s, mu_s)).re) / Math.PI;
    // A chance value is within 3 % of a whole number at few points, and never at most.
    return halves > 0.5 && Math.abs(halves / Math.round(halves) - 1) < 0.03;
  };
  return shareOf(fits, isLocked) > 0.6;
}

/** Whether a branch is the best one up to a rung, and leaves it there by a jump that the best one does not make. */
function straysFrom(problem: Problem, best: readonly PointFit[], other: readonly PointFit[]): boolean {
  const rung = other.findIndex((fit, i) => differ(fit, best[i]));
  if (rung < 1 || !isSound(best[rung - 1])) return false;
  return jumps(problem, other[rung - 1], other[rung]) && !jumps(problem, best[rung - 1], best[rung]);
}

/** Whether a branch is that of an earlier fit, whose denser sweep has ruled out the aliases. Branches lie 2π apart. */
const follows = (problem: Problem, { fits }: Branch, hint: Curve | undefined): boolean =>
  hint !== undefined &&
  fits.every(({ point: { frequency }, values }) => separation(problem, frequency, values, hint(frequency)) < Math.PI);

/** A transmission alone is the same with ε and μ exchanged. No magnetic material has an ε below that of its binder. */
function likelierImage({ unknowns }: Problem, fit: PointFit, fitFrom: (start: Values) => PointFit): PointFit {
  if (!fit.converged || !solvesBoth(unknowns) || sampleRows(fit.point).some(reflection)) return fit;
  const { eps_s, eps_z, mu_s, mu_z } = unknowns.tensor(fit.values, fit.point.frequency);
  if (abs(eps_s) >= Math.min(abs(mu_s), LEAST_SOLID)) return fit;
  const image = fitFrom(unknowns.valuesOf({ eps_s: mu_s, eps_z: mu_z, mu_s: eps_s, mu_z: eps_z }));
  return image.converged && image.cost < 2 * fit.cost + PLAUSIBLE_EXCESS ? image : fit;
}

function choose(problem: Problem, branches: readonly Branch[], tieWith: (other: Branch) => number): BranchChoice {
  const [best, ...others] = branches.toSorted((a, b) => a.score - b.score);
  const isRival = (other: Branch): boolean =>
    other.score < best.score + tieWith(other) &&
    shareOf(other.fits, (fit, i) => fit.converged && differ(fit, best.fits[i])) > 0.5 &&
    !straysFrom(problem, best.fits, other.fits);
  return { ...best, rival: others.find(isRival) };
}

export function searchBranch(forward: Forward, points: readonly Point[], effort: Effort = {}): BranchChoice {
  const { problem } = forward;
  const ladder = ladderOf(problem, points);
  const step = median(points.slice(1).map(({ frequency }, i) => frequency - points[i].frequency));
  const isShort = isTooShortToCheck(points);
  const isUnaided = givenValues(problem.unknowns, ladder[0].frequency).length === 0;
  const isSparse = isTooFewToCheck(points) && mayAlias(problem, step);
  const tieWith = ({ convincing }: Branch): number =>
    isUnaided && (isSparse || (isShort && convincing)) ? WIDE_TIE : TIE;
  const modelFor = searchModels(forward);
  const tried = ladder.map((): PointFit[] => []);
  const branches: Branch[] = [];
  const followOver = (from: number, to: number, rung: number, root: PointFit): Branch => {
    const sketch = modelFor(root.values, root.point.frequency);
    const fits = follow(sketch, ladder.slice(from, to), rung - from, root.values, { tethered: true });
    const branch = { ...judge(problem, fits, isShort), fits, root, sketch };
    return isLockedToGrid(problem, step, fits)
      ? { ...branch, score: branch.score + LOCKED, convincing: false, erratic: true }
      : branch;
  };
  /** The solutions that a round finds and no earlier one did, the most promising first. */
  const newRoots = ({ rung, starts }: Round): PointFit[] => {
    const fitFrom = (start: Values): PointFit => {
      const options = { maxEvaluations: MOST_EVALUATIONS, tethered: true };
      return fitPoint(modelFor(start, ladder[rung].frequency), ladder[rung], start, options);
    };
    const fits = starts.map(fitFrom).map((fit) => likelierImage(problem, fit, fitFrom));
    const roots = fits.filter(
      (fit) => fit.converged && tried[rung].every((other) => differ(fit, other)) && tried[rung].push(fit),
    );
    if (roots.length < 2) return roots.length + branches.length > 0 ? roots : fits.slice(0, 1);
    const from = Math.max(0, Math.min(rung, ladder.length - 3));
    const previews = roots.map((root) => followOver(from, from + 3, rung, root));
    return previews.sort((a, b) => a.score - b.score).map(({ root }) => root);
  };

  let roundsToGo = isShort ? Infinity : mayAlias(problem, step) ? ROUNDS_AGAINST_ALIASES : 0;
  for (const round of rounds(forward, ladder, effort)) {
    roundsToGo--;
    for (const root of newRoots(round).slice(0, FOLLOWED)) {
      branches.push(followOver(0, ladder.length, round.rung, root));
      const best = lowest(branches, ({ score }) => score);
      // A draft's hint is from another question. Any other has come from a whole search, which would only be repeated.
      const isKnown = !isShort && (best.convincing || !effort.isDraft) && follows(problem, best, effort.hint);
      if (isKnown || (best.convincing && roundsToGo < 0)) return choose(problem, branches, tieWith);
    }
  }
  return choose(problem, branches, tieWith);
}
