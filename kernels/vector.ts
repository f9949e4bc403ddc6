import { Complex, add, addTurned, complex, im, mul, re, scale, sub, swap, zero } from "./complex";

/** The address of complex numbers that follow one another. A matrix is row-major. */
export type Vector = usize;
/** The address of real numbers. */
export type Reals = usize;
/** The address of 32-bit integers. */
export type Integers = usize;

/** The vector that starts at entry i. */
export function from(x: Vector, i: i32): Vector {
  return x + ((i as usize) << 4);
}

export function get(x: Vector, i: i32): Complex {
  return v128.load(from(x, i));
}

export function set(x: Vector, i: i32, value: Complex): void {
  v128.store(from(x, i), value);
}

export function increase(x: Vector, i: i32, change: Complex): void {
  set(x, i, add(get(x, i), change));
}

/** The reals that start at entry i, which may be negative. */
export function realsFrom(x: Reals, i: i32): Reals {
  return x + ((i as usize) << 3);
}

/** Σ x·y of real numbers. */
export function realDot(x: Reals, y: Reals, count: i32): f64 {
  let first = zero();
  let second = zero();
  let i = 0;
  for (; i + 3 < count; i += 4, x += 32, y += 32) {
    first = add(first, f64x2.mul(v128.load(x), v128.load(y)));
    second = add(second, f64x2.mul(v128.load(x, 16), v128.load(y, 16)));
  }
  let sum = re(add(first, second)) + im(add(first, second));
  for (; i < count; i++, x += 8, y += 8) sum += load<f64>(x) * load<f64>(y);
  return sum;
}

/** target += factor·source, of real numbers. */
export function addReals(target: Reals, source: Reals, count: i32, factor: f64): void {
  for (let i = 0; i < count >> 1; i++) increase(target, i, scale(get(source, i), factor));
  if (count & 1) setReal(target, count - 1, getReal(target, count - 1) + factor * getReal(source, count - 1));
}

export function getReal(x: Reals, i: i32): f64 {
  return load<f64>(x + ((i as usize) << 3));
}

export function setReal(x: Reals, i: i32, value: f64): void {
  store<f64>(x + ((i as usize) << 3), value);
}

export function getInteger(x: Integers, i: i32): i32 {
  return load<i32>(x + ((i as usize) << 2));
}

/** From all the real parts followed by all the imaginary ones. */
export function interleave(target: Vector, parts: Reals, count: i32): void {
  for (let i = 0; i < count; i++) set(target, i, complex(getReal(parts, i), getReal(parts, count + i)));
}

export function separate(parts: Reals, source: Vector, count: i32): void {
  for (let i = 0; i < count; i++) {
    setReal(parts, i, re(get(source, i)));
    setReal(parts, count + i, im(get(source, i)));
  }
}

export function clear(x: Vector, count: i32): void {
  for (let i = 0; i < count; i++) set(x, i, zero());
}

/** target = factor·source. */
export function setScaled(target: Vector, source: Vector, count: i32, factor: Complex): void {
  for (let i = 0; i < count; i++) set(target, i, mul(get(source, i), factor));
}

/** target += factor·source. */
export function addScaled(target: Vector, source: Vector, count: i32, factor: Complex): void {
  const straight = f64x2.splat(re(factor));
  const crossed = complex(-im(factor), im(factor));
  for (let i = 0; i < count; i++) {
    const value = get(source, i);
    increase(target, i, add(f64x2.mul(value, straight), f64x2.mul(swap(value), crossed)));
  }
}

export function exchange(x: Vector, y: Vector, count: i32): void {
  for (let i = 0; i < count; i++) {
    const kept = get(x, i);
    set(x, i, get(y, i));
    set(y, i, kept);
  }
}

/** Replaces x by x + y, and y by x − y. */
export function sumAndDifference(x: Vector, y: Vector, count: i32): void {
  for (let i = 0; i < count; i++) {
    const kept = get(x, i);
    set(x, i, add(kept, get(y, i)));
    set(y, i, sub(kept, get(y, i)));
  }
}

/** The real part of entry i in both lanes. */
function realTwice(x: Vector, i: i32): v128 {
  return v128.load64_splat(from(x, i));
}

function imaginaryTwice(x: Vector, i: i32): v128 {
  return v128.load64_splat(from(x, i), 8);
}

/** Σ x·y, unconjugated, as Σ Re x·y + j·Σ Im x·y. */
export function dot(x: Vector, y: Vector, count: i32): Complex {
  let byReal = zero();
  let byImaginary = zero();
  // Two sums of each keep the adder busy.
  let nextReal = zero();
  let nextImaginary = zero();
  for (const end = from(x, count & ~1); x < end; x = from(x, 2), y = from(y, 2)) {
    byReal = add(byReal, f64x2.mul(get(y, 0), realTwice(x, 0)));
    byImaginary = add(byImaginary, f64x2.mul(get(y, 0), imaginaryTwice(x, 0)));
    nextReal = add(nextReal, f64x2.mul(get(y, 1), realTwice(x, 1)));
    nextImaginary = add(nextImaginary, f64x2.mul(get(y, 1), imaginaryTwice(x, 1)));
  }
  if (count & 1) {
    byReal = add(byReal, f64x2.mul(get(y, 0), realTwice(x, 0)));
    byImaginary = add(byImaginary, f64x2.mul(get(y, 0), imaginaryTwice(x, 0)));
  }
  return addTurned(add(byReal, nextReal), add(byImaginary, nextImaginary));
}

/** target[j] += Σₘ x[j][m]·y[m], for rows of x that lie `stride` apart. Three rows share each load of y. */
export function addRowProducts(target: Vector, x: Vector, stride: i32, rows: i32, y: Vector, count: i32): void {
  let j = 0;
  for (; j + 3 <= rows; j += 3) {
    let a = from(x, j * stride);
    let b = from(a, stride);
    let c = from(b, stride);
    let aReal = zero();
    let bReal = zero();
    let cReal = zero();
    let aImaginary = zero();
    let bImaginary = zero();
    let cImaginary = zero();
    for (let m = 0; m < count; m++, a = from(a, 1), b = from(b, 1), c = from(c, 1)) {
      const real = realTwice(y, m);
      const imaginary = imaginaryTwice(y, m);
      aReal = add(aReal, f64x2.mul(get(a, 0), real));
      aImaginary = add(aImaginary, f64x2.mul(get(a, 0), imaginary));
      bReal = add(bReal, f64x2.mul(get(b, 0), real));
      bImaginary = add(bImaginary, f64x2.mul(get(b, 0), imaginary));
      cReal = add(cReal, f64x2.mul(get(c, 0), real));
      cImaginary = add(cImaginary, f64x2.mul(get(c, 0), imaginary));
    }
    increase(target, j, addTurned(aReal, aImaginary));
    increase(target, j + 1, addTurned(bReal, bImaginary));
    increase(target, j + 2, addTurned(cReal, cImaginary));
  }
  for (; j < rows; j++) increase(target, j, dot(from(x, j * stride), y, count));
}
