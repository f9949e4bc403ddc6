// A section whose materials are denser at one end, or on one side.
import { type Complex, complex } from "../numerics/complex.js";
import type { Cell, Section, Unevenness } from "./cell.js";
import type { Tensor } from "./material.js";

/** Both kinds, with 0 for one that is not stated. */
export const unevennessOf = ({ unevenness }: Section): Required<Unevenness> => ({
  along: unevenness?.along ?? 0,
  around: unevenness?.around ?? 0,
});

/** The same for two cells that are uneven in the same ways, by whatever amounts. */
export const unevenKinds = ({ sections }: Cell): string =>
  sections
    .flatMap((section, place) =>
      Object.entries(unevennessOf(section)).flatMap(([kind, amount]) => (amount ? `${kind} ${place}` : [])),
    )
    .join();

/** An ε or a μ whose excess over 1 is multiplied by `density`. */
export const packed = ({ re, im }: Complex, density: number): Complex => complex(1 + density * (re - 1), density * im);

export const atDensity = ({ eps_s, eps_z, mu_s, mu_z }: Tensor, density: number): Tensor => ({
  eps_s: packed(eps_s, density),
  eps_z: packed(eps_z, density),
  mu_s: packed(mu_s, density),
  mu_z: packed(mu_z, density),
});
