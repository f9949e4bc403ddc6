import { describe, expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { plan } from "../../src/inversion/plan.js";
import { mean, shareOf } from "../../src/numerics/statistics.js";
import { addNoise } from "../../src/measurement/noise.js";
import { centred, simulatedCase } from "../simulated-cases.js";
import { air, cellOf, experimentOf, linear, measurementOf, ring, scores } from "./synthetic.js";

const sections = [air(10), ring(6), air(10)];
const sample = { eps: "8-0.4j", mu: "1.5-0.2j" };
const frequencies = linear(1e9, 12e9, 40);

/** A seeded normal deviate. */
const normal = (seed) => addNoise([{ frequency: 1, s11: { re: 0, im: 0 } }], 1, seed)[0].s11.re;

describe("95 % intervals cover 93 to 97 % of the time", () => {
  const expectCoverage = (deviations) =>
    expect(shareOf(deviations, (x) => x < 1.96)).toSatisfy((share) => share >= 0.93 && share <= 0.97);
  const repeat = async (count, trial) => {
    const all = [];
    for (let seed = 1; seed <= count; seed++) all.push(...(await trial(seed)));
    return all;
  };
  const noisy = (experiment, seed) => ({
    ...experiment,
    measurement: measurementOf(addNoise(experiment.exact, 5e-4, seed)),
  });

  test.each([
    ["stated", { solve: ["eps", "mu"], noise: 5e-4 }],
    ["from the residuals", { solve: ["eps", "mu"] }],
    ["from the scatter", { solve: ["eps", "mu"], use: ["s11", "s21"] }],
  ])("with the noise %s, and clean data never warn", async (_, options) => {
    const experiment = await experimentOf(sections, sample, frequencies);
    const tangents = [];
    const parts = await repeat(40, async (seed) => {
      const result = await fit(noisy(experiment, seed), options);
      expect(result.warnings).toEqual([]);
      tangents.push(...result.points.map(({ eps_s }) => Math.abs(-eps_s.im / eps_s.re - 0.05) / eps_s.u_tan_delta));
      return scores(result, experiment.truth);
    });
    expectCoverage(parts);
    expectCoverage(tangents);
  });

  test("with a length drawn from its tolerance", async () => {
    const cell = await cellOf([air(10), ring("6 ± 0.01"), air(10)]);
    const deviations = await repeat(400, async (seed) => {
      const error = 0.01 * normal(-seed);
      const made = await experimentOf([air(10), ring(6 + error), air(10 - error)], sample, [2e9, 3e9], { seed });
      const result = await fit({ ...made, cell }, { solve: ["eps", "mu"], noise: 5e-4 });
      return scores(result, made.truth);
    });
    expectCoverage(deviations);
  });

  test("for a model's values and an adjusted length and position", async () => {
    const experiment = await experimentOf(sections, { eps: "8-0.4j" }, linear(1e9, 12e9, 10));
    const deviations = await repeat(250, async (seed) => {
      const result = await fit(noisy(experiment, seed), {
        model: "constant",
        adjust: ["position", "length"],
        noise: 5e-4,
      });
      const { position, length } = result.geometry;
      return [
        ...scores(result, experiment.truth, [result.points[0]]),
        Math.abs(position.value) / position.u,
        Math.abs(length.value - 6e-3) / length.u,
      ];
    });
    expectCoverage(deviations);
  });
});

test("the budget adds up, and a tolerance counts as much as refitting with it does", async () => {
  const gapped = (bore) => [air(10), { ...ring(3, 0.03), diameters: [3.04, bore, 7], eccentricity: 0 }, air(10)];
  const experiment = await experimentOf(gapped(3.1), { eps: "9-0.1j" }, [4e9]);
  const at = async (bore) => fit({ ...experiment, cell: await cellOf(gapped(bore)) }, { noise: 5e-4 });
  const [stated, moved] = [await at("3.1 ± 0.002"), await at(3.102)];
  const [{ eps_s }] = stated.points;
  expect(stated.budget.map(({ source }) => source)).toEqual([
    "noise",
    "adjusted geometry",
    "tolerance of bore",
    "model error",
  ]);
  expect(Math.hypot(...stated.budget.map(({ u }) => u.eps.re))).toBeCloseTo(eps_s.u_re, 10);
  expect(stated.budget[2].u.eps.re / (moved.points[0].eps_s.re - eps_s.re)).toBeCloseTo(1, 1);
});

test("tolerances on both sides of the sample both count, although the position is adjusted", async () => {
  const experiment = await experimentOf(sections, { eps: "4-0.01j" }, [9e9], { noise: 1e-6 });
  const at = async (before, after) =>
    (
      await fit(
        { ...experiment, cell: await cellOf([air(before), ring(6), air(after)]) },
        { noise: 1e-5, solve: ["eps", "mu"] },
      )
    ).points[0].eps_s;
  const [stated, longer] = [await at("10 ± 0.02", "10 ± 0.001"), await at(10.02, 10)];
  expect(stated.u_re / Math.abs(longer.re - stated.re)).toBeCloseTo(1, 1);
});

test("with an empty holder, the tolerance of the position does not change the holder's length", async () => {
  const experiment = await experimentOf(sections, { eps: "4-0.01j" }, frequencies);
  const { measurement: empty } = await experimentOf(sections, { eps: 1 }, frequencies, { seed: 2 });
  const cell = await cellOf([air("10 ± 0.1"), ring(6), air(10)]);
  const { budget } = await fit({ ...experiment, cell, empty }, { use: ["s21"] });
  // The transmission does not depend on the position.
  expect(budget.find(({ source }) => source === "tolerance of position").u.eps.re).toBeLessThan(1e-9);
});

test("a small adjustment of the length leaves the noise's share as it was", async () => {
  const experiment = await experimentOf(sections, { eps: "8-0.4j" }, frequencies);
  const noiseFor = async (length) => {
    const cell = await cellOf([air(10), ring(length), air(16 - length)]);
    return (await fit({ ...experiment, cell }, { adjust: ["length"], noise: 5e-4 })).budget[0].u.eps.re;
  };
  expect((await noiseFor(6.02)) / (await noiseFor(6))).toBeCloseTo(1, 1);
});

test("a tolerance is the prior of a dimension that the data cannot fix", async () => {
  const experiment = await experimentOf(sections, sample, frequencies);
  const cell = await cellOf([air(10), ring("6 ± 0.01"), air(10)]);
  const { geometry } = await fit({ ...experiment, cell }, { solve: ["eps", "mu"], adjust: ["position", "length"] });
  expect(geometry.length.value).toBeCloseTo(6e-3, 6);
  expect(geometry.length.u / 1e-5).toBeCloseTo(1, 2);
});

test("the file's uncertainties weight the fit, and a missing one does not drop its row", async () => {
  const experiment = await experimentOf(sections, { eps: "8-0.4j" }, frequencies, { noise: 1e-4 });
  const rough = addNoise(experiment.exact, 0.02, 7);
  const u = { s11: 0.02, s22: 0.02, s21: 1e-4, s12: 1e-4 };
  const points = experiment.measurement.points.map((point, i) => ({
    ...point,
    s11: rough[i].s11,
    s22: rough[i].s22,
    ...(i !== 3 && { u }),
  }));
  const result = await fit({ ...experiment, measurement: measurementOf(points) });
  expect([result.points.length, result.noise.source, result.noise.widened]).toEqual([40, "file", 1]);
  expect(Math.sqrt(mean(scores(result, experiment.truth).map((x) => x * x)))).toBeCloseTo(1, 0);
  expect(result.points[20].eps_s.u_re).toBeLessThan(2e-3);
});

test("a trace that was copied from another does not count twice", async () => {
  const experiment = await experimentOf(sections, { eps: "8-0.4j" }, frequencies);
  const copied = measurementOf(
    experiment.measurement.points.map((point) => ({ ...point, s12: point.s21, s22: point.s11 })),
  );
  const twice = await fit({ ...experiment, measurement: copied }, { adjust: [] });
  const once = await fit(experiment, { use: ["s11", "s21"] });
  expect(twice.points[9].eps_s.u_re / once.points[9].eps_s.u_re).toBeCloseTo(1, 3);
});

test.each(["sapphire-disc", "absorber-gap", "full-tensor"])(
  "a plan for %s gives the Cramér–Rao bound",
  async (name) => {
    const { experiments, truth } = await simulatedCase(name);
    const { frequency, ...values } = truth.points[truth.points.length >> 1];
    const cells = experiments.map(({ cell }) => ({
      ...centred(cell),
      materials: new Map([...cell.materials, ["sample", values]]),
    }));
    const [point] = plan(cells, [frequency], { solve: Object.keys(values), noise: truth.noise }).points;
    for (const [unknown, { bound }] of Object.entries(values)) {
      expect(point[unknown.includes("_") ? unknown : `${unknown}_s`].u_re / bound).toBeCloseTo(1, 1);
    }
  },
);
