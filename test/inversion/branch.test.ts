import { expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { addNoise } from "../../src/measurement/noise.js";
import { largest } from "../../src/numerics/statistics.js";
import { drawsOf } from "./draws.js";
import { caseOf, loose, ordinary } from "./random-benches.js";
import { drawSample, trySample, verdictOn } from "./random-sample.js";
import { air, cellOf, experimentOf, linear, measurementOf, ring, scores } from "./synthetic.js";

const both = { solve: ["eps", "mu"] };
const long = [air(), ring(30), air()];

test.each([0, 2, 3, 4, 5, 6])("random sample %i comes back unaided", async (index) => {
  expect((await trySample(drawSample(1, index))).verdict).toBe("right");
});

test.each([
  ["starts eight wavelengths long", { eps: "30-0.1j", mu: "4-0.01j" }, linear(8e9, 12e9, 41)],
  ["is too sparse to unwrap", { eps: "30-0.1j", mu: "4-0.01j" }, linear(2e9, 16e9, 9)],
  ["has half-wave resonances with no loss", { eps: 4, mu: 1 }, linear(5e8, 15e9, 59)],
  ["crosses a resonance of μ", { eps: "3-0.1j", mu: "1+0.1/(1-(f/6e9)^2+0.1*j*f/6e9)" }, linear(3e9, 10e9, 71)],
  ["runs down to 9 kHz", { eps: "6-0.1j", mu: 2 }, linear(4, 10, 49).map((power) => 0.9 * 10 ** power)],
  ["spans only 1 %", { eps: "12-0.1j", mu: "2-0.1j" }, linear(10e9, 10.1e9, 51)],
  ["aliases nearly", { eps: "70-1.6j", mu: "3-0.006j" }, linear(2.43e9, 18e9, 15)],
  ["fades into the noise", { eps: "20-6j", mu: "2-0.6j" }, linear(5e8, 18e9, 71)],
])("the branch is right in a sweep that %s", async (_, sample, frequencies) => {
  const experiment = await experimentOf(long, sample, frequencies);
  const result = await fit(experiment, both);
  // Some of these sweeps see nothing over most of their band.
  expect(largest(scores(result, experiment.truth, result.points, { share: 0.15 }))).toBeLessThan(5);
  expect(result.warnings.join()).not.toMatch(/branch/);
});

test("one frequency cannot choose among a long sample's branches, unless the cell gives a rough value", async () => {
  const experiment = await experimentOf(long, { eps: "10-0.2j", mu: "2-0.04j" }, [9e9]);
  const unaided = await fit(experiment, both);
  expect(unaided.warnings).toContainEqual(expect.stringMatching(/branch is in doubt.*fits equally well/));
  expect(unaided.points[0].flags).toContain("ambiguous-branch");

  const aided = await fit(
    { ...experiment, cell: await cellOf(long, { materials: { sample: { eps: 10.5, mu: 2 } } }) },
    { ...both, noise: 5e-4 },
  );
  expect(largest(scores(aided, experiment.truth))).toBeLessThan(5);
  expect(aided.warnings).toEqual([]);
});

test("a transmission that fades into the noise misleads neither the values nor the estimate of the noise", async () => {
  const experiment = await experimentOf([air(), ring(44), air()], { eps: "31-17j" }, linear(1e7, 18e9, 201));
  const result = await fit(experiment, { use: ["s21"] });
  expect(result.noise.value / 5e-4).toBeCloseTo(1, 0);
  expect(largest(scores(result, experiment.truth, result.points, { share: 0.1 }))).toBeLessThan(5);
  expect(result.warnings).toEqual([expect.stringMatching(/lost in the noise/)]);
});

test("an even grid whose alias fits as well gets a warning", async () => {
  const experiment = await experimentOf(
    [air(), ring(40), air()],
    { eps: "30-0.5j", mu: "3-0.01j" },
    linear(1e9, 18e9, 18),
  );
  expect((await fit(experiment, both)).warnings).toEqual([expect.stringMatching(/branch is in doubt/)]);
});

test.each([
  [4, 1],
  [1, 1],
])("noise-free data converge, for ε = %d and μ = %d", async (eps, mu) => {
  const experiment = await experimentOf([air(10), ring(5), air(10)], { eps, mu }, linear(1e9, 18e9, 35), { noise: 0 });
  for (const options of [both, { model: "constant" }]) {
    const { warnings, points } = await fit(experiment, options);
    expect(warnings).toEqual([]);
    expect(largest(points.map(({ eps_s }) => Math.abs(eps_s.re - eps)))).toBeLessThan(1e-6);
  }
});

test("a wrong starting value in the cell does not lead the fit astray", async () => {
  const experiment = await experimentOf(long, { eps: "10-0.2j", mu: "2-0.04j" }, linear(6e9, 12e9, 31));
  const result = await fit(
    { ...experiment, cell: await cellOf(long, { materials: { sample: { eps: 3, mu: 1 } } }) },
    both,
  );
  expect(largest(scores(result, experiment.truth))).toBeLessThan(5);
});

test.each([undefined, "constant"])(
  "a sample that lets nothing through is not passed off as measured (model: %s)",
  async (model) => {
    const result = await fit(await experimentOf(long, { eps: "40-30j", mu: "3-2j" }, linear(6e9, 12e9, 21)), {
      ...both,
      model,
    });
    expect(result.warnings.join()).toMatch(/lost in the noise/);
    expect(result.points.every(({ flags }) => flags.includes("weak"))).toBe(true);
  },
);

test.each([
  ["methanol", "5.6+27/(1+j*f/3.1e9)", 10],
  ["water", "5.2+73.2/(1+j*f/19.2e9)", 15],
])("shorted %s has no rival in a branch that only a jump leads to", async (_, eps, length) => {
  const experiment = await experimentOf([air(10), ring(length)], { eps }, linear(1e8, 18e9, 101), {
    termination: "short",
  });
  const result = await fit(experiment);
  expect(largest(scores(result, experiment.truth))).toBeLessThan(4);
  expect(result.warnings).toEqual([]);
});

test("a sweep does not stay on a wrong root that the ladder has left", async () => {
  const { verdict, result } = await trySample(drawSample(1, 52, "shorted"));
  expect(verdict).toBe("right");
  expect(result.warnings).toEqual([]);
});

const shorted = (section, sample, frequencies) =>
  experimentOf([air(10), section], sample, frequencies, { termination: "short" });
const aidedBy = (eps, section) => cellOf([air(10), section], { termination: "short", materials: { sample: { eps } } });

test("a narrow band of one reflection does not settle for the first smooth branch", async () => {
  const experiment = await shorted(ring(19.345), { eps: "5.15-0.002j" }, linear(6.34e9, 6.72e9, 31));
  expect(largest(scores(await fit(experiment), experiment.truth))).toBeLessThan(5);
});

test("a shorted sample near half a wavelength cannot be told from one four times as dense, without a rough value", async () => {
  const experiment = await shorted(ring(21.385), { eps: "54.5-0.3j" }, linear(1.782e9, 1.818e9, 31));
  for (const options of [{}, { model: "constant" }]) {
    const { warnings } = await fit(experiment, options);
    expect(warnings).toContainEqual(expect.stringMatching(/branch is in doubt.*equally well/));
  }
  const aided = await fit({ ...experiment, cell: await aidedBy(50, ring(21.385)) });
  expect(largest(scores(aided, experiment.truth))).toBeLessThan(5);
  expect(aided.warnings).toEqual([]);
});

test("four transmissions on a coarse grid leave the branch in doubt", async () => {
  const experiment = await experimentOf(
    [air(10), ring(49.211), air(15)],
    { eps: "10.78-2.3j" },
    linear(3.623e9, 14.406e9, 4),
  );
  const { warnings } = await fit(experiment, { use: ["s21"], noise: 5e-4 });
  expect(warnings).toContainEqual(expect.stringMatching(/branch is in doubt/));
});

test("a thin gapped ring on a short is not taken for a plasma", async () => {
  const experiment = await shorted(ring(1.439, 0.0479, 0.0043), { eps: "3.79-0.01j" }, linear(7.359e9, 7.506e9, 31));
  for (const seed of [1, 347]) {
    const measurement = measurementOf(addNoise(experiment.exact, 5e-4, seed));
    const result = await fit({ ...experiment, measurement }, { noise: 5e-4 });
    const isRight = result.points.every(({ eps_s }) => Math.abs(eps_s.re / 3.79 - 1) < 0.1);
    expect(isRight || /branch is in doubt/.test(result.warnings.join())).toBe(true);
  }
});

test("a negative ε′ from one reflection has a warning, unless the cell file expects it", async () => {
  const experiment = await shorted(ring(2), { eps: "-40-1j" }, linear(2e9, 12e9, 31));
  const hinted = await fit({ ...experiment, cell: await aidedBy("1-30j", ring(2)) });
  expect(largest(scores(hinted, experiment.truth))).toBeLessThan(5);
  expect(hinted.warnings).toContainEqual(expect.stringMatching(/ε′ comes out negative/));
  const expected = await fit({ ...experiment, cell: await aidedBy(-30, ring(2)) });
  expect(largest(scores(expected, experiment.truth))).toBeLessThan(5);
  expect(expected.warnings.join()).not.toMatch(/branch/);
});

test("a gap's resonance at a negative ε′, which stays put whatever the data, does not beat a rippled branch", async () => {
  const draws = drawsOf(908);
  const [usual, gaps] = [ordinary(draws), loose(draws)];
  const holder = { ...usual.holder, ...gaps, eccentricity: 0 };
  const drawn = { ...usual, holder, sweep: [1e9, 8.5e9, 401], ripple: draws.uniform(0.001, 0.006), use: ["s11"] };
  const { experiment, options } = await caseOf(draws, 9, drawn);
  expect((await verdictOn(experiment, options)).verdict).toBe("right");
});

test("one point does not stay on a nearby solution that its neighbours lack", async () => {
  expect((await trySample(drawSample(31, 118, "reflection"))).verdict).toBe("right");
});
