// Complex linear least squares on the few short columns of one frequency. A complex vector is a list of real and
// imaginary parts in turn, so that the real dot product of two is the real part of their inner product.
import type { Complex } from "./complex.js";
import { DEPENDENT, type Matrix, type Vector, dot } from "./least-squares.js";

/** Complex columns A with their pseudo-inverse A⁺. */
export interface PseudoInverse {
  readonly columns: Matrix;
  /** The rows of the pseudo-inverse, conjugated. That of a column which depends on earlier ones is all zero. */
  readonly duals: Matrix;
  readonly rank: number;
}

export const NO_COLUMNS: PseudoInverse = { columns: [], duals: [], rank: 0 };

/** The vector times a complex number. */
export function productWith(vector: Vector, { re, im }: Complex): number[] {
  const product = vector.slice();
  for (let i = 0; i < vector.length; i += 2) {
    product[i] = vector[i] * re - vector[i + 1] * im;
    product[i + 1] = vector[i] * im + vector[i + 1] * re;
  }
  return product;
}

/** target += (re + j·im)·vector. */
export function addProduct(target: number[], vector: Vector, re: number, im: number): void {
  for (let i = 0; i < target.length; i += 2) {
    target[i] += vector[i] * re - vector[i + 1] * im;
    target[i + 1] += vector[i] * im + vector[i + 1] * re;
  }
}

/** Σ coefficients[k]·columns[k]. */
export function combination(columns: Matrix, coefficients: readonly Complex[]): number[] {
  const total = columns[0].map(() => 0);
  coefficients.forEach(({ re, im }, k) => addProduct(total, columns[k], re, im));
  return total;
}

/** A⁺·v: the complex coefficients of the columns whose sum comes closest to v. */
export function coefficientsIn({ duals }: Pick<PseudoInverse, "duals">, vector: Vector): number[] {
  const coefficients = new Array<number>(2 * duals.length).fill(0);
  for (let k = 0; k < duals.length; k++) {
    const dual = duals[k];
    let re = 0;
    let im = 0;
    for (let i = 0; i < vector.length; i += 2) {
      re += dual[i] * vector[i] + dual[i + 1] * vector[i + 1];
      im += dual[i] * vector[i + 1] - dual[i + 1] * vector[i];
    }
    coefficients[2 * k] = re;
    coefficients[2 * k + 1] = im;
  }
  return coefficients;
}

/** v − A·x, by default for x = A⁺·v. */
export function residualOf(
  inverse: PseudoInverse,
  vector: Vector,
  coefficients: Vector = coefficientsIn(inverse, vector),
): number[] {
  const residual = vector.slice();
  for (let k = 0; k < inverse.duals.length; k++)
    addProduct(residual, inverse.columns[k], -coefficients[2 * k], -coefficients[2 * k + 1]);
  return residual;
}

/** Greville's recursion, which is Gram–Schmidt and so reveals the rank. `least` is the length of a column that counts. */
export function pseudoInverseOf(columns: Matrix, least = 0): PseudoInverse {
  const duals: number[][] = [];
  const inverse = { columns, duals, rank: 0 };
  for (const column of columns) {
    const coefficients = coefficientsIn(inverse, column);
    // Twice, as once leaves rounding that grows with the columns' likeness.
    const residual = residualOf(inverse, residualOf(inverse, column, coefficients));
    const squared = dot(residual, residual);
    const isNew = squared > Math.max(DEPENDENT ** 2 * dot(column, column), least * least);
    for (let i = 0; i < residual.length; i++) residual[i] = isNew ? residual[i] / squared : 0;
    for (let k = 0; k < duals.length; k++)
      addProduct(duals[k], residual, -coefficients[2 * k], coefficients[2 * k + 1]);
    duals.push(residual);
    if (isNew) inverse.rank++;
  }
  return inverse;
}

/** The variance of each part of one coefficient, for data of unit variance. */
export const varianceIn = ({ duals, rank }: PseudoInverse, k: number): number =>
  rank < duals.length ? Infinity : dot(duals[k], duals[k]);

/** Real and imaginary parts in turn as complex numbers, and back. */
export function pairs(parts: Vector): Complex[] {
  const values: Complex[] = [];
  for (let i = 0; i < parts.length; i += 2) values.push({ re: parts[i], im: parts[i + 1] });
  return values;
}

export function partsOf(values: readonly Complex[]): number[] {
  const parts: number[] = [];
  for (const { re, im } of values) parts.push(re, im);
  return parts;
}
