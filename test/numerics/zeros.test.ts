import fc from "fast-check";
import { expect, test } from "vitest";
import { ZERO, add, complex, distance, log, scale, sub } from "../../src/numerics/complex.js";
import { muller } from "../../src/numerics/muller.js";
import { winding } from "../../src/numerics/winding.js";
import { rightmostZeros } from "../../src/numerics/zeros.js";

const polynomial = (zeros) => (z) => zeros.reduce((sum, zero) => add(sum, log(sub(z, zero))), ZERO);
const square = [complex(-1, -1), complex(1, -1), complex(1, 1), complex(-1, 1), complex(-1, -1)];
const problem = (zeros) => ({
  logF: polynomial(zeros),
  enclose: (left) => ({ left, right: 101, bottom: -102, top: 103 }),
  spacing: () => 5,
  unit: 1,
  floor: 1,
});

test("the winding number counts zeros less poles, and its moment is their sum", () => {
  const [zeros, poles] = [polynomial([complex(0.3, 0.2), complex(-0.5), complex(3)]), polynomial([complex(0, 0.1)])];
  const { turns, moment } = winding((z) => sub(zeros(z), poles(z)), square, 1);
  expect(turns).toBeCloseTo(1, 12);
  expect(distance(moment, complex(-0.2, 0.1))).toBeLessThan(0.01);
});

test("a close pair just inside the contour counts twice, though the phase returns to itself across it", () => {
  const pair = polynomial([complex(0.3, 0.99999), complex(0.30001, 0.99999)]);
  expect(winding((z) => add(pair(z), scale(z, 5000)), square, 1).turns).toBeCloseTo(2, 9);
});

test("a contour through a zero gives no count", () => {
  expect(winding(polynomial([complex(1, 0.3)]), square, 1)).toBeUndefined();
});

test("Muller's method finds a complex zero from a real start, and gives up where there is none", () => {
  const zero = muller(polynomial([complex(1, 2), complex(1, -2), complex(-30)]), ZERO, 1, 0);
  expect(distance(complex(zero.re, Math.abs(zero.im)), complex(1, 2))).toBeLessThan(1e-14);
  expect(muller((z) => scale(z, 50), ZERO, 1, 1)).toBeUndefined();
});

test.each([1e-4, 1e-7, 1e-9, 1e-12, 0])("two zeros %d apart are both found", (gap) => {
  const zeros = [complex(7, 1), complex(2 + gap, -3), complex(2, -3), complex(-20)];
  const found = rightmostZeros(problem(zeros), [ZERO], 4);
  zeros.forEach((zero, i) => expect(distance(found[i], zero)).toBeLessThan(1e-10));
});

test("the rightmost zeros are found whatever the guess", () => {
  const point = fc.tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -999, max: 999 }));
  const points = fc.uniqueArray(point, { minLength: 5, maxLength: 14, selector: ([re]) => re });
  fc.assert(
    fc.property(points, point, (parts, guess) => {
      const zeros = parts.map(([re, im]) => complex(re / 10, im / 10)).sort((a, b) => b.re - a.re);
      const found = rightmostZeros(problem(zeros), [scale(complex(...guess), 0.1)], 4);
      expect(found).toHaveLength(4);
      found.forEach((zero, i) => expect(distance(zero, zeros[i])).toBeLessThan(1e-10));
    }),
  );
});
