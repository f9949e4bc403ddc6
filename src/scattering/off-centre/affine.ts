import { type Address, COMPLEX_BYTES } from "../../numerics/kernels.js";
import type { Store } from "./store.js";

/**
 * A matrix whose entries are sums of real terms times coefficients that are given later. It grows by a row for each field,
 * and stays outside the store, so that it is freed with its cell.
 */
export class Affine {
  /** The terms of each entry in turn. */
  private values = new Float64Array(0);
  private rows = 0;

  /** `entriesIn` counts those of the first rows. `fill` adds the terms of some rows to zeros, from the first's first entry on. */
  constructor(
    private readonly store: Store,
    readonly terms: number,
    readonly entriesIn: (rows: number) => number,
    private readonly fill: (from: number, to: number, target: Address) => void,
  ) {}

  /** Puts the first rows into the store, but for those before `from`. */
  put(rows: number, from = 0): Address {
    if (rows > this.rows) this.grow(rows);
    return this.store.putReals(
      this.values.subarray(this.entriesIn(from) * this.terms, this.entriesIn(rows) * this.terms),
    );
  }

  /** The complex entries of the first rows. Those before `from` are left open. */
  sum(rows: number, coefficients: Address, from = 0): Address {
    const { store } = this;
    const [skipped, count] = [this.entriesIn(from), this.entriesIn(rows)];
    const sum = store.room(count);
    store.run.affineSum(sum + skipped * COMPLEX_BYTES, this.put(rows, from), count - skipped, this.terms, coefficients);
    return sum;
  }

  shorten(rows: number): void {
    this.rows = Math.min(this.rows, rows);
  }

  private grow(rows: number): void {
    const { store } = this;
    const [from, to] = [this.rows, rows].map((count) => this.entriesIn(count) * this.terms);
    if (to > this.values.length) {
      const longer = new Float64Array(from > 0 ? Math.ceil(1.5 * to) : to);
      longer.set(this.values);
      this.values = longer;
    }
    store.briefly(() => {
      const target = store.zeros(Math.ceil((to - from) / 2));
      this.fill(this.rows, rows, target);
      this.values.set(store.takeReals(target, to - from), from);
    });
    this.rows = rows;
  }
}
