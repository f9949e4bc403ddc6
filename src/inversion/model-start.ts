// Values of the unknowns along the sweep, from which a dispersion model takes its starting parameters.
import { abs2 } from "../numerics/complex.js";
import { mean, spread } from "../numerics/statistics.js";
import type { Resolution } from "../scattering/response.js";
import { curveThrough } from "./branch/follow.js";
import { followAndMend } from "./branch/mend.js";
import { type BranchChoice, searchBranch } from "./branch/search.js";
import type { PointValue } from "./dispersion/model.js";
import { type Curve, type Forward, cellsOf, resolve } from "./forward.js";
import { determinedPoints } from "./observability.js";
import { logVariances } from "./point-fit.js";
import type { Point } from "./point.js";
import { isAxial } from "./unknowns.js";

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

function startFrom(coarse: Forward, points: readonly Point[], resolution: Resolution): Required<ModelStart> {
  const chosen = searchBranch(coarse, points);
  // A z component may change S by less than the coarse model's error.
  const forward = coarse.unknowns.names.some(isAxial)
    ? resolve(coarse, cellsOf(coarse), resolution, curveThrough(chosen.fits))
    : coarse;
  const { fits, branch } = followAndMend(forward, coarse, points, chosen);
  const variances = fits.map((fit) => logVariances(fit));
  const samples = forward.unknowns.names.map((_, k) =>
    fits.map(({ point, values, prediction, extrapolated }, i) => {
      const value = (extrapolated ? prediction.values : values)[k];
      return { frequency: point.frequency, value, u: Math.sqrt(Math.min(variances[i][k], 1e6) * abs2(value)) };
    }),
  );
  return { samples, curve: curveThrough(fits), branch };
}

/** Point-by-point values where enough single frequencies fix the unknowns; otherwise those of windows. */
export function modelStarts(forward: Forward, points: readonly Point[], resolution: Resolution): ModelStart[] {
  const determined = determinedPoints(forward, points);
  if (determined.length >= points.length / 3) return [startFrom(forward, spread(determined, MOST_POINTS), resolution)];
  return [WINDOWS, 1].map((count) => ({
    ...startFrom(forward, windows(forward, count), resolution),
    branch: undefined,
  }));
}
