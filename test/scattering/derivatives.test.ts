import { describe, expect, it } from "vitest";
import { COMPONENTS } from "../../src/cell/material.js";
import { abs, add, complex, div, sub } from "../../src/numerics/complex.js";
import { renormalise } from "../../src/scattering/reference.js";
import { createSolver } from "../../src/scattering/solver.js";
import { combineTwoPorts } from "../../src/scattering/two-port.js";
import { AIR_LINE, cellOf, difference, metal, section } from "./cells.js";

const sample = { eps_s: complex(9, -0.6), eps_z: complex(6, -0.2), mu_s: complex(1.5, -0.3), mu_z: complex(1.2, -0.1) };
const gapped = section([1.52, 1.6, 3.4, 3.5], ["air", "sample", "air"], 3);
const tube = section([0, 10], ["air"], 2);
const rod = section([0, 6, 11], ["sample", "air"], 3);
const plug = section([0, 10], ["sample"], 3);
const CASES = {
  "a filled line": [
    cellOf([{ ...AIR_LINE, length: 0.004 }, section([1.52, 3.5], ["sample"], 5), AIR_LINE], {}, metal(1e7)),
    7e9,
  ],
  "a shorted filled line": [cellOf([AIR_LINE, section([1.52, 3.5], ["sample"], 5)], {}, { termination: "short" }), 7e9],
  "a filled TM01 guide": [cellOf([tube, plug, tube], {}, { excitation: "TM01" }), 14e9],
  "a filled TE11 guide": [cellOf([tube, plug, tube], {}, { excitation: "TE11" }), 11e9],
  "a gap": [cellOf([AIR_LINE, gapped, { ...AIR_LINE, length: 0.004 }]), 12e9],
  "a gap at 10 MHz": [cellOf([AIR_LINE, gapped, AIR_LINE]), 1e7],
  "two samples around a spacer": [cellOf([AIR_LINE, gapped, section([1, 3.5], ["air"], 1), gapped, AIR_LINE]), 12e9],
  "a disc before a lossy short": [
    cellOf([AIR_LINE, section([0, 3.5], ["sample"], 2)], {}, { termination: "short", ...metal(1e6) }),
    9e9,
  ],
  "a sample that fills a port": [cellOf([AIR_LINE, section([1, 3.5], ["sample"], 2)]), 9e9],
  "a TE01 rod": [cellOf([tube, rod, tube], {}, { excitation: "TE01" }), 22e9],
  "a TE11 rod": [cellOf([tube, rod, section([0, 9], ["air"])], {}, { excitation: "TE11" }), 11e9],
};

const slope = (solve, step) =>
  combineTwoPorts(solve(step), solve(complex(-step.re, -step.im)), (a, b) => div(sub(a, b), add(step, step)));
const expectClose = (got, wanted) =>
  expect(difference(got, wanted)).toBeLessThan(1e-5 * Math.max(abs(wanted.s11), abs(wanted.s21)) + 1e-8);

describe.each(Object.entries(CASES))("derivatives of %s", (_, [cell, frequency]) => {
  const solver = createSolver(cell, { accuracy: 1e-2 }, [{ frequency, sample }]);
  const response = solver.solve({ frequency, sample }, { components: COMPONENTS, lengths: true });

  it.each(COMPONENTS)("by %s match differences along the imaginary axis, in 50 Ω too", (name) => {
    const changed = (step) => solver.solve({ frequency, sample: { ...sample, [name]: add(sample[name], step) } }).s;
    expectClose(response.byComponent[name], slope(changed, complex(0, 2e-4)));
    const refer = (s) => renormalise(s, response.ports, [40, 65]);
    expectClose(
      refer(response.s).derivative(response.byComponent[name]),
      slope((step) => refer(changed(step)).s, complex(0, 2e-4)),
    );
  });

  it("by each length match differences", () => {
    cell.sections.forEach((part, index) => {
      const longer = (step) => ({
        ...cell,
        sections: cell.sections.with(index, { ...part, length: part.length + step.re }),
      });
      expectClose(
        response.byLength[index],
        slope((step) => solver.reshaped(longer(step)).solve({ frequency, sample }).s, complex(2e-7)),
      );
    });
  });
});
