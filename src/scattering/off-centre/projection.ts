import { type Complex, abs2, sub, complex } from "../../numerics/complex.js";
import type { Address } from "../../numerics/kernels.js";
import { sum } from "../../numerics/statistics.js";
import { Affine } from "./affine.js";
import { type Form, StoredForm } from "./form.js";
import type { Coefficients } from "./media.js";
import type { Problem } from "./problem.js";
import { type Space, WITNESSES } from "./space.js";
import type { Field, Store } from "./store.js";

/** The real and the imaginary amplitude of each member in turn. */
export type Amplitudes = Float64Array;

/**
 * At a resonance any error in S grows with the energy in the higher orders. The mesh's is about the tolerance where that
 * is this many times a port's, so from there on the basis's may grow too.
 */
const RESONANT = 10;

const triangle = (size: number): number => (size * (size + 1)) / 2;
const ALL_WITNESSES = WITNESSES[0] + WITNESSES[1];

/** Of a full lower triangle, as the skyline kernels take it. */
const profiles: Int32Array[] = [];
const profileOf = (size: number): Int32Array =>
  (profiles[size] ??= Int32Array.from({ length: 2 * size }, (_, i) => (i < size ? triangle(i) : 0)));

/** A problem on the fields of a basis. Its matrices grow with the basis, as they are needed. */
export class Projection {
  /** The basis's fields of the orders that are excited. */
  readonly members: Field[] = [];
  private readonly store: Store;
  /** How many of the basis's first so many fields are members. */
  private readonly counts = [0];
  /** For each port, the members' currents there, as complex numbers. */
  private readonly sources: number[][];
  private readonly matrices = new Map<Form, Affine>();
  /** The system between each member and the witnesses, each of which is summed over the orders. */
  private readonly witnessed: Affine;
  /** The last system's factor. Its rows serve again when the basis has grown. */
  private factored?: { readonly coefficients: Coefficients; readonly rows: number; readonly entries: Float64Array };

  constructor(
    readonly space: Space,
    readonly problem: Problem,
  ) {
    this.store = space.norm.store;
    this.sources = space.norm.grid.ports.map(() => []);
    const entriesIn = (rows: number): number => rows * ALL_WITNESSES;
    this.witnessed = new Affine(this.store, problem.system.terms, entriesIn, (from, to, at) =>
      this.witness(from, to, at),
    );
  }

  /** The solution for a unit source at each port, with the basis cut to its first `size` fields. */
  solve(coefficients: Coefficients, size = this.space.basis.fields.length): Amplitudes[] {
    const { store, members, counts, space, problem, factored } = this;
    const { terms, feeds } = coefficients;
    while (counts.length <= size) {
      const field = space.basis.fields[counts.length - 1];
      if (field.order <= problem.orders) {
        members.push(field);
        field.currents.forEach((current, port) => this.sources[port].push(current, 0));
      }
      counts.push(members.length);
    }
    const count = counts[size];
    return store.briefly(() => {
      const done = factored?.coefficients === coefficients ? Math.min(factored.rows, count) : 0;
      const matrix = this.matrix(problem.system).sum(count, store.putCoefficients(terms), done);
      if (factored) store.setReals(matrix, factored.entries.subarray(0, 2 * triangle(done)));
      const profile = store.putIntegers(profileOf(count));
      store.run.skylineExtend(profile, matrix, count, done);
      this.factored = { coefficients, rows: count, entries: store.takeReals(matrix, 2 * triangle(count)) };
      return feeds.map((_, port) => {
        const x = store.putReals(this.sources[port]);
        store.run.skylineSolve(profile, matrix, count, x);
        return store.takeReals(x, 2 * count);
      });
    });
  }

  /** Forgets all but the first `size` fields of the basis. */
  shorten(size: number): void {
    const rows = this.counts[size];
    this.counts.length = size + 1;
    this.members.length = rows;
    for (const source of this.sources) source.length = 2 * rows;
    for (const matrix of [this.witnessed, ...this.matrices.values()]) matrix.shorten(rows);
    this.factored &&= { ...this.factored, rows: Math.min(this.factored.rows, rows) };
  }

  /** The energy that a solution has in each order. Gradients do not resonate, and are left out. */
  energies(x: Amplitudes): number[] {
    const { members, problem } = this;
    const energies = new Array<number>(problem.orders + 1).fill(0);
    for (let i = 0; i < x.length; i++) if (!members[i >> 1].curlFree) energies[members[i >> 1].order] += x[i] ** 2;
    return energies;
  }

  /** The energy of the residual that a port's solution may leave, for this error in S away from a resonance. */
  allowance({ feeds }: Coefficients, port: number, x: Amplitudes, tolerance: number): number {
    return tolerance * Math.max(1 / abs2(feeds[port].gain), sum(this.energies(x).slice(1)) / RESONANT);
  }

  /** A solution's current at a port. */
  current(x: Amplitudes, port: number): Complex {
    const source = this.sources[port];
    let re = 0;
    let im = 0;
    for (let i = 0; i < x.length; i += 2) {
      re += source[i] * x[i];
      im += source[i] * x[i + 1];
    }
    return { re, im };
  }

  /** Each term of a form between two solutions. */
  between(form: Form, x: Amplitudes, y: Amplitudes): Complex[] {
    const { store } = this;
    const count = x.length / 2;
    return store.briefly(() => {
      const values = this.matrix(form).put(count);
      const sums = store.zeros(form.terms);
      const left = store.putReals(x);
      const right = x === y ? left : store.putReals(y);
      store.run.affineBetween(sums, values, count, form.terms, left, right, store.room(triangle(count)));
      const terms = [];
      for (let term = 0; term < form.terms; term++) terms.push(store.takeComplex(sums, term));
      return terms;
    });
  }

  /** The witnesses' estimate of the energy of the residual that a port's solution leaves. */
  residual({ terms, frequency }: Coefficients, port: number, x: Amplitudes): number {
    const { store, space } = this;
    const count = x.length / 2;
    return store.briefly(() => {
      const rows = this.witnessed.sum(count, store.putCoefficients(terms));
      const seen = store.zeros(ALL_WITNESSES);
      store.run.multiply(seen, store.putReals(x), rows, 1, count, ALL_WITNESSES);
      let rest = 0;
      let gradients = 0;
      for (let w = 0; w < WITNESSES[0]; w++)
        rest += abs2(sub(store.takeComplex(seen, w), complex(space.witnesses[0][w].currents[port])));
      for (let w = WITNESSES[0]; w < ALL_WITNESSES; w++) gradients += abs2(store.takeComplex(seen, w));
      return rest / WITNESSES[0] + gradients / WITNESSES[1] / space.norm.gradientShare(frequency);
    });
  }

  /** The lower triangle of a form between the members. */
  private matrix(form: Form): Affine {
    let matrix = this.matrices.get(form);
    if (!matrix) {
      matrix = new Affine(this.store, form.terms, triangle, (from, to, at) => this.project(form, from, to, at));
      this.matrices.set(form, matrix);
    }
    return matrix;
  }

  private project(form: Form, from: number, to: number, target: Address): void {
    const stored = new StoredForm(this.store, form);
    const byOrder = Array.from({ length: this.problem.orders + 1 }, (): number[] => []);
    this.members.slice(0, to).forEach((member, row) => {
      byOrder[member.order].push(member.at, row * form.terms);
      if (row < from) return;
      const start = target + (triangle(row) - triangle(from)) * form.terms * Float64Array.BYTES_PER_ELEMENT;
      byOrder.forEach((columns, order) => stored.addProducts(member, order, columns, 1, start));
    });
  }

  private witness(from: number, to: number, target: Address): void {
    const { system, orders, emphasis } = this.problem;
    const stored = new StoredForm(this.store, system);
    const byOrder = this.space.witnesses
      .slice(0, orders + 1)
      .map((fields) => fields.flatMap(({ at }, w) => [at, w * system.terms]));
    this.members.slice(from, to).forEach((member, row) => {
      const start = target + row * ALL_WITNESSES * system.terms * Float64Array.BYTES_PER_ELEMENT;
      byOrder.forEach((columns, order) => stored.addProducts(member, order, columns, order > 0 ? emphasis : 1, start));
    });
  }
}
