// The point-by-point fit: choose the branch, follow it, adjust the geometry.
import { MOST_REFINEMENTS, hardFrequencies, modelErrorsOf } from "./accuracy.js";
import { curveThrough } from "./branch/follow.js";
import { followAndMend } from "./branch/mend.js";
import { searchBranch } from "./branch/search.js";
import { reshape, resolve } from "./forward.js";
import { adjustGeometry, termsOf } from "./geometry/adjust.js";
import { cellsAt } from "./geometry/adjustments.js";
import { startingAmount } from "./geometry/locate.js";
import { separableLayout } from "./geometry/separable.js";
import type { Vector } from "./least-squares.js";
import { assessNoise } from "./noise.js";
import type { Solution } from "./solution.js";
import type { Task } from "./task.js";

/** Times that the branch is chosen afresh because the geometry has moved far. */
const MOST_MOVES = 2;

export function fitPointwise(task: Task): Solution {
  const { coarse, layout, points, resolution, stated, onPoint } = task;
  const lengths = layout.adjustments.some(({ rates }) => rates);
  const hard: number[][] = [];
  let amounts: Vector =
    task.start?.amounts ?? layout.adjustments.map((adjustment) => startingAmount(coarse, adjustment));
  let placed = reshape(coarse, cellsAt(layout, amounts));
  let chosen = searchBranch(placed, points);
  let curve = curveThrough(chosen.fits);
  for (let moves = 0; ;) {
    const forward = resolve({ ...coarse, lengths }, cellsAt(layout, amounts), resolution, curve, hard.flat());
    const { fits, branch } = followAndMend(forward, placed, points, chosen, onPoint);
    const terms = termsOf(forward, layout, fits);
    const noise = assessNoise(fits, amounts.length, stated);
    const separable =
      moves + hard.length === 0 && !task.start ? separableLayout(terms, layout, { ...noise, variance: 1 }) : layout;
    if (separable !== layout) return fitPointwise({ ...task, layout: separable });

    const adjusted = adjustGeometry(forward, layout, amounts, terms, noise);
    curve = curveThrough(adjusted.terms.map(({ fit }) => fit));
    amounts = adjusted.amounts;
    if (adjusted.movedFar && moves++ < MOST_MOVES) {
      placed = reshape(coarse, cellsAt(layout, amounts));
      chosen = searchBranch(placed, points);
      continue;
    }
    const modelErrors = modelErrorsOf(adjusted.forward, adjusted.terms);
    const missed = hardFrequencies(adjusted.terms, modelErrors, resolution);
    if (missed.length === 0 || task.isDraft || branch.erratic || hard.length === MOST_REFINEMENTS)
      return { ...adjusted, layout, branch, modelErrors };
    hard.push(missed);
  }
}
