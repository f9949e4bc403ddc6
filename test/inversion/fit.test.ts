import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { abs, distance } from "../../src/numerics/complex.js";
import { largest, median, subsample } from "../../src/numerics/statistics.js";
import { referSimulation, simulate } from "../../src/scattering/simulate.js";
import { absorberErrors, measuredCase } from "../measured-cases.js";
import { sharedPath } from "../shared-data.js";
import { RAYLEIGH_MEDIAN, centred, overBound, simulatedCase } from "../simulated-cases.js";
import { air, cellOf, experimentOf, linear, measurementOf, ring, scores } from "./synthetic.js";

const thinned = (experiment, count) => ({
  ...experiment,
  measurement: { ...experiment.measurement, points: subsample(experiment.measurement.points, count) },
});

describe("finite-element data with noise", () => {
  test.each([
    "alumina-gap",
    "absorber-gap",
    "sapphire-disc",
    "high-k-gap",
    "laminate-ring",
    "long-magnetic",
    "methanol-shorted",
    "full-tensor",
  ])("%s comes back at the noise limit, with no warning", async (name) => {
    const { experiments, truth } = await simulatedCase(name);
    const solve = truth.solve.split(",");
    const result = await fit(
      experiments.map((each) => thinned({ ...each, cell: centred(each.cell) }, 25)),
      { solve, noise: truth.noise },
    );
    const { errors, stated } = overBound(result, truth);
    expect(result.warnings).toEqual([]);
    expect(median(errors)).toBeLessThan(1.5 * RAYLEIGH_MEDIAN);
    expect(largest(errors)).toBeLessThan(5);
    expect(median(stated)).toBeCloseTo(1, 1);
  });
});

const measured = sharedPath("measured");
describe.skipIf(!measured)("real measurements", () => {
  const load = async (name, count) => thinned(await measuredCase(measured, name), count);
  const between = (value, [low, high]) => expect(value).toSatisfy((x) => x >= low && x <= high);

  test.each([
    ["rexolite", [2.455, 2.495], [2.47, 2.48], [0.001, 0.003]],
    ["serpentine", [3.07, 3.24], [3.13, 3.16], [0.04, 0.055]],
  ])("%s stays smooth through its half-wave resonances", async (name, range, middle, loss) => {
    const result = await fit(await load(name, 121), { exact: true });
    const values = result.points.filter(({ frequency }) => frequency > 1e8).map(({ eps_s }) => eps_s);
    values.forEach(({ re }) => between(re, range));
    between(median(values.map(({ re }) => re)), middle);
    between(median(values.map(({ im }) => -im)), loss);
    expect(result.noise.source).toBe("file");
    expect(result.points[0]).toMatchObject({ frequency: 3e5, flags: ["weak"] });
  });

  test("the absorber matches its published values once its position is adjusted", async () => {
    const result = await fit(await load("absorber", 56), { solve: ["eps", "mu"], exact: true });
    const errors = absorberErrors(measured, result.points);
    expect(median(errors)).toBeLessThan(0.002);
    expect(largest(errors)).toBeLessThan(0.015);
    between(result.geometry.position.value, [-0.24e-3, -0.21e-3]);
  });
});

test("simulating and then fitting returns the sample", async () => {
  const within = (min, max) =>
    fc.noBias(fc.integer({ min: 0, max: 1000 })).map((i) => Number((min * (max / min) ** (i / 1000)).toFixed(4)));
  const guide = (length, name) => ({ diameters: [0, 23.8], layers: [name], length });
  const kinds = fc.constantFrom("filled", "gapped", "TE01", "TE11");
  await fc.assert(
    fc.asyncProperty(
      kinds,
      within(1.5, 20),
      within(1, 3),
      within(1e-3, 0.3),
      within(1, 10),
      async (kind, eps, mu, loss, length) => {
        const sample = { eps: `${eps}-${eps * loss}j`, mu: `${mu}-${(mu * loss) / 2}j` };
        const isGuide = kind.startsWith("TE");
        const sections = isGuide
          ? [guide(10, "air"), guide(length, "sample"), guide(5, "air")]
          : [air(10), ring(length, kind === "gapped" ? 0.03 : 0), air(5)];
        const band = { TE01: [17e9, 22e9], TE11: [8.2e9, 12e9] }[kind] ?? [1e9, 9e9];
        const experiment = await experimentOf(sections, sample, linear(...band, 13), {
          noise: 0,
          excitation: isGuide ? kind : "TEM",
        });
        const { points } = await fit(experiment, { solve: ["eps", "mu"] });
        const errors = points.flatMap((point) =>
          ["eps_s", "mu_s"].map(
            (name) => distance(point[name], experiment.truth(point.frequency)[name]) / abs(point[name]),
          ),
        );
        expect(largest(errors)).toBeLessThan(kind === "gapped" ? 3e-3 : 1e-5);
      },
    ),
    { numRuns: 12 },
  );
});

describe("what the data refer to", () => {
  const sections = [air(30), ring(40), air(30)];
  const referredTo = async (ohms, rest = {}) => {
    const cell = await cellOf(sections, { ...rest, materials: { sample: { eps: "2.05-0.00041j" } } });
    const { points } = referSimulation(cell, simulate(cell, linear(2e8, 12e9, 30)), ohms);
    const measurement = { ...measurementOf(points), references: [ohms, ohms] };
    return { measurement, cell: await cellOf(sections, { ...rest, reference: undefined }) };
  };
  const worstError = ({ points }) =>
    largest(points.map(({ eps_s }) => distance(eps_s, { re: 2.05, im: -0.00041 }) / 2.05));

  test("the loss of a copper line does not land on the sample", async () => {
    const result = await fit(await referredTo(50, { wall: { conductivity: 5.8e7 } }));
    expect(worstError(result)).toBeLessThan(1e-5);
    expect(result.warnings).toEqual([]);
  });

  test("75 Ω data are converted, with a warning", async () => {
    const result = await fit(await referredTo(75));
    expect(worstError(result)).toBeLessThan(1e-5);
    expect(result.measurements[0].reference).toEqual([75, 75]);
    expect(result.warnings).toEqual([expect.stringMatching(/75 Ω.*--reference line/)]);
  });

  test("the empty holder corrects the cell's length and walls", async () => {
    const wall = { conductivity: 1e7 };
    const frequencies = linear(1e9, 12e9, 60);
    const { measurement, truth } = await experimentOf(sections, { eps: "2.05-0.00041j" }, frequencies, {
      wall,
      noise: 1e-4,
    });
    const empty = (await experimentOf(sections, { eps: 1 }, frequencies, { wall, noise: 1e-4, seed: 2 })).measurement;
    const result = await fit({ measurement, empty, cell: await cellOf([air(30), ring(40), air(30.2)]) });
    expect(result.measurements[0].empty.length.value).toBeCloseTo(0.1, 6);
    expect(largest(scores(result, truth))).toBeLessThan(4);
    expect(result.budget.map(({ source }) => source)).toContain("tolerance of wall conductivity");
  });
});

describe("selecting data", () => {
  const made = experimentOf([air(10), ring(8), air(5)], { eps: "4-0.1j" }, linear(1e9, 12e9, 23));

  test.each([[["s11"]], [["s21"]], [["s12", "s22"]]])("%s alone gives the sample", async (use) => {
    const experiment = await made;
    const result = await fit(experiment, { use, band: [2e9, 10e9] });
    expect(result.points.map(({ frequency }) => frequency)).toEqual(linear(2e9, 10e9, 17));
    expect(result.measurements[0].parameters).toEqual(use);
    expect(result.noise.source).toBe(use.length === 1 ? "scatter" : "residuals");
    expect(largest(scores(result, experiment.truth))).toBeLessThan(5);
    expect([result.geometry, result.warnings]).toEqual([{}, []]);
  });

  test("a row that lacks a parameter is fitted if it can be, and else left out with a warning", async () => {
    const { cell, measurement } = await made;
    const lacking = measurement.points.map(({ frequency, s21, ...rest }, i) =>
      i === 5 ? { frequency, s21 } : { frequency, s21, ...rest },
    );
    const experiment = { cell, measurement: { ...measurementOf(lacking), warnings: ["A notice from the reader."] } };
    expect((await fit(experiment)).points).toHaveLength(23);
    const both = await fit(experiment, { solve: ["eps", "mu"] });
    expect(both.points).toHaveLength(22);
    expect(both.warnings).toEqual(["A notice from the reader.", expect.stringContaining("Left out 3.5 GHz")]);
  });

  test("frequencies below a port's cutoff are left out", async () => {
    const guide = (name) => ({ diameters: [0, 23.8], layers: [name], length: 5 });
    const experiment = await experimentOf(["air", "sample", "air"].map(guide), { eps: 3 }, linear(6e9, 11e9, 11), {
      excitation: "TE11",
    });
    const result = await fit(experiment);
    expect(result.points[0].frequency).toBe(7.5e9);
    expect(result.warnings).toEqual([expect.stringMatching(/3 points from 6 GHz to 7 GHz, below the cutoff/)]);
  });
});

test("a tied or fixed component carries no uncertainty", async () => {
  const experiment = await experimentOf([air(), ring(5), air()], { eps: 4, mu: 2 }, linear(1e9, 5e9, 9));
  const cell = await cellOf([air(), ring(5), air()], { materials: { sample: { mu: 2 } } });
  const result = await fit({ ...experiment, cell }, { solve: ["eps_s"] });
  expect(result.components).toEqual({ eps_s: "solved", eps_z: "tied", mu_s: "fixed", mu_z: "fixed" });
  const { eps_s, eps_z, mu_s } = result.points[4];
  expect(eps_s.re).toBeCloseTo(4, 1);
  expect([eps_z, mu_s]).toEqual([
    { re: eps_s.re, im: eps_s.im },
    { re: 2, im: 0 },
  ]);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
});
