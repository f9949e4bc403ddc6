import { type Complex, abs, abs2, add, complex, div, exp, mul, scale, sqrt, square, sub } from "./complex.js";
import type { LogFunction } from "./winding.js";

const MAX_STEPS = 40;
/** Convergence is superlinear, so a step this small, relative to the zero, leaves an error at rounding. */
const TOLERANCE = 1e-11;
/** A huge value far away also shortens the step. So the last two points, and their secant's zero, must be this close. */
const NEARBY = 1e-6;

/**
 * A zero of f near `start` by Muller's method, or undefined if the iteration does not settle.
 * `spread` is about how far off the start may be. The zero is found relative to its own size plus `floor`.
 */
export function muller(logF: LogFunction, start: Complex, spread: number, floor: number): Complex | undefined {
  let [z0, z1, z2] = [add(start, complex(-spread, 0.1 * spread)), add(start, complex(spread)), start];
  let [log0, log1] = [logF(z0), logF(z1)];
  for (let iteration = 0; iteration < MAX_STEPS; iteration++) {
    const log2 = logF(z2);
    if (log2.re === -Infinity) return z2;
    // The parabola through the three points, with f divided by its value at the last.
    const [f0, f1] = [exp(sub(log0, log2)), exp(sub(log1, log2))];
    const last = sub(z2, z1);
    const slope = div(complex(1 - f1.re, -f1.im), last);
    const curvature = div(sub(slope, div(sub(f1, f0), sub(z1, z0))), sub(z2, z0));
    const tangent = add(slope, mul(curvature, last));
    const root = sqrt(sub(square(tangent), scale(curvature, 4)));
    const [plus, minus] = [add(tangent, root), sub(tangent, root)];
    let step = div(complex(-2), abs2(plus) > abs2(minus) ? plus : minus);

    const length = abs(step);
    const size = abs(z2) + floor;
    if (!Number.isFinite(length)) return undefined;
    if (length < TOLERANCE * size) {
      if (Math.max(abs(last), 1 / abs(slope)) < NEARBY * size) return add(z2, step);
      step = complex(100 * TOLERANCE * size);
    }
    const longest = 4 * spread * 1.3 ** iteration;
    if (length > longest) step = scale(step, longest / length);
    [z0, z1, z2, log0, log1] = [z1, z2, add(z2, step), log1, log2];
  }
  return undefined;
}
