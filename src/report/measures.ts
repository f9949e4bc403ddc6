// The numbers of a result by name, as a summary, a limit and a trend know them: result.csv's columns and a model's parameters.
import { type MaterialResult, isUnusable, isUsable } from "../derived/trust.js";
import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import { hertz } from "../input/wording.js";
import type { Unknown } from "../inversion/options.js";
import type { Estimate, FittedModel } from "../inversion/result.js";
import { dot, times } from "../numerics/least-squares.js";
import { sum } from "../numerics/statistics.js";
import { headlinePoint, medianOf } from "./headline.js";
import { type Label, joinLabels } from "./markup.js";
import { CONDUCTIVITY, LOSS, type Quantity, REAL, TAN_DELTA, estimateOf, propertyOf, symbolOf } from "./quantities.js";

export interface Measure {
  /** As a CSV file has it. */
  readonly name: string;
  readonly label: Label;
  /** SI, and empty for a pure number. */
  readonly unit: string;
  readonly unknown: Unknown;
}

/** A quantity that varies along the sweep. */
export type Swept = Measure & { readonly quantity: Quantity };

/** Loss is positive, as in the tables. */
const QUANTITIES = Object.entries<Quantity>({
  real: REAL,
  loss: LOSS,
  tan_delta: TAN_DELTA,
  conductivity_s_per_m: CONDUCTIVITY,
});

export const sweptMeasures = (solved: readonly Unknown[]): Swept[] =>
  solved.flatMap((unknown) =>
    QUANTITIES.filter(([, quantity]) => quantity !== CONDUCTIVITY || propertyOf(unknown) === "eps").map(
      ([name, quantity]) => ({
        ...{ name: `${unknown}_${name}`, label: quantity.symbol(unknown), unit: quantity.unit ?? "" },
        ...{ unknown, quantity },
      }),
    ),
  );

/** Refuses a frequency that lies in none of the stretches, each of which is its lowest and highest frequency in Hz. */
export function checkInSweep(at: number, stretches: readonly (readonly [number, number])[]): void {
  // So that the end of a sweep can be named as it is shown, to four digits.
  if (stretches.some(([low, high]) => at >= low * (1 - 1e-3) && at <= high * (1 + 1e-3))) return;
  const sweep = stretches.map((ends) => ends.map((end) => hertz(end)).join(" to ")).join(", and ");
  throw new InputError(say`${option("at", hertz(at))} is outside the sweep, ${sweep}.`, "outside-sweep", { at });
}

/** At the point nearest to `at` Hz, or else the median over the sweep. Undefined where that is not to be used. */
export function sweptValue(result: MaterialResult, { unknown, quantity }: Swept, at?: number): Estimate | undefined {
  const points = (at === undefined ? result.points : [headlinePoint(result, at)]).filter(isUsable);
  if (isUnusable(result) || points.length === 0) return undefined;
  const [value, u = NaN] =
    at === undefined ? medianOf({ ...result, points }, unknown, quantity) : estimateOf(points[0], unknown, quantity);
  return { value, u };
}

const SYMBOLS: Partial<Record<string, string>> = { tau: "τ", alpha: "α", beta: "β", sigma: "σ" };

/** ε(0) = ε(∞) + Σ Δε, which the data often fix better than its parts. */
function staticValue({ parameters, correlation }: FittedModel, unknown: Unknown): (Measure & Estimate)[] {
  const isPart = parameters.map((each) => each.unknown === unknown && /^(infinity|delta(_\d+)?)$/.test(each.name));
  if (isPart.filter(Boolean).length < 2) return [];
  const deviations = parameters.map(({ u }, i) => (isPart[i] ? u : 0));
  const value = sum(parameters.map((each, i) => (isPart[i] ? each.value : 0)));
  const u = Math.sqrt(Math.max(0, dot(deviations, times(correlation, deviations))));
  return [{ name: `${unknown}_static`, label: joinLabels("static ", symbolOf(unknown)), unit: "", unknown, value, u }];
}

/**
 * A model's parameters that the data fix, and its static values. A name that several unknowns have starts with the
 * unknown's, as in `mu_tau`. The constant part is `eps_model_real`, since `eps_real` is the whole.
 */
export function parametersOf({ model, solved, verdict }: MaterialResult): (Measure & Estimate)[] {
  if (!model || isUnusable({ verdict })) return [];
  const fitted = model.parameters.flatMap(({ name, unknown, unit, value, u, undetermined }) => {
    if (undetermined) return [];
    const isShared = model.parameters.some((other) => other.name === name && other.unknown !== unknown);
    const isPart = QUANTITIES.some(([quantity]) => quantity === name);
    const [, stem, number] = /^(.*?)(?:_(\d+))?$/s.exec(name)!;
    const own = { infinity: joinLabels(symbolOf(unknown), "(∞)"), delta: joinLabels("Δ", symbolOf(unknown)) }[stem];
    const symbol = joinLabels(own ?? SYMBOLS[stem] ?? stem, number ? [{ sub: number }] : "");
    return {
      name: isPart ? `${unknown}_model_${name}` : isShared ? `${unknown}_${name}` : name,
      label: solved.length > 1 && !own ? joinLabels(symbolOf(unknown), ": ", symbol) : symbol,
      ...{ unit, unknown, value, u },
    };
  });
  return [...fitted, ...solved.flatMap((unknown) => staticValue(model, unknown))];
}
