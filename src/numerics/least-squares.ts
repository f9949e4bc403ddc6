// Real linear least squares, for a few columns of any length.
import { type Address, type Workspace, withKernels } from "./kernels.js";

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

/** The columns of R in the factorisation Q·R, of columns that lie one after another in the workspace. They are spoilt. */
export function triangleAt(space: Workspace, columns: Address, rows: number, count: number): number[][] {
  const r = space.zeros(Math.ceil((count * count) / 2));
  space.run.triangle(r, columns, rows, count);
  const entries = space.takeReals(r, count * count);
  const result: number[][] = [];
  for (let k = 0; k < count; k++) {
    const column: number[] = [];
    for (let i = 0; i < count; i++) column.push(entries[k * count + i]);
    result.push(column);
  }
  return result;
}

function triangle(columns: Matrix): number[][] {
  const [count, rows] = [columns.length, columns[0].length];
  return withKernels((space) => {
    const all = space.room(Math.ceil((count * rows) / 2));
    columns.forEach((column, k) => space.setReals(all + k * rows * Float64Array.BYTES_PER_ELEMENT, column));
    return triangleAt(space, all, rows, count);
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

/**
 * The columns of R⁻¹, whose outer products sum to the covariance (JᵀJ)⁻¹. The first k of them give that of the first k
 * parameters with the others held.
 */
export function covarianceFactor(jacobian: Matrix): number[][] {
  const r = regularised(
    jacobian,
    (jacobian.at(0) ?? []).map(() => 0),
  );
  return jacobian.map((_, k) =>
    backSubstitute(
      r,
      jacobian.map((_, i) => Number(i === k)),
      jacobian.length,
    ),
  );
}

/** Σ v·vᵀ of vectors of a size. */
export function outerSum(vectors: Matrix, size: number): number[][] {
  const total = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  for (const v of vectors) for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) total[i][j] += v[i] * v[j];
  return total;
}

/** The covariance of the parameters, for data of unit variance. */
export const covarianceOf = (jacobian: Matrix): number[][] => outerSum(covarianceFactor(jacobian), jacobian.length);

export const correlationOf = (covariance: Matrix): number[][] =>
  covariance.map((row, i) => row.map((x, j) => (i === j ? 1 : x / Math.sqrt(row[i] * covariance[j][j]) || 0)));
