// The point-by-point fit: choose the branch, follow it, adjust the geometry.
import { MOST_REFINEMENTS, hardFrequencies, modelErrorsOf } from "./accuracy.js";
import { curveThrough, follow } from "./branch/follow.js";
import { type BranchChoice, searchBranch } from "./branch/search.js";
import { type Forward, reshape, resolve } from "./forward.js";
import { adjustGeometry, termsOf } from "./geometry/adjust.js";
import { cellsAt } from "./geometry/adjustments.js";
import { startingAmount } from "./geometry/locate.js";
import { separableLayout } from "./geometry/separable.js";
import type { Vector } from "./least-squares.js";
import { assessNoise } from "./noise.js";
import { type PointFit, isSound } from "./point-fit.js";
import type { Point } from "./point.js";
import type { Solution } from "./solution.js";
import type { Task } from "./task.js";

/** Times that the branch is chosen afresh because the geometry has moved far. */
const MOST_MOVES = 2;

export function followBranch(
  forward: Forward,
  points: readonly Point[],
  branch: BranchChoice,
  onPoint?: () => void,
): PointFit[] {
  const { point, values } = [branch.root, ...branch.fits].find(isSound) ?? branch.root;
  const anchor = Math.max(
    0,
    points.findIndex(({ frequency }) => frequency >= point.frequency),
  );
  return follow(forward, points, anchor, values, { guide: curveThrough(branch.fits), onPoint });
}

export function fitPointwise(task: Task): Solution {
  const { coarse, layout, points, resolution, stated, onPoint } = task;
  const lengths = layout.adjustments.some(({ rates }) => rates);
  const hard: number[][] = [];
  let amounts: Vector =
    task.start?.amounts ?? layout.adjustments.map((adjustment) => startingAmount(coarse, adjustment));
  let branch = searchBranch(reshape(coarse, cellsAt(layout, amounts)), points);
  let curve = curveThrough(branch.fits);
  for (let moves = 0; ;) {
    const forward = resolve({ ...coarse, lengths }, cellsAt(layout, amounts), resolution, curve, hard.flat());
    const fits = followBranch(forward, points, branch, onPoint);
    const terms = termsOf(forward, layout, fits);
    const noise = assessNoise(fits, amounts.length, stated);
    const separable =
      moves + hard.length === 0 && !task.start ? separableLayout(terms, layout, { ...noise, variance: 1 }) : layout;
    if (separable !== layout) return fitPointwise({ ...task, layout: separable });

    const adjusted = adjustGeometry(forward, layout, amounts, terms, noise);
    curve = curveThrough(adjusted.terms.map(({ fit }) => fit));
    amounts = adjusted.amounts;
    if (adjusted.movedFar && moves++ < MOST_MOVES) {
      branch = searchBranch(reshape(coarse, cellsAt(layout, amounts)), points);
      continue;
    }
    const modelErrors = modelErrorsOf(adjusted.forward, adjusted.terms);
    const missed = hardFrequencies(adjusted.terms, modelErrors, resolution);
    if (missed.length === 0 || task.isDraft || branch.erratic || hard.length === MOST_REFINEMENTS)
      return { ...adjusted, layout, branch, modelErrors };
    hard.push(missed);
  }
}
