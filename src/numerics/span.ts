// Complex linear least squares on the few short columns of one frequency. A complex vector is a list of real and
// imaginary parts in turn, so that the real dot product of two is the real part of their inner product.
import type { Complex } from "./complex.js";
import { DEPENDENT, type Matrix, type Vector, dot } from "./least-squares.js";

/** Complex columns, factorised so that any vector can be fitted with them. */
export interface Span {
  readonly columns: Matrix;
  /** The rows of the pseudo-inverse, conjugated. That of a column which depends on earlier ones is all zero. */
  readonly duals: Matrix;
  readonly rank: number;
}

export const NO_SPAN: Span = { columns: [], duals: [], rank: 0 };

/** The vector times a complex number. */
export function rotate(vector: Vector, { re, im }: Complex): number[] {
  const turned = vector.slice();
  for (let i = 0; i < vector.length; i += 2) {
    turned[i] = vector[i] * re - vector[i + 1] * im;
    turned[i + 1] = vector[i] * im + vector[i + 1] * re;
  }
  return turned;
}

/** target += (re + j·im)·vector. */
export function addRotated(target: number[], vector: Vector, re: number, im: number): void {
  for (let i = 0; i < target.length; i += 2) {
    target[i] += vector[i] * re - vector[i + 1] * im;
    target[i + 1] += vector[i] * im + vector[i + 1] * re;
  }
}

/** Σ amounts[k]·columns[k]. */
export function combination(columns: Matrix, amounts: readonly Complex[]): number[] {
  const total = columns[0].map(() => 0);
  amounts.forEach(({ re, im }, k) => addRotated(total, columns[k], re, im));
  return total;
}

/** The complex amounts of the columns whose sum comes closest to the vector. */
export function amountsIn({ duals }: Pick<Span, "duals">, vector: Vector): number[] {
  const amounts = new Array<number>(2 * duals.length).fill(0);
  for (let k = 0; k < duals.length; k++) {
    const dual = duals[k];
    let re = 0;
    let im = 0;
    for (let i = 0; i < vector.length; i += 2) {
      re += dual[i] * vector[i] + dual[i + 1] * vector[i + 1];
      im += dual[i] * vector[i + 1] - dual[i + 1] * vector[i];
    }
    amounts[2 * k] = re;
    amounts[2 * k + 1] = im;
  }
  return amounts;
}

/** What is left of the vector when these amounts of the columns, by default the best, are taken from it. */
export function restOf(span: Span, vector: Vector, amounts: Vector = amountsIn(span, vector)): number[] {
  const rest = vector.slice();
  for (let k = 0; k < span.duals.length; k++) addRotated(rest, span.columns[k], -amounts[2 * k], -amounts[2 * k + 1]);
  return rest;
}

/** Greville's recursion, which is Gram–Schmidt and so reveals the rank. `least` is the length of a column that counts. */
export function spanOf(columns: Matrix, least = 0): Span {
  const duals: number[][] = [];
  const span = { columns, duals, rank: 0 };
  for (const column of columns) {
    const amounts = amountsIn(span, column);
    // Twice, as once leaves rounding that grows with the columns' likeness.
    const rest = restOf(span, restOf(span, column, amounts));
    const squared = dot(rest, rest);
    const isNew = squared > Math.max(DEPENDENT ** 2 * dot(column, column), least * least);
    for (let i = 0; i < rest.length; i++) rest[i] = isNew ? rest[i] / squared : 0;
    for (let k = 0; k < duals.length; k++) addRotated(duals[k], rest, -amounts[2 * k], amounts[2 * k + 1]);
    duals.push(rest);
    if (isNew) span.rank++;
  }
  return span;
}

/** The variance of each part of one amount, for data of unit variance. */
export const varianceIn = ({ duals, rank }: Span, k: number): number =>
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
