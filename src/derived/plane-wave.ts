// A plane wave in the material, and on a flat layer of it at normal incidence.
import { EPS0, wavenumber } from "../cell/constants.js";
import { type Complex, ONE, abs, abs2, add, complex, div, exp, mul, neg, scale } from "../numerics/complex.js";
import { sqrt, square, sub } from "../numerics/complex.js";
import { type Medium, type SigmaPoints, propagate, uncertaintyOf } from "./propagation.js";

/** Decibels in a neper. */
export const DB = 20 / Math.LN10;

/** The root that a passive value has, continued across the real axis, over which noise can carry it. */
const passiveRoot = (value: Complex): Complex => (value.re < 0 && value.im >= 0 ? neg(sqrt(value)) : sqrt(value));

/** The impedance η = √(μ/ε) relative to vacuum's, and γ = j·k₀·√(εμ) in 1/m. */
export function waveIn({ eps, mu }: Medium, frequency: number): { impedance: Complex; gamma: Complex } {
  const [rootEps, rootMu] = [passiveRoot(eps), passiveRoot(mu)];
  return { impedance: div(rootMu, rootEps), gamma: mul(complex(0, wavenumber(frequency)), mul(rootEps, rootMu)) };
}

/** ωε₀, which turns ε″ into a conductivity in S/m. */
export const conductivityPerLoss = (frequency: number): number => 2 * Math.PI * frequency * EPS0;

/** What describes the material in bulk. */
export interface Bulk {
  /** |√(μ/ε)|: 1 where the surface matches free space. */
  impedance: number;
  /** Of the field, in Np/m. */
  attenuation: number;
  /** Metres in which the field falls to 1/e. NaN where the loss is not positive. */
  skin_depth: number;
  /** ωε₀ε″ in S/m. */
  conductivity: number;
}

export function bulkOf(points: SigmaPoints, frequency: number): Bulk & Record<`u_${keyof Bulk}`, number> {
  const { conductivity, u_conductivity, ...wave } = propagate(points, (medium) => {
    const { impedance, gamma } = waveIn(medium, frequency);
    const conductivity = -medium.eps.im * conductivityPerLoss(frequency);
    return { impedance: abs(impedance), attenuation: gamma.re, conductivity };
  });
  // A step down may leave no loss, and no depth. So the depth's relative uncertainty is the attenuation's.
  const depth = wave.attenuation > 0 ? 1 / wave.attenuation : NaN;
  return { ...wave, skin_depth: depth, u_skin_depth: wave.u_attenuation * depth ** 2, conductivity, u_conductivity };
}

/** What describes a flat layer. */
export interface LayerResponse {
  /** On metal: 20·log|Γ| in dB, which is negative. */
  reflection_loss: number;
  /** On metal: |Z_in/Z₀|, which is 1 at a match. */
  impedance_match: number;
  /** In free space: −20·log|S21| in dB, the sum of the next two. */
  shielding: number;
  /** −10·log(1 − |S11|²) in dB. */
  shielding_reflection: number;
  /** −10·log(|S21|²/(1 − |S11|²)) in dB. */
  shielding_absorption: number;
}

/** All that a layer needs of a medium: the reflection r = (η − 1)/(η + 1) of its face, and γ in 1/m. */
export interface Surface {
  readonly face: Complex;
  readonly gamma: Complex;
}

export function surfaceOf(medium: Medium, frequency: number): Surface {
  const { impedance, gamma } = waveIn(medium, frequency);
  return { face: div(sub(impedance, ONE), add(impedance, ONE)), gamma };
}

/** |Γ| = |r − P|/|1 − rP| on metal, with the round trip P = exp(−2γd). In real numbers, since it is needed millions of times. */
export function reflectionOf({ face: { re, im }, gamma }: Surface, thickness: number): number {
  const size = Math.exp(-2 * gamma.re * thickness);
  const angle = -2 * gamma.im * thickness;
  const x = size * Math.cos(angle);
  const y = size * Math.sin(angle);
  return Math.sqrt(((re - x) ** 2 + (im - y) ** 2) / ((1 - re * x + im * y) ** 2 + (re * y + im * x) ** 2));
}

/** In terms of r and P, so that a thick conductor cannot overflow. */
function shieldingOf({ face, gamma }: Surface, thickness: number): Omit<LayerResponse, "reflection_loss"> {
  const trip = exp(scale(gamma, -2 * thickness));
  const echoes = sub(ONE, mul(square(face), trip));
  // S11 = r(1 − P)/(1 − r²P), S21 = (1 − r²)·exp(−γd)/(1 − r²P), and on metal Z = (1 + r)(1 − P)/((1 − r)(1 + P)).
  const shielding = DB * (gamma.re * thickness + Math.log(abs2(echoes) / abs2(sub(ONE, square(face)))) / 2);
  const reflected = (-DB / 2) * Math.log1p((-abs2(face) * abs2(sub(ONE, trip))) / abs2(echoes));
  return {
    impedance_match: Math.sqrt(abs2(mul(add(ONE, face), sub(ONE, trip))) / abs2(mul(sub(ONE, face), add(ONE, trip)))),
    shielding,
    shielding_reflection: reflected,
    shielding_absorption: shielding - reflected,
  };
}

/** Near a match |Γ| stays linear in ε and μ, unlike its logarithm. So the uncertainty in dB stands for a share of |Γ|. */
export function reflectionLossOf(
  { media, isWorstCase }: SigmaPoints<Surface>,
  thickness: number,
): Record<"reflection_loss" | "u_reflection_loss", number> {
  const sizes = media.map((surface) => reflectionOf(surface, thickness));
  return {
    reflection_loss: DB * Math.log(sizes[0]),
    u_reflection_loss: (DB * uncertaintyOf(sizes, isWorstCase)) / sizes[0],
  };
}

/** Written out, as `propagate` would take three times as long over a long table. */
export function layerResponseOf(
  points: SigmaPoints<Surface>,
  thickness: number,
): LayerResponse & Record<`u_${keyof LayerResponse}`, number> {
  const { reflection_loss, u_reflection_loss } = reflectionLossOf(points, thickness);
  const all = points.media.map((surface) => shieldingOf(surface, thickness));
  const u = (part: (each: (typeof all)[number]) => number): number => uncertaintyOf(all.map(part), points.isWorstCase);
  return {
    reflection_loss,
    u_reflection_loss,
    impedance_match: all[0].impedance_match,
    u_impedance_match: u((each) => each.impedance_match),
    shielding: all[0].shielding,
    u_shielding: u((each) => each.shielding),
    shielding_reflection: all[0].shielding_reflection,
    u_shielding_reflection: u((each) => each.shielding_reflection),
    shielding_absorption: all[0].shielding_absorption,
    u_shielding_absorption: u((each) => each.shielding_absorption),
  };
}
