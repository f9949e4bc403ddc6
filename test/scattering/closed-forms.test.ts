import { describe, expect, it } from "vitest";
import { C0, ETA0, MU0, wavenumber } from "../../src/cell/constants.js";
import {
  ONE,
  abs,
  add,
  arg,
  complex,
  distance,
  div,
  exp,
  mul,
  scale,
  sqrt,
  square,
  sub,
} from "../../src/numerics/complex.js";
import { referSimulation, simulate } from "../../src/scattering/simulate.js";
import { AIR_LINE, cellOf, difference, metal, section } from "./cells.js";

const at = (cell, frequency, options = {}) => simulate(cell, [frequency], options).points[0];
const impedanceOf = (inner, outer) => (ETA0 * Math.log(outer / inner)) / (2 * Math.PI);
const BASES = [
  ["graded", { accuracy: 1e-6 }],
  ["analytic", { modes: 60 }],
];

/** A slab of relative impedance z and electrical length γL between matched lines. */
function slab(z, phase) {
  const reflection = div(sub(z, ONE), add(z, ONE));
  const delay = exp(scale(phase, -1));
  const echoes = sub(ONE, square(mul(reflection, delay)));
  return {
    s11: div(mul(reflection, sub(ONE, square(delay))), echoes),
    s21: div(mul(delay, sub(ONE, square(reflection))), echoes),
  };
}

describe("a filled line", () => {
  const [eps, mu] = [complex(4, -0.2), complex(2, -0.5)];
  const filled = (sample) => cellOf([AIR_LINE, section([1.52, 3.5], ["sample"], 10), AIR_LINE], { sample });
  const exact = (frequency, e, m) =>
    slab(sqrt(div(m, e)), mul(complex(0, wavenumber(frequency) * 0.01), sqrt(mul(e, m))));

  it.each([3e5, 1e9, 18e9])("matches the slab formula at %d Hz, in closed form and by mode matching", (frequency) => {
    const cell = filled({ eps_s: eps, eps_z: complex(9), mu });
    expect(difference(at(cell, frequency), exact(frequency, eps, mu))).toBeLessThan(1e-12);
    expect(difference(at(cell, frequency, { portModes: 1 }), exact(frequency, eps, mu))).toBeLessThan(1e-9);
  });

  it("is transparent exactly at a lossless half-wave resonance", () => {
    const cell = cellOf(
      [AIR_LINE, ...filled({}).sections.slice(1), section([1.52, 2, 3.5], ["air", "air"])].map((part, i) =>
        i === 2 ? { ...part, length: 1e-3 } : part,
      ),
      { sample: { eps: complex(4) } },
    );
    expect(abs(at(cell, C0 / 0.04, { portModes: 1 }).s11)).toBeLessThan(1e-6);
  });

  it("is the limit of two layers that become alike", () => {
    const cell = cellOf([AIR_LINE, section([1.52, 2, 3.5], ["sample", "twin"], 10), AIR_LINE], {
      sample: { eps },
      twin: { eps: add(eps, complex(1e-9)) },
    });
    for (const options of [{}, { modes: 10 }])
      expect(difference(at(cell, 5e9, options), exact(5e9, eps, ONE))).toBeLessThan(1e-8);
  });

  it("reflects nothing in 50 Ω only if its impedance is 50 Ω", () => {
    const line = section([1, 3.5], ["air"], 5);
    const cell = cellOf([line, line]);
    const referred = referSimulation(cell, simulate(cell, [4e9]), 50).points[0];
    expect(
      difference(referred, slab(complex(impedanceOf(1, 3.5) / 50), complex(0, wavenumber(4e9) * 0.01))),
    ).toBeLessThan(1e-12);
  });
});

describe.each(BASES)("%s modes", (_, options) => {
  it.each([
    [1.52, 3.5, 79.7e-15],
    [3.102, 7.14375, 162.6e-15],
  ])("give the published capacitance of a shielded open, radii %d and %d mm", (inner, outer, capacitance) => {
    const cell = cellOf(
      [section([inner, outer], ["air"]), section([0, outer], ["air"], 8 * outer)],
      {},
      { termination: "short" },
    );
    const susceptance = -Math.tan(arg(at(cell, 1e8, options).s11) / 2) / impedanceOf(inner, outer);
    expect(Math.abs(susceptance / (2 * Math.PI * 1e8) / capacitance - 1)).toBeLessThan(0.005);
  });

  it.each([
    [2.53, 2.4255],
    [10, 7.978],
    [100, 26.4],
  ])("tend to the static gap formula at 300 kHz: ε %d is seen as %d", (eps, seen) => {
    const cell = cellOf([AIR_LINE, section([1.52, 1.545, 3.475, 3.5], ["air", "sample", "air"], 500), AIR_LINE], {
      sample: { eps: complex(eps) },
    });
    const wanted = slab(complex(seen ** -0.5), complex(0, wavenumber(3e5) * 0.5 * Math.sqrt(seen)));
    expect(distance(at(cell, 3e5, options).s11, wanted.s11) / abs(wanted.s11)).toBeLessThan(1e-3);
  });

  it.each([
    ["TE01", 3.8317059702, 0, 25e9],
    ["TE11", 1.8411837813, 1, 12e9],
  ])("give the textbook attenuation of %s in a copper tube", (excitation, x, order, frequency) => {
    const tube = section([0, 10], ["air"]);
    const cell = cellOf([tube, { ...tube, length: 1 }, tube], {}, { excitation, ...metal(5.8e7) });
    const ratio = (x / 0.01 / wavenumber(frequency)) ** 2;
    const resistance = Math.sqrt((Math.PI * frequency * MU0) / 5.8e7);
    const attenuation = (resistance * (ratio + order / (x * x - order))) / (0.01 * ETA0 * Math.sqrt(1 - ratio));
    for (const portModes of [undefined, 1]) {
      expect(-Math.log(abs(at(cell, frequency, { ...options, portModes }).s21)) / attenuation).toBeCloseTo(1, 2);
    }
  });

  it("lose the power that the surface impedance of a short takes", () => {
    const impedance = complex(0.3, 0.3);
    const cell = cellOf([AIR_LINE], {}, { termination: "short", walls: { inner: "electric", outer: { impedance } } });
    const load = scale(impedance, 1 / ETA0);
    for (const portModes of [undefined, 1]) {
      expect(
        distance(at(cell, 10e9, { ...options, accuracy: 1e-4, portModes }).s11, div(sub(load, ONE), add(load, ONE))),
      ).toBeLessThan(1e-5);
    }
  });

  it("turn a TM01 cell with magnetic walls into the dual of a TE01 cell with electric ones", () => {
    const sections = [section([0, 5], ["air"]), section([0, 3, 6], ["sample", "air"], 2), section([0, 5], ["air"])];
    const electric = at(cellOf(sections, { sample: { eps: complex(2) } }, { excitation: "TE01" }), 40e9);
    const walls = { inner: "magnetic", outer: "magnetic" };
    const dual = at(cellOf(sections, { sample: { mu: complex(2) } }, { excitation: "TM01", walls }), 40e9, options);
    expect(difference(dual, { s11: scale(electric.s11, -1), s21: electric.s21 })).toBeLessThan(1e-3);
  });
});

describe("a section of zero length", () => {
  it("is the limit of a thin iris", () => {
    const iris = (length) => at(cellOf([AIR_LINE, section([1.52, 2.5], ["air"], length), AIR_LINE]), 10e9);
    expect(abs(iris(0).s11)).toBeGreaterThan(0.05);
    expect(difference(iris(0), iris(1e-5))).toBeLessThan(2e-4);
  });
});
