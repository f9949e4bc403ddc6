// The passive terms of a pole model. Each shape has a loss of one sign at every frequency, and its poles in the left
// half-plane, so any sum of them with non-negative amplitudes is stable and passive.
import type { Family, Member } from "../../inversion/material/dispersion/separable.js";
import { LEVEL, TERMS, familyOf } from "../../inversion/material/dispersion/terms.js";
import { type Complex, ONE, add, complex, conj, div, inv, mul, neg, scale, sub } from "../../numerics/complex.js";
import type { Vector } from "../../numerics/least-squares.js";

/** One term of Σ residue/(jω − pole), in rad/s. */
export interface Pole {
  pole: Complex;
  residue: Complex;
}

export const [CONSTANT, CONDUCTION, RELAXATION] = [LEVEL, TERMS.conductivity, TERMS.debye].map((term) =>
  familyOf(term, true),
);

/**
 * With s = jf/f₀ and 2ζ = width/f₀, Lorentz's shape 1/(1 + 2ζs + s²), and (1 + 2ζs) times that. Their sums are all the
 * passive pairs of poles, a ferrite's included.
 */
export const RESONANCE: Family = {
  parameters: TERMS.lorentz.parameters,
  amplitudes: ["non-negative", "non-negative"],
  shapes(frequency, [f0, width]) {
    const damped = complex(1, (frequency * width) / f0 ** 2);
    const lorentz = inv(complex(1 - (frequency / f0) ** 2, damped.im));
    return [lorentz, mul(damped, lorentz)];
  },
};

/** At ζ = 1 the two poles meet and have no residues. So ζ is kept this far away, which moves a value by as much. */
const NEAR_CRITICAL = 1e-5;

/** A member has as many poles as parameters: τ, or f₀ and the width. */
export function polesOf({ values }: Member, [first, second]: Vector): Pole[] {
  if (values.length < 2) return values.map((tau) => ({ pole: complex(-1 / tau), residue: complex(first / tau) }));
  const [centre, ratio] = [2 * Math.PI * values[0], values[1] / (2 * values[0])];
  const damping = Math.abs(ratio - 1) < NEAR_CRITICAL ? 1 + NEAR_CRITICAL : ratio;
  const split = Math.sqrt(Math.abs(1 - damping * damping));
  // The roots of 1 + 2ζs + s², whose product is 1.
  const root = damping < 1 ? complex(-damping, split) : complex(-damping - split);
  const roots = [root, damping < 1 ? conj(root) : div(ONE, root)];
  return roots.map((s, i) => {
    const numerator = add(complex(first + second), scale(s, 2 * damping * second));
    return { pole: scale(s, centre), residue: scale(div(numerator, sub(s, roots[1 - i])), centre) };
  });
}

/** Σ residue/(jω − pole). */
export const sumOfPoles = (poles: readonly Pole[], omega: number): Complex =>
  poles.reduce((total, { pole, residue }) => add(total, div(residue, add(complex(0, omega), neg(pole)))), complex(0));
