// Solves one state by Davidson's method, starting from the basis, and adds to the basis what that solution needed.
import { complex } from "../../numerics/complex.js";
import { sum } from "../../numerics/statistics.js";
import { type Candidate, isAlike } from "./basis.js";
import { StoredForm } from "./form.js";
import type { Coefficients } from "./media.js";
import type { Correction } from "./preconditioner.js";
import type { Problem } from "./problem.js";
import type { Amplitudes, Projection } from "./projection.js";
import { principalAxes } from "./store.js";

/** The fields at which a basis starts afresh. A solution on that many takes some 10 ms. */
export const FULL_BASIS = 400;
/** The corrections that one solution may gather. */
const MOST_CORRECTIONS = 400;
/** The first state takes about 15 steps, and later ones 1 to 5. */
const MOST_STEPS = 60;
/** A residual below this share of the largest is mostly that one's echo in another order, and waits a step. */
const ECHO = 0.01;
/** The share of the target that the basis may miss of each order and kind. */
const NEGLIGIBLE = 0.3;

const stressOn = ({ emphasis }: Problem, order: number): number => (order > 0 ? emphasis ** 2 : 1);

/** P⁻¹·(A·x − source) on the whole grid, by order and kind. They last as long as the caller's `briefly`. */
function correctionsOf(
  { space, problem, members }: Projection,
  { terms }: Coefficients,
  port: number,
  x: Amplitudes,
): Correction[] {
  const { store, grid, preconditioners } = space.norm;
  const [system, coefficients] = [new StoredForm(store, problem.system), store.putCoefficients(terms)];
  const field = Array.from({ length: problem.orders + 1 }, (_, m) =>
    store.combination(members, x, ({ order }) => order === m),
  );
  return field.flatMap((_, m) => {
    const residual = store.zeros(store.size);
    if (m === 0) store.putComplex(residual, grid.currents + port, complex(-1));
    field.forEach((samples, n) => system.addApplied(coefficients, m, n, samples, residual));
    return preconditioners[m].corrections(residual, space.magnetic);
  });
}

/** The fields that would improve a solution most. None if its residual's energy is below `target`. */
function improvements(
  projection: Projection,
  coefficients: Coefficients,
  port: number,
  x: Amplitudes,
  target: number,
): Candidate[] {
  const { norm } = projection.space;
  return norm.store.briefly(() => {
    const parts = correctionsOf(projection, coefficients, port, x).flatMap((correction) => {
      const { order, curlFree, moments } = correction;
      const weight = stressOn(projection.problem, order) / (curlFree ? norm.gradientShare(coefficients.frequency) : 1);
      return principalAxes(moments).map((axis) => ({ correction, axis, energy: weight * axis.squared }));
    });
    const energies = parts.map(({ energy }) => energy);
    if (!(sum(energies) > target)) return [];
    // The smallest parts may stay as they are.
    let left = target / 2;
    return parts
      .sort((a, b) => a.energy - b.energy)
      .filter(({ energy }) => (left -= energy) <= 0 && energy >= ECHO * Math.max(...energies))
      .map(({ correction, axis }) => ({ ...correction, samples: norm.store.along(correction.samples(), axis) }));
  });
}

/** What the members from `first` on make up of a solution: a field or two of each order and kind that counts beside `target`. */
function gist(
  { space, members, problem }: Projection,
  x: Amplitudes,
  first: number,
  frequency: number,
  target: number,
): Candidate[] {
  const { norm } = space;
  const [fields, amplitudes] = [members.slice(first), x.subarray(2 * first)];
  return fields
    .filter((field, i) => fields.findIndex((other) => isAlike(field, other)) === i)
    .flatMap((kind) => {
      const { order, curlFree } = kind;
      const least = (NEGLIGIBLE * target) / stressOn(problem, order) / (curlFree ? norm.gradientShare(frequency) : 1);
      // The members are orthonormal, so the amplitudes have the field's moments.
      const own = amplitudes.map((amplitude, i) => (isAlike(kind, fields[i >> 1]) ? amplitude : 0));
      return norm.store.briefly(() => {
        const axes = principalAxes(norm.store.moments(norm.store.putReals(own), fields.length));
        const field = norm.store.combination(fields, own, (other) => isAlike(kind, other));
        return axes.flatMap((axis) =>
          axis.squared > least ? { order, curlFree, samples: norm.store.along(field, axis) } : [],
        );
      });
    });
}

/** Adds to the basis what a port's solution needs for an error in S of about `tolerance`. */
export function enrich(projection: Projection, coefficients: Coefficients, port: number, tolerance: number): void {
  const { basis } = projection.space;
  const size = basis.fields.length;
  let x = projection.solve(coefficients)[port];
  const first = projection.members.length;
  const target = (): number => projection.allowance(coefficients, port, x, tolerance);
  for (let step = 0; step < MOST_STEPS && basis.fields.length < size + MOST_CORRECTIONS; step++) {
    const added = improvements(projection, coefficients, port, x, target()).filter((field) => basis.add(field) > 0);
    if (added.length === 0) break;
    x = projection.solve(coefficients)[port];
  }
  const needed = gist(projection, x, first, coefficients.frequency, target());
  projection.shorten(size);
  basis.shorten(size);
  for (const field of needed) basis.add(field);
}
