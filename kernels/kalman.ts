// Whitening by a Kalman filter. Each complex datum is y = h·t + n, with white noise n and states t that follow
// t′ = φ·t + √(1 − φ²)·w from one datum to the next. The innovations over their deviations are L⁻¹·y, where L·Lᴴ is the covariance of y.
import { complex, conj, re, scale, sub } from "./complex";
import { exp, log } from "./host";
import { Reals, Vector, addRowProducts, addScaled, clear, dot, from, get, getReal, increase, set } from "./vector";

function scaleAll(x: Vector, count: i32, factor: f64): void {
  for (let k = 0; k < count; k++) set(x, k, scale(get(x, k), factor));
}

/** P ← φ²·P + (1 − φ²)·diag(powers). */
function predict(p: Vector, powers: Reals, states: i32, kept: f64): void {
  scaleAll(p, states * states, kept * kept);
  for (let k = 0; k < states; k++) increase(p, k * states + k, complex((1 - kept * kept) * getReal(powers, k), 0));
}

/** Writes the gain K = P·hᴴ/s and takes K·h·P from P. Gives the innovation's variance s. `spare` is room for the states. */
function update(gain: Vector, p: Vector, h: Vector, spare: Vector, states: i32, noise: f64): f64 {
  for (let k = 0; k < states; k++) set(spare, k, conj(get(h, k)));
  clear(gain, states);
  addRowProducts(gain, p, states, states, spare, states);
  const variance = noise + max(re(dot(h, gain, states)), 0);
  for (let k = 0; k < states; k++) set(spare, k, conj(get(gain, k)));
  scaleAll(gain, states, 1 / variance);
  for (let k = 0; k < states; k++) addScaled(from(p, k * states), spare, states, scale(get(gain, k), -1));
  return variance;
}

/**
 * Replaces `count` columns of data, which lie `stride` apart, by their innovations over their standard deviations, and
 * gives ln det of the covariance of their parts. For each datum there are its `step` from the one before in units of
 * `reach`, which is infinite for the first, the variance of its `noise`, and a factor on its h. `powers` has the states'
 * variances. `room` holds zeros, for (states + count + 2)·states + count numbers.
 */
export function kalmanWhiten(
  columns: Vector,
  count: i32,
  stride: i32,
  steps: Reals,
  reach: f64,
  noise: Reals,
  h: Vector,
  factors: Reals,
  rows: i32,
  powers: Reals,
  states: i32,
  room: Vector,
): f64 {
  const p = room;
  const t = from(p, states * states);
  const gain = from(t, count * states);
  const spare = from(gain, states);
  const expected = from(spare, states);
  let logDeterminant: f64 = 0;
  for (let i = 0; i < rows; i++) {
    if (getReal(steps, i) > 0) {
      const kept = exp(-getReal(steps, i) / reach);
      predict(p, powers, states, kept);
      scaleAll(t, count * states, kept);
    }
    const row = from(h, i * states);
    scaleAll(row, states, getReal(factors, i));
    const variance = update(gain, p, row, spare, states, getReal(noise, i));
    logDeterminant += 2 * log(variance);
    clear(expected, count);
    addRowProducts(expected, t, states, count, row, states);
    const weight = 1 / sqrt(variance);
    for (let c = 0; c < count; c++) {
      const innovation = sub(get(columns, c * stride + i), get(expected, c));
      addScaled(from(t, c * states), gain, states, innovation);
      set(columns, c * stride + i, scale(innovation, weight));
    }
  }
  return logDeterminant;
}
