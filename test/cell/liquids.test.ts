import fc from "fast-check";
import { expect, test } from "vitest";
import { WIDE_BAND, permittivity } from "../../src/cell/liquid-spectra.js";
import { LIQUIDS, liquidNamed } from "../../src/cell/liquids.js";
import { abs, complex, distance } from "../../src/numerics/complex.js";

const combined = (liquid, frequency, celsius) => Math.hypot(...liquid.deviations(frequency, celsius).map(abs));

test.each([
  // At a Debye relaxation's own frequency, ε′ is the mean of the two plateaus and ε″ is half the step.
  ["water", 1 / (2 * Math.PI * 8.27e-12), 78.39, 5.085],
  ["methanol", 3.141e9, 32.66, 5.563],
  ["acetone", 1 / (2 * Math.PI * 3.3e-12), 20.59, 1.9],
  ["dmso", 8.323e9, 46.49, 6.501],
])("%s at 25 °C has its published relaxation", (name, frequency, still, infinity) => {
  const middle = complex((still + infinity) / 2, (infinity - still) / 2);
  expect(distance(LIQUIDS[name].eps(frequency, 25), middle)).toBeLessThan(0.01);
});

test.each(Object.keys(WIDE_BAND))("the two sources for %s agree within its uncertainty, which is small", (name) => {
  for (const frequency of [1e8, 3e8, 1e9, 2e9, 4e9, 6e9]) {
    const [eps, u] = [LIQUIDS[name].eps(frequency, 25), combined(LIQUIDS[name], frequency, 25)];
    expect(distance(eps, permittivity(WIDE_BAND[name], frequency))).toBeLessThan(2 * u);
    expect(u).toBeLessThan(0.04 * abs(eps));
  }
  expect(distance(LIQUIDS[name].eps(40e9, 25), permittivity(WIDE_BAND[name], 40e9))).toBeLessThan(1e-12);
});

test.each([
  // A textbook's table, and then the formula of Peyman, Gabriel and Grant.
  [0.001, 0.01237, 0.003],
  [0.01, 0.1185, 0.003],
  [0.1, 1.067, 0.003],
  [0.5, 4.741, 0.015],
  [1, 8.691, 0.015],
])("%f mol/L of NaCl conducts %f S/m at 25 °C", (molarity, conductivity, within) => {
  const { im } = liquidNamed(`saline-${molarity}M`).eps(1e3, 25);
  expect(Math.abs((-im * 2e3 * Math.PI * 8.8542e-12) / conductivity - 1)).toBeLessThan(within);
});

test("water at 20 °C relaxes in Kaatze's 9.36 ps", () => {
  const [still, infinity, low] = [1, 1e17, 1e6].map((frequency) => LIQUIDS.water.eps(frequency, 20));
  expect(-low.im / (still.re - infinity.re) / (2e6 * Math.PI) / 1e-12).toBeCloseTo(9.36, 3);
});

test("ethanediol has Davidson and Cole's form", () => {
  // At its own frequency, (1 + j)^−β has the size 2^(−β/2) and the angle −βπ/4.
  const [size, angle] = [(40.75 - 4.7) * 2 ** (-0.859 / 2), (-0.859 * Math.PI) / 4];
  const wanted = complex(4.7 + size * Math.cos(angle), size * Math.sin(angle));
  expect(distance(LIQUIDS.ethanediol.eps(1.19e9, 25), wanted)).toBeLessThan(1e-9);
});

test("saline of 0.9 % is physiological, and weak saline is nearly water", () => {
  expect(distance(liquidNamed("0.9 % NaCl").eps(1e9, 25), LIQUIDS.saline.eps(1e9, 25))).toBeLessThan(0.01);
  expect(distance(liquidNamed("NaCl 0.001 M").eps(1e10, 25), LIQUIDS.water.eps(1e10, 25))).toBeLessThan(0.4);
});

test("water's deviations are those of its static value and of half a kelvin", () => {
  const [still, time, infinity, temperature] = LIQUIDS.water.deviations(1e3, 25).map(({ re }) => re);
  [still - 0.157, time, infinity, temperature + 0.179].forEach((miss) => expect(miss).toBeCloseTo(0, 2));
});

test("every liquid is passive and continuous in its ranges", () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(fc.constantFrom(...Object.values(LIQUIDS)), share, fc.nat(20), (liquid, x, step) => {
      const [coldest, hottest] = liquid.temperatures;
      const [frequency, celsius] = [liquid.highest * 1e-3 ** x, coldest + ((hottest - coldest) * step) / 20];
      const eps = liquid.eps(frequency, celsius);
      expect(eps.re > 2 && eps.im < 0).toBe(true);
      expect(distance(liquid.eps(frequency * 0.9999, celsius - 1e-3), eps)).toBeLessThan(3e-4 * abs(eps));
      expect(combined(liquid, frequency, celsius)).toBeLessThan(0.06 * abs(eps));
    }),
    { numRuns: 500 },
  );
});

test.each([
  ["DI water", "water"],
  ["MeOH", "methanol"],
  ["Propan-2-ol", "isopropanol"],
  ["dimethyl sulphoxide", "dmso"],
  ["0.5 M NaCl", "saline-0.5M"],
  ["saline-0.5M", "saline-0.5M"],
  ["saline-0.9%", "saline-0.9%"],
  ["Ethylene glycol", "ethanediol"],
  ["ethane-1,2-diol", "ethanediol"],
  ["saline-3M", undefined],
  ["propanol", undefined],
  ["constructor", undefined],
])("%j is %s", (text, name) => expect(liquidNamed(text)?.name).toBe(name));
