// What is solved for, and how the sample's other components follow from it.
import { type Cell, SAMPLE } from "../../cell/cell.js";
import { COMPONENTS, type Component, type Material, type Tensor, VACUUM, tensorAt } from "../../cell/material.js";
import { InputError } from "../../input/error.js";
import { option, say } from "../../input/message.js";
import { type Complex, abs, distance, div, log } from "../../numerics/complex.js";
import { UNKNOWNS, type Unknown } from "../options.js";
import type { ComponentRole } from "../result.js";

/** One complex value for each unknown. */
export type Values = readonly Complex[];

export interface Unknowns {
  readonly names: readonly Unknown[];
  /** The components that each unknown sets. The first is the one that stands for it. */
  readonly sets: readonly (readonly Component[])[];
  /** All of those. */
  readonly components: readonly Component[];
  readonly roles: Record<Component, ComponentRole>;
  /** The sample as the cell file gives it. */
  readonly given: Material;
  /** The whole sample: the unknowns' values, and the cell file's for the rest. */
  tensor(values: Values, frequency: number): Tensor;
  valuesOf(tensor: Tensor): Complex[];
}

export const isPermittivity = (name: Unknown): boolean => name.startsWith("eps");

export const isAxial = (name: Unknown): boolean => name.endsWith("_z");

/** Of a list with an entry for each unknown, those that act across the axis and so set the main mode's phase. */
export const across = <T>({ names }: Unknowns, list: readonly T[]): T[] => list.filter((_, k) => !isAxial(names[k]));

/** Whether a material states this unknown, as opposed to leaving it at the default of 1. */
export const states = (material: Material, name: Unknown): boolean =>
  Object.keys(material).some((key) => key === name || [key, key.replace("_s", "")].includes(name.split("_")[0]));

function checkNames(names: readonly Unknown[]): void {
  const stranger = names.find((name) => !UNKNOWNS.includes(name));
  if (names.length === 0 || stranger !== undefined) {
    throw new InputError(
      say`Cannot solve for "${stranger ?? ""}". ${option("solve")} takes a list of ${UNKNOWNS.join(", ")}.`,
    );
  }
  for (const whole of ["eps", "mu"] as const) {
    const part = names.find((name) => name.startsWith(`${whole}_`));
    if (part && names.includes(whole)) {
      throw new InputError(
        say`${option("solve")} has ${whole}, which is isotropic, and ${part}. Use ${whole}, or
          ${whole}_s,${whole}_z.`,
      );
    }
  }
}

/** Where the cells' samples are compared, in Hz: at two frequencies, as a value may be a formula. */
const COMPARED_AT = [1e9, 1e10];

/** One sample has one set of values. Only starting values may differ from cell to cell. */
function checkOneSample(samples: readonly Material[], roles: Unknowns["roles"]): void {
  const differs = (sample: Material, component: Component): boolean =>
    roles[component] === "tied"
      ? sample[component] !== undefined
      : roles[component] === "fixed" &&
        COMPARED_AT.some((frequency) => {
          const [first, own] = [samples[0], sample].map((each) => tensorAt(each, frequency)[component]);
          return distance(first, own) > 1e-9 * abs(first);
        });
  const disputed = COMPONENTS.find((component) => samples.slice(1).some((sample) => differs(sample, component)));
  if (!disputed) return;
  throw new InputError(
    `The cells give the sample different values of ${disputed}, which is not solved. Give it alike in each, or define the sample in one cell only.`,
  );
}

export function defineUnknowns(cells: readonly Cell[], solve: readonly Unknown[] = ["eps"]): Unknowns {
  const names = [...new Set(solve)];
  checkNames(names);
  const samples = cells.flatMap((cell) => cell.materials.get(SAMPLE) ?? []);
  const unknowns = unknownsFor(samples.at(0) ?? {}, names);
  checkOneSample(samples, unknowns.roles);
  return unknowns;
}

export function unknownsFor(given: Material, names: readonly Unknown[]): Unknowns {
  const roles: Unknowns["roles"] = { eps_s: "fixed", eps_z: "fixed", mu_s: "fixed", mu_z: "fixed" };
  const sets = names.map((name): Component[] => {
    const [s, z] = isPermittivity(name) ? (["eps_s", "eps_z"] as const) : (["mu_s", "mu_z"] as const);
    if (name === "eps" || name === "mu") {
      roles[s] = roles[z] = "isotropic";
      return [s, z];
    }
    roles[name] = "solved";
    if (name === z || names.includes(z) || given[z]) return [name];
    roles[z] = "tied";
    return [s, z];
  });
  const constant = Object.keys(given).length === 0 ? VACUUM : undefined;

  return {
    names,
    sets,
    components: sets.flat(),
    roles,
    given,
    tensor(values, frequency) {
      const fixed = constant ?? tensorAt(given, frequency);
      const tensor = { ...fixed };
      sets.forEach((set, k) => set.forEach((component) => (tensor[component] = values[k])));
      return tensor;
    },
    valuesOf: (tensor) => sets.map(([component]) => tensor[component]),
  };
}

/** μ is 1 by default, but no sample's ε is. */
export function requireFixedPermittivity({ roles, given }: Unknowns): void {
  if (roles.eps_s !== "fixed" || states(given, "eps_s")) return;
  throw new InputError(
    say`The sample's eps_s is neither solved nor given. Add it to ${option("solve")}, or give it in the cell
      file, as in materials: { sample: { eps: 2.5 } }.`,
  );
}

export const solvesBoth = ({ roles }: Unknowns): boolean => roles.eps_s !== "fixed" && roles.mu_s !== "fixed";

/** Whether what the cell says of ε and μ is nearer to a sample than to the same with the two exchanged. */
export function prefers({ given }: Unknowns, { eps_s, mu_s }: Tensor, frequency: number): boolean {
  const stated = tensorAt(given, frequency);
  const apart = (eps: Complex, mu: Complex): number =>
    (states(given, "eps_s") ? abs(log(div(eps, stated.eps_s))) : 0) +
    (states(given, "mu_s") ? abs(log(div(mu, stated.mu_s))) : 0);
  return apart(eps_s, mu_s) < apart(mu_s, eps_s);
}

/** About |ε·μ|. */
export const densityOf = ({ eps_s, eps_z, mu_s }: Tensor): number =>
  Math.max(abs(eps_s), abs(eps_z)) * Math.max(1, abs(mu_s));
