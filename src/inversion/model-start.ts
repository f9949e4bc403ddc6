// Values of the unknowns along the sweep, from which a dispersion model takes its starting parameters.
import { abs2 } from "../numerics/complex.js";
import { curveThrough } from "./branch/follow.js";
import { followAndMend } from "./branch/mend.js";
import { type BranchChoice, searchBranch } from "./branch/search.js";
import type { PointValue } from "./dispersion/model.js";
import type { Curve, Forward } from "./forward.js";
import { determinedPoints } from "./observability.js";
import { logVariances } from "./point-fit.js";
import type { Point } from "./point.js";

import { mean, spread } from "../numerics/statistics.js";

export interface ModelStart {
  /** For each unknown. */
  readonly samples: readonly (readonly PointValue[])[];
  readonly curve: Curve;
  /** Where single frequencies fix the unknowns, so that there are branches to speak of. */
  readonly branch?: BranchChoice;
}

const MOST_POINTS = 400;
const WINDOWS = 8;
const ROWS_IN_A_WINDOW = 5;

/** The sweep cut into windows, each with a share of every dataset's rows, over which the sample is taken as constant. */
function windows({ datasets, unknowns }: Forward, most: number): Point[] {
  const fewest = Math.min(...datasets.map(({ rows }) => rows.length));
  const count = Math.max(1, Math.min(most, Math.floor(fewest / (unknowns.names.length + 1))));
  return Array.from({ length: count }, (_, w) => {
    const rows = datasets.flatMap(({ rows: all }) => {
      const [from, to] = [w, w + 1].map((edge) => Math.round((edge * all.length) / count));
      return spread(all.slice(from, to), count === 1 ? 2 * ROWS_IN_A_WINDOW : ROWS_IN_A_WINDOW);
    });
    return { frequency: mean(rows.map(({ frequency }) => frequency)), rows };
  });
}

function startFrom(forward: Forward, points: readonly Point[]): Required<ModelStart> {
  const { fits, branch } = followAndMend(forward, forward, points, searchBranch(forward, points));
  const variances = fits.map((fit) => logVariances(fit));
  const samples = forward.unknowns.names.map((_, k) =>
    fits.map(({ point, values }, i) => ({
      frequency: point.frequency,
      value: values[k],
      u: Math.sqrt(Math.min(variances[i][k], 1e6) * abs2(values[k])),
    })),
  );
  return { samples, curve: curveThrough(fits), branch };
}

/** Point-by-point values where enough single frequencies fix the unknowns; otherwise those of windows. */
export function modelStarts(forward: Forward, points: readonly Point[]): ModelStart[] {
  const determined = determinedPoints(forward, points);
  if (determined.length >= points.length / 3) return [startFrom(forward, spread(determined, MOST_POINTS))];
  return [WINDOWS, 1].map((count) => ({ ...startFrom(forward, windows(forward, count)), branch: undefined }));
}
