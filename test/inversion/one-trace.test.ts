// ε and μ together from one S-parameter, which only a model can give, and not always.
import { expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { largest } from "../../src/numerics/statistics.js";
import { air, experimentOf, linear, ring, scores } from "./synthetic.js";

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
