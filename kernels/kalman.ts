// Whitening by a Kalman filter. Each complex datum is y = h·t + n, with white noise n and states t that follow
// t′ = φ·t + √(1 − φ²)·w from one datum to the next. The innovations over their deviations are L⁻¹·y, where L·Lᴴ is the covariance of y.
import { Complex, add, complex, conj, mul, re, scale, sub, zero } from "./complex";
import { Reals, Vector, from, get, getReal, increase, set, setReal } from "./vector";

function rowTimes(h: Vector, t: Vector, states: i32): Complex {
  let total = zero();
  for (let k = 0; k < states; k++) total = add(total, mul(get(h, k), get(t, k)));
  return total;
}

/**
 * The gain of each datum, and its innovation's variance in place of its noise's in `variances`. `kept` has φ, which is 0
 * for the first datum, and `powers` the states' variances. `p` is room for their covariance, and holds zeros. Each
 * datum's h is first multiplied by its factor.
 */
export function kalmanGains(
  gains: Vector,
  variances: Reals,
  h: Vector,
  factors: Reals,
  kept: Reals,
  powers: Reals,
  p: Vector,
  rows: i32,
  states: i32,
): void {
  for (let i = 0; i < rows; i++) {
    const share = getReal(kept, i) * getReal(kept, i);
    if (share < 1) {
      for (let k = 0; k < states * states; k++) set(p, k, scale(get(p, k), share));
      for (let k = 0; k < states; k++) increase(p, k * states + k, complex((1 - share) * getReal(powers, k), 0));
    }
    const row = from(h, i * states);
    const gain = from(gains, i * states);
    for (let k = 0; k < states; k++) set(row, k, scale(get(row, k), getReal(factors, i)));
    for (let k = 0; k < states; k++) {
      let total = zero();
      for (let l = 0; l < states; l++) total = add(total, mul(get(p, k * states + l), conj(get(row, l))));
      set(gain, k, total);
    }
    const variance = getReal(variances, i) + max(re(rowTimes(row, gain, states)), 0);
    setReal(variances, i, variance);
    for (let k = 0; k < states; k++) {
      const left = scale(get(gain, k), -1 / variance);
      for (let l = 0; l < states; l++) increase(p, k * states + l, mul(left, conj(get(gain, l))));
    }
    for (let k = 0; k < states; k++) set(gain, k, scale(get(gain, k), 1 / variance));
  }
}

/** Replaces a column of data by its innovations over their standard deviations. `t` is room for the states. */
export function kalmanWhiten(
  column: Vector,
  gains: Vector,
  variances: Reals,
  h: Vector,
  kept: Reals,
  t: Vector,
  rows: i32,
  states: i32,
): void {
  for (let k = 0; k < states; k++) set(t, k, zero());
  for (let i = 0; i < rows; i++) {
    const share = getReal(kept, i);
    if (share < 1) for (let k = 0; k < states; k++) set(t, k, scale(get(t, k), share));
    const innovation = sub(get(column, i), rowTimes(from(h, i * states), t, states));
    for (let k = 0; k < states; k++) increase(t, k, mul(get(gains, i * states + k), innovation));
    set(column, i, scale(innovation, 1 / sqrt(getReal(variances, i))));
  }
}
