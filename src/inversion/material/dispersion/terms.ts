// The named models. Each is a term, strength × shape(f), that is added to a real constant.
import { EPS0 } from "../../../cell/constants.js";
import {
  type Complex,
  ONE,
  add,
  complex,
  div,
  inv,
  log,
  mul,
  neg,
  pow,
  scale,
  square,
} from "../../../numerics/complex.js";
import {
  type ModelParameter,
  type Trials,
  cornerFrequencies,
  relaxationTimes,
  resonantFrequencies,
  unbounded,
} from "./model.js";
import type { Tried } from "./start.js";

export interface Term {
  readonly strength: ModelParameter;
  /** The parameters of the shape. Repeated terms are reported in rising order of the first. */
  readonly parameters: readonly (ModelParameter & { readonly trials: Trials })[];
  /** The shape at a frequency in Hz, followed by its derivative by each parameter. */
  readonly shape: (frequency: number, ...values: number[]) => Complex[];
  /** Has no meaning for μ. */
  readonly electricOnly?: boolean;
}

const delta = { name: "delta", unit: "", lower: 0, upper: Infinity };
const tau = { name: "tau", unit: "s", lower: 1e-18, upper: Infinity, trials: relaxationTimes };
const alpha = { name: "alpha", unit: "", lower: 0, upper: 0.99, trials: () => [0.1, 0.3, 0.5, 0.7] };
const beta = { name: "beta", unit: "", lower: 0.01, upper: 1, trials: () => [0.9, 0.6, 0.3] };
const widths: Trials = (frequencies) => [...cornerFrequencies(frequencies), frequencies[0] / 100];
const f0 = { name: "f0", unit: "Hz", lower: 1e-3, upper: Infinity, trials: resonantFrequencies };
const width = { name: "width", unit: "Hz", lower: 1e-3, upper: Infinity, trials: widths };

/** 1/(1 + jωτ), and its derivative by τ. */
function debye(frequency: number, tau: number): Complex[] {
  const jω = complex(0, 2 * Math.PI * frequency);
  const shape = inv(complex(1, jω.im * tau));
  return [shape, neg(mul(jω, square(shape)))];
}

/** 1/(1 + (jωτ)^(1−α))^β, and its derivatives by τ, α and β. */
function relaxation(frequency: number, tau: number, alpha: number, beta = 1): Complex[] {
  const jωτ = complex(0, 2 * Math.PI * frequency * tau);
  const power = pow(jωτ, 1 - alpha);
  const base = add(ONE, power);
  const shape = beta === 1 ? inv(base) : pow(base, -beta);
  const byLogPower = scale(div(mul(shape, power), base), -beta);
  return [shape, scale(byLogPower, (1 - alpha) / tau), neg(mul(byLogPower, log(jωτ))), neg(mul(shape, log(base)))];
}

/** f₀²/(f₀² − f² + j·f·width), and its derivatives by f₀ and the width. */
function resonance(frequency: number, f0: number, width: number): Complex[] {
  const detuning = complex(-((frequency / f0) ** 2), (frequency * width) / f0 ** 2);
  const shape = inv(add(ONE, detuning));
  const squared = square(shape);
  return [shape, scale(mul(squared, detuning), 2 / f0), mul(squared, complex(0, -frequency / f0 ** 2))];
}

export const TERMS = {
  constant: { strength: unbounded("loss"), parameters: [], shape: () => [complex(0, -1)] },
  debye: { strength: delta, parameters: [tau], shape: debye },
  "cole-cole": { strength: delta, parameters: [tau, alpha], shape: relaxation },
  "havriliak-negami": { strength: delta, parameters: [tau, alpha, beta], shape: relaxation },
  lorentz: { strength: delta, parameters: [f0, width], shape: resonance },
  conductivity: {
    strength: unbounded("sigma", "S/m"),
    parameters: [],
    shape: (frequency) => [complex(0, -1 / (2 * Math.PI * frequency * EPS0))],
    electricOnly: true,
  },
} as const satisfies Record<string, Term>;

/** The real constant that every sum has. */
export const LEVEL: Term = { strength: unbounded("infinity"), parameters: [], shape: () => [ONE] };

/** A term as the fitter takes it. A `passive` one has no negative strength, even where the term allows that. */
export const familyOf = (term: Term, passive = false): Tried & { readonly term: Term } => ({
  term,
  parameters: term.parameters,
  amplitudes: [passive || term.strength.lower === 0 ? "non-negative" : "any"],
  shapes: (frequency, values) => term.shape(frequency, ...values),
});
