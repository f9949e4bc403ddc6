// How one point's covariance moves what is derived from it. Points are never combined here, as their errors are correlated.
import type { Unknown } from "../inversion/options.js";
import type { MaterialPoint } from "../inversion/result.js";
import { type Complex, complex } from "../numerics/complex.js";
import { type Matrix, type Vector, dot } from "../numerics/least-squares.js";
import { componentOf } from "./components.js";

/** Relative ε and μ across the axis, which are all that a plane wave along the axis sees. */
export interface Medium {
  readonly eps: Complex;
  readonly mu: Complex;
}

/**
 * The medium of a point, and then that medium a whole standard uncertainty up and down each independent error. A
 * derivative would not do: a film's shielding goes as the logarithm of a loss that may be known only to a factor of 100.
 */
export interface SigmaPoints<T = Medium> {
  readonly media: readonly T[];
  /** The result does not say how its errors are correlated, so the worst is assumed. */
  readonly isWorstCase: boolean;
}

/** The columns of Cholesky's factor. A variable that the earlier ones fix gets a column of zeros. */
function choleskyColumns(matrix: Matrix): number[][] {
  const rows: number[][] = [];
  matrix.forEach((given, i) => {
    const row: number[] = [];
    rows.forEach((above, j) => row.push(above[j] > 0 ? (given[j] - dot(row, above)) / above[j] : 0));
    rows.push([...row, Math.sqrt(Math.max(0, given[i] - dot(row, row)))]);
  });
  return matrix.map((_, j) => rows.map((row) => row[j] ?? 0));
}

export function sigmaPointsOf(point: MaterialPoint, solved: readonly Unknown[]): SigmaPoints {
  const medium = { eps: point.eps_s, mu: point.mu_s };
  const measured = (["eps", "mu"] as const)
    .map((property) => ({ property, k: solved.findIndex((unknown) => componentOf(unknown) === `${property}_s`) }))
    .filter(({ k }) => k >= 0);
  const rows = measured.flatMap(({ k }) => [2 * k, 2 * k + 1]);
  const correlation = rows.map((i) => rows.map((j) => point.correlation?.[i][j] ?? Number(i === j)));
  const moved = (direction: Vector, sign: number): Medium => {
    const values: Record<keyof Medium, Complex> = { ...medium };
    measured.forEach(({ property }, i) => {
      const { re, im, u_re = NaN, u_im = NaN } = medium[property];
      // No material has gain, and a layer that had would oscillate.
      values[property] = complex(
        re + sign * direction[2 * i] * u_re,
        Math.min(im + sign * direction[2 * i + 1] * u_im, Math.max(im, 0)),
      );
    });
    return values;
  };
  const media = choleskyColumns(correlation).flatMap((direction) => [moved(direction, 1), moved(direction, -1)]);
  return { media: [medium, ...media], isWorstCase: !point.correlation };
}

/** The standard uncertainty of a quantity that has these values at the sigma points. Of each pair, the farther counts. */
export function uncertaintyOf(values: Vector, isWorstCase: boolean): number {
  let total = 0;
  for (let i = 1; i < values.length; i += 2) {
    const shift = Math.max(Math.abs(values[i] - values[0]), Math.abs(values[i + 1] - values[0]));
    total += isWorstCase ? shift : shift * shift;
  }
  return isWorstCase ? total : Math.sqrt(total);
}

/** Gives each number that `quantities` computes, and its standard uncertainty under the name `u_…`. */
export function propagate<T, Name extends string>(
  { media, isWorstCase }: SigmaPoints<T>,
  quantities: (medium: T) => Record<Name, number>,
): Record<Name | `u_${Name}`, number> {
  const all: Record<string, number>[] = media.map(quantities);
  const estimates: Record<string, number> = {};
  for (const name in all[0]) {
    estimates[name] = all[0][name];
    estimates[`u_${name}`] = uncertaintyOf(
      all.map((each) => each[name]),
      isWorstCase,
    );
  }
  return estimates;
}
