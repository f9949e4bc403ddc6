// Real linear least squares, for a few columns of any length.
import { withKernels } from "./kernels.js";

export type Vector = readonly number[];
/** A square symmetric matrix, or a list of columns. */
export type Matrix = readonly Vector[];

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** vector − Σ amounts[k]·columns[k]. */
export function subtractColumns(vector: Vector, columns: Matrix, amounts: Vector): number[] {
  const rest = vector.slice();
  for (let k = 0; k < columns.length; k++) {
    if (amounts[k] === 0) continue;
    for (let i = 0; i < rest.length; i++) rest[i] -= amounts[k] * columns[k][i];
  }
  return rest;
}

/** The dot product of each row with a vector. */
export const times = (rows: Matrix, vector: Vector): number[] => rows.map((row) => dot(row, vector));

/** A least-squares problem at one set of parameters, already divided by the data's standard deviations. */
export interface Linearisation {
  /** Measured minus model. NaN marks parameters at which the model cannot be evaluated. */
  readonly residuals: Vector;
  /** One column for each parameter: the derivative of the model. */
  readonly jacobian: Matrix;
}

/** The columns of R in the factorisation Q·R. */
function triangle(columns: Matrix): number[][] {
  const [count, rows] = [columns.length, columns[0].length];
  return withKernels((space) => {
    const [r, rests] = [space.zeros(Math.ceil((count * count) / 2)), space.room(Math.ceil((count * rows) / 2))];
    columns.forEach((column, k) => space.setReals(rests + k * rows * Float64Array.BYTES_PER_ELEMENT, column));
    space.run.triangle(r, rests, rows, count);
    const entries = space.takeReals(r, count * count);
    return columns.map((_, k) => columns.map((_, i) => entries[k * count + i]));
  });
}

/** The same problem in one row more than it has parameters. Every sum of squares is as it was. */
export function reduced({ residuals, jacobian }: Linearisation): Linearisation {
  const r = triangle([...jacobian, residuals]);
  return { jacobian: r.slice(0, -1), residuals: r[jacobian.length] };
}

/** A column that stands less than this share of its length apart from the others differs from them by rounding alone. */
export const DEPENDENT = 1e-7;

/**
 * R of the columns, with `target` as one column more. A row is added for each column that keeps it `DEPENDENT` apart
 * from the rest, so a lack of rank shows as a vast variance of every parameter that shares in it.
 */
function regularised(columns: Matrix, target: Vector): number[][] {
  const small = reduced({ residuals: target, jacobian: columns });
  const ridge = (column: Vector, k: number): Vector =>
    columns.map((_, i) => (i === k ? DEPENDENT * Math.sqrt(dot(column, column)) || 1e-50 : 0));
  return triangle([...small.jacobian, small.residuals].map((column, k) => [...column, ...ridge(column, k)]));
}

/** Solves R·x = b in the first `count` rows. */
function backSubstitute(r: Matrix, b: Vector, count: number): number[] {
  const x = b.slice(0, count);
  for (let k = count - 1; k >= 0; k--) {
    x[k] /= r[k][k];
    for (let i = 0; i < k; i++) x[i] -= r[k][i] * x[k];
  }
  return x;
}

/** The amounts of the columns whose sum comes closest to `target`. */
export function leastSquares(columns: Matrix, target: Vector): number[] {
  const r = regularised(columns, target);
  return backSubstitute(r, r[columns.length], columns.length);
}

/** The covariance (JᵀJ)⁻¹ = R⁻¹·R⁻ᵀ of the parameters, for data of unit variance. */
export function covarianceOf(jacobian: Matrix): number[][] {
  const r = regularised(
    jacobian,
    (jacobian.at(0) ?? []).map(() => 0),
  );
  const inverse = jacobian.map((_, k) =>
    backSubstitute(
      r,
      jacobian.map((_, i) => Number(i === k)),
      jacobian.length,
    ),
  );
  const rows = jacobian.map((_, i) => inverse.map((column) => column[i]));
  return rows.map((row) => times(rows, row));
}

export const correlationOf = (covariance: Matrix): number[][] =>
  covariance.map((row, i) => row.map((x, j) => (i === j ? 1 : x / Math.sqrt(row[i] * covariance[j][j]) || 0)));
