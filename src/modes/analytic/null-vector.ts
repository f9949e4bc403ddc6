import { type Complex, ONE, ZERO, abs2, div, mul, sub } from "../../numerics/complex.js";

/**
 * The vector that a matrix, one short of full column rank, sends to zero. Elimination with complete pivoting leaves
 * the rows that vanish for last, where they are dropped. The matrix is overwritten.
 */
export function nullVector(rows: Complex[][]): Complex[] {
  const free = new Set(rows[0].keys());
  const pivots: { row: Complex[]; column: number }[] = [];
  let remaining = rows;
  while (free.size > 1) {
    let pivot = { row: remaining[0], column: -1, size: -1 };
    for (const row of remaining) {
      for (const column of free) if (abs2(row[column]) > pivot.size) pivot = { row, column, size: abs2(row[column]) };
    }
    pivots.push(pivot);
    free.delete(pivot.column);
    remaining = remaining.filter((row) => row !== pivot.row);
    for (const row of remaining) {
      if (abs2(row[pivot.column]) === 0) continue;
      const factor = div(row[pivot.column], pivot.row[pivot.column]);
      for (const column of free) row[column] = sub(row[column], mul(factor, pivot.row[column]));
    }
  }
  const vector = rows[0].map((_, column) => (free.has(column) ? ONE : ZERO));
  for (const { row, column } of pivots.reverse()) {
    const rest = row.reduce((sum, entry, i) => sub(sum, mul(entry, vector[i])), ZERO);
    vector[column] = div(rest, row[column]);
  }
  return vector;
}
