import { type Matrix, type Vector, dot, leastSquares, subtractColumns } from "./least-squares.js";
import { lowest } from "./statistics.js";

/** A column whose cosine with the residuals is below this has only rounding left to explain. */
const LEAST_COSINE = 1e-9;

/**
 * The amounts of the columns whose sum comes closest to `target`, by Lawson and Hanson's active sets. Each is 0 or more,
 * unless its column `isSigned`.
 */
export function nonNegativeFit(columns: Matrix, target: Vector, isSigned: readonly boolean[] = []): number[] {
  let amounts = columns.map(() => 0);
  let free = [...columns.keys()];
  /** Goes toward the unconstrained solution, and holds at zero each amount that gets there on the way. */
  const settle = (): void => {
    for (let share = 0; share < 1 && free.length > 0;) {
      const steps = leastSquares(
        free.map((k) => columns[k]),
        subtractColumns(target, columns, amounts),
      );
      const reaches = free.map((k, i) => (steps[i] < 0 && !isSigned[k] ? amounts[k] / -steps[i] : Infinity));
      share = Math.min(1, ...reaches);
      amounts = amounts.map((amount, k) => {
        const i = free.indexOf(k);
        return i < 0 || reaches[i] <= share ? 0 : amount + share * steps[i];
      });
      free = free.filter((_, i) => !(reaches[i] <= share));
    }
  };
  // Mostly few amounts end at zero, so all start free. Each round frees one again. Rounding can make the rounds cycle.
  for (let round = 0; round < 3 * columns.length; round++) {
    settle();
    if (free.length === columns.length) break;
    const residuals = subtractColumns(target, columns, amounts);
    const pulls = columns.map((column, k) =>
      free.includes(k) ? 0 : dot(column, residuals) / Math.sqrt(dot(column, column)),
    );
    const strongest = lowest([...pulls.keys()], (k) => -pulls[k]);
    if (!(pulls[strongest] > LEAST_COSINE * Math.sqrt(dot(residuals, residuals)))) break;
    free.push(strongest);
  }
  return amounts;
}
