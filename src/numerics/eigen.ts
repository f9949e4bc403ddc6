import { type Complex, abs, add, complex, div, mul, neg, scale, sqrt, square, sub } from "./complex.js";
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
} from "./matrix.js";

/** The unitary rotation [[c, s], [−s̄, c]]. */
interface Rotation {
  readonly c: number;
  readonly re: number;
  readonly im: number;
}

/** The rotation that sends (a, b) to (r, 0). */
function rotationFor(a: Complex, b: Complex): Rotation {
  const [sizeA, sizeB] = [abs(a), abs(b)];
  if (sizeA === 0) return { c: 0, re: 1, im: 0 };
  const norm = abs(complex(sizeA, sizeB));
  const s = mul(scale(a, 1 / sizeA), complex(b.re / norm, -b.im / norm));
  return { c: sizeA / norm, re: s.re, im: s.im };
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
  const { c, re: sRe } = g;
  const sIm = sign * g.im;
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
  // h ← G·h·Gᴴ in the plane (i, i + 1), on the columns from `column` and the first `rows` rows.
  const transform = (i: number, g: Rotation, column: number, rows: number): void => {
    rotate(h, i * n + column, (i + 1) * n + column, 1, n - column, g, 1);
    rotate(h, i, i + 1, n, rows, g, -1);
    rotate(vectors, i * n, (i + 1) * n, 1, n, g, -1);
  };
  const at = (i: number, j: number): Complex => entry(h, i * n + j);
  const size = (i: number, j: number): number => Math.abs(h.re[i * n + j]) + Math.abs(h.im[i * n + j]);
  for (let j = 0; j < n - 2; j++) {
    for (let i = n - 2; i > j; i--) if (size(i + 1, j) > 0) transform(i, rotationFor(at(i, j), at(i + 1, j)), j, n);
  }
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
    const shift = sweeps % 10 ? wilkinsonShift(h, last) : add(at(last, last), complex(size(last, last - 1)));
    transform(top, rotationFor(sub(at(top, top), shift), at(top + 1, top)), top, Math.min(top + 2, last) + 1);
    for (let i = top + 1; i < last; i++) {
      transform(i, rotationFor(at(i, i - 1), at(i + 1, i - 1)), i - 1, Math.min(i + 2, last) + 1);
    }
  }
  return vectors;
}

/** The eigenvectors of an upper triangular matrix, as rows. */
function triangularEigenvectors(t: ComplexMatrix): ComplexMatrix {
  const n = t.rows;
  const columns = tabulate(n, n, (j, i) => entry(t, i * n + j));
  const vectors = identity(n);
  for (let m = 0; m < n; m++) {
    const value = entry(t, m * n + m);
    for (let i = m; i >= 0; i--) {
      const gap = sub(entry(t, i * n + i), value);
      const divisor = abs(gap) > 0 ? neg(gap) : complex(Number.EPSILON * abs(value));
      if (i < m) setEntry(vectors, m * n + i, div(entry(vectors, m * n + i), divisor));
      addScaled(vectors, m * n, columns, i * n, i, vectors.re[m * n + i], vectors.im[m * n + i]);
    }
  }
  return vectors;
}

/**
 * The right eigenvectors of t, as rows, in rising real part of the eigenvalue λ. `weights` scale the coordinates to a
 * like size, and −`floor` is below every Re λ. The λ of a graded mesh span up to 18 decades, so the algorithm works
 * on (t − σ)⁻¹ with σ at their geometric middle, where either end loses half of those.
 */
export function eigenvectors(t: ComplexMatrix, weights: ArrayLike<number>, floor: number): ComplexMatrix {
  const n = t.rows;
  const balanced = tabulate(n, n, (i, j) => scale(entry(t, i * n + j), weights[i] / weights[j]));
  let largest = floor;
  for (let i = 0; i < n; i++) largest = Math.max(largest, abs(entry(t, i * n + i)));
  const h = inverse(combine(balanced, complex(2 * Math.sqrt(largest * floor)), identity(n)));
  const schur = triangularise(h);
  const vectors = multiply(triangularEigenvectors(h), schur);
  const shifted = Array.from({ length: n }, (_, m) => div(complex(1), entry(h, m * n + m)).re);
  const order = shifted.map((_, m) => m).sort((a, b) => shifted[a] - shifted[b]);
  return tabulate(n, n, (m, j) => scale(entry(vectors, order[m] * n + j), 1 / weights[j]));
}
