// The sentences on a fit that the terminal and the report share.
import { textOf } from "../input/message.js";
import { hertz, listed } from "../input/wording.js";
import type { Dimension } from "../inversion/options.js";
import type {
  Estimate,
  FitResult,
  FittedCalibration,
  FittedMeasurement,
  FittedModel,
  Forecast,
  FoundUnevenness,
} from "../inversion/result.js";
import { subsample } from "../numerics/statistics.js";
import { ERROR_SHARE } from "../scattering/resonator/resonances.js";
import { mostHelpful } from "./gist.js";
import { plainLabel } from "./markup.js";
import { REAL } from "./quantities.js";
import { significant } from "./text/format.js";

/** Each adjusted dimension, as the subject of a sentence. */
export const DIMENSION_NAMES: Record<Dimension, string> = {
  position: "The sample's shift toward port 2",
  length: "The sample's length",
  bore: "The sample's bore",
  diameter: "The sample's outer diameter",
  height: "The sample's height",
  eccentricity: "The ring's offset from the axis",
  holder: "The holder's length",
  aperture: "The probe's effective outer diameter",
};

export function describeData({ parameters, reference, resonator }: FittedMeasurement): string {
  if (resonator)
    return `the frequency and Q ${resonator.trace ? `that ${resonator.trace.parameter.toUpperCase()} shows` : "as typed"}`;
  const referred = reference === "line" ? "the line's own impedance" : `${[...new Set(reference)].join(" and ")} Ω`;
  return `${listed(parameters.map((name) => name.toUpperCase()))}, referred to ${referred}`;
}

/** A misfit below this share of the noise is rounding: as many unknowns as data always fit exactly. */
const ROUNDING = 1e-3;

export const isExact = (rms: number, { noise }: Pick<FitResult, "noise">): boolean => rms < ROUNDING * noise.value;

export const describeResidual = (result: FitResult): string =>
  isExact(result.rms, result)
    ? "There are as many unknowns as data, so they fit exactly and no residual is left to check them by."
    : isResonant(result)
      ? `The fitted resonances differ from the measured ones by ${significant(result.rms * ERROR_SHARE, 2)} of their frequency (root mean square).`
      : `The fitted S-parameters differ from the measured ones by ${significant(result.rms, 2)} (root mean square).`;

const NOISE_SOURCES: Record<FitResult["noise"]["source"], string> = {
  option: "You stated it.",
  file: "It was taken from the file's uncertainties.",
  residuals: "It was estimated from the residuals.",
  scatter: "It was estimated from the scatter between neighbouring points.",
  assumed: "It was assumed, as the data are too few to estimate it.",
};

/** Whether no measurement is of S-parameters. */
const isResonant = ({ measurements }: FitResult): boolean => measurements.every(({ resonator }) => resonator);

export function describeNoise(result: FitResult): string {
  if (isResonant(result)) return "";
  const { value, source, widened } = result.noise;
  const factor = significant(widened, 3);
  return [
    `The real and the imaginary part of S each have a noise of ${significant(value, 2)} (standard deviation).`,
    NOISE_SOURCES[source],
    ...(Number(factor) > 1 ? [`The residuals are larger, so the uncertainties assume ${factor} times as much.`] : []),
  ].join(" ");
}

/** What χ² says of a model. */
export function describeChiSquare({ chiSquare, degreesOfFreedom }: FittedModel, { noise }: FitResult): string {
  const meaning =
    noise.source === "residuals"
      ? "That does not test the model, because the noise was estimated from the same residuals."
      : "The two are about equal where the model leaves only the noise.";
  return `χ² is ${significant(chiSquare, 4)} for ${degreesOfFreedom} degrees of freedom. ${meaning}`;
}

export const CALIBRATION_BASES: Record<FittedCalibration["basis"], string> = {
  stated: "The errors that the calibration leaves were fitted too, within the sizes that you stated.",
  none: "The data were taken as uncalibrated, and the error terms were fitted from the measurements.",
  residuals: "The calibration's errors were judged from the smooth part of the residuals.",
  ripple: "The calibration's errors were judged from the ripple of the result.",
  assumed: "The data cannot show the calibration's errors, so those of an ordinary bench were assumed.",
};

/** The calibration's line of the budget against the noise's, for the real part of each unknown. */
export function calibrationCost({ budget, solved }: Forecast): string {
  const [calibration, noise] = ["calibration", "noise"].map((name) => budget.find(({ source }) => source === name));
  if (!calibration) return "The uncertainty that this adds is counted with the noise.";
  const costs = solved.map((unknown) => {
    const [own, ofNoise] = [calibration, noise].map((entry) => significant(entry?.u[unknown]?.re ?? 0, 2));
    return `${own} to the uncertainty of ${plainLabel(REAL.symbol(unknown))} (the noise adds ${ofNoise})`;
  });
  return `Calibration error adds ${costs.join(", and ")}.`;
}

/** The notes, without the advice that is given as the thing that would help most. */
export function otherNotes(result: FitResult): string[] {
  const help = textOf(mostHelpful(result) ?? "");
  return result.notes.filter((note) => note !== help);
}

export function describeStandards(result: FitResult): string {
  const { standards = [] } = result;
  if (standards.length === 0) return "";
  const names = listed(standards.map(({ name }) => name));
  return standards.every(({ rms }) => isExact(rms, result))
    ? `The standards (${names}) are just enough to fix the error terms, so a wrong one would not show. Measure one more to check them.`
    : "Each standard differs from the model by this much (root mean square in S).";
}

const UNEVENNESS_NAMES = { along: "Along the axis, toward port 2", around: "Around the axis" } as const;

/** Each kind of unevenness that was found, by its name. */
export const unevennessRows = (found: FoundUnevenness = {}): [name: string, amount: Estimate][] =>
  (["along", "around"] as const).flatMap((kind) => (found[kind] ? [[UNEVENNESS_NAMES[kind], found[kind]]] : []));

/** More resonances than this are not listed one by one. */
const MOST_RESONANCES = 6;

export function describeResonances({ resonances = [] }: FittedMeasurement): string {
  if (resonances.length === 0) return "";
  const isMany = resonances.length > MOST_RESONANCES;
  const named = listed((isMany ? subsample(resonances, 2) : resonances).map((frequency) => hertz(frequency)));
  const where = isMany ? `${resonances.length} frequencies between ${named}` : named;
  return `Lying off the axis, the ring resonates at ${where}. The model includes that.`;
}

/** The budget with its largest source first. */
export const budgetBySize = ({ budget, solved: [first] }: Forecast): Forecast["budget"] =>
  budget.toSorted((a, b) => (b.u[first]?.re ?? 0) - (a.u[first]?.re ?? 0));
