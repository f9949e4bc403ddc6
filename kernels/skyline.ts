// A complex symmetric matrix whose row i is zero left of column first[i]. Entry (i, j), j ≤ i, is at offset[i] + j.
// Its profile is every offset, then every first column.
import { add, complex, im, inv, mul, size, sub } from "./complex";
import { Integers, Vector, addRowProducts, dot, from, get, getInteger, increase, set } from "./vector";

function rowOf(profile: Integers, a: Vector, i: i32): Vector {
  return from(a, getInteger(profile, i));
}

function firstOf(profile: Integers, n: i32, i: i32): i32 {
  return getInteger(profile, n + i);
}

/** y = A·x. */
export function skylineTimes(profile: Integers, a: Vector, n: i32, x: Vector, y: Vector): void {
  for (let i = 0; i < n; i++) {
    const row = rowOf(profile, a, i);
    const own = get(x, i);
    let sum = mul(get(row, i), own);
    for (let j = firstOf(profile, n, i); j < i; j++) {
      sum = add(sum, mul(get(row, j), get(x, j)));
      increase(y, j, mul(get(row, j), own));
    }
    set(y, i, sum);
  }
}

/** Adds xₘᵀ·A·xₙ between the rows of x to `target`, for m ≥ n. `work` holds n entries. */
export function skylineBetween(
  profile: Integers,
  a: Vector,
  n: i32,
  x: Vector,
  rows: i32,
  target: Vector,
  work: Vector,
): void {
  for (let m = 0; m < rows; m++) {
    skylineTimes(profile, a, n, from(x, m * n), work);
    addRowProducts(from(target, m * rows), x, n, m + 1, work, n);
  }
}

/**
 * Replaces A by L and 1/D of A = L·D·Lᵀ. Pivoting would destroy the profile; without it, a pivot small enough to cost d
 * digits has a chance of 10⁻ᵈ.
 */
export function skylineFactor(profile: Integers, a: Vector, n: i32): void {
  skylineExtend(profile, a, n, 0);
}

/** The same, where the first `done` rows are factored already. */
export function skylineExtend(profile: Integers, a: Vector, n: i32, done: i32): void {
  for (let i = done; i < n; i++) {
    const row = rowOf(profile, a, i);
    const start = firstOf(profile, n, i);
    for (let j = start + 1; j < i; j++) {
      const k = max(start, firstOf(profile, n, j));
      set(row, j, sub(get(row, j), dot(from(row, k), from(rowOf(profile, a, j), k), j - k)));
    }
    let pivot = get(row, i);
    // Inverse iteration aims at a singular matrix, and may hit it exactly.
    const rounding = f64.EPSILON * (size(pivot) == 0 ? 1 : size(pivot));
    for (let j = start; j < i; j++) {
      const factor = mul(get(row, j), get(rowOf(profile, a, j), j));
      pivot = sub(pivot, mul(get(row, j), factor));
      set(row, j, factor);
    }
    if (size(pivot) < rounding) pivot = complex(rounding, im(pivot));
    set(row, i, inv(pivot));
  }
}

/** Replaces x by A⁻¹·x, once A is factored. */
export function skylineSolve(profile: Integers, a: Vector, n: i32, x: Vector): void {
  for (let i = 1; i < n; i++) {
    const start = firstOf(profile, n, i);
    set(x, i, sub(get(x, i), dot(from(rowOf(profile, a, i), start), from(x, start), i - start)));
  }
  for (let i = 0; i < n; i++) set(x, i, mul(get(x, i), get(rowOf(profile, a, i), i)));
  for (let i = n - 1; i > 0; i--) {
    const row = rowOf(profile, a, i);
    const own = get(x, i);
    for (let j = firstOf(profile, n, i); j < i; j++) set(x, j, sub(get(x, j), mul(get(row, j), own)));
  }
}
