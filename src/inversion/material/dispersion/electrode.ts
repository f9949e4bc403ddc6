// An electrode's polarisation: a layer of constant phase in series with a sample that conducts. The measured value is
// ε/(1 + ε·electrode·s), with s = (jf/1 MHz)^(1 − n). So 1/electrode is the layer's size at 1 MHz, as a permittivity.
import { EPS0 } from "../../../cell/constants.js";
import { type Complex, ONE, add, complex, div, inv, log, mul, pow, scale, square } from "../../../numerics/complex.js";
import type { Dispersion } from "./model.js";
import type { Sum } from "./separable.js";
import { findStart } from "./start.js";
import { inOrder, sumOfTerms } from "./sum.js";
import { LEVEL, TERMS, type Term, familyOf } from "./terms.js";

/** Hz. */
const REFERENCE = 1e6;

const STRENGTH = { name: "electrode", unit: "", lower: 0, upper: Infinity };
/** 1 is a perfect capacitor, and 0.5 is diffusion. */
const PHASE = { name: "n", unit: "", lower: 0.3, upper: 1, trials: () => [0.8, 0.6, 0.95] };

/** Where the layer shows, conduction rules ε. The two in series are the term σ/(jωε₀·(1 + (jωτ)^−n)), to start from. */
const BLOCKED: Term = {
  strength: { ...TERMS.conductivity.strength, lower: 0 },
  parameters: [
    {
      ...TERMS.debye.parameters[0],
      trials: ([lowest]) => [10, 0.1, 1, 100, 1e3, 1e4].map((factor) => factor / (2 * Math.PI * lowest)),
    },
    PHASE,
  ],
  shape: (frequency, tau, n) => [
    div(TERMS.conductivity.shape(frequency)[0], add(ONE, pow(complex(0, 2 * Math.PI * frequency * tau), -n))),
  ],
};

/** The terms and a conductivity, behind an electrode. */
export function behindElectrode(name: string, given: readonly Term[]): Dispersion {
  const terms = given.filter((term) => term !== TERMS.conductivity);
  const sample = sumOfTerms(name, [...terms, TERMS.conductivity]);
  const count = sample.parameters.length;
  const parameters = [...sample.parameters, STRENGTH, { name: "n", unit: "", lower: PHASE.lower, upper: PHASE.upper }];
  const at: Dispersion["at"] = (values, frequency) => {
    const [own, strength, n] = [sample.at(values, frequency), values[count], values[count + 1]];
    const s = pow(complex(0, frequency / REFERENCE), 1 - n);
    const share = inv(add(ONE, scale(mul(own.value, s), strength)));
    const value = mul(own.value, share);
    const byStrength = scale(mul(square(value), s), -1);
    const byPhase = scale(mul(byStrength, log(complex(0, frequency / REFERENCE))), -strength);
    return {
      value,
      gradient: [...own.gradient.map((slope): Complex => mul(slope, square(share))), byStrength, byPhase],
    };
  };
  const valuesOf = (sum: Sum): number[] => {
    const values = inOrder(sum);
    const [sigma, tau, n] = values.splice(-3);
    const omega = 2 * Math.PI * REFERENCE;
    return [...values, sigma, sigma > 0 ? ((omega * EPS0) / sigma) * (omega * tau) ** -n : 0, n];
  };
  const families = [LEVEL, ...terms, BLOCKED].map((term) => familyOf(term));
  const start: Dispersion["start"] = (samples) => {
    const values = findStart({ parameters, at }, families, valuesOf, samples);
    return [...sample.ordered(values), ...values.slice(count)];
  };
  return { name, parameters, at, start };
}
