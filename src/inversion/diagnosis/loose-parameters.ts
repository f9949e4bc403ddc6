// The parameters of a dispersion model that the data do not fix, or not well enough for a first-order uncertainty.
import { listed } from "../../input/wording.js";
import { spread, sum } from "../../numerics/statistics.js";
import type { Dispersion } from "../dispersion/model.js";
import { rotate } from "../forward.js";
import { type Vector, covarianceOf, dot } from "../least-squares.js";
import { evaluateModels } from "../model-problem.js";
import type { Evidence, Finding } from "./finding.js";

/** A variance this many times what it would be with the other parameters known is that of a parameter not fixed. */
const REDUNDANT = 1e10;
/** So is one of this many times, if the uncertainty also exceeds the value. */
const TRADED = 1e3;
/** A standard uncertainty means little if it changes by a factor of UNSTEADY within REACH of them from the fit. */
const UNSTEADY = 2.5;
const REACH = 3;
const MOST_POINTS = 400;

/** An amplitude may well be consistent with 0. It is the trade between parameters that leaves them open. */
function isTraded({ terms, uncertainty, noise }: Evidence, value: number, k: number): boolean {
  const information = sum(terms.map(({ columns }) => dot(columns[k], columns[k])));
  const variance = uncertainty.contributions[0].global[k][k];
  const inflation = (variance * information) / noise.variance;
  return information === 0 || inflation > REDUNDANT || (inflation > TRADED && variance > value ** 2);
}

/** The parameters' variances if they had these values, with S as sensitive to the sample as it is at the fit. */
function variancesAt({ terms }: Evidence, dispersions: readonly Dispersion[], values: Vector): Vector {
  const columns = values.map((): number[] => []);
  for (const { fit } of spread(terms, MOST_POINTS)) {
    evaluateModels(dispersions, values, fit.point.frequency)
      .flatMap(({ gradient }, k) => gradient.map((slope) => rotate(fit.prediction.jacobian[2 * k], slope)))
      .forEach((part, k) => columns[k].push(...part));
  }
  return covarianceOf(columns).map((row, k) => row[k]);
}

/**
 * Moves each parameter both ways, with the others following as they correlate. This finds the frequency of a term whose
 * strength could be 0, and the strength of a pole so far outside the band that only Δ·τ or Δ/τ is seen.
 */
function unsteady(evidence: Evidence, dispersions: readonly Dispersion[], values: Vector): boolean[] {
  const bounds = dispersions.flatMap(({ parameters }) => parameters);
  const covariance = evidence.uncertainty.contributions[0].global;
  const moved = (k: number, by: number): Vector =>
    values.map((value, i) => {
      const step = (by * covariance[k][i]) / Math.sqrt(covariance[k][k]) || 0;
      return Math.min(Math.max(value + step, bounds[i].lower), bounds[i].upper);
    });
  const around = values.flatMap((_, k) =>
    [-REACH, REACH].map((by) => variancesAt(evidence, dispersions, moved(k, by))),
  );
  return variancesAt(evidence, dispersions, values).map((variance, k) =>
    around.some((other) => Math.abs(Math.log(other[k] / variance)) > 2 * Math.log(UNSTEADY)),
  );
}

export function looseParameters(evidence: Evidence): Finding {
  if (!evidence.model) return {};
  const { dispersions, values } = evidence.model;
  const names = dispersions.flatMap(({ parameters }, k) =>
    parameters.map(({ name }) => (dispersions.length > 1 ? `${name} of ${evidence.forward.unknowns.names[k]}` : name)),
  );
  const traded = values.map((value, k) => isTraded(evidence, value, k));
  // A move by a boundless uncertainty would unsettle the sound parameters too.
  const isLoose = traded.includes(true) ? traded : unsteady(evidence, dispersions, values);
  const loose = names.filter((_, k) => isLoose[k]);
  if (loose.length === 0) return {};
  return {
    warning:
      `The data do not fix the model's ${listed(loose)}, and the uncertainties of its parameters may be far too small. ` +
      "Use a --model with fewer terms, or a wider band.",
  };
}
