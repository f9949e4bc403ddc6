// The error boxes at one point. They are fitted to its rows for each trial of the sample, and so drop out of the problem:
// what is left of the residuals and of every derivative is what they cannot take up.
import {
  IDEAL_TERMS,
  type Seen,
  type Terms,
  deviationsOf,
  roughTerms,
  through,
} from "../../apparatus/stages/error-boxes.js";
import type { Calibration } from "../../apparatus/stages/grades.js";
import type { Network } from "../../apparatus/stages/network.js";
import { type Complex, add, sub } from "../../numerics/complex.js";
import { type Vector, dot } from "../../numerics/least-squares.js";
import {
  type PseudoInverse,
  coefficientsIn,
  pairs,
  partsOf,
  productWith,
  pseudoInverseOf,
  residualOf,
} from "../../numerics/pseudo-inverse.js";
import { type Point, type Row, weighted } from "../data/points.js";

export interface Boxes {
  readonly terms: Terms;
  /** Each row's model through them. */
  readonly seen: readonly Seen[];
  /** The weighted derivatives by the terms. */
  readonly inverse: PseudoInverse;
  /** Those of the data, and then a row for each term that has a prior. */
  readonly residuals: Vector;
}

/** Measured minus model, weighted. A plan has no data, and so no misfit. */
export function misfitOf(point: Point, models: readonly { s: Network }[]): number[] {
  const model = weighted(point, (r) => models[r].s);
  const measured = weighted(point, (r) =>
    point.rows[r].measured[point.rows[r].traces[0]] ? point.rows[r].measured : models[r].s,
  );
  return measured.map((x, i) => x - model[i]);
}

function tracesOf({ measured, traces }: Row): Partial<Network> {
  const used: Partial<Record<keyof Network, Complex>> = {};
  for (const trace of traces) used[trace] = measured[trace];
  return used;
}

/** Gauss–Newton needs two or three steps from its start; more mean that this sample cannot be the one. */
const MOST_STEPS = 8;
/** A step whose square is this small in S has no second order to speak of. */
const LINEAR = 1e-6;
/** A term that is stated as 0 is held to this. */
const SMALLEST_TERM = 1e-8;

/** Over a longer step the boxes are not linear. Terms that the standards hardly fix, as at low frequency, would take one. */
const LONGEST_STEP = 0.3;

/** Levenberg's step, damped in proportion to the misfit, which keeps it within half of the longest. */
function dampedStep({ columns }: PseudoInverse, misfit: Vector): number[] {
  const damping = Math.sqrt(dot(misfit, misfit)) / LONGEST_STEP;
  const padded = columns.map((column, t) => [...column, ...columns.flatMap((_, k) => [k === t ? damping : 0, 0])]);
  return coefficientsIn(pseudoInverseOf(padded), [...misfit, ...columns.flatMap(() => [0, 0])]);
}

export function fitBoxes(
  point: Point,
  models: readonly Network[],
  ports: number,
  calibration: Calibration,
  variance: number,
): Boxes {
  const priors =
    calibration === "none"
      ? []
      : deviationsOf(calibration).map((u) => Math.sqrt(variance) / Math.max(u, SMALLEST_TERM));
  let terms =
    priors.length > 0
      ? IDEAL_TERMS
      : roughTerms(
          models.map((s, r) => ({ s, measured: tracesOf(point.rows[r]) })),
          ports,
        );
  for (let step = 1; ; step++) {
    const seen = models.map((s) => through(terms, s));
    const slopes = seen.map(({ byTerm }) => byTerm());
    const inverse = pseudoInverseOf(
      terms.map((_, t) => [...weighted(point, (r) => slopes[r][t]), ...priors.flatMap((w, k) => [k === t ? w : 0, 0])]),
    );
    const strayed = priors.flatMap((w, t) => productWith(partsOf([sub(IDEAL_TERMS[t], terms[t])]), { re: w, im: 0 }));
    const misfit = [...misfitOf(point, seen), ...strayed];
    const amounts = coefficientsIn(inverse, misfit);
    const residuals = residualOf(inverse, misfit, amounts);
    const steps = amounts.every((x) => Math.abs(x) < LONGEST_STEP) ? amounts : dampedStep(inverse, misfit);
    terms = pairs(steps).map((change, t) => add(terms[t], change));
    const [change, cost] = [dot(misfit, misfit) - dot(residuals, residuals), dot(residuals, residuals)];
    if (step === MOST_STEPS || !(change > Math.max(LINEAR / point.sigma ** 2, 1e-3 * cost)))
      return { terms, seen, inverse, residuals };
  }
}

/** A change of each row's S, behind the boxes, as far as they cannot take it up. */
export function columnThrough(
  { seen, inverse, residuals }: Boxes,
  point: Point,
  changeOf: (row: number) => Network | undefined,
): number[] {
  const column = weighted(point, (r) => {
    const change = changeOf(r);
    return change && seen[r].derivative(change);
  });
  while (column.length < residuals.length) column.push(0);
  return residualOf(inverse, column);
}
