import { expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { largest, shareOf } from "../../src/numerics/statistics.js";
import { air, cellOf, disc, experimentOf, linear, relativeU, ring, scores } from "./synthetic.js";

const solve = ["eps_s", "eps_z"];
const sweep = linear(6e9, 18e9, 21);
const besidesWeak = ({ warnings }) => warnings.filter((warning) => !warning.includes("only weakly seen"));

test.each([
  ["a short ring with a wide gap", ring(1.18, 0.59), { eps_s: "5.3-0.014j", eps_z: "8.2-0.014j" }, 6],
  ["a lossy one", ring(1.35, 0.47), { eps_s: "7.27-1.63j", eps_z: "10.2-2.28j" }, 1],
  ["a ring that shows almost none of it", ring(0.91, 0.15), { eps_s: "4.96-0.008j", eps_z: "3.99-0.007j" }, 15],
  ["a long ring of low ε", ring(7.11, 0.17, 0.07), { eps_s: "2.36-0.11j", eps_z: "2.74-0.13j" }, 1.2],
])("noise does not drive a faint ε_z to a precise negative value: %s", async (_, section, sample, widest) => {
  const deviations = [];
  for (const seed of [1, 2, 3]) {
    const experiment = await experimentOf([air(10), section, air(10)], sample, sweep, { seed, accuracy: 2e-5 });
    const result = await fit(experiment, { solve });
    expect(besidesWeak(result).join()).toBe("");
    deviations.push(...scores(result, experiment.truth, result.points, { widest }));
    expect(relativeU({ ...result, solved: ["eps_s"] }, experiment.truth)).toBeLessThan(0.06);
  }
  expect(largest(deviations)).toBeLessThan(5);
  expect(shareOf(deviations, (x) => x < 1.96)).toBeGreaterThan(0.9);
});

test("a faint ε_z is still found where the data have no noise", async () => {
  const sections = [air(10), ring(1.35, 0.47), air(10)];
  const experiment = await experimentOf(sections, { eps_s: "7-0.1j", eps_z: "11-0.1j" }, sweep, { noise: 1e-7 });
  const { points } = await fit(experiment, { solve, accuracy: 1e-6 });
  for (const { eps_z } of points) expect(Math.abs(eps_z.re / 11 - 1)).toBeLessThan(0.03);
});

test("an ε_z of the other sign is in doubt, until the cell file gives rough values", async () => {
  const sections = [air(10), disc(0.9), air(10)];
  const experiment = await experimentOf(sections, { eps_s: "4.1-0.08j", eps_z: "-1.83-0.66j" }, sweep, {
    accuracy: 1e-4,
  });
  expect((await fit(experiment, { solve })).warnings.join()).toMatch(/in doubt: the z component/);

  const cell = await cellOf(sections, { materials: { sample: { eps_s: 4, eps_z: "-2-0.5j" } } });
  const told = await fit({ ...experiment, cell }, { solve });
  expect(told.warnings).toEqual([]);
  expect(largest(scores(told, experiment.truth))).toBeLessThan(5);
});

test("a dense magnetic rod is found in a TE01 guide, where denser ones would need hundreds of modes", async () => {
  const tube = { diameters: [0, 20], layers: ["air"], length: 10 };
  const rod = { diameters: [0, 15.47, 20], layers: ["sample", "air"], length: 2.12 };
  const sample = { eps: "14.03-0.156j", mu: "2.865-0.01j" };
  const experiment = await experimentOf([tube, rod, tube], sample, linear(20e9, 30e9, 21), { excitation: "TE01" });
  expect(largest(scores(await fit(experiment, { solve: ["eps", "mu"] }), experiment.truth))).toBeLessThan(5);
});

test("a model of a faint ε_z starts from values that the model's own error has not bent", async () => {
  const sections = [air(10), ring(4.02, 0.11, 0.18), air(10)];
  const experiment = await experimentOf(sections, { eps_s: "13.84-1.21j", eps_z: "10.43-0.91j" }, sweep, { seed: 39 });
  const result = await fit(experiment, { solve, model: "constant" });
  expect(result.warnings).toEqual([]);
  expect(largest(scores(result, experiment.truth))).toBeLessThan(4);
});
