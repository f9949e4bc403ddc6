import fc from "fast-check";
import { lusolve, complex as mathComplex } from "mathjs";
import { describe, expect, it } from "vitest";
import { ZERO, abs, complex, distance, div, mul, sqrt, square, tanh } from "../../src/numerics/complex.js";
import { eigenvectors } from "../../src/numerics/eigen.js";
import { entry, inverse, multiply, setEntry, solveDense, tabulate, transpose } from "../../src/numerics/matrix.js";
import { Pencil } from "../../src/numerics/pencil.js";
import { Skyline } from "../../src/numerics/skyline.js";

const numbers = fc
  .tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -999, max: 999 }))
  .map(([re, im]) => complex(re / 999, im / 999));
const N = 6;
/** Diagonally dominant, so never singular. */
const matrices = fc
  .array(numbers, { minLength: N * N, maxLength: N * N })
  .map((values) => tabulate(N, N, (i, j) => (i === j ? complex(10 + 3 * i, values[i * N + j].im) : values[i * N + j])));

describe("complex functions", () => {
  it("take the principal root, and keep tanh finite and accurate", () => {
    fc.assert(fc.property(numbers, (z) => sqrt(z).re >= 0 && distance(square(sqrt(z)), z) < 1e-15));
    fc.assert(fc.property(numbers, (z) => distance(tanh(z), mathComplex(z.re, z.im).tanh()) < 1e-14));
    expect(tanh(complex(1e4, 3))).toEqual(complex(1));
    expect(tanh(complex(1e-20, 1e-20)).re / 1e-20).toBeCloseTo(1, 14);
  });
});

describe("linear systems", () => {
  it("are solved as mathjs solves them, densely and within a skyline", () => {
    fc.assert(
      fc.property(matrices, (values) => {
        const first = [0, 0, 0, 2, 2, 1];
        const a = tabulate(N, N, (i, j) =>
          Math.min(i, j) < first[Math.max(i, j)] ? ZERO : entry(values, Math.max(i, j) * N + Math.min(i, j)),
        );
        const rows = first.map((_, i) => first.map((_, j) => mathComplex(a.re[i * N + j], a.im[i * N + j])));
        const wanted = lusolve(
          rows,
          first.map((_, i) => mathComplex(i, 1)),
        ).flat();
        const x = tabulate(N, 1, (i) => complex(i, 1));
        const dense = solveDense(a, x);
        const skyline = new Skyline(first);
        first.forEach((from, i) => {
          for (let j = from; j <= i; j++) setEntry(skyline, skyline.offset[i] + j, entry(a, i * N + j));
        });
        skyline.factor();
        skyline.solve(x);
        return wanted.every(
          (value, i) => distance(entry(dense, i), value) < 1e-13 && distance(entry(x, i), value) < 1e-13,
        );
      }),
      { numRuns: 20 },
    );
  });
});

describe("eigenproblems", () => {
  it("diagonalise a general matrix", () => {
    fc.assert(
      fc.property(matrices, (a) => {
        const vectors = transpose(eigenvectors(a, new Array(N).fill(1), 1));
        const diagonal = multiply(inverse(vectors), multiply(a, vectors));
        return diagonal.re.every((_, at) => at % (N + 1) === 0 || abs(entry(diagonal, at)) < 1e-11);
      }),
    );
  });

  it("give every frequency of a chain of masses, however far the pencil jumps", () => {
    const size = 12;
    const pencil = new Pencil(Array.from({ length: size }, (_, i) => Math.max(0, i - 1)));
    for (const [coupling, mass] of [
      [-1, complex(1)],
      [-0.99, complex(1, -0.01)],
      [0.7, complex(2, 1)],
    ] as const) {
      pencil.a.offset.forEach((row, i) => {
        pencil.a.re[row + i] = 2;
        if (i > 0) pencil.a.re[row + i - 1] = coupling;
        setEntry(pencil.b, row + i, mass);
      });
      pencil.solve(1);
      const found = Array.from({ length: size }, (_, m) => entry(pencil.values, m)).sort((a, b) => abs(a) - abs(b));
      found.forEach((value, m) => {
        const stiffness = complex(2 - 2 * Math.abs(coupling) * Math.cos(((m + 1) * Math.PI) / (size + 1)));
        expect(distance(mul(value, div(mass, stiffness)), complex(1))).toBeLessThan(1e-11);
      });
    }
  });
});
