// How fast a cell's fields vary: the waves in its materials, and the azimuthal orders that an offset excites.
import { type Cell, innerRadius, outerRadius } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { materialAt } from "../../cell/guide.js";
import { abs, mul, sqrt } from "../../numerics/complex.js";
import { sum } from "../../numerics/statistics.js";
import type { State } from "../response.js";
import { meshedAround } from "./density.js";
import type { Departure, LooseRing } from "./loose-ring.js";

/** A wave's number in rad/m, and its decay in Np/m. */
export interface Wave {
  readonly size: number;
  readonly decay: number;
}

/** Nepers from the last order that propagates to the first that is left out, for four digits. The error goes as the square. */
const FALLOFF = 4.8;
/** For four digits, so that three still have order 1. */
const FEWEST_ORDERS = 3;
/** Nepers for each order. At the ring's edges a gap counts whatever the materials are, and slower than this takes too many. */
const [FASTEST, SLOWEST] = [2.6, 0.2];

export function wavesIn(cell: Cell, names: readonly string[], states: readonly State[]): Wave[] {
  return states.flatMap(({ frequency, sample }) =>
    names.flatMap((name) => {
      const { eps_s, eps_z, mu_s, mu_z } = materialAt(cell, name, frequency, sample);
      const indices = [mul(eps_s, mu_s), mul(eps_z, mu_s), mul(eps_s, mu_z)].map(sqrt);
      return indices.map((n) => ({
        size: wavenumber(frequency) * abs(n),
        decay: wavenumber(frequency) * Math.abs(n.im),
      }));
    }),
  );
}

/** ln(b/a)/|ε_s| of each layer. As capacitors in series, they share the voltage in this proportion. */
function elastancesAt(cell: Cell, { section: { radii, layers } }: LooseRing, { frequency, sample }: State): number[] {
  return layers.map(
    (name, i) => Math.log(radii[i + 1] / radii[i]) / abs(materialAt(cell, name, frequency, sample).eps_s),
  );
}

/** Nepers by which each order that does not propagate lies below the one before, as in 1/(1 + depth·cos φ). */
export function falloffAt(cell: Cell, ring: LooseRing, { offset, around }: Departure, state: State): number {
  const elastances = elastancesAt(cell, ring, state);
  const changes = elastances.map((elastance, i) => elastance * Math.abs(ring.tilts[i]) * offset);
  const body = sum(elastances.filter((_, i) => ring.tilts[i] === 0));
  // A ring of high ε shields each gap from the other.
  const alone = changes.map((change, i) => change / (ring.tilts.includes(0) ? elastances[i] + body : sum(elastances)));
  return Math.acosh(1 / Math.min(1, Math.abs(around) + Math.max(sum(changes) / sum(elastances), ...alone)));
}

/** The highest order that counts in so many digits of S when the ring rests. Order m propagates once m waves fit around it. */
export function ordersAt(cell: Cell, ring: LooseRing, state: State, digits: number): number {
  const { radii, layers } = ring.section;
  const radius = (innerRadius(ring.section) + outerRadius(ring.section)) / 2;
  const permeances = layers.map((name, i) => {
    const { mu_s, mu_z } = materialAt(cell, name, state.frequency, state.sample);
    return Math.log(radii[i + 1] / radii[i]) * Math.max(0, mu_s.re, mu_z.re);
  });
  // The orders that the offset drives hardest see the layers in series. Others keep inside the densest, and can resonate there.
  const driven =
    wavenumber(state.frequency) * Math.sqrt(sum(permeances) / sum(elastancesAt(cell, ring, state))) * radius;
  const lasting = wavesIn(cell, layers, [state]).filter(({ decay }) => decay * radius < 1);
  const trapped = Math.max(0, ...lasting.map(({ size }) => size)) * radius;
  const farthest = { ...ring, offset: ring.room, around: meshedAround(ring.around) };
  const nepers = Math.min(Math.max(falloffAt(cell, ring, farthest, state), SLOWEST), FASTEST);
  // Half a digit adds an order at least, so that a check can see a resonance that was left out.
  const perDigit = 2 * Math.ceil(Math.LN10 / 4 / nepers);
  const usual = Math.ceil(Math.max(driven + FALLOFF / nepers - 1, trapped + 1, FEWEST_ORDERS));
  return usual + Math.round(perDigit * (digits - 4));
}
