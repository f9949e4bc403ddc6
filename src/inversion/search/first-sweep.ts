// From no values at all to a sweep that is near the minimum: point by point, or as a spectrum.
import type { Parameter } from "../../apparatus/parameter.js";
import { VACUUM } from "../../cell/material.js";
import { abs2 } from "../../numerics/complex.js";
import { lowest, mean, subsample, sum } from "../../numerics/statistics.js";
import { DEFAULT_ACCURACY } from "../../scattering/solver.js";
import { type Point, holdsSample, pointOf, sampleRows, subsamplePoints } from "../data/points.js";
import type { PointValue } from "../material/dispersion/model.js";
import type { Spectrum } from "../material/spectrum.js";
import { isAxial } from "../material/unknowns.js";
import { type Forward, freeing, move, resolve, solveAhead } from "../problem/forward.js";
import { minimise } from "../problem/minimise.js";
import { determinedPoints } from "../problem/observability.js";
import { type PointFit, logVariances } from "../problem/point-fit.js";
import type { Problem } from "../problem/problem.js";
import { type Sweep, heldFit, heldSweep, sweepOf } from "../problem/sweep.js";
import { isHopeless } from "./believable.js";
import { curveThrough, followBranch } from "./follow.js";
import { followAndMend } from "./mend.js";
import { type BranchChoice, type Effort, searchBranch } from "./search.js";
import { searchModels } from "./starts.js";

export interface Found {
  readonly sweep: Sweep;
  /** Where single frequencies fix the unknowns, so that there are branches to speak of. */
  readonly branch?: BranchChoice;
  /** Whether no branch came near the data, or a believable material, so that the sweep has only a rough model and few points. */
  readonly isRough?: boolean;
}

/** The problem's points in order, with these fits of the sample's, and the rest held. */
function withKnown(forward: Forward, fits: readonly PointFit[], points = forward.problem.points): Sweep {
  let next = 0;
  solveAhead(forward, points);
  return sweepOf(
    forward,
    points.map((point) => (holdsSample(point) ? fits[next++] : heldFit(forward, point))),
  );
}

function follow(
  fine: Forward,
  coarse: Forward,
  points: readonly Point[],
  chosen: BranchChoice,
  { isDraft }: Effort,
): ReturnType<typeof followAndMend> {
  return isDraft
    ? { fits: followBranch(fine, points, chosen), branch: chosen }
    : followAndMend(fine, coarse, points, chosen);
}

/** The coarsest accuracy that noisy data call for. A first guess of the noise can be far too high. */
const COARSEST = 3e-4;

/** Point by point, a model need be no finer than half of the noise, unless the user says how fine. */
export function finenessFor({ resolution, points }: Problem): Problem["resolution"] {
  if ((resolution.accuracy ?? resolution.modes) !== undefined) return resolution;
  const accuracy = Math.min(Math.max(points[points.length >> 1].sigma / 2, DEFAULT_ACCURACY), COARSEST);
  return { ...resolution, accuracy };
}

/** Points that show what is wrong with a hopeless fit, and the evaluations within which each is solved or given up. */
export const [ROUGH_POINTS, ROUGH_EVALUATIONS] = [201, 6];

function pointByPoint(coarse: Forward, free: readonly Parameter[], effort: Effort): Found {
  const points = coarse.problem.points.filter(holdsSample);
  const chosen = searchBranch(coarse, points, effort);
  if (!effort.isInEarnest && isHopeless(coarse.problem, chosen.fits)) {
    // The values are meaningless, and may be so dense that a model for them would take minutes.
    const rough = freeing(searchModels(coarse)(coarse.problem.unknowns.valuesOf(VACUUM), points[0].frequency), free);
    const few = subsamplePoints(coarse.problem.points, ROUGH_POINTS);
    const fits = followBranch(rough, few.filter(holdsSample), chosen, ROUGH_EVALUATIONS);
    return { sweep: withKnown(rough, fits, few), branch: chosen, isRough: true };
  }
  const fine = freeing(resolve(coarse, finenessFor(coarse.problem), curveThrough(chosen.fits)), free);
  const { fits, branch } = follow(fine, coarse, points, chosen, effort);
  return { sweep: withKnown(fine, fits), branch };
}

/** Points that resolve any resonance that a model is fitted to. A model with no shape to find needs only a few. */
const [MOST_POINTS, FEW_POINTS] = [400, 16];
/** Windows that show a relaxation, each with rows enough to fix a constant sample. */
const [WINDOWS, ROWS_IN_A_WINDOW] = [8, 5];

const isShaped = ({ spectrum, unknowns }: Problem): boolean => spectrum!.parameters.length > 2 * unknowns.names.length;

/** The sweep cut into windows, each with a share of every dataset's rows, over which the sample is taken as constant. */
function windows({ problem }: Forward, most: number): Point[] {
  const rows = problem.points.flatMap(sampleRows);
  const datasets = [...new Set(rows.map(({ dataset }) => dataset))].map((each) =>
    rows.filter(({ dataset }) => dataset === each),
  );
  const fewest = Math.min(...datasets.map(({ length }) => length));
  const count = Math.max(1, Math.min(most, Math.floor(fewest / (problem.unknowns.names.length + 1))));
  return Array.from({ length: count }, (_, w) => {
    const inside = datasets.flatMap((all) => {
      const [from, to] = [w, w + 1].map((edge) => Math.round((edge * all.length) / count));
      return subsample(all.slice(from, to), count === 1 ? 2 * ROWS_IN_A_WINDOW : ROWS_IN_A_WINDOW);
    });
    return pointOf(mean(inside.map(({ measured }) => measured.frequency)), inside);
  });
}

/** Each unknown's values at these points, with their uncertainties. */
export function valuesOf(fits: readonly PointFit[]): PointValue[][] {
  const variances = fits.map((fit) => logVariances(fit));
  return fits[0].values.map((_, k) =>
    fits.map(({ point, values, prediction, extrapolated }, i) => {
      const value = (extrapolated ? prediction.values : values)[k];
      return { frequency: point.frequency, value, u: Math.sqrt(Math.min(variances[i][k], 1e6) * abs2(value)) };
    }),
  );
}

/** A fine model and a quick one, with the spectrum started from the values at these points. */
function started(
  coarse: Forward,
  spectrum: Spectrum,
  points: readonly Point[],
  effort: Effort,
): { fine: Forward; quick: Forward; branch: BranchChoice } {
  const { resolution, unknowns } = coarse.problem;
  const chosen = searchBranch(coarse, points, effort);
  const fine = resolve(coarse, resolution, curveThrough(chosen.fits));
  // A z component may change S by less than the sketch's error.
  const quick = unknowns.names.some(isAxial) ? fine : chosen.sketch;
  // The rungs of a convincing branch are enough for a constant.
  const { fits, branch } =
    chosen.convincing && quick === chosen.sketch && !isShaped(coarse.problem)
      ? { fits: chosen.fits, branch: chosen }
      : follow(quick, coarse, points, chosen, effort);
  const settings = new Map([...fine.settings, ...spectrum.start(valuesOf(fits))]);
  return { fine: move(fine, settings), quick: move(quick, settings), branch };
}

/** Enough to come close to a minimum, which the whole sweep then finds. */
const MOST_EVALUATIONS = 20;

/** The minimum over a few of the points up to a share of the sweep, each weighed for those that it stands for. */
export function approach(forward: Forward, share = 1, evaluations = MOST_EVALUATIONS): Sweep {
  const { points } = forward.problem;
  const part = points.slice(0, Math.ceil(share * points.length));
  const few = subsample(part, Math.max(FEW_POINTS, 6 * (forward.problem.spectrum?.parameters.length ?? 0)));
  const weighting = { variances: few.map(() => few.length / part.length) };
  const sweep = minimise(heldSweep(forward, few), weighting, evaluations, true);
  return { ...sweep, forward: move(sweep.forward, sweep.settings) };
}

export const costOf = ({ blocks }: Sweep): number => sum(blocks.map(({ fit }) => fit.cost));

/** The shares of the band over which a far start is brought in: the resonances at its top move by more than their width. */
const WIDENING = [0.3, 0.5, 0.75, 1];

function asSpectrum(coarse: Forward, spectrum: Spectrum, free: readonly Parameter[], effort: Effort): Found {
  const points = coarse.problem.points.filter(holdsSample);
  const determined = determinedPoints(coarse, points);
  const isPointwise = determined.length >= points.length / 3;
  const first = isPointwise
    ? subsample(determined, isShaped(coarse.problem) ? MOST_POINTS : 2 * FEW_POINTS)
    : windows(coarse, WINDOWS);
  const starts = [started(coarse, spectrum, first, effort)];
  // One window over the whole sweep has more data for its values, but nothing that tells branches apart.
  if (!isPointwise && (!starts[0].branch.convincing || starts[0].branch.rival))
    starts.push(started(coarse, spectrum, windows(coarse, 1), effort));
  const found = starts.flatMap(({ fine, quick, branch }) => {
    const start = freeing(fine, free);
    const canBeFar = free.slice(spectrum.parameters.length).some(({ otherwise }) => !otherwise);
    const direct = approach(canBeFar ? move(start, approach(freeing(quick, free)).settings) : start);
    const isNear = costOf(direct) < 2 * sum(direct.blocks.map(({ fit }) => fit.freedom));
    if (isNear || !canBeFar || effort.isDraft) return [{ sweep: direct, branch }];
    const widened = WIDENING.reduce((from, share) => approach(from.forward, share), { forward: start } as Sweep);
    return [direct, widened].map((sweep) => ({ sweep, branch }));
  });
  const { sweep, branch } = lowest(found, ({ sweep }) => costOf(sweep));
  return { sweep, branch: isPointwise ? branch : undefined };
}

/** A spectrum's sweep holds only a few of the points. */
export function firstSweep(coarse: Forward, free: readonly Parameter[], effort: Effort): Found {
  const { spectrum, points } = coarse.problem;
  if (!points.some(holdsSample)) return { sweep: withKnown(freeing(coarse, free), []) };
  return spectrum ? asSpectrum(coarse, spectrum, free, effort) : pointByPoint(coarse, free, effort);
}
