// The one likelihood. At each point the weighted residuals are r = J·δθ + A·δx + B·t + n. The point's own unknowns x are
// projected out. The noise n is white, and the calibration's error terms t have the correlation exp(−|Δf|/bandwidth).
import type { Estimate, Parameter, Settings } from "../../apparatus/parameter.js";
import { TERMS_OF_A_PORT, type TermSizes, deviationsOf, idealSlopes } from "../../apparatus/stages/error-boxes.js";
import { NO_NETWORK } from "../../apparatus/stages/network.js";
import { abs2, complex } from "../../numerics/complex.js";
import { type PriorRow, whitened } from "../../numerics/generalised.js";
import { type Linearisation, type Matrix, type Vector, dot } from "../../numerics/least-squares.js";
import { addProduct, pseudoInverseOf, residualOf } from "../../numerics/pseudo-inverse.js";
import { sum } from "../../numerics/statistics.js";
import { type Prediction, columnOf } from "../problem/forward.js";
import type { PointFit } from "../problem/point-fit.js";
import type { Problem } from "../problem/problem.js";
import type { Sweep } from "../problem/sweep.js";

/** The errors that a calibration leaves, as factors on the sizes of its terms. */
export interface CalibrationError {
  readonly sizes: TermSizes;
  /** Of the part that all measurements share, and of the part that differs from one connection to the next. */
  readonly shared: number;
  readonly unrepeatable: number;
  /** Their correlation falls by a factor of e over this many Hz. */
  readonly bandwidth: number;
  /** The logarithm of the factor by which they grow from the bottom of the sweep to its top, as real ones do. */
  readonly growth: number;
}

/** The factor on a calibration's error at a frequency in Hz, which is 1 in the middle of the sweep. */
export function growthAt({ points }: Problem, { growth }: CalibrationError, frequency: number): number {
  const [low, high] = [points[0].frequency, points[points.length - 1].frequency];
  return high > low ? Math.exp(growth * ((frequency - low) / (high - low) - 0.5)) : 1;
}

/** The errors of the data. */
export interface Weighting {
  /** The variance of each block's white noise, as a multiple of the one that its data were weighted with. */
  readonly variances: Vector;
  readonly calibration?: CalibrationError;
  /** Normal priors by a parameter's id, in place of its own. */
  readonly beliefs?: ReadonlyMap<string, Estimate>;
}

const termsSeen = new WeakMap<Prediction, { sizes: TermSizes; columns: Record<"shared" | "unrepeatable", Matrix> }>();

/**
 * B: the change of a point's data for one standard deviation of each complex term. Unknown error boxes take up what the
 * measurements share. A connection's own error is taken trace by trace, as large as all the terms make it.
 */
export function termColumns(
  { datasets, calibration }: Problem,
  prediction: Prediction,
  sizes: TermSizes,
): Record<"shared" | "unrepeatable", Matrix> {
  const known = termsSeen.get(prediction);
  if (known?.sizes === sizes) return known.columns;
  const ports = datasets.some(({ bench }) => bench.traces.some((trace) => trace !== "s11")) ? 2 : 1;
  const deviations = deviationsOf(sizes).slice(0, ports * TERMS_OF_A_PORT);
  const isSwept = (row: number): boolean => !datasets[prediction.point.rows[row].dataset].bench.tuning;
  const slopes = prediction.shown.map((s, r) => idealSlopes(s).map((slope) => (isSwept(r) ? slope : NO_NETWORK)));
  const shared = (calibration === "none" ? [] : deviations).map((u, t) =>
    columnOf(prediction, (r) => slopes[r][t]).map((x) => u * x),
  );
  const unrepeatable = (datasets.length > 1 ? datasets : []).flatMap(({ bench }, dataset) =>
    bench.traces.map((trace) =>
      columnOf(prediction, (r) => {
        if (prediction.point.rows[r].dataset !== dataset) return undefined;
        const size = Math.sqrt(sum(deviations.map((u, t) => u * u * abs2(slopes[r][t][trace]))));
        return { ...NO_NETWORK, [trace]: complex(size) };
      }),
    ),
  );
  termsSeen.set(prediction, { sizes, columns: { shared, unrepeatable } });
  return { shared, unrepeatable };
}

/**
 * Removes from a vector what the point's own unknowns take up. Stated error terms are fitted at each point, which gives
 * (v − B·t, −W·t) for priors of weight W. The likelihood has them as a process instead, and gets v back from that.
 */
function projectorOf({ point: { count }, prediction: { boxes }, inverse, residuals }: PointFit): (v: Vector) => Vector {
  if (!boxes) return (v) => residualOf(inverse, v);
  if (residuals.length === count) return (v) => residualOf(inverse, residualOf(boxes.inverse, v));
  const unfitted = (v: Vector): Vector => {
    const data = v.slice(0, count);
    boxes.inverse.columns.forEach((column, t) => {
      const at = count + 2 * t;
      addProduct(data, column, -v[at] / column[at], -v[at + 1] / column[at]);
    });
    return data;
  };
  const own = pseudoInverseOf(inverse.columns.map(unfitted));
  return (v) => residualOf(own, unfitted(v));
}

/** A rare parameter is off its stated value once in this many times, and its doubt is the root mean square over all of them. */
const RARE = 16;

/** The prior's standard deviation. A flat one is so wide that it only keeps an unseen parameter finite. */
export function widthOf({ id, prior, stated, isRare, identifiabilityLimit }: Parameter, settings: Settings): number {
  const isOff = isRare === true && (settings.get(id) ?? stated) !== stated;
  return (prior.u ?? 10 * identifiabilityLimit) * (isOff ? Math.sqrt(RARE) : 1);
}

const priorRowsOf = (
  { forward, settings }: Pick<Sweep, "forward" | "settings">,
  beliefs: Weighting["beliefs"],
): PriorRow[] =>
  forward.free.map((parameter) => {
    const { value, u } = beliefs?.get(parameter.id) ?? { value: parameter.stated, u: widthOf(parameter, settings) };
    return { weight: 1 / u, offset: value - (settings.get(parameter.id) ?? parameter.stated) };
  });

export interface Marginal extends Linearisation {
  /** The logarithm of the marginal likelihood by Laplace's approximation, but for a constant. */
  readonly logEvidence: number;
  /** χ² at the minimum, and the number of data less the number of parameters that they fix. */
  readonly cost: number;
  readonly freedom: number;
}

/**
 * The likelihood about a sweep, for errors of any size whose terms have these `sizes`. Another sweep over the same points
 * is judged with the first one's covariance, so that a minimiser has one fixed cost.
 */
export function likelihoodOf(
  about: Omit<Sweep, "stop">,
  isUsed: (index: number) => boolean,
  sizes?: TermSizes,
): (errors: Weighting, sweep?: Omit<Sweep, "stop">) => Marginal {
  const used = [...about.blocks.keys()].filter((i) => isUsed(i) && about.blocks[i].fit.cost < Infinity);
  const fits = used.map((i) => about.blocks[i].fit);
  const projectors = sizes && fits.map(projectorOf);
  const lengths = fits.map(({ point, residuals }) => (sizes ? point.count : residuals.length));
  const size = sum(lengths);
  const terms = sizes && fits.map(({ prediction }) => termColumns(about.forward.problem, prediction, sizes));
  const { shared = [], unrepeatable = [] } = terms?.at(0) ?? {};
  const states = shared.length + unrepeatable.length;

  const [steps, weights] = [new Float64Array(size / 2), new Float64Array(size * states)];
  for (let [n, row] = [0, 0]; n < fits.length; row += lengths[n++] / 2) {
    steps[row] = n > 0 ? fits[n].point.frequency - fits[n - 1].point.frequency : Infinity;
    if (!terms) continue;
    [...terms[n].shared, ...terms[n].unrepeatable].map(projectors![n]).forEach((column, t) => {
      for (let i = 0; i < column.length; i++) weights[2 * ((row + (i >> 1)) * states + t) + (i & 1)] = column[i];
    });
  }
  const columnsOf = ({ forward, blocks }: Omit<Sweep, "stop">): Float64Array[] =>
    [...forward.free, undefined].map((parameter, p) => {
      const column = new Float64Array(size);
      for (let [n, at] = [0, 0]; n < used.length; at += lengths[n++]) {
        const { fit, columns } = blocks[used[n]];
        const vector = parameter ? columns[p] : fit.residuals;
        // A point that has failed counts as badly as one can fit, so that failing is no way to a lower cost.
        if (!(fit.cost < Infinity)) column.fill(parameter ? 0 : 1 / fit.point.sigma, at, at + lengths[n]);
        else if (Number.isFinite(dot(vector, vector))) column.set(projectors ? projectors[n](vector) : vector, at);
      }
      return column;
    });
  let own: Float64Array[] | undefined;

  return ({ variances, calibration, beliefs }, sweep = about) => {
    const [noise, factors] = [new Float64Array(size / 2), new Float64Array(size / 2)];
    let ofProjected = 0;
    for (let [n, row] = [0, 0]; n < used.length; row += lengths[n++] / 2) {
      noise.fill(variances[used[n]], row, row + lengths[n] / 2);
      if (calibration)
        factors.fill(growthAt(about.forward.problem, calibration, fits[n].point.frequency), row, row + lengths[n] / 2);
      ofProjected += (lengths[n] - fits[n].freedom) * Math.log(variances[used[n]]);
    }
    const powers = [
      ...shared.map(() => (calibration?.shared ?? 0) ** 2),
      ...unrepeatable.map(() => (calibration?.unrepeatable ?? 0) ** 2),
    ];
    const priors = priorRowsOf(sweep, beliefs);
    const { jacobian, residuals, logDeterminant } = whitened(
      { steps, noise, weights, factors, powers, scale: calibration?.bandwidth ?? 1 },
      sweep === about ? (own ??= columnsOf(about)) : columnsOf(sweep),
      priors,
    );
    // Each parameter costs the factor by which the data narrow its prior. One with no scale of its own has its value's.
    const narrowing = sweep.forward.free.map(({ id }, p) =>
      priors[p].weight > 0
        ? jacobian[p][p] / priors[p].weight
        : Math.hypot(1, jacobian[p][p] * sweep.settings.get(id)!),
    );
    const cost = residuals[priors.length] ** 2;
    return {
      jacobian,
      residuals,
      cost,
      freedom: sum(fits.map(({ freedom }) => freedom)) - sum(narrowing.map((factor) => 1 - 1 / factor ** 2)),
      logEvidence: -(cost + logDeterminant - ofProjected) / 2 - sum(narrowing.map(Math.log)),
    };
  };
}

/** The sweep as one small least-squares problem in its free parameters, with data of unit variance. */
export const stacked = (sweep: Omit<Sweep, "stop">, errors: Weighting): Marginal =>
  likelihoodOf(sweep, (i) => errors.variances[i] < Infinity, errors.calibration?.sizes)(errors);

/** Every point with the same white noise. */
export const evenly = ({ blocks }: Pick<Sweep, "blocks">, variance = 1): Weighting => ({
  variances: blocks.map(() => variance),
});
