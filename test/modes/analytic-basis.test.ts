import { expect, test } from "vitest";
import { complex, neg } from "../../src/numerics/complex.js";
import { createSolver } from "../../src/scattering/solver.js";
import { cellOf, difference, section } from "../scattering/cells.js";

const state = { frequency: 21e9 };
const solve = (cell, resolution) => createSolver(cell, resolution, [state]).solve(state).s;
const empty = (from, to, length = 0) => section([from, to], ["air"], length);
const walls = (wall) => ({ inner: wall, outer: wall });

const JOINTS = {
  step: [empty(0, 10), empty(0, 8)],
  "partial overlap": [empty(2, 8), empty(4, 10)],
  "thin iris": [empty(0, 10), empty(0, 6), empty(0, 9)],
};

test.each(Object.keys(JOINTS))("a magnetic %s under TE01 is the dual of an electric one under TM01", (name) => {
  const { s11, s21, s22 } = solve(cellOf(JOINTS[name], {}, { excitation: "TM01" }), {});
  const dual = solve(cellOf(JOINTS[name], {}, { excitation: "TE01", walls: walls("magnetic") }), { modes: 41 });
  expect(difference(dual, { s11: neg(s11), s21, s22: neg(s22) }, true)).toBeLessThan(3e-3);
});

test("a magnetic step at order 1 is the dual of an electric one", () => {
  const { s11, s21 } = solve(cellOf(JOINTS.step, {}, { excitation: "TE11" }), { accuracy: 1e-3 });
  const dual = solve(cellOf(JOINTS.step, {}, { excitation: "TE11", walls: walls("magnetic") }), { modes: 41 });
  expect(difference(dual, { s11: neg(s11), s21 }, true)).toBeLessThan(2e-3);
});

test("a short of high impedance under TE01 agrees with graded modes", () => {
  const rest = { excitation: "TE01", termination: "short", walls: walls({ impedance: complex(300, 100) }) };
  const cell = cellOf([empty(0, 10, 2), empty(0, 10, 2)], {}, rest);
  expect(difference(solve(cell, { modes: 5 }), { s11: solve(cell, {}).s11 })).toBeLessThan(1e-4);
});
