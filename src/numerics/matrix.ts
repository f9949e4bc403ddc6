import type { Complex } from "./complex.js";

/** Complex numbers as two arrays, for hot loops. */
export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Row-major: entry (i, j) is at i·columns + j. */
export interface ComplexMatrix extends ComplexVector {
  readonly rows: number;
  readonly columns: number;
}

export function zeros(rows: number, columns = 1): ComplexMatrix {
  return { rows, columns, re: new Float64Array(rows * columns), im: new Float64Array(rows * columns) };
}

export function identity(size: number): ComplexMatrix {
  const result = zeros(size, size);
  for (let i = 0; i < size; i++) result.re[i * size + i] = 1;
  return result;
}

export const entry = (vector: ComplexVector, index: number): Complex => ({
  re: vector.re[index],
  im: vector.im[index],
});

export function setEntry(vector: ComplexVector, index: number, value: Complex): void {
  vector.re[index] = value.re;
  vector.im[index] = value.im;
}

export function tabulate(rows: number, columns: number, value: (i: number, j: number) => Complex): ComplexMatrix {
  const result = zeros(rows, columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) setEntry(result, i * columns + j, value(i, j));
  return result;
}

export const transpose = (a: ComplexMatrix): ComplexMatrix =>
  tabulate(a.columns, a.rows, (i, j) => entry(a, j * a.columns + i));

/** target[to…] += (re + j·im) · source[from…], over `count` entries. */
export function addScaled(
  target: ComplexVector,
  to: number,
  source: ComplexVector,
  from: number,
  count: number,
  re: number,
  im: number,
): void {
  const { re: targetRe, im: targetIm } = target;
  const { re: sourceRe, im: sourceIm } = source;
  for (let k = 0; k < count; k++) {
    const a = sourceRe[from + k];
    const b = sourceIm[from + k];
    targetRe[to + k] += re * a - im * b;
    targetIm[to + k] += re * b + im * a;
  }
}

/** a + factor·b. */
export function combine(a: ComplexMatrix, factor: Complex, b: ComplexMatrix): ComplexMatrix {
  const result = { rows: a.rows, columns: a.columns, re: a.re.slice(), im: a.im.slice() };
  addScaled(result, 0, b, 0, b.re.length, factor.re, factor.im);
  return result;
}

/** a·b, skipping the zeros of a. */
export function multiply(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  const result = zeros(a.rows, b.columns);
  for (let i = 0; i < a.rows; i++) {
    for (let k = 0; k < a.columns; k++) {
      const re = a.re[i * a.columns + k];
      const im = a.im[i * a.columns + k];
      if (re !== 0 || im !== 0) addScaled(result, i * b.columns, b, k * b.columns, b.columns, re, im);
    }
  }
  return result;
}

function swapRows(matrix: ComplexMatrix, i: number, j: number): void {
  for (const part of [matrix.re, matrix.im]) {
    for (let k = 0; k < matrix.columns; k++) {
      const kept = part[i * matrix.columns + k];
      part[i * matrix.columns + k] = part[j * matrix.columns + k];
      part[j * matrix.columns + k] = kept;
    }
  }
}

/** a⁻¹·b by Gauss–Jordan elimination with partial pivoting. A singular a gives NaN. */
export function solveDense(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  const n = a.rows;
  const width = n + b.columns;
  const both = tabulate(n, width, (i, j) => (j < n ? entry(a, i * n + j) : entry(b, i * b.columns + j - n)));
  const size = (i: number, j: number): number => Math.abs(both.re[i * width + j]) + Math.abs(both.im[i * width + j]);
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (size(i, k) > size(pivot, k)) pivot = i;
    if (pivot !== k) swapRows(both, k, pivot);
    const diagonal = k * width + k;
    const norm = both.re[diagonal] ** 2 + both.im[diagonal] ** 2;
    const inverseRe = both.re[diagonal] / norm;
    const inverseIm = -both.im[diagonal] / norm;
    for (let at = diagonal; at < (k + 1) * width; at++) {
      const re = both.re[at];
      both.re[at] = re * inverseRe - both.im[at] * inverseIm;
      both.im[at] = re * inverseIm + both.im[at] * inverseRe;
    }
    for (let i = 0; i < n; i++) {
      const at = i * width + k;
      if (i !== k && size(i, k) !== 0) addScaled(both, at, both, diagonal, width - k, -both.re[at], -both.im[at]);
    }
  }
  return tabulate(n, b.columns, (i, j) => entry(both, i * width + n + j));
}

export const inverse = (a: ComplexMatrix): ComplexMatrix => solveDense(a, identity(a.rows));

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
