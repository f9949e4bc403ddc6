import { type Complex, ONE, ZERO, add, complex, mul, scale, sub } from "../numerics/complex.js";
import { EPS0 } from "./constants.js";

/** The components of a uniaxial material: s is across the axis and z along it. */
export const COMPONENTS = ["eps_s", "eps_z", "mu_s", "mu_z"] as const;
export type Component = (typeof COMPONENTS)[number];

/** Relative ε and μ at one frequency. ε includes conduction. */
export type Tensor = Readonly<Record<Component, Complex>>;

/** A solid with enough filler to be clearly magnetic has an ε′ above this. */
export const LEAST_SOLID = 2.5;

export const VACUUM: Tensor = { eps_s: ONE, eps_z: ONE, mu_s: ONE, mu_z: ONE };

/** A value that depends on the frequency in Hz, or is in doubt: a formula, a number with its tolerance, or a table's column. */
export interface Formula {
  /** As the user wrote it. Of a table, its file's name. */
  readonly text: string;
  readonly at: (frequency: number) => Complex;
  /** Its change for one standard uncertainty of each independent error. */
  readonly deviations?: readonly ((frequency: number) => Complex)[];
  /** Of a table only: its first and last frequency. */
  readonly band?: readonly [number, number];
  /** Of a table only: what it was read from, for another thread to read again. */
  readonly file?: { readonly name: string; readonly data: Uint8Array | string };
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

/** The material with each of its independent errors at so many standard uncertainties, in the order of `deviationsAt`. */
export function deviated(material: Material, amounts: readonly number[]): Material {
  let count = 0;
  const values = Object.entries(material).map(([key, value]): [string, Complex | Formula] => {
    if (!("at" in value) || !value.deviations) return [key, value];
    const { at, deviations } = value;
    const own = amounts.slice(count, (count += deviations.length));
    const moved = (f: number): Complex =>
      own.reduce((total, amount, k) => add(total, scale(deviations[k](f), amount)), at(f));
    return [key, { ...value, at: moved }];
  });
  return Object.fromEntries(values);
}

/**
 * The change of a material's tensor for one standard uncertainty of each independent error. Each error moves all
 * frequencies together, and the list is empty for a material that is exact.
 */
export function deviationsAt(material: Material, frequency: number): Tensor[] {
  const errors = Object.values(material).flatMap((value) => ("at" in value && value.deviations) || []);
  const stated = tensorAt(material, frequency);
  return errors.map((_, k) => {
    const moved = tensorAt(
      deviated(
        material,
        errors.map((_, i) => Number(i === k)),
      ),
      frequency,
    );
    return Object.fromEntries(COMPONENTS.map((name) => [name, sub(moved[name], stated[name])])) as Tensor;
  });
}

/** The file that a material's values were read from, and the frequencies that it covers. */
export const tableOf = (material: Material): Required<Formula> | undefined =>
  Object.values(material).find((value): value is Required<Formula> => "band" in value);
