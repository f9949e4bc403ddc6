// A sweep can lose its branch on the way: at a sharp resonance, or across a band where nothing gets through.
// The values then jump, and each stretch between jumps has its branch chosen for itself.
import { varianceIn } from "../../numerics/pseudo-inverse.js";
import { median } from "../../numerics/statistics.js";
import type { Point } from "../data/points.js";
import type { Forward } from "../problem/forward.js";
import { PLAUSIBLE_EXCESS, type PointFit, isWellSeen, separation } from "../problem/point-fit.js";
import type { Problem } from "../problem/problem.js";
import { followBranch } from "./follow.js";
import { CALIBRATION_MISFIT, type Standing, isUnphysical, judge, usualMisfit } from "./judge.js";
import { jumps } from "./jump.js";
import { ladderOf } from "./ladder.js";
import { isOverdetermined } from "./oddities.js";
import { type Branch, type BranchChoice, TIE, searchBranch } from "./search.js";

/** Fewer points cannot show whether a branch is smooth. */
const LEAST_POINTS = 4;
/** So many make a full ladder. */
const LEAST_CORE = 12;
/** Fewer rungs than this that disagree with the sweep may be glitches or resonances. */
const PARTED_RUNGS = 3;
/** Two resonances cut a sweep into so many stretches at the most, their own included. */
const MOST_SEARCHES = 5;
/** A search that finds nothing convincing has tried every start, which is slow. */
const MOST_FAILURES = 2;

/** Points `from` up to but not including `to`. */
interface Stretch {
  readonly from: number;
  to: number;
  /** Whether it is made of pieces too short to stand alone. */
  readonly isRagged: boolean;
}

/** How many times its usual variance the unknown has where two branches come close. */
const FOLDED = 6;

/**
 * Where one datum gives one unknown, two branches can nearly touch, and S hardly depends on the unknown there. A sweep
 * may pass from one to the other with no jump. This is that place, if the sweep has one and is not believable on a side of it.
 */
function foldOf(problem: Problem, fits: readonly PointFit[]): number | undefined {
  if (fits.some(({ values, freedom }) => values.length > 1 || freedom > 0)) return undefined;
  const variances = fits.map(({ inverse }) => varianceIn(inverse, 0));
  const peaks = [...variances.keys()].filter((i) => variances[i] > variances[i - 1] && variances[i] > variances[i + 1]);
  const usual = median(variances);
  const folds = peaks.filter((i) => variances[i] > FOLDED * usual).sort((a, b) => variances[b] - variances[a]);
  return folds
    .slice(0, MOST_SEARCHES)
    .find((i) =>
      [fits.slice(0, i), fits.slice(i + 1)].some(
        (side) =>
          side.length >= LEAST_POINTS &&
          (side.filter((fit) => isWellSeen(fit) && isUnphysical(problem, fit)).length >= LEAST_POINTS ||
            standingOf(problem, side).erratic),
      ),
    );
}

/** The sweep cut at its jumps, or else at its fold. Weak points between two stretches go with the upper one. */
function stretchesOf(problem: Problem, fits: readonly PointFit[]): Stretch[] {
  const seen = [...fits.keys()].filter((i) => isWellSeen(fits[i]));
  const cuts = [...seen.keys()].filter((n) => n > 0 && jumps(problem, fits[seen[n - 1]], fits[seen[n]]));
  const fold = cuts.length === 0 ? foldOf(problem, fits) : undefined;
  if (fold !== undefined) cuts.push(...[seen.findIndex((i) => i > fold)].filter((n) => n > 0));
  const edges = [0, ...cuts, seen.length];
  const stretches: Stretch[] = [];
  edges.slice(1).forEach((edge, e) => {
    const [last, to] = [stretches.at(-1), edge < seen.length ? seen[edge - 1] + 1 : fits.length];
    const isRagged = edge - edges[e] < LEAST_POINTS;
    if (isRagged && last?.isRagged) last.to = to;
    else stretches.push({ from: last?.to ?? 0, to, isRagged });
  });
  return stretches;
}

/** The part of a stretch that can be judged: beside a jump, the values of the right branch change fast too. */
function coreOf({ from, to }: Stretch, count: number): [from: number, to: number] {
  const [below, above] = [from > 0, to < count].map(Number);
  const margin = Math.max(0, Math.floor(Math.min((to - from) / 3, (to - from - LEAST_CORE) / (below + above))));
  return [from + below * margin, to - above * margin];
}

function standingOf(problem: Problem, fits: readonly PointFit[]): Standing {
  const rungs = new Set(ladderOf(problem, pointsOf(fits)));
  return judge(
    problem,
    fits.filter(({ point }) => rungs.has(point)),
  );
}

const pointsOf = (fits: readonly PointFit[]): Point[] => fits.map(({ point }) => point);

/**
 * Follows a branch over the sweep. The ladder's long steps can carry it from a wrong root onto the right branch, which
 * then earns the score, while the sweep's short ones stay on the wrong one. So where the two part, the sweep is followed
 * from there too.
 */
function followLadder(forward: Forward, points: readonly Point[], branch: Branch): PointFit[] {
  const { problem } = forward;
  const fits = followBranch(forward, points, branch);
  const parted = branch.fits.filter((rung) => {
    const fit = fits[points.indexOf(rung.point)];
    return isWellSeen(rung) && isWellSeen(fit) && separation(problem, fit.point.frequency, fit.values, rung.values) > 1;
  });
  if (branch.erratic || parted.length < PARTED_RUNGS) return fits;
  const again = followBranch(forward, points, { root: parted[parted.length >> 1], fits: branch.fits });
  return standingOf(problem, again).score < standingOf(problem, fits).score - TIE ? again : fits;
}

/** One unknown that fits both a reflection and a transmission to the noise has no other branch. */
const isConfirmed = (fit: PointFit): boolean => isOverdetermined(fit) && fit.cost < PLAUSIBLE_EXCESS + fit.freedom;

/** Follows a branch over the whole sweep, and mends it where it jumps. `coarse` serves for the searches. */
export function followAndMend(
  forward: Forward,
  coarse: Forward,
  points: readonly Point[],
  chosen: BranchChoice,
): { fits: PointFit[]; branch: BranchChoice } {
  const { problem } = forward;
  let fits = followLadder(forward, points, chosen);
  let stretches = stretchesOf(problem, fits);
  // Where the cell is wrong, no branch fits, and searching on only takes time.
  if (stretches.length === 1 || usualMisfit(fits) > CALIBRATION_MISFIT) return { fits, branch: chosen };

  const searched = new Set<string>();
  /** For the points of each stretch that was searched, whether one branch stood out. */
  const isClear = new Map<Point, boolean>();
  const isSettled = (stretch: Stretch): boolean => {
    const part = fits.slice(stretch.from, stretch.to);
    if (part.every((fit) => isConfirmed(fit) || !isWellSeen(fit))) return true;
    const isFound = part.every(({ point }) => isClear.get(point));
    return (
      !stretch.isRagged && (isFound || standingOf(problem, fits.slice(...coreOf(stretch, fits.length))).convincing)
    );
  };
  // Where no stretch makes sense, the fault is in the cell or the data, and the searches would be long and in vain.
  if (chosen.erratic && !stretches.some(isSettled)) return { fits, branch: chosen };
  let [isMended, failures] = [false, 0];
  while (searched.size < MOST_SEARCHES && failures < MOST_FAILURES && stretches.length > 1) {
    const next = stretches.find(
      (each) => each.to - each.from >= LEAST_POINTS && !searched.has(`${each.from}-${each.to}`) && !isSettled(each),
    );
    if (!next) break;
    const { from, to } = next;
    searched.add(`${from}-${to}`);
    const [part, before] = [points.slice(from, to), fits.slice(from, to)];
    const core = coreOf(next, fits.length);
    const scoreOf = (all: readonly PointFit[]): number =>
      standingOf(problem, all.slice(core[0] - from, core[1] - from)).score;
    const branch = searchBranch(coarse, points.slice(...core));
    const after = followLadder(forward, part, branch);
    const isBetter = scoreOf(after) < scoreOf(before) - TIE;
    const isSame = before.every((fit, i) => !isWellSeen(fit) || !jumps(problem, fit, after[i]));
    for (const point of part) isClear.set(point, (isBetter || isSame) && !branch.rival && !branch.erratic);
    if (!branch.convincing && !isSame) failures++;
    if (!isBetter) continue;
    fits = [...fits.slice(0, from), ...after, ...fits.slice(to)];
    stretches = stretchesOf(problem, fits);
    isMended = true;
  }
  const unsettled = stretches.length === 1 ? [] : stretches.filter((each) => !isSettled(each));
  const doubtful = new Set(unsettled.flatMap(({ from, to }) => points.slice(from, to)));
  const whole = isMended ? { ...chosen, ...standingOf(problem, fits), rival: undefined } : chosen;
  return { fits, branch: { ...whole, doubtful } };
}
