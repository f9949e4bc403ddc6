// Diagnoses of a dispersion model: parameters that the data do not fix, and data that it does not follow.
import type { Finding } from "../../apparatus/finding.js";
import type { Settings } from "../../apparatus/parameter.js";
import { caveat, note } from "../../input/finding.js";
import { option, remedy, say } from "../../input/message.js";
import { listed } from "../../input/wording.js";
import { type Vector, covarianceOf, dot } from "../../numerics/least-squares.js";
import { productWith } from "../../numerics/pseudo-inverse.js";
import { subsample, sum } from "../../numerics/statistics.js";
import type { Inference } from "../inference.js";
import { DECISIVE } from "../likelihood/errors.js";
import type { Spectrum } from "../material/spectrum.js";
import { NOTHING } from "./residuals.js";

/** A variance this many times what it would be with the other parameters known is that of a parameter not fixed. */
const REDUNDANT = 1e10;
/** So is one of this many times, if the uncertainty also exceeds the value. */
const TRADED = 1e3;
/** A standard uncertainty means little if it changes by a factor of UNSTEADY within REACH of them from the fit. */
const [UNSTEADY, REACH] = [2.5, 3];
/** Points that resolve any resonance that a model is fitted to. */
const MOST_POINTS = 400;

/** An amplitude may well be consistent with 0. It is the trade between parameters that leaves them open. */
function isTraded({ solution, uncertainty, noise }: Inference, value: number, p: number): boolean {
  const information = sum(solution.blocks.map(({ columns }) => dot(columns[p], columns[p])));
  const variance = uncertainty.ofSpectrum[p][p];
  const inflation = (variance * information) / noise.white;
  return information === 0 || inflation > REDUNDANT || (inflation > TRADED && variance > value ** 2);
}

/** The parameters' variances at these settings, with S as sensitive to the sample as it is at the fit. */
function variancesAt({ points }: Inference, spectrum: Spectrum, settings: Settings): Vector {
  const columns = spectrum.parameters.map((): number[] => []);
  for (const { frequency, fit } of subsample(points, MOST_POINTS)) {
    spectrum.at(settings, frequency).slopes.forEach((slope, p) => {
      columns[p].push(...productWith(fit.prediction.columns[spectrum.parameters[p].unknown], slope));
    });
  }
  return covarianceOf(columns).map((row, p) => row[p]);
}

/**
 * Moves each parameter both ways, with the others following as they correlate. This finds the frequency of a term whose
 * strength could be 0, and the strength of a pole so far outside the band that only Δ·τ or Δ/τ is seen.
 */
function unsteady(inference: Inference, spectrum: Spectrum): boolean[] {
  const [{ settings }, covariance] = [inference.solution, inference.uncertainty.ofSpectrum];
  const moved = (p: number, by: number): Settings =>
    new Map(
      spectrum.parameters.map(({ id, lower, upper }, q) => {
        const step = (by * covariance[p][q]) / Math.sqrt(covariance[p][p]) || 0;
        return [id, Math.min(Math.max(settings.get(id)! + step, lower), upper)];
      }),
    );
  const around = spectrum.parameters.flatMap((_, p) =>
    [-REACH, REACH].map((by) => variancesAt(inference, spectrum, moved(p, by))),
  );
  return variancesAt(inference, spectrum, settings).map((variance, p) =>
    around.some((other) => Math.abs(Math.log(other[p] / variance)) > 2 * Math.log(UNSTEADY)),
  );
}

/** For each parameter of the spectrum, whether the data leave it open, or too loose for a first-order uncertainty. */
export function looseParameters(inference: Inference): boolean[] {
  const { spectrum } = inference.problem;
  if (!spectrum) return [];
  const traded = spectrum.parameters.map(({ id }, p) => isTraded(inference, inference.solution.settings.get(id)!, p));
  // A move by a boundless uncertainty would unsettle the sound parameters too.
  return traded.includes(true) ? traded : unsteady(inference, spectrum);
}

export function looseFinding({ problem: { spectrum, unknowns } }: Inference, loose: readonly boolean[]): Finding {
  const open = spectrum?.parameters.filter((_, p) => loose[p]) ?? [];
  if (open.length === 0) return NOTHING;
  const names = open.map(({ name, unknown }) =>
    unknowns.names.length > 1 ? `${name} of ${unknowns.names[unknown]}` : name,
  );
  const text = say`The data do not fix the model's ${listed(names)}, which ${names.length > 1 ? "are" : "is"} undetermined.
    The curve may still be right, but do not quote its parameters.`;
  // Whoever leaves the terms to the data has asked for the curve.
  return open.every(({ unknown }) => spectrum!.chosen[unknown])
    ? note("parameters-undetermined", text)
    : caveat("parameters-undetermined", say`${text} Use a ${option("model")} with fewer terms, or a wider band.`);
}

/** Where the evidence is decisive that the material is not as the model has it. The uncertainty allows for that in any case. */
export function lackOfFit({ problem: { spectrum }, noise: { inadequacy } }: Inference): Finding {
  if (!spectrum || !inadequacy || inadequacy.odds < DECISIVE) return NOTHING;
  const { term, odds } = inadequacy;
  const canGrow = term && /^[a-z\d+-]+$/.test(spectrum.name);
  const cause = term
    ? `it lacks ${term === "constant" ? "a constant loss" : "a conductivity"}`
    : "the sample changes with frequency in another way";
  const advice = canGrow
    ? say`Use ${remedy({ model: `${spectrum.name}+${term}` })}`
    : say`Fit point by point, and try another ${option("model")}`;
  return caveat(
    "inadequate-model",
    say`The model does not follow the data: ${cause}. The uncertainty allows for that. ${advice}.`,
    { logOdds: odds },
  );
}
