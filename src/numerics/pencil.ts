import { abs } from "./complex.js";
import { eigenvectors } from "./eigen.js";
import { type ComplexMatrix, type ComplexVector, dot, entry, solveDense, zeros } from "./matrix.js";
import { Skyline } from "./skyline.js";

/** The iteration converges cubically, so a step of 1e-3 in the vector leaves an error near 1e-9. */
const LAST_STEP_SQUARED = 1e-6;
const MOST_ITERATIONS = 8;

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
  private readonly sums = new Float64Array(2);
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
    const weights = Array.from(b.offset, (row, i) => Math.sqrt(abs(entry(b, row + i))));
    const fresh = eigenvectors(solveDense(b.dense(), a.dense()), weights, floor);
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

  /** Rayleigh-quotient iteration on vector m, in plain numbers: this is the hottest code of a sweep. */
  private iterate(m: number): boolean {
    const { a, b, shifted, vectors, next, sums } = this;
    const { re: xRe, im: xIm } = vectors;
    const { re: yRe, im: yIm } = next;
    const { re: bxRe, im: bxIm } = this.weighted;
    const n = a.size;
    const from = m * n;
    a.quadratic(vectors, from, sums);
    let valueRe = sums[0];
    let valueIm = sums[1];
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      b.times(vectors, from, next);
      let oldRe = 0;
      let oldIm = 0;
      for (let i = 0; i < n; i++) {
        bxRe[i] = yRe[i];
        bxIm[i] = yIm[i];
        oldRe += xRe[from + i] * yRe[i] - xIm[from + i] * yIm[i];
        oldIm += xRe[from + i] * yIm[i] + xIm[from + i] * yRe[i];
      }
      if (iteration === 0) {
        const reciprocal = 1 / (oldRe * oldRe + oldIm * oldIm);
        valueRe = (sums[0] * oldRe + sums[1] * oldIm) * reciprocal;
        valueIm = (sums[1] * oldRe - sums[0] * oldIm) * reciprocal;
      }
      subtractScaled(shifted, a, b, valueRe, valueIm);
      shifted.factor();
      shifted.solve(next);

      // The new x is y·r, with r² = 1/yᵀBy.
      b.quadratic(next, 0, sums);
      const size = Math.sqrt(sums[0] * sums[0] + sums[1] * sums[1]);
      const larger = Math.sqrt((size + Math.abs(sums[0])) / 2);
      const rRe = (sums[0] >= 0 ? larger : sums[1] / (2 * larger)) / size;
      const rIm = -(sums[0] >= 0 ? sums[1] / (2 * larger) : larger) / size;
      let cosRe = 0;
      let cosIm = 0;
      for (let i = 0; i < n; i++) {
        const re = yRe[i] * rRe - yIm[i] * rIm;
        const im = yRe[i] * rIm + yIm[i] * rRe;
        xRe[from + i] = re;
        xIm[from + i] = im;
        cosRe += re * bxRe[i] - im * bxIm[i];
        cosIm += re * bxIm[i] + im * bxRe[i];
      }
      // With (A − λB)·y = B·x, the Rayleigh quotient of y is λ + yᵀBx / yᵀBy.
      valueRe += cosRe * rRe - cosIm * rIm;
      valueIm += cosRe * rIm + cosIm * rRe;
      const sineSquared = Math.abs(oldRe - cosRe * cosRe + cosIm * cosIm) + Math.abs(oldIm - 2 * cosRe * cosIm);
      if (sineSquared < LAST_STEP_SQUARED * (Math.abs(oldRe) + Math.abs(oldIm))) {
        this.values.re[m] = valueRe;
        this.values.im[m] = valueIm;
        return true;
      }
    }
    return false;
  }
}

/** target = a − (re + j·im)·b. */
function subtractScaled(target: Skyline, a: Skyline, b: Skyline, re: number, im: number): void {
  const { re: targetRe, im: targetIm } = target;
  const { re: aRe, im: aIm } = a;
  const { re: bRe, im: bIm } = b;
  for (let i = 0; i < targetRe.length; i++) {
    targetRe[i] = aRe[i] - re * bRe[i] + im * bIm[i];
    targetIm[i] = aIm[i] - re * bIm[i] - im * bRe[i];
  }
}
