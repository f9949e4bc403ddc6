// Real linear algebra on the few short columns of one frequency. It runs for every point, so it stays on plain arrays.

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

/** JᵀJ for J given by its columns. */
export const gram = (columns: Matrix): number[][] => columns.map((column) => times(columns, column));

/** A variance this many times what it would be with the other parameters known means that the data do not fix it. */
const UNDETERMINED = 1e13;

/**
 * The inverse of JᵀJ, by Gauss–Jordan elimination on the diagonal.
 * A parameter that the data do not fix gets a vast variance, and never a small or negative one.
 */
function invertNormal(normal: Matrix): number[][] {
  const a = normal.map((row) => row.slice());
  for (let k = 0; k < a.length; k++) {
    const pivot = 1 / Math.max(a[k][k], normal[k][k] / UNDETERMINED, 1e-100);
    a[k][k] = 1;
    for (let j = 0; j < a.length; j++) a[k][j] *= pivot;
    for (let i = 0; i < a.length; i++) {
      if (i === k) continue;
      const factor = a[i][k];
      a[i][k] = 0;
      for (let j = 0; j < a.length; j++) a[i][j] -= factor * a[k][j];
    }
  }
  return a;
}

/** The covariance (JᵀJ)⁻¹ of the parameters, for data of unit variance. */
export const covarianceOf = (jacobian: Matrix): number[][] => invertNormal(gram(jacobian));

/** The sum of squares that a least-squares fit of these columns takes from the residuals. */
export function explainedSquares(columns: Matrix, residuals: Vector): number {
  const rest = subtractColumns(residuals, columns, times(covarianceOf(columns), times(columns, residuals)));
  return dot(residuals, residuals) - dot(rest, rest);
}

export const correlationOf = (covariance: Matrix): number[][] =>
  covariance.map((row, i) => row.map((x, j) => (i === j ? 1 : x / Math.sqrt(row[i] * covariance[j][j]) || 0)));
