// The point-by-point fit: choose the branch, follow it, adjust the geometry.
import { curveThrough, follow } from "./branch/follow.js";
import { type BranchChoice, searchBranch } from "./branch/search.js";
import { type Forward, cellsOf, reshape, resolve } from "./forward.js";
import { adjustGeometry, termsOf } from "./geometry/adjust.js";
import { cellsAt } from "./geometry/adjustments.js";
import { startingAmount } from "./geometry/locate.js";
import { separableLayout } from "./geometry/separable.js";
import { assessNoise } from "./noise.js";
import type { PointFit } from "./point-fit.js";
import type { Point } from "./point.js";
import type { Solution } from "./solution.js";
import type { Task } from "./task.js";

/** Times that the sweep is followed afresh after the geometry has moved. */
const MOST_ROUNDS = 3;

export function followBranch(
  forward: Forward,
  points: readonly Point[],
  branch: BranchChoice,
  onPoint?: () => void,
): PointFit[] {
  const { point, values } = branch.root;
  const anchor = Math.max(
    0,
    points.findIndex(({ frequency }) => frequency >= point.frequency),
  );
  return follow(forward, points, anchor, values, { guide: curveThrough(branch.fits), onPoint });
}

export function fitPointwise(task: Task): Solution {
  const { coarse, layout, points, resolution, stated, onPoint } = task;
  let amounts: readonly number[] = layout.adjustments.map((adjustment) => startingAmount(coarse, adjustment));
  let branch: BranchChoice | undefined;
  for (let round = 1; ; round++) {
    const placed = reshape(coarse, cellsAt(layout, amounts));
    if (!branch?.convincing || layout.adjustments.some(({ dimension }) => dimension !== "position")) {
      branch = searchBranch(placed, points);
    }
    const base = { ...placed, lengths: layout.adjustments.some(({ rates }) => rates) };
    const forward = resolve(base, cellsOf(placed), resolution, curveThrough(branch.fits));
    const fits = followBranch(forward, points, branch, onPoint);
    const terms = termsOf(forward, layout, fits);
    const noise = assessNoise(fits, amounts.length, stated);
    if (round === 1) {
      const separable = separableLayout(terms, layout, { ...noise, variance: 1 });
      if (separable !== layout) return fitPointwise({ ...task, layout: separable });
    }
    const adjusted = adjustGeometry(forward, layout, amounts, terms, noise);
    if (!adjusted.moved || round === MOST_ROUNDS) return { ...adjusted, layout, branch };
    amounts = adjusted.amounts;
  }
}
