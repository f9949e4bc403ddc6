import { type Complex, abs, add, complex, div, inv, mul, scale, sqrt, square, sub } from "./complex.js";
import {
  type ComplexMatrix,
  addScaled,
  combine,
  entry,
  identity,
  inverse,
  multiply,
  setEntry,
  tabulate,
  transpose,
  zeros,
} from "./matrix.js";

/** The unitary rotation [[c, s], [−s̄, c]], as c, Re s and Im s. */
type Rotation = Float64Array;

/** Makes g the rotation that sends (a, b) to (r, 0). */
function aim(g: Rotation, aRe: number, aIm: number, bRe: number, bIm: number): void {
  const sizeA = Math.hypot(aRe, aIm);
  const norm = Math.hypot(sizeA, bRe, bIm);
  if (sizeA === 0) return g.set([0, 1, 0]);
  g[0] = sizeA / norm;
  g[1] = (aRe / sizeA) * (bRe / norm) + (aIm / sizeA) * (bIm / norm);
  g[2] = (aIm / sizeA) * (bRe / norm) - (aRe / sizeA) * (bIm / norm);
}

/** Rotates `count` pairs of entries, `stride` apart, starting at x and y; by the conjugate rotation if `sign` is −1. */
function rotate(
  m: ComplexMatrix,
  x: number,
  y: number,
  stride: number,
  count: number,
  g: Rotation,
  sign: number,
): void {
  const { re, im } = m;
  const c = g[0];
  const sRe = g[1];
  const sIm = sign * g[2];
  for (let k = 0; k < count; k++, x += stride, y += stride) {
    const xRe = re[x];
    const xIm = im[x];
    const yRe = re[y];
    const yIm = im[y];
    re[x] = c * xRe + sRe * yRe - sIm * yIm;
    im[x] = c * xIm + sRe * yIm + sIm * yRe;
    re[y] = c * yRe - sRe * xRe - sIm * xIm;
    im[y] = c * yIm - sRe * xIm + sIm * xRe;
  }
}

/** The eigenvalue of the 2 × 2 block ending at `last` that is nearer to its last diagonal entry. */
function wilkinsonShift(h: ComplexMatrix, last: number): Complex {
  const at = (i: number, j: number): Complex => entry(h, (last - i) * h.rows + last - j);
  const half = scale(sub(at(1, 1), at(0, 0)), 0.5);
  const coupling = mul(at(1, 0), at(0, 1));
  const root = sqrt(add(square(half), coupling));
  const divisor = half.re * root.re + half.im * root.im >= 0 ? add(half, root) : sub(half, root);
  return abs(divisor) === 0 ? at(0, 0) : sub(at(0, 0), div(coupling, divisor));
}

/** Makes h upper triangular by the shifted QR algorithm, and returns the Schur vectors as rows. */
function triangularise(h: ComplexMatrix): ComplexMatrix {
  const n = h.rows;
  const vectors = identity(n);
  const { re, im } = h;
  const g = new Float64Array(3);
  // h ← G·h·Gᴴ in the plane (i, i + 1), on the columns from `column` and the first `rows` rows.
  const transform = (i: number, column: number, rows: number): void => {
    rotate(h, i * n + column, (i + 1) * n + column, 1, n - column, g, 1);
    rotate(h, i, i + 1, n, rows, g, -1);
    rotate(vectors, i * n, (i + 1) * n, 1, n, g, -1);
  };
  const clearBelow = (i: number, column: number, rows: number): void => {
    const at = i * n + column;
    aim(g, re[at], im[at], re[at + n], im[at + n]);
    transform(i, column, rows);
  };
  const size = (i: number, j: number): number => Math.abs(re[i * n + j]) + Math.abs(im[i * n + j]);
  for (let j = 0; j < n - 2; j++) for (let i = n - 2; i > j; i--) if (size(i + 1, j) > 0) clearBelow(i, j, n);
  for (let last = n - 1, sweeps = 0; last > 0;) {
    let top = last;
    while (top > 0 && size(top, top - 1) > Number.EPSILON * (size(top, top) + size(top - 1, top - 1))) top--;
    if (top === last) {
      last--;
      sweeps = 0;
      continue;
    }
    if (++sweeps > 100) return tabulate(n, n, () => complex(NaN));
    // An occasional arbitrary shift breaks a cycle.
    const shift = sweeps % 10 ? wilkinsonShift(h, last) : add(entry(h, last * n + last), complex(size(last, last - 1)));
    const at = top * n + top;
    aim(g, re[at] - shift.re, im[at] - shift.im, re[at + n], im[at + n]);
    transform(top, top, Math.min(top + 2, last) + 1);
    for (let i = top + 1; i < last; i++) clearBelow(i, i - 1, Math.min(i + 2, last) + 1);
  }
  return vectors;
}

/** The eigenvectors of an upper triangular matrix, as rows. */
function triangularEigenvectors(t: ComplexMatrix): ComplexMatrix {
  const n = t.rows;
  const columns = transpose(t);
  const vectors = identity(n);
  const { re, im } = vectors;
  for (let m = 0; m < n; m++) {
    const value = entry(t, m * n + m);
    for (let i = m, at = m * n + m; i >= 0; i--, at--) {
      if (i < m) {
        const gap = sub(value, entry(t, i * n + i));
        const divisor = gap.re === 0 && gap.im === 0 ? complex(Number.EPSILON * abs(value)) : gap;
        setEntry(vectors, at, div(entry(vectors, at), divisor));
      }
      addScaled(vectors, m * n, columns, i * n, i, re[at], im[at]);
    }
  }
  return vectors;
}

/** diag(left)·m·diag(right), with row i taken from row `order[i]`. */
function rescaled(
  m: ComplexMatrix,
  order: readonly number[],
  left: readonly number[],
  right: readonly number[],
): ComplexMatrix {
  const n = m.rows;
  const result = zeros(n, n);
  for (let i = 0; i < n; i++) {
    for (let j = 0, from = order[i] * n; j < n; j++) {
      result.re[i * n + j] = m.re[from + j] * left[i] * right[j];
      result.im[i * n + j] = m.im[from + j] * left[i] * right[j];
    }
  }
  return result;
}

/**
 * The right eigenvectors of t, as rows, in rising real part of the eigenvalue λ. `weights` scale the coordinates to a
 * like size, and −`floor` is below every Re λ. The λ of a graded mesh span up to 18 decades, so the algorithm works
 * on (t − σ)⁻¹ with σ at their geometric middle, where either end loses half of those.
 */
export function eigenvectors(t: ComplexMatrix, weights: readonly number[], floor: number): ComplexMatrix {
  const n = t.rows;
  const rows = [...weights.keys()];
  const reciprocals = weights.map((weight) => 1 / weight);
  const balanced = rescaled(t, rows, weights, reciprocals);
  let largest = floor;
  for (let i = 0; i < n; i++) largest = Math.max(largest, abs(entry(t, i * n + i)));
  const h = inverse(combine(balanced, complex(2 * Math.sqrt(largest * floor)), identity(n)));
  const schur = triangularise(h);
  const vectors = multiply(triangularEigenvectors(h), schur);
  const shifted = rows.map((m) => inv(entry(h, m * n + m)).re);
  rows.sort((a, b) => shifted[a] - shifted[b]);
  return rescaled(
    vectors,
    rows,
    weights.map(() => 1),
    reciprocals,
  );
}
