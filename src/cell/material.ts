import { type Complex, ONE, ZERO, complex, mul, sub } from "../numerics/complex.js";
import { EPS0 } from "./constants.js";

/** The components of a uniaxial material: s is across the axis and z along it. */
export const COMPONENTS = ["eps_s", "eps_z", "mu_s", "mu_z"] as const;
export type Component = (typeof COMPONENTS)[number];

/** Relative ε and μ at one frequency. ε includes conduction. */
export type Tensor = Readonly<Record<Component, Complex>>;

/** A solid with enough filler to be clearly magnetic has an ε′ above this. */
export const LEAST_SOLID = 2.5;

export const VACUUM: Tensor = { eps_s: ONE, eps_z: ONE, mu_s: ONE, mu_z: ONE };

/** A formula in the frequency `f` (Hz). */
export interface Formula {
  readonly text: string;
  readonly at: (frequency: number) => Complex;
}

export const MATERIAL_KEYS = ["eps", "eps_s", "eps_z", "mu", "mu_s", "mu_z", "sigma", "sigma_s", "sigma_z"] as const;
export type MaterialKey = (typeof MATERIAL_KEYS)[number];

/** A material as the user states it: relative ε and μ, and σ in S/m. A z component that is left out follows s. */
export type Material = Readonly<Partial<Record<MaterialKey, Complex | Formula>>>;

/** The materials that every cell has, unless it redefines them. */
export const BUILT_IN_MATERIALS: ReadonlyMap<string, Material> = new Map([
  ["air", {}],
  ["vacuum", {}],
]);

/** The material's tensor at a frequency in Hz, with ε − jσ/(ωε₀) as its permittivity. */
export function tensorAt(material: Material, frequency: number): Tensor {
  const value = (given: Complex | Formula = ONE): Complex => ("at" in given ? given.at(frequency) : given);
  const conducting = (eps: Complex, sigma: Complex): Complex =>
    sigma === ZERO ? eps : sub(eps, mul(complex(0, 1 / (2 * Math.PI * frequency * EPS0)), sigma));
  const { eps, eps_s = eps, mu, mu_s = mu, sigma, sigma_s = sigma ?? ZERO } = material;
  const { eps_z = eps ?? eps_s, mu_z = mu ?? mu_s, sigma_z = sigma ?? sigma_s } = material;
  return {
    eps_s: conducting(value(eps_s), value(sigma_s)),
    eps_z: conducting(value(eps_z), value(sigma_z)),
    mu_s: value(mu_s),
    mu_z: value(mu_z),
  };
}
