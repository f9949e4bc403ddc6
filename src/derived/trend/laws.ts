// The laws that a series can be fitted by.
import { InputError } from "../../input/error.js";
import { type Complex, complex, isFiniteComplex, scale } from "../../numerics/complex.js";
import { dot, leastSquares, subtractColumns } from "../../numerics/least-squares.js";
import { lowest } from "../../numerics/statistics.js";
import { MIXING_RULES, MIXTURES, type MixingRule } from "../mixing.js";

/** J/(mol·K). */
const GAS_CONSTANT = 8.314462618;

export interface Law {
  readonly equation: string;
  /** One that `isLogarithmic` is fitted as its logarithm. */
  readonly parameters: readonly { name: string; unit: string; isLogarithmic?: true; upper?: number }[];
  readonly start: readonly number[];
  /** The law is of the logarithms of the values. */
  readonly isLogarithmic?: true;
  /** One value for each of the quantities that are fitted together. */
  readonly at: (parameters: readonly number[], x: number) => number[];
}

export const lineLaw = (unit: string, per: string): Law => ({
  equation: "y = intercept + slope·x",
  parameters: [
    { name: "intercept", unit },
    { name: "slope", unit: per ? `${unit || 1}/${per}` : unit },
  ],
  start: [0, 0],
  at: ([intercept, slope], x) => [intercept + slope * x],
});

/** Heat shortens a time, and raises a rate: a conductivity or a frequency. */
const signOf = (unit: string): number => (unit === "S/m" || unit === "Hz" ? -1 : 1);

const minus = (unit: string): string => (signOf(unit) < 0 ? "−" : "");

export const arrheniusLaw = (unit: string): Law => ({
  equation: `y = prefactor·exp(${minus(unit)}activation_energy/(R·T))`,
  parameters: [
    { name: "prefactor", unit, isLogarithmic: true },
    { name: "activation_energy", unit: "J/mol" },
  ],
  start: [0, 0],
  isLogarithmic: true,
  at: ([level, energy], kelvin) => [level + (signOf(unit) * energy) / (GAS_CONSTANT * kelvin)],
});

/** Vogel, Fulcher and Tammann's. It is linear but for T₀, which is first sought in steps of 2 % of the lowest temperature. */
export function vogelLaw(unit: string, kelvins: readonly number[], values: readonly number[]): Law {
  const [sign, coldest, logarithms] = [signOf(unit), Math.min(...kelvins), values.map(Math.log)];
  const trials = Array.from({ length: 50 }, (_, i) => {
    const columns = [kelvins.map(() => 1), kelvins.map((kelvin) => sign / (kelvin - (coldest * i) / 50))];
    const amounts = leastSquares(columns, logarithms);
    const residuals = subtractColumns(logarithms, columns, amounts);
    return { start: [...amounts, (coldest * i) / 50], cost: dot(residuals, residuals) };
  });
  return {
    equation: `y = prefactor·exp(${minus(unit)}activation_temperature/(T − vogel_temperature))`,
    parameters: [
      { name: "prefactor", unit, isLogarithmic: true },
      { name: "activation_temperature", unit: "K" },
      { name: "vogel_temperature", unit: "K", upper: 0.999 * coldest },
    ],
    start: lowest(trials, ({ cost }) => cost).start,
    isLogarithmic: true,
    at: ([level, activation, vogel], kelvin) => [level + (sign * activation) / (kelvin - vogel)],
  };
}

/** The real part and the loss of a mixture's `name`, against the filler's share. A host that is not given is fitted. */
export function mixingLaw(
  rule: MixingRule,
  name: string,
  mixtures: readonly { readonly fraction: number; readonly value: Complex }[],
  host?: Complex,
): Law {
  const [thinnest, densest] = [1, -1].map((sign) => lowest(mixtures, ({ fraction }) => sign * fraction));
  if (densest.fraction === 0) throw new InputError("No sample holds any filler.", "too-few-samples");
  const hostStart =
    host ?? (thinnest.fraction === 0 ? thinnest.value : complex(Math.sqrt(Math.max(1, thinnest.value.re))));
  const unmixed = MIXING_RULES[rule](densest.value, hostStart, densest.fraction);
  const filler = isFiniteComplex(unmixed) && unmixed.re > 0 ? unmixed : scale(densest.value, 1 / densest.fraction);
  const parts = host ? ["filler"] : ["filler", "host"];
  return {
    equation: `the mixing rule ${rule}, against the filler's share of the volume`,
    parameters: parts.flatMap((part) =>
      ["real", "loss"].map((each) => ({ name: `${part}_${name}_${each}`, unit: "" })),
    ),
    start: [filler, hostStart].slice(0, parts.length).flatMap(({ re, im }) => [re, -im]),
    at([re, loss, hostRe, hostLoss], fraction) {
      const mixture = MIXTURES[rule](complex(re, -loss), host ?? complex(hostRe, -hostLoss), fraction);
      return [mixture.re, -mixture.im];
    },
  };
}
