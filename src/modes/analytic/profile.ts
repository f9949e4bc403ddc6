import { type Complex, ZERO, abs, add, complex, exp, mul, scale } from "../../numerics/complex.js";
import { type Radial, cylinder, growth } from "./radial.js";
import type { Layer, Wave } from "./stack.js";

/**
 * One wave's potential in one layer: E_z/q for TM, η₀H_z/q for TE. It is
 * regular·Jₙ(κx)·exp(−jκ·to) + singular·H⁽²⁾ₙ(κx)·exp(jκ·from), so that each term is scaled at the edge where it peaks.
 */
export interface Potential {
  readonly kappa: Complex;
  readonly regular: Complex;
  readonly singular: Complex;
}

/** A mode within one layer. A wave that it does not hold is left out. */
export interface LayerProfile extends Readonly<Partial<Record<Wave, Potential>>> {
  readonly layer: Layer;
  /** ε_s·μ_s − λ. */
  readonly q: Complex;
}

/** A mode's fields throughout the guide. */
export interface Profile {
  readonly k0: number;
  readonly order: number;
  /** kz/k₀. */
  readonly beta: Complex;
  /** A true TEM mode: q is 0 throughout, and there is no axial field. */
  readonly isTem: boolean;
  readonly layers: readonly LayerProfile[];
}

export const NO_WAVE: Radial = { value: ZERO, slope: ZERO };

const times = ({ value, slope }: Radial, factor: Complex): Radial => ({
  value: mul(value, factor),
  slope: mul(slope, factor),
});

/** The two terms of a potential at x, before their amplitudes. A layer on the axis has no singular one. */
export function basisAt(order: number, layer: Layer, kappa: Complex, x: number): { regular: Radial; singular: Radial } {
  if (x === 0) {
    const value = order === 0 ? exp(growth(kappa, -layer.to)) : ZERO;
    return { regular: { value, slope: ZERO }, singular: NO_WAVE };
  }
  const { regular, singular } = cylinder(order, kappa, x);
  return {
    regular: times(regular, exp(growth(kappa, x - layer.to))),
    singular: layer.from === 0 ? NO_WAVE : times(singular, exp(growth(kappa, layer.from - x))),
  };
}

export function potentialAt(order: number, part: LayerProfile, wave: Wave, x: number): Radial {
  const potential = part[wave];
  if (!potential) return NO_WAVE;
  const basis = basisAt(order, part.layer, potential.kappa, x);
  const [regular, singular] = [times(basis.regular, potential.regular), times(basis.singular, potential.singular)];
  return { value: add(regular.value, singular.value), slope: add(regular.slope, singular.slope) };
}

/** The six radial profiles. E_ρ, E_z and H_φ go as cos nφ; E_φ, H_ρ and H_z as sin nφ, or as 1 at order 0. */
export type Field = Readonly<Record<"eRho" | "ePhi" | "eZ" | "hRho" | "hPhi" | "hZ", Complex>>;

/** E and η₀H at x > 0 from the two potentials there. */
export function fieldOf(
  order: number,
  beta: Complex,
  { layer, q }: LayerProfile,
  x: number,
  tm: Radial,
  te: Radial,
): Field {
  const [eps, mu] = [layer.TM.transverse, layer.TE.transverse];
  const transverse = (sign: number, a: Complex, radial: Radial, b: Complex, azimuthal: Radial): Complex =>
    mul(complex(0, sign / x), add(mul(a, radial.slope), scale(mul(b, azimuthal.value), order)));
  return {
    eRho: transverse(-1, beta, tm, mu, te),
    ePhi: transverse(1, mu, te, beta, tm),
    eZ: mul(q, tm.value),
    hRho: transverse(-1, beta, te, eps, tm),
    hPhi: transverse(-1, eps, tm, beta, te),
    hZ: mul(q, te.value),
  };
}

/** E and η₀H at x > 0 within a layer. */
export const fieldIn = ({ order, beta }: Profile, part: LayerProfile, x: number): Field =>
  fieldOf(order, beta, part, x, potentialAt(order, part, "TM", x), potentialAt(order, part, "TE", x));

/** The larger |κ| of a layer's waves. */
export const radialRate = ({ TM, TE }: LayerProfile): number =>
  Math.max(abs(TM?.kappa ?? ZERO), abs(TE?.kappa ?? ZERO));

export function scaled(profile: Profile, factor: Complex): Profile {
  const apply = (potential: Potential | undefined): Potential | undefined =>
    potential && {
      kappa: potential.kappa,
      regular: mul(potential.regular, factor),
      singular: mul(potential.singular, factor),
    };
  return {
    ...profile,
    layers: profile.layers.map(({ layer, q, TM, TE }) => ({ layer, q, TM: apply(TM), TE: apply(TE) })),
  };
}
