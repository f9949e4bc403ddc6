import { complex, inv, mul, scale, size, sub, zero } from "./complex";
import {
  Integers,
  Reals,
  Vector,
  addRowProducts,
  addReals,
  addScaled,
  exchange,
  from,
  get,
  getInteger,
  getReal,
  realDot,
  realsFrom,
  set,
  setReal,
  setScaled,
} from "./vector";

/** target += a·b, skipping the zeros of a. */
export function multiply(target: Vector, a: Vector, b: Vector, rows: i32, inner: i32, columns: i32): void {
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < inner; k++) {
      const factor = get(a, i * inner + k);
      if (size(factor) != 0) addScaled(from(target, i * columns), from(b, k * columns), columns, factor);
    }
  }
}

/** Replaces x by a⁻¹·x, by Gaussian elimination with partial pivoting, and spoils a. */
export function solveDense(a: Vector, x: Vector, n: i32, columns: i32): void {
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (size(get(a, i * n + k)) > size(get(a, pivot * n + k))) pivot = i;
    const row = from(a, k * n + k);
    const side = from(x, k * columns);
    exchange(row, from(a, pivot * n + k), n - k);
    exchange(side, from(x, pivot * columns), columns);
    const reciprocal = inv(get(row, 0));
    setScaled(row, row, n - k, reciprocal);
    setScaled(side, side, columns, reciprocal);
    for (let i = k + 1; i < n; i++) {
      const factor = scale(get(a, i * n + k), -1);
      if (size(factor) == 0) continue;
      addScaled(from(a, i * n + k), row, n - k, factor);
      addScaled(from(x, i * columns), side, columns, factor);
    }
  }
  for (let k = n - 1; k > 0; k--) {
    for (let i = 0; i < k; i++) {
      const factor = scale(get(a, i * n + k), -1);
      if (size(factor) != 0) addScaled(from(x, i * columns), from(x, k * columns), columns, factor);
    }
  }
}

/**
 * Adds a·diag(load)·bᵀ, over the first `count` of their `stride` columns, to the block of a skyline that starts at
 * (`row`, `column`). A block on the diagonal gets its lower half. `work` holds `count` entries.
 */
export function addLoad(
  offsets: Integers,
  target: Vector,
  row: i32,
  column: i32,
  a: Vector,
  aRows: i32,
  b: Vector,
  bRows: i32,
  stride: i32,
  load: Vector,
  count: i32,
  work: Vector,
): void {
  for (let i = 0; i < aRows; i++) {
    for (let m = 0; m < count; m++) set(work, m, mul(get(a, i * stride + m), get(load, m)));
    const start = from(target, getInteger(offsets, row + i) + column);
    addRowProducts(start, b, stride, row == column ? i + 1 : bRows, work, count);
  }
}

/** target[k][m] = source[m][places[k]] for each place that is not negative. `source` is square. */
export function gatherColumns(target: Vector, source: Vector, n: i32, places: Integers, count: i32): void {
  for (let k = 0; k < count; k++) {
    const column = getInteger(places, k);
    if (column >= 0) for (let m = 0; m < n; m++) set(target, k * n + m, get(source, m * n + column));
  }
}

/** target[m][k] = source[m][places[2k]] − source[m][places[2k + 1]], where a negative place is 0. `source` is square. */
export function columnDifferences(target: Vector, source: Vector, n: i32, places: Integers, count: i32): void {
  for (let k = 0; k < count; k++) {
    const plus = getInteger(places, 2 * k);
    const minus = getInteger(places, 2 * k + 1);
    for (let m = 0; m < n; m++) {
      const row = from(source, m * n);
      set(target, m * count + k, sub(plus < 0 ? zero() : get(row, plus), minus < 0 ? zero() : get(row, minus)));
    }
  }
}

/** target = factor·column j of a. */
export function scaledColumn(
  target: Vector,
  a: Vector,
  rows: i32,
  columns: i32,
  j: i32,
  factorRe: f64,
  factorIm: f64,
): void {
  for (let i = 0; i < rows; i++) set(target, i, mul(get(a, i * columns + j), complex(factorRe, factorIm)));
}

/** Adds factor·x·xᵀ to a lower triangle whose rows follow one another. */
export function addOuter(target: Vector, x: Vector, n: i32, factorRe: f64, factorIm: f64): void {
  for (let m = 0; m < n; target = from(target, ++m))
    addScaled(target, x, m + 1, mul(get(x, m), complex(factorRe, factorIm)));
}

/** Σ weight·rowᵀ·row over the rows of real samples. */
export function gram(target: Reals, samples: Reals, weights: Reals, rows: i32, n: i32): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum: f64 = 0;
      for (let q = 0; q < rows; q++)
        sum += getReal(weights, q) * getReal(samples, q * n + i) * getReal(samples, q * n + j);
      setReal(target, i * n + j, sum);
      setReal(target, j * n + i, sum);
    }
  }
}

/** The columns of R in Q·R of `count` real columns, by modified Gram–Schmidt. `r` holds zeros, and the columns are spoilt. */
export function triangle(r: Reals, columns: Reals, rows: i32, count: i32): void {
  for (let k = 0; k < count; k++) {
    const unit = realsFrom(columns, k * rows);
    const squared = realDot(unit, unit, rows);
    setReal(r, k * count + k, sqrt(squared));
    for (let j = k + 1; j < count && squared != 0; j++) {
      const rest = realsFrom(columns, j * rows);
      const overlap = realDot(unit, rest, rows);
      setReal(r, j * count + k, overlap / sqrt(squared));
      addReals(rest, unit, rows, -overlap / squared);
    }
  }
}
