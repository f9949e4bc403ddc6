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
    const count = columns.length;
    const all = space.zeros(height * count);
    columns.forEach((column, k) => {
      const at = all + k * height * COMPLEX_BYTES;
      space.setReals(at, column);
      if (k < priors.length) space.setReals(at + rows * COMPLEX_BYTES + (k * COMPLEX_BYTES) / 2, [priors[k].weight]);
      else
        space.setReals(
          at + rows * COMPLEX_BYTES,
          priors.map(({ weight, offset }) => offset * weight),
        );
    });
    const logDeterminant = space.run.kalmanWhiten(
      all,
      count,
      height,
      space.putReals(steps),
      scale,
      space.putReals(noise),
      space.putReals(weights),
      space.putReals(factors),
      rows,
      space.putReals(powers),
      states,
      space.zeros((states + count + 2) * states + count),
    );
    const r = triangleAt(space, all, 2 * height, count);
    return { jacobian: r.slice(0, -1), residuals: r[priors.length], logDeterminant };
  });
}
