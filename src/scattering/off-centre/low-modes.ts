// The centred cell's lowest resonances of one order, by Lanczos's method on P⁻¹·M, where M is P's magnetic part.
import { complex } from "../../numerics/complex.js";
import { eigenvectors } from "../../numerics/eigen.js";
import { tabulate } from "../../numerics/matrix.js";
import { sum } from "../../numerics/statistics.js";
import { Basis, type Candidate } from "./basis.js";
import { StoredForm } from "./form.js";
import type { Norm } from "./norm.js";
import { type Field, REAL_AXIS } from "./store.js";

/** Resonances count up to this many times the highest frequency, since the offset and the sample's values move them. */
const BEYOND_BAND = 1.1;
/** A random start is mostly fine detail. This many steps bring out any low mode in it. */
const LEAST_STEPS = 4;
/** The residual at which a mode has settled. Its frequency is then right to about the square of this. */
const SETTLED = 0.01;

/** The eigenvectors of a symmetric tridiagonal matrix whose values lie between 0 and 1, in falling order of those. */
function ritzPairs(diagonal: readonly number[], beside: readonly number[]): { value: number; vector: number[] }[] {
  const size = diagonal.length;
  const entry = (i: number, j: number): number =>
    i === j ? diagonal[i] : Math.abs(i - j) === 1 ? beside[Math.min(i, j)] : 0;
  const complement = tabulate(size, size, (i, j) => complex(Number(i === j) - entry(i, j)));
  const { re, im } = eigenvectors(complement, new Array<number>(size).fill(1), 1);
  return diagonal.map((_, m) => {
    // A row is real but for a factor, so its longer part will do.
    const parts = [re, im].map((part) => Array.from(part.subarray(m * size, (m + 1) * size)));
    const lengths = parts.map((part) => Math.hypot(...part));
    const vector = parts[Number(lengths[1] > lengths[0])].map((value) => value / Math.max(...lengths));
    return {
      vector,
      value: sum(vector.map((own, i) => own * (entry(i, i) * own + (i > 0 ? 2 * entry(i, i - 1) * vector[i - 1] : 0)))),
    };
  });
}

/** P⁻¹·M·field, and the field's energy in M. */
function smoothed(
  { store, centred, masses, preconditioners }: Norm,
  magnetic: boolean,
  field: Field,
): Candidate & { mass: number } {
  const { order } = field;
  return store.briefly(() => {
    const form = new StoredForm(store, centred);
    const [terms, weighed] = [store.zeros(masses.length), store.zeros(store.size)];
    form.addProducts(field, order, [field.at, 0], 1, terms);
    form.addApplied(
      store.putCoefficients(masses.map((mass) => complex(mass))),
      order,
      order,
      store.combination([field], [1, 0]),
      weighed,
    );
    const samples = store.along(preconditioners[order].corrections(weighed, magnetic)[0].samples(), REAL_AXIS);
    const mass = store.takeReals(terms, masses.length).reduce((total, term, i) => total + masses[i] * term, 0);
    return { order, curlFree: false, samples, mass };
  });
}

/** The modes of the order of a random field `start` that lie in the band. */
export function lowModes(norm: Norm, magnetic: boolean, start: Field): Candidate[] {
  const { store, typical } = norm;
  const least = 1 / (1 + norm.gradientShare(BEYOND_BAND * typical.frequency));
  const krylov = new Basis(store, norm.preconditioners);
  const [diagonal, beside]: number[][] = [[], []];
  let modes: number[][] = [];
  for (let energy = krylov.add(smoothed(norm, magnetic, start)); energy > 0;) {
    const next = smoothed(norm, magnetic, krylov.fields[krylov.fields.length - 1]);
    energy = krylov.add(next);
    diagonal.push(next.mass);
    beside.push(Math.sqrt(energy));
    if (diagonal.length < LEAST_STEPS) continue;
    const pairs = ritzPairs(diagonal, beside);
    const residuals = pairs.map(({ vector }) => Math.sqrt(energy) * Math.abs(vector[vector.length - 1]));
    modes = pairs.filter(({ value }) => value > least).map(({ vector }) => vector);
    const isLast = pairs[modes.length]?.value + residuals[modes.length] < least + SETTLED;
    if (isLast && modes.every((_, m) => residuals[m] < SETTLED)) break;
  }
  const found = modes.map((vector) => {
    const amplitudes = vector.flatMap((amplitude) => [amplitude, 0]);
    const samples = store.briefly(() => store.along(store.combination(krylov.fields, amplitudes), REAL_AXIS));
    return { order: start.order, curlFree: false, samples };
  });
  krylov.shorten(0);
  return found;
}
