// The residual error of a calibration as a source of uncertainty: what its terms do to the data, and how large they are.
import {
  IDEAL_TERMS,
  TERMS_OF_A_PORT,
  type TermSizes,
  deviationsOf,
  scaledSizes,
  through,
} from "../../apparatus/stages/error-boxes.js";
import { ORDINARY } from "../../apparatus/stages/grades.js";
import { J } from "../../numerics/complex.js";
import { type Matrix, dot } from "../../numerics/least-squares.js";
import { restOf, rotate } from "../../numerics/span.js";
import { spread, sum } from "../../numerics/statistics.js";
import { type Forward, columnOf } from "../problem/forward.js";
import type { PointFit } from "../problem/point-fit.js";
import type { Sweep } from "../problem/sweep.js";
import type { Leftover } from "./levels.js";

export interface CalibrationError {
  /** How its size is known: as stated, from smooth residuals, from the ripple of the result, as an ordinary bench's, or as a good connector's. */
  readonly basis: "stated" | "residuals" | "ripple" | "assumed" | "repeatability";
  readonly sizes: TermSizes;
  /** For each block, the factor on those sizes, where some bands are worse than the rest. */
  readonly factors?: readonly number[];
  /** Its correlation falls by a factor of e over this many Hz. */
  readonly bandwidth: number;
}

/** Echoes from within 30 cm of line arrive in T = 2 ns, and their spectrum at short delays is that of a bandwidth 1/(2T). */
export const ORDINARY_BANDWIDTH = 250e6;
/** Such echoes lose half of their correlation over 0.3/T, so this is the bandwidth over the half-width. */
export const BANDWIDTH_PER_HALF_WIDTH = 1 / 0.6;

/** The share of a calibration's error that is taken to change from one connection to the next: −70 dB of an ordinary one. */
const UNREPEATABLE = 0.1;

/** Where measurements share error boxes, the least by which those are taken to differ. Little of that shows in a residual. */
export function leastUnrepeatable({ forward }: Pick<Sweep, "forward">): CalibrationError | undefined {
  const { calibration, datasets } = forward.problem;
  if (!calibration || datasets.length < 2) return undefined;
  const sizes = scaledSizes(calibration === "none" ? ORDINARY : calibration, UNREPEATABLE);
  return { basis: "repeatability", sizes, bandwidth: ORDINARY_BANDWIDTH };
}

/**
 * The change of a point's data for one standard deviation of each complex term. Where error boxes are fitted they take
 * up whatever the measurements share, and what is left differs from one connection to the next.
 */
function termColumns({ models, problem }: Forward, { prediction }: PointFit, sizes: TermSizes): Matrix {
  const { point, responses } = prediction;
  const isTwoPort = problem.datasets.some(({ bench }) => bench.traces.join() !== "s11");
  const deviations = deviationsOf(sizes).slice(0, (isTwoPort ? 2 : 1) * TERMS_OF_A_PORT);
  const terms = IDEAL_TERMS.slice(0, deviations.length);
  const slopes = point.rows.map(({ dataset, measured }, r) =>
    through(terms, models[dataset].show(responses[r], measured).s).byTerm(),
  );
  const owners = problem.calibration ? [...problem.datasets.keys()] : [undefined];
  return owners.flatMap((owner) =>
    deviations.map((u, t) => {
      const column = columnOf(prediction, (r) =>
        (owner ?? point.rows[r].dataset) === point.rows[r].dataset ? slopes[r][t] : undefined,
      );
      return column.map((x) => u * x);
    }),
  );
}

/** A stated term that is off by one standard deviation is the same as its prior being off by as much. */
function priorColumns({ variance }: Forward, { point, residuals }: PointFit, factor: number): Matrix {
  const size = factor * Math.sqrt(variance);
  return IDEAL_TERMS.map((_, t) => residuals.map((_, i) => (i === point.count + 2 * t ? size : 0)));
}

/** The real columns of the error at one block: the real and the imaginary part of each term. */
export function calibrationColumns({ forward, blocks }: Sweep, error: CalibrationError, index: number): Matrix {
  const factor = error.factors?.[index] ?? 1;
  const { fit } = blocks[index];
  const columns =
    error.basis === "stated"
      ? priorColumns(forward, fit, factor)
      : termColumns(forward, fit, error.sizes).map((column) => column.map((x) => factor * x));
  return columns.flatMap((column) => [column, rotate(column, J)]);
}

/** Points whose mean stands for a sweep's. */
const FEW_POINTS = 40;

/**
 * The variance that an ordinary calibration would give these leftovers: its part in the residuals, or, for the
 * `ripple` of the result, the part that the unknowns take up.
 */
export function ordinaryLevel(
  { forward, blocks }: Sweep,
  leftovers: readonly Leftover[],
  of: "residuals" | "ripple",
): number {
  const few = spread(leftovers, FEW_POINTS);
  const powers = few.flatMap(({ index }) => {
    const { fit } = blocks[index];
    return termColumns(forward, fit, ORDINARY).map((column) => {
      const rest = restOf(fit.span, column);
      return 2 * (of === "residuals" ? dot(rest, rest) : dot(column, column) - dot(rest, rest));
    });
  });
  return sum(powers) / sum(few.map(({ freedom }) => freedom));
}
