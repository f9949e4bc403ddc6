// ε and μ together from one S-parameter, which only a model can give, and not always.
import { expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { largest } from "../../src/numerics/statistics.js";
import { air, cellOf, experimentOf, linear, ring, scores } from "./synthetic.js";

const both = { solve: ["eps", "mu"], model: "constant" };

const transmitted = (sample, length: number, start: number) =>
  experimentOf([air(20), ring(length), air(24)], sample, linear(start, 18e9, 61), { noise: 1e-4 });

test("of the two samples with one transmission, the ordinary one is taken, and a note says so", async () => {
  const experiment = await transmitted({ eps: "9.67-0.455j", mu: "1.44-0.008j" }, 11.88, 6e9);
  const result = await fit(experiment, { ...both, use: ["s21"] });
  expect(largest(scores(result, experiment.truth))).toBeLessThan(4);
  expect(result.notes).toContainEqual(expect.stringMatching(/Without a reflection.* exchanged/));
});

test("where either could be a material, a warning says so", async () => {
  const experiment = await transmitted({ eps: "3-0.02j", mu: "4.5-0.3j" }, 5, 0.1e9);
  const { warnings } = await fit(experiment, { ...both, use: ["s21"] });
  expect(warnings[0]).toMatch(/Without a reflection.* exchanged.* fit S11 too/);
  expect((await fit(experiment, both)).warnings).toEqual([]);
});

const shorted = (sample) =>
  experimentOf([air(20), ring(9.72)], sample, linear(14e9, 18e9, 41), { noise: 1e-3, termination: "short" });

test("a shorted sample that sends no echo back shows only μ/ε, and is not to be used", async () => {
  const result = await fit(await shorted({ eps: "35.57-0.1j", mu: "2.08-0.882j" }), both);
  expect(result.verdict).toBe("unusable");
  expect(result.warnings.join()).toMatch(/echo from the sample's far face is lost/);
});

test("one that does send an echo is fitted", async () => {
  const experiment = await shorted({ eps: "8-0.1j", mu: "1.5-0.1j" });
  const result = await fit(experiment, both);
  expect(result.verdict).toBe("sound");
  expect(largest(scores(result, experiment.truth))).toBeLessThan(4);
});

test("an ε in the cell silences that warning only if the result is the image that agrees with it", async () => {
  const sections = [air(5), ring(3), air(5)];
  const experiment = await experimentOf(sections, { eps: "12-0.1j", mu: "30-8j" }, linear(5e7, 1e9, 41));
  const cell = await cellOf(sections, { materials: { sample: { eps: "12-0.1j" } } });
  const { points, warnings } = await fit({ ...experiment, cell }, { ...both, use: ["s21"] });
  expect(/exchanged/.test(warnings.join())).toBe(points[0].eps_s.re > 20);
});

test("a ferrite whose μ falls through its ε keeps each with its own model", async () => {
  const sample = { eps: "12-0.1j", mu: "1+60/(1+j*f/1.5e8)" };
  const sweep = linear(5e7, 6e9, 81);
  const pair = await Promise.all([3, 7].map((length) => experimentOf([air(), ring(length), air()], sample, sweep)));
  const result = await fit(pair, { solve: ["eps", "mu"], use: ["s21"], model: "eps=constant;mu=debye" });
  expect(largest(scores(result, pair[0].truth))).toBeLessThan(4);
});

test.each([1, 2, 3])("a false echo that follows the noise of seed %i does not pass for a real one", async (seed) => {
  const sample = { eps: "15-8j", mu: "2-2j" };
  const experiment = await experimentOf([air(5), ring(20), air(5)], sample, linear(6e9, 18e9, 61), { seed });
  expect((await fit(experiment, { ...both, use: ["s11"] })).verdict).toBe("unusable");
});
