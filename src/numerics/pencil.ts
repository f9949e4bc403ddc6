import { type Complex, ZERO, abs, div, inv, sqrt } from "./complex.js";
import { eigenvectors } from "./eigen.js";
import { type ComplexMatrix, type ComplexVector, entry, solveDense, tabulate, zeros } from "./matrix.js";
import { Skyline } from "./skyline.js";

/** The iteration converges cubically, so a step of 1e-3 in the vector leaves an error near 1e-9. */
const LAST_STEP_SQUARED = 1e-6;
const MOST_ITERATIONS = 8;

/** Σ x[from + i]·y[i], unconjugated. */
export function dot(x: ComplexVector, from: number, y: ComplexVector, count: number): Complex {
  const { re: xRe, im: xIm } = x;
  const { re: yRe, im: yIm } = y;
  let re = 0;
  let im = 0;
  for (let i = 0; i < count; i++) {
    re += xRe[from + i] * yRe[i] - xIm[from + i] * yIm[i];
    im += xRe[from + i] * yIm[i] + xIm[from + i] * yRe[i];
  }
  return { re, im };
}

/** All solutions of A·x = λ·B·x for banded complex symmetric A and B, followed as the two change. */
export class Pencil {
  readonly a: Skyline;
  readonly b: Skyline;
  readonly values: ComplexVector;
  /** One a row, with xᵀ·B·x = 1. */
  readonly vectors: ComplexMatrix;
  private readonly shifted: Skyline;
  private readonly weighted: ComplexVector;
  private readonly next: ComplexVector;
  private solved = false;

  constructor(first: ArrayLike<number>) {
    this.a = new Skyline(first);
    this.b = new Skyline(first);
    this.shifted = new Skyline(first);
    this.values = zeros(first.length);
    this.vectors = zeros(first.length, first.length);
    this.weighted = zeros(first.length);
    this.next = zeros(first.length);
  }

  /** Continues the last solution, or else solves afresh. −`floor` is below every Re λ. Failure leaves NaN. */
  solve(floor: number): void {
    if (this.solved && this.refine()) return;
    const { a, b, vectors } = this;
    const dense = (m: Skyline): ComplexMatrix =>
      tabulate(m.size, m.size, (i, j) => {
        const [row, column] = i > j ? [i, j] : [j, i];
        return column < m.first[row] ? ZERO : entry(m, m.offset[row] + column);
      });
    const weights = Array.from(b.offset, (row, i) => Math.sqrt(abs(entry(b, row + i))));
    const fresh = eigenvectors(solveDense(dense(b), dense(a)), weights, floor);
    vectors.re.set(fresh.re);
    vectors.im.set(fresh.im);
    this.solved = this.refine();
    if (!this.solved) this.values.re.fill(NaN);
  }

  /** True if every vector converged, and to a different solution: then the set is complete. */
  private refine(): boolean {
    const n = this.a.size;
    for (let m = 0; m < n; m++) if (!this.iterate(m)) return false;
    const { re, im } = this.values;
    for (let m = 1; m < n; m++) {
      const near = 1e-4 * (Math.abs(re[m]) + Math.abs(im[m])) + 1e-8 * Math.abs(re[Math.min(2, n - 1)]);
      for (let other = 0; other < m; other++) {
        if (Math.abs(re[m] - re[other]) + Math.abs(im[m] - im[other]) > near) continue;
        this.b.times(this.vectors, m * n, this.weighted);
        if (abs(dot(this.vectors, other * n, this.weighted, n)) > 1e-6) return false;
      }
    }
    return true;
  }

  /** Rayleigh-quotient iteration on vector m. */
  private iterate(m: number): boolean {
    const { a, b, shifted, vectors, weighted, next } = this;
    const n = a.size;
    const from = m * n;
    a.times(vectors, from, next);
    b.times(vectors, from, weighted);
    let { re: valueRe, im: valueIm } = div(dot(vectors, from, next, n), dot(vectors, from, weighted, n));
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      subtractScaled(shifted, a, b, valueRe, valueIm);
      shifted.factor();
      for (let i = 0; i < n; i++) {
        next.re[i] = weighted.re[i];
        next.im[i] = weighted.im[i];
      }
      shifted.solve(next);
      // With (A − λB)·y = B·x, the Rayleigh quotient of y is λ + yᵀBx / yᵀBy.
      const overlap = dot(next, 0, weighted, n);
      const before = dot(vectors, from, weighted, n);
      b.times(next, 0, weighted);
      const norm = dot(next, 0, weighted, n);
      const correction = div(overlap, norm);
      valueRe += correction.re;
      valueIm += correction.im;
      const step = this.accept(from, inv(sqrt(norm)), div(before, overlap));
      if (step < LAST_STEP_SQUARED) {
        this.values.re[m] = valueRe;
        this.values.im[m] = valueIm;
        return true;
      }
    }
    return false;
  }

  /** Stores `next`·`normalise`, and returns how far `next`·`align` is from the old vector: relative, squared. */
  private accept(from: number, normalise: Complex, align: Complex): number {
    const { b, vectors, weighted, next } = this;
    let moved = 0;
    let size = 0;
    for (let i = 0; i < b.size; i++) {
      const re = next.re[i];
      const im = next.im[i];
      const oldRe = vectors.re[from + i];
      const oldIm = vectors.im[from + i];
      const weight = Math.abs(b.re[b.offset[i] + i]) + Math.abs(b.im[b.offset[i] + i]);
      const stepRe = re * align.re - im * align.im - oldRe;
      const stepIm = re * align.im + im * align.re - oldIm;
      moved += weight * (stepRe * stepRe + stepIm * stepIm);
      size += weight * (oldRe * oldRe + oldIm * oldIm);
      vectors.re[from + i] = re * normalise.re - im * normalise.im;
      vectors.im[from + i] = re * normalise.im + im * normalise.re;
      const weightedRe = weighted.re[i];
      weighted.re[i] = weightedRe * normalise.re - weighted.im[i] * normalise.im;
      weighted.im[i] = weightedRe * normalise.im + weighted.im[i] * normalise.re;
    }
    return moved / size;
  }
}

/** target = a − (re + j·im)·b. */
function subtractScaled(target: Skyline, a: Skyline, b: Skyline, re: number, im: number): void {
  for (let i = 0; i < target.re.length; i++) {
    target.re[i] = a.re[i] - re * b.re[i] + im * b.im[i];
    target.im[i] = a.im[i] - re * b.im[i] - im * b.re[i];
  }
}
