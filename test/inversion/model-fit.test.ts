import { expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { abs, distance } from "../../src/numerics/complex.js";
import { largest, median, subsample } from "../../src/numerics/statistics.js";
import { simulatedCase } from "../simulated-cases.js";
import { air, cellOf, experimentOf, linear, ring, scores } from "./synthetic.js";

test("the sweep corrects both gaps and the length of a sample of ε = 38", async () => {
  const {
    experiments: [{ measurement }],
    truth,
  } = await simulatedCase("high-k-gap");
  const cell = await cellOf([air(10), ring(3.02, 0.0125, 0.015), air(9.98)]);
  const thinned = { ...measurement, points: subsample(measurement.points, 36) };
  const result = await fit(
    { measurement: thinned, cell },
    { model: "constant", adjust: ["position", "length", "bore", "diameter"] },
  );
  for (const [name, right] of Object.entries({ position: 0, length: 3e-3, bore: 3.08e-3, diameter: 6.96e-3 })) {
    const { value, u } = result.geometry[name];
    expect(Math.abs(value - right)).toBeLessThan(Math.min(2e-6, 4 * u));
  }
  expect(distance(result.points[0].eps_s, truth.points[0].eps) / 38).toBeLessThan(0.003);
  expect(result.warnings).toEqual([]);
});

test("the other split of the two gaps is tried, so that a start on the wrong side does not decide", async () => {
  const experiment = await experimentOf(
    [air(10), ring(6, 0.025, 0.015), air(10)],
    { eps: "9.8-0.002j" },
    linear(5e8, 18e9, 24),
    { noise: 2e-5, accuracy: 1e-6 },
  );
  const cell = await cellOf([air(10), ring(6, 0.01, 0.03), air(10)]);
  const { geometry, warnings } = await fit(
    { ...experiment, cell },
    { model: "constant", adjust: ["bore", "diameter"], accuracy: 1e-5 },
  );
  expect(Math.abs(geometry.bore.value - 3.09e-3)).toBeLessThan(2e-6);
  expect(Math.abs(geometry.diameter.value - 6.97e-3)).toBeLessThan(4 * geometry.diameter.u);
  expect(warnings).toEqual([]);
});

test("adjusting the bore adds the gap that the cell lacks", async () => {
  const experiment = await experimentOf([air(10), ring(4, 0.02), air(10)], { eps: "20-0.5j" }, linear(2e9, 16e9, 20));
  const result = await fit(
    { ...experiment, cell: await cellOf([air(10), ring(4), air(10)]) },
    { model: "constant", adjust: ["bore"] },
  );
  expect(Math.abs(result.geometry.bore.value - 3.08e-3)).toBeLessThan(1e-6);
  expect(largest(scores(result, experiment.truth))).toBeLessThan(4);
});

test("a Debye model beats the point-by-point limit for methanol in a shorted cell", async () => {
  const { experiments, truth } = await simulatedCase("methanol-shorted");
  const { points, model, warnings } = await fit(experiments, { model: "debye", noise: truth.noise });
  expect(
    median(points.map(({ eps_s }, i) => distance(eps_s, truth.points[i].eps) / truth.points[i].eps.bound)),
  ).toBeLessThan(0.6 * 1.18);
  expect(model.degreesOfFreedom).toBe(77);
  expect(Math.abs(model.chiSquare - 77)).toBeLessThan(3 * Math.sqrt(2 * 77));
  expect(warnings).toEqual([]);
});

test("terms that the data do not need are pointed out", async () => {
  const experiment = await experimentOf([air(10), ring(5), air(10)], { eps: "4+7/(1+j*f/5e9)" }, linear(1e9, 18e9, 35));
  expect((await fit(experiment, { model: "debye" })).warnings).toEqual([]);
  expect((await fit(experiment, { model: "debye3" })).warnings).toContainEqual(expect.stringContaining("fewer terms"));
});

test.each([
  ["a resonance made of noise", "4-0.01j", "constant+lorentz", 1, /f0/],
  ["a second pole made of noise", "4+7/(1+j*f/5e9)", "debye2", 5, /tau_2/],
  ["a pole far above the band", "4+0.3/(1+j*f/3e11)", "debye", 2, /delta/],
  ["a pole far below the band", "4+2/(1+j*f/1e7)", "debye", 8, /delta/],
])("%s does not pass for measured", async (_, eps, model, seed, name) => {
  const experiment = await experimentOf([air(10), ring(6), air(10)], { eps }, linear(5e8, 18e9, 101), { seed });
  const { warnings } = await fit(experiment, { model });
  expect(warnings.find((warning) => warning.startsWith("The data do not fix the model's"))).toMatch(name);
});

test.each([
  ["3+0.05/(1+j*f/3e9)", "debye"],
  ["3+0.01/(1-(f/8e9)^2+j*f/2e11)", "lorentz"],
  ["4+7/(1+j*f/5e9)", "havriliak-negami"],
])("a term that is faint or at a bound, but fixed, gives no warning: %s as %s", async (eps, model) => {
  const experiment = await experimentOf([air(10), ring(5), air(10)], { eps }, linear(3e8, 18e9, 61));
  expect((await fit(experiment, { model })).warnings).toEqual([]);
});

test("a model fixes ε and μ in a shorted cell, which single frequencies cannot", async () => {
  const sample = { eps: "7-0.3j", mu: "1+2/(1+j*f/3e9)" };
  const experiment = await experimentOf([air(10), ring(4)], sample, linear(5e8, 12e9, 60), { termination: "short" });
  const result = await fit(experiment, { solve: ["eps", "mu"], model: "eps=constant;mu=debye" });
  expect(largest(scores(result, experiment.truth))).toBeLessThan(4);
  expect(largest(result.points.map(({ mu_s }) => mu_s.u_re / abs(mu_s)))).toBeLessThan(0.01);
});

test("with a model, the cells of a joint fit may have different frequencies", async () => {
  const sample = { eps: "5-0.2j", mu: "2-0.3j" };
  const made = (length, frequencies) =>
    experimentOf([air(10), ring(length)], sample, frequencies, { termination: "short", seed: length });
  const experiments = [await made(3, linear(1e9, 9e9, 17)), await made(7, linear(1.25e9, 8.25e9, 11))];
  await expect(fit(experiments, { solve: ["eps", "mu"] })).rejects.toThrow(/same frequencies.*--model/);
  const result = await fit(experiments, { solve: ["eps", "mu"], model: "constant" });
  expect(result.points).toHaveLength(28);
  expect(result.geometry).toEqual([{}, {}]);
  expect(largest(scores(result, experiments[0].truth))).toBeLessThan(4);
});

test("a point-by-point fit adjusts a position that is millimetres out, and the length", async () => {
  const experiment = await experimentOf([air(14), ring(6), air(6)], { eps: "5+3/(1+j*f/4e9)" }, linear(2e9, 15e9, 40));
  const result = await fit(
    { ...experiment, cell: await cellOf([air(10), ring(6.2), air(9.8)]) },
    { adjust: ["position", "length"] },
  );
  const { position, length } = result.geometry;
  expect(Math.abs(position.value - 4e-3)).toBeLessThan(Math.min(4 * position.u, 5e-6));
  expect(Math.abs(length.value - 6e-3)).toBeLessThan(Math.min(4 * length.u, 5e-6));
  expect(largest(scores(result, experiment.truth))).toBeLessThan(4);
});

test.each([
  ["constant", "9.8-0.01j-0.004*log(f/1e9)", true],
  ["debye", "9.8-0.01j", true],
  ["constant", "9.8-0.01j", false],
])("a misfit of the %s model to %s that is below the noise is found: %s", async (model, eps, isFound) => {
  const experiment = await experimentOf([air(10), ring(5), air(15)], { eps }, linear(1e8, 18e9, 61));
  const { warnings, rms } = await fit(experiment, { model });
  expect(rms).toBeLessThan(1.3 * Math.SQRT2 * 5e-4);
  expect(warnings.some((warning) => warning.startsWith("The model does not follow the data"))).toBe(isFound);
});
