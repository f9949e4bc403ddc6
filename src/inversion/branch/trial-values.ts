import { tensorAt } from "../../cell/material.js";
import { polar } from "../../numerics/complex.js";
import { type Unknowns, type Values, isPermittivity, states } from "../unknowns.js";

/** The index-th number of the Halton sequence, which fills 0 to 1 evenly however early it is cut off. */
function halton(index: number, base: number): number {
  return index === 0 ? 0 : ((index % base) + halton(Math.floor(index / base), base)) / base;
}

/** The values that the cell file gives, if it gives any. */
export function givenValues(unknowns: Unknowns, frequency: number): Values[] {
  const stated = unknowns.names.some((name) => states(unknowns.given, name));
  return stated ? [unknowns.valuesOf(tensorAt(unknowns.given, frequency))] : [];
}

/**
 * The index-th of an endless series of samples that covers |ε| from 1 to 300, |μ| from 1 to 15 and loss angles up to
 * 1 rad. The first few are common materials. Later ones lean to high values and low loss, where solutions crowd.
 */
export function trialValues({ names }: Unknowns, index: number): Values {
  const lean = index < 8 ? 1.3 : 0.6;
  const eps = polar(300 ** (halton(index + 1, 2) ** lean), -(halton(index + 1, 5) ** 4));
  const mu = polar(15 ** (halton(index, 3) ** (lean + 0.4)), -(halton(index + 1, 7) ** 4));
  const anisotropy = index < 8 || !names.includes("eps_s") ? 1 : 4 ** (2 * halton(index, 11) - 1);
  return names.map((name) => {
    if (name === "eps_z") return { re: eps.re * anisotropy, im: eps.im * anisotropy };
    return isPermittivity(name) ? eps : mu;
  });
}
