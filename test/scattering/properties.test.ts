import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { EXCITATIONS } from "../../src/cell/cell.js";
import { abs2, distance } from "../../src/numerics/complex.js";
import { simulate } from "../../src/scattering/simulate.js";
import { difference, metal, randomCells } from "./cells.js";

const RUNS = 3;
const ACCURACY = 3e-3;
const solve = (cell, frequency, options = {}) =>
  simulate(cell, [frequency], { accuracy: ACCURACY, ...options }).points[0];

describe.each(EXCITATIONS)("random %s cells", (excitation) => {
  const holds = (property, lossy = true) =>
    fc.assert(fc.property(randomCells(excitation, lossy), property), { numRuns: RUNS, endOnFailure: true });

  /** The share of the power of each propagating mode that leaves the cell again. */
  function powerReturned(cell, frequency) {
    const { modes, s } = solve(cell, frequency, { portModes: 3, accuracy: 3e-2 }).matrix;
    s.forEach((row, i) => row.forEach((value, j) => expect(distance(value, s[j][i])).toBeLessThan(1e-8)));
    const propagating = modes.flatMap(({ kz }, i) => (kz.re > -kz.im ? i : []));
    expect(propagating.length).toBeGreaterThanOrEqual(2);
    return propagating.map((j) => propagating.reduce((sum, i) => sum + abs2(s[i][j]), 0));
  }

  it("are reciprocal and passive", () => {
    holds(({ cell, frequency }) =>
      powerReturned(cell, frequency).forEach((power) => expect(power).toBeLessThan(1 + 1e-8)),
    );
  });

  it("conserve power without loss", () => {
    holds(
      ({ cell, frequency }) => powerReturned(cell, frequency).forEach((power) => expect(power).toBeCloseTo(1, 7)),
      false,
    );
  });

  it("swap their ports when reversed", () => {
    holds(({ cell, frequency }) => {
      const { s11, s21, s22 } = solve(cell, frequency);
      const reversed = solve({ ...cell, sections: cell.sections.toReversed() }, frequency);
      expect(difference(reversed, { s11: s22, s21, s22: s11 })).toBeLessThan(1e-7);
    });
  });

  it("do not change when a section and a layer are split", () => {
    holds(({ cell, frequency }) => {
      const [first, whole, ...rest] = cell.sections;
      const [from, to, ...outer] = whole.radii;
      const layered = { radii: [from, (from + to) / 2, to, ...outer], layers: [whole.layers[0], ...whole.layers] };
      const parts = [
        { ...whole, length: whole.length * 0.3 },
        { ...layered, length: whole.length * 0.7 },
      ];
      const [before, after] = [cell, { ...cell, sections: [first, ...parts, ...rest] }].map((one) =>
        solve(one, frequency),
      );
      expect(difference(after, before)).toBeLessThan(before.error + after.error);
    });
  });

  it("come out the same with analytic and graded modes, lossy walls included", () => {
    holds(({ cell, frequency }) => {
      const lossy = { ...cell, ...metal(1e6) };
      expect(difference(solve(lossy, frequency, { modes: 60 }), solve(lossy, frequency))).toBeLessThan(2e-2);
    });
  });
});
