// From a problem to its solution: find the branch, minimise, test what is suspected, and refine the model where it errs.
import type { Parameter, Settings } from "../apparatus/parameter.js";
import { unlessRefused } from "../input/error.js";
import { covarianceOf, dot, leastSquares, subtractColumns } from "../numerics/least-squares.js";
import { isConverged } from "../numerics/levenberg-marquardt.js";
import { largest, lowest, spread } from "../numerics/statistics.js";
import type { Response } from "../scattering/response.js";
import { DEFAULT_ACCURACY } from "../scattering/solver.js";
import { holdsSample } from "./data/points.js";
import { fitNear } from "./problem/faint-component.js";
import { type Curve, type Forward, freeing, move, resolve } from "./problem/forward.js";
import { coarseForward, inseparable } from "./problem/observability.js";
import { isWellSeen } from "./problem/point-fit.js";
import { type Problem, withRole } from "./problem/problem.js";
import {
  type Block,
  type Sweep,
  alsoFreeing,
  blockOf,
  heldSweep,
  minimise,
  moved,
  reachOf,
  refitted,
  spectrumCurve,
  stacked,
  valuesIn,
} from "./problem/sweep.js";
import { type Found, approach, costOf, firstSweep } from "./search/first-sweep.js";
import { curveThrough } from "./search/follow.js";
import { CALIBRATION_MISFIT, HOPELESS_MISFIT, usualMisfit } from "./search/judge.js";
import type { Effort } from "./search/search.js";
import { SUSPICIOUS, badnessOf, scanned, strayed, suspicions } from "./suspects.js";
import type { Carried } from "./uncertainty/covariance.js";
import { type Noise, sigmaOf, weigh } from "./uncertainty/noise.js";

export interface Solution extends Sweep, Omit<Found, "sweep"> {
  /** Optional parameters that the data could not fix. */
  readonly dropped: readonly Parameter[];
  readonly carried: readonly Carried[];
  /** Other settings that fit as well. */
  readonly rival?: Settings;
  /** The estimated error of the model in S, at each block. */
  readonly modelErrors: readonly number[];
}

/** The error allowed in S; none where the number of modes is fixed instead. */
export const accuracyOf = ({ resolution: { accuracy, modes } }: Pick<Problem, "resolution">): number | undefined =>
  modes === undefined ? (accuracy ?? DEFAULT_ACCURACY) : undefined;

export function curveOf({ forward, settings, blocks }: Sweep): Curve {
  return (
    spectrumCurve({ problem: forward.problem, settings }) ??
    curveThrough(
      spread(blocks, 400)
        .map(({ fit }) => fit)
        .filter(({ point }) => holdsSample(point)),
    )
  );
}

/** Every point solved again under another model. */
function resolved(sweep: Sweep, forward: Forward, { variance }: Pick<Noise, "variance">): Sweep {
  const still = sweep.forward.free.map(() => 0);
  const { spectrum, points } = forward.problem;
  return spectrum ? heldSweep(forward, points) : refitted(forward, sweep.blocks, still, variance);
}

/** An outlier may only have been lost, so each starts afresh from the points around it. */
function retried(sweep: Sweep, { variance, isOutlier }: Noise): Sweep {
  const { forward, blocks } = sweep;
  if (forward.problem.spectrum || !isOutlier.includes(true)) return sweep;
  const usual = blocks.filter(({ fit }, i) => !isOutlier[i] && holdsSample(fit.point)).map(({ fit }) => fit);
  const around = curveThrough(spread(usual, 400));
  const again = (block: Block, i: number): Block => {
    const { point, cost } = block.fit;
    if (!isOutlier[i] || !holdsSample(point) || usual.length === 0) return block;
    const fit = fitNear(forward, point, around(point.frequency), variance);
    return fit.cost < cost / 2 ? blockOf(forward, fit) : block;
  };
  return { ...sweep, blocks: blocks.map(again) };
}

/** Rounds of weighing the points and minimising. Outliers are known after one, and those that they hid after a few. */
const MOST_ROUNDS = 6;
/** A start that is in the right valley needs half of these. */
const MOST_EVALUATIONS = 25;
/** A sweep of several times as many points is brought close to its minimum on so many. */
const FEW_POINTS = 200;
/** Weights that are wrong by less than this factor cost under 2 % in the result. */
const SAME_WEIGHT = 1.5;

const differ = (a: number, b: number): boolean => Math.abs(Math.log(a / b)) > Math.log(SAME_WEIGHT);

function converge(start: Sweep): Sweep {
  let sweep = start;
  for (let round = 1; ; round++) {
    let noise = weigh(sweep);
    const mended = retried(sweep, noise);
    if (mended !== sweep) [sweep, noise] = [mended, weigh(mended)];
    const { forward, settings, blocks } = sweep;
    const hasPriors = typeof forward.problem.calibration === "object";
    if (hasPriors && round < MOST_ROUNDS && differ(noise.variance, forward.variance)) {
      sweep = resolved(sweep, { ...move(forward, settings), variance: noise.variance }, noise);
      continue;
    }
    if (round === 1 && blocks.length > 3 * FEW_POINTS && !minimise(sweep, noise, 1).isSettled) {
      const few = spread([...blocks.keys()], FEW_POINTS);
      const excess = few.map((i) => (noise.excess[i] * few.length) / blocks.length);
      const near = minimise({ ...sweep, blocks: few.map((i) => blocks[i]) }, { ...noise, excess }, MOST_EVALUATIONS);
      if (!near.isSettled) sweep = moved(sweep, valuesIn(forward.free, near.settings), noise.variance);
    }
    const next = minimise(sweep, noise, MOST_EVALUATIONS);
    const isReweighed = (): boolean => {
      const after = weigh(next);
      // A tolerance counts for more beside the misfit of a far start than it does at the minimum.
      const hasTolerances = forward.free.some(({ tolerance }) => tolerance);
      if (hasTolerances && differ(after.variance * after.redundancy, noise.variance * noise.redundancy)) return true;
      return after.excess.some((excess, i) => differ(excess, noise.excess[i]));
    };
    if (next.isSettled || round === MOST_ROUNDS || !(hasPriors || isReweighed())) return next;
    // Outliers are tried again at the new settings.
    sweep =
      noise.isOutlier.includes(true) && !forward.problem.spectrum
        ? resolved(next, move(next.forward, next.settings), noise)
        : next;
  }
}

/** A second minimum whose χ² is within this of the first cannot be ruled out: odds of 400 to 1. */
const TIE = 12;
/** One that is this many times worse on a few points is not worth the whole sweep. */
const HOPELESS = 3;
/** A minimum that is as good is near its start. One step, which takes two evaluations, brings its χ² to within this factor. */
const [FIRST_EVALUATIONS, NEAR] = [2, 200];
/** Enough to show whether the dimensions can bring a rough fit near the data. */
const ROUGH_EVALUATIONS = 4;

/** Tries the second minimum that an apparatus knows of, and keeps the better. */
function withRival(first: Sweep): Sweep & { rival?: Settings } {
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
    const few = { ...first, blocks: spread(blocks, 30) };
    let draft = forward.problem.spectrum
      ? approach(move(forward, start), 1, FIRST_EVALUATIONS)
      : converge(moved(few, valuesIn(forward.free, start), noise.variance));
    if (forward.problem.spectrum && isWithin(NEAR, draft)) draft = approach(draft.forward);
    if (!isWithin(HOPELESS, draft)) return undefined;
    return converge(moved(first, valuesIn(forward.free, draft.settings), noise.variance));
  });
  if (!second) return first;
  const weighting = { ...lowest([noise, weigh(second)], ({ variance }) => variance), excess: blocks.map(() => 1) };
  const unit = weighting.variance * weighting.redundancy;
  const [best, other] = [first, second]
    .map((sweep) => ({ sweep, ...stacked(sweep, weighting) }))
    .sort((a, b) => dot(a.residuals, a.residuals) - dot(b.residuals, b.residuals));
  const covariance = covarianceOf(best.jacobian);
  const differs = forward.free.some(
    ({ id }, p) => (other.sweep.settings.get(id)! - best.sweep.settings.get(id)!) ** 2 > 9 * unit * covariance[p][p],
  );
  const ofModel = blocks.length * ((accuracyOf(forward.problem) ?? DEFAULT_ACCURACY) / sigmaOf(first)) ** 2;
  const rise = dot(other.residuals, other.residuals) - dot(best.residuals, best.residuals);
  return { ...best.sweep, rival: differs && rise < TIE * unit + ofModel ? other.sweep.settings : undefined };
}

/** The estimated error in S at each block. */
export function modelErrorsOf({ forward: { models }, blocks }: Sweep): number[] {
  const byDataset = models.map((): Response[] => []);
  for (const { fit } of blocks)
    fit.point.rows.forEach(({ dataset }, r) => byDataset[dataset].push(fit.prediction.responses[r]));
  const errors = models.map((model, i) => (byDataset[i].length > 0 ? model.errors(byDataset[i]) : []));
  const next = models.map(() => 0);
  return blocks.map(({ fit }) => largest(fit.point.rows.map(({ dataset }) => errors[dataset][next[dataset]++])));
}

/**
 * The model's error in S that calls for no action. It is part of the uncertainty, so unless the user asks for an accuracy
 * it does not matter while it stays under half of the noise, as a root mean square over the sweep.
 */
export function toleratedError(sweep: Sweep, { white }: Pick<Noise, "white">, errors: readonly number[]): number {
  const { problem } = sweep.forward;
  const ofNoise = problem.resolution.accuracy === undefined ? (sigmaOf(sweep) * Math.sqrt(white)) / 2 : 0;
  if (dot(errors, errors) < errors.length * ofNoise ** 2) return Infinity;
  return Math.max(accuracyOf(problem) ?? Infinity, ofNoise);
}

/** A discretisation is chosen for this many more frequencies at a time, and no more often than this: more has not helped. */
const [MOST_PROBES, MOST_REFINEMENTS] = [4, 2];

/** Fits again with a finer model while its error peaks above the accuracy: usually at resonances between the first probes. */
function refine(start: Sweep, isWorthIt: boolean): Sweep & { modelErrors: number[] } {
  const hard: number[] = [];
  for (let [sweep, round] = [start, 0]; ; round++) {
    const { forward, blocks, settings } = sweep;
    const modelErrors = modelErrorsOf(sweep);
    const noise = weigh(sweep);
    const accuracy = toleratedError(sweep, noise, modelErrors);
    // It is not worth a new fit where the values are uncertain anyway.
    const missed = modelErrors.map((error, i) =>
      error > accuracy && error < 1 && isWellSeen(blocks[i].fit) ? error : 0,
    );
    const peaks = [...missed.keys()].filter(
      (i) => missed[i] > (missed[i + 1] ?? 0) && missed[i] >= (missed[i - 1] ?? 0),
    );
    if (peaks.length === 0 || round === MOST_REFINEMENTS || !isWorthIt) return { ...sweep, modelErrors };
    hard.push(
      ...peaks
        .sort((a, b) => missed[b] - missed[a])
        .slice(0, MOST_PROBES)
        .map((i) => blocks[i].fit.point.frequency),
    );
    const finer = freeing(
      resolve({ ...forward, settings }, forward.problem.resolution, curveOf(sweep), hard),
      forward.free,
    );
    sweep = converge(resolved(sweep, finer, noise));
  }
}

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
  // Where the cell is wrong, a suspect would only take up a little of that, and slowly.
  const isWrong = usualMisfit(better.blocks.map(({ fit }) => fit)) > CALIBRATION_MISFIT;
  const doubts = suspicions(better).map((doubt) => (isWrong ? { ...doubt, isAskedFor: false } : doubt));
  const asked = doubts.filter(({ isAskedFor }) => isAskedFor).map(({ parameter }) => parameter);
  const stepped = asked.length > 0 ? unlessRefused(() => converge(alsoFreeing(better, asked))) : undefined;
  const hasSpikes = !isWrong && doubts.length > 0 && weigh(stepped ?? better).isOutlier.includes(true);
  const found = (hasSpikes ? doubts : []).flatMap(
    ({ parameter }) =>
      unlessRefused(() => {
        const start = scanned(better, parameter, (stepped ?? better).settings);
        return (
          start &&
          converge(
            alsoFreeing(
              start,
              asked.filter((each) => each !== parameter),
            ),
          )
        );
      }) ?? [],
  );
  const freed = lowest([...(stepped ? [stepped] : []), ...found], badnessOf) as Sweep | undefined;
  const sweep = freed ?? better;
  const refined = refine(sweep, !isWrong && !branch?.erratic && isConverged(sweep.stop));
  return {
    ...refined,
    branch,
    dropped,
    rival,
    carried: [
      ...toleranced(problem),
      ...strayed(refined),
      ...doubts.filter(({ parameter }) => !freed?.forward.free.includes(parameter)),
    ],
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
  const { jacobian, residuals } = stacked(sweep, noise);
  const rest = subtractColumns(residuals, jacobian, leastSquares(jacobian, residuals));
  const fall = dot(residuals, residuals) - dot(rest, rest);
  return fall > SUSPICIOUS ** 2 * noise.white ? converge(sweep) : solution;
}
