// Generalised least squares for complex data along a sweep, whose errors are white noise and a few processes with the
// correlation exp(−|Δx|/scale). A Kalman filter whitens them, so the time is linear in the data.
import { COMPLEX_BYTES, withKernels } from "./kernels.js";
import { type Linearisation, type Vector, triangleAt } from "./least-squares.js";

/** The errors of complex data. Every variance is that of one part. */
export interface Covariance {
  /** For each datum: its distance from the one before, and the variance of its noise. */
  readonly steps: Float64Array;
  readonly noise: Float64Array;
  /** For each datum, the complex weight of each process in it. */
  readonly weights: Float64Array;
  /** For each datum, a factor on those weights. */
  readonly factors: Float64Array;
  /** The variance of each process. */
  readonly powers: Vector;
  readonly scale: number;
}

/** A Gaussian prior as one more datum: weight·δ = weight·offset, for the parameter's change δ. A flat one has no weight. */
export interface PriorRow {
  readonly weight: number;
  readonly offset: number;
}

/**
 * The whitened problem with its priors, in one row more than it has parameters, and ln det of the covariance. `columns`
 * holds the derivative by each parameter and then the residuals, each as real and imaginary parts in turn.
 */
export function whitened(
  { steps, noise, weights, factors, powers, scale }: Covariance,
  columns: readonly Float64Array[],
  priors: readonly PriorRow[],
): Linearisation & { logDeterminant: number } {
  const [rows, states] = [noise.length, powers.length];
  const height = rows + Math.ceil(priors.length / 2);
  return withKernels((space) => {
    const [variances, h, gains] = [space.putReals(noise), space.putReals(weights), space.room(rows * states)];
    const kept = space.putReals(steps.map((step) => Math.exp(-step / scale)));
    const [room, all] = [space.zeros(states * states), space.zeros(height * columns.length)];
    space.run.kalmanGains(
      gains,
      variances,
      h,
      space.putReals(factors),
      kept,
      space.putReals(powers),
      room,
      rows,
      states,
    );
    columns.forEach((column, k) => {
      const at = all + k * height * COMPLEX_BYTES;
      space.setReals(at, column);
      space.run.kalmanWhiten(at, gains, variances, h, kept, room, rows, states);
      const below = priors.map(({ weight, offset }, p) => (k === priors.length ? offset : Number(k === p)) * weight);
      space.setReals(at + rows * COMPLEX_BYTES, below);
    });
    const r = triangleAt(space, all, 2 * height, columns.length);
    const logDeterminant = space.takeReals(variances, rows).reduce((total, each) => total + 2 * Math.log(each), 0);
    return { jacobian: r.slice(0, -1), residuals: r[priors.length], logDeterminant };
  });
}
