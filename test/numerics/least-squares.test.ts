// Real least squares and complex spans, against mathjs and against what defines them.
import fc from "fast-check";
import { complex, ctranspose, inv, multiply, transpose } from "mathjs";
import { describe, expect, test } from "vitest";
import {
  correlationOf,
  covarianceOf,
  dot,
  leastSquares,
  reduced,
  subtractColumns,
} from "../../src/numerics/least-squares.js";
import {
  coefficientsIn,
  pairs,
  partsOf,
  productWith,
  pseudoInverseOf,
  residualOf,
  varianceIn,
} from "../../src/numerics/pseudo-inverse.js";

const entry = fc.noBias(fc.integer({ min: -1e6, max: 1e6 })).map((n) => n / 1e6);
const listOf = (item, length: number) => fc.array(item, { minLength: length, maxLength: length });

/** Up to four columns of 12 to 16 entries, which are all but never near dependent, and a target. */
const problems = fc
  .tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 6, max: 8 }))
  .chain(([count, rows]) => fc.tuple(listOf(listOf(entry, 2 * rows), count), listOf(entry, 2 * rows)));

function expectClose(got, wanted, tolerance = 1e-9) {
  expect(got.flat()).toHaveLength(wanted.flat().length);
  expect(Math.max(...got.flat().map((x, i) => Math.abs(x - wanted.flat()[i])))).toBeLessThan(tolerance);
}

const forAll = (title: string, check, ...more) =>
  test(title, () =>
    fc.assert(
      fc.property(problems, ...more, ([columns, target], ...rest) => void check(columns, target, ...rest)),
      { numRuns: 50 },
    ),
  );

const squared = (vector) => dot(vector, vector);
const scaled = (vector, factor: number) => vector.map((x) => x * factor);

describe("real columns", () => {
  forAll("the solution and its covariance are those of the normal equations", (columns, target) => {
    const covariance = inv(multiply(columns, transpose(columns)));
    expectClose(covarianceOf(columns), covariance);
    expectClose(leastSquares(columns, target), multiply(covariance, multiply(columns, target)));
  });

  forAll(
    "the units of the parameters do not matter, over 40 decades",
    (columns, target, decades) => {
      const units = decades.map((decade) => 10 ** decade);
      const rescaled = columns.map((column, k) => scaled(column, units[k]));
      expectClose(
        leastSquares(rescaled, target).map((x, k) => x * units[k]),
        leastSquares(columns, target),
      );
      expectClose(correlationOf(covarianceOf(rescaled)), correlationOf(covarianceOf(columns)));
    },
    listOf(fc.integer({ min: -20, max: 20 }), 4),
  );

  forAll(
    "a reduced problem has the same sum of squares at any parameters",
    (jacobian, residuals, amounts) => {
      const small = reduced({ jacobian, residuals });
      expect(small.residuals).toHaveLength(jacobian.length + 1);
      expectClose(
        [squared(subtractColumns(small.residuals, small.jacobian, amounts))],
        [squared(subtractColumns(residuals, jacobian, amounts))],
      );
    },
    listOf(entry, 4),
  );

  forAll("a repeated column has a vast variance, and spoils neither the others nor the fit", (columns, target) => {
    const repeated = [...columns, scaled(columns[0], -3)];
    const variances = (each) => covarianceOf(each).map((row, k) => row[k]);
    const [before, after] = [variances(columns), variances(repeated)];
    expect(Math.min(after[0], after.at(-1))).toBeGreaterThan(1e10 * before[0]);
    expectClose([0, ...after.slice(1, -1)], [0, ...before.slice(1)], 1e-6);
    const rest = (each) => subtractColumns(target, each, leastSquares(each, target));
    expectClose(rest(repeated), rest(columns), 1e-6);
  });

  forAll("a column of zeros is left at 0, with a vast variance", (columns, target) => {
    const padded = [scaled(target, 0), ...columns];
    expectClose(leastSquares(padded, target), [0, ...leastSquares(columns, target)]);
    expect(covarianceOf(padded)[0][0]).toBeGreaterThan(1e50);
  });
});

describe("complex columns", () => {
  const inMathjs = (vector) => pairs(vector).map(({ re, im }) => complex(re, im));

  forAll("the amounts and their variances are those of the normal equations", (columns, target) => {
    const matrix = transpose(columns.map(inMathjs));
    const covariance = inv(multiply(ctranspose(matrix), matrix));
    const inverse = pseudoInverseOf(columns);
    expect(inverse.rank).toBe(columns.length);
    expectClose(
      coefficientsIn(inverse, target),
      partsOf(multiply(covariance, multiply(ctranspose(matrix), inMathjs(target)))),
    );
    expectClose(
      columns.map((_, k) => varianceIn(inverse, k)),
      covariance.map((row, k) => row[k].re),
    );
  });

  forAll("the rest is orthogonal to every column at every phase", (columns, target) => {
    const rest = residualOf(pseudoInverseOf(columns), target);
    const overlaps = columns.flatMap((column) => [dot(column, rest), dot(productWith(column, { re: 0, im: 1 }), rest)]);
    expectClose(overlaps, scaled(overlaps, 0));
  });

  forAll("a complex multiple of a column adds no rank, and leaves no finite variance", (columns, target) => {
    const inverse = pseudoInverseOf([...columns, productWith(columns[0], { re: 0.6, im: -2 })]);
    expect([inverse.rank, varianceIn(inverse, 0)]).toEqual([columns.length, Infinity]);
    expectClose(residualOf(inverse, target), residualOf(pseudoInverseOf(columns), target));
  });

  forAll("columns that are a millionth apart are still told apart", ([first], other) => {
    const second = first.map((x, i) => x + 1e-6 * other[i]);
    const target = subtractColumns(scaled(first, 2), [second], [-3]);
    expectClose(coefficientsIn(pseudoInverseOf([first, second]), target), [2, 0, 3, 0], 1e-3);
  });

  forAll("a column that is shorter than the least does not count", (columns, target) => {
    expect(pseudoInverseOf([...columns, scaled(target, 1e-6)], 1e-4).rank).toBe(columns.length);
    expect(pseudoInverseOf([...columns, scaled(target, 1e-6)]).rank).toBe(columns.length + 1);
  });
});
