import { describe, expect, test } from "vitest";
import { C0 } from "../../src/cell/constants.js";
import { te11Cutoff } from "../../src/apparatus/holder/higher-modes.js";
import { fit } from "../../src/inversion/fit.js";
import { largest } from "../../src/numerics/statistics.js";
import { PARAMETERS } from "../../src/measurement/measurement.js";
import { add, conj, mul, polar, scale } from "../../src/numerics/complex.js";
import { smoothedOver } from "./analyser.js";
import { randomCase } from "./random-case.js";
import { air, cellOf, experimentOf, linear, measurementOf, ring, scores } from "./synthetic.js";

const frequencies = linear(1e9, 12e9, 45);
const sections = [air(10), ring(8), air(10)];
const plain = experimentOf(sections, { eps: "6-0.01j" }, frequencies);

/** The experiment with each S-parameter passed through `change`. */
async function spoilt(change, made = plain) {
  const experiment = await made;
  const points = experiment.measurement.points.map((point, i) => ({
    ...point,
    ...Object.fromEntries(PARAMETERS.filter((name) => point[name]).map((name) => [name, change(point[name], name, i)])),
  }));
  return { ...experiment, measurement: measurementOf(points) };
}
const warningsOf = async (experiment, options = {}) => (await fit(await experiment, options)).warnings.join("\n");
const flagged = (result, flag) =>
  result.points.filter(({ flags }) => flags.includes(flag)).map(({ frequency }) => frequency);

describe("an analyser's smoothing that the file does not mention", () => {
  const dense = experimentOf(sections, { eps: "6-0.01j" }, linear(1e9, 12e9, 201));

  async function smoothed(aperture: number) {
    const experiment = await dense;
    return { ...experiment, measurement: measurementOf(smoothedOver(experiment.measurement.points, aperture)) };
  }

  test.each([
    [3, {}],
    [5, { model: "constant" }],
    [11, {}],
  ])("is found over %i points", async (aperture, options) => {
    const { warnings } = await fit(await smoothed(aperture), options);
    expect(warnings[0]).toMatch(`smoothed the traces over ${aperture} points`);
  });

  test("does not hide a larger mistake", async () => {
    const cell = await cellOf([air(10), ring(8), air(14)]);
    const { warnings } = await fit({ ...(await smoothed(3)), cell });
    expect(warnings[0]).toMatch(/likely cause of error is a .*holder/);
  });

  test.each([
    ["corrupt-rows", 11, 3, {}],
    ["rounded-frequencies", 21, 13, {}],
    ["ripple-reflection", 21, 17, { model: "constant" }],
  ])("is not seen in %s %i:%i", async (kind, seed, index, more) => {
    const { experiment, options } = await randomCase(kind, seed, index);
    expect(await warningsOf(experiment, { ...options, ...more })).not.toMatch(/smoothed/);
  });

  test("is not seen in an echo, however fast that turns", async () => {
    for (const turn of [0.3, 1, 2, 3]) {
      const rippled = spoilt((value, _, i) => add(value, polar(0.003, -turn * i)), dense);
      expect(await warningsOf(rippled)).not.toMatch(/smoothed/);
    }
  });
});

describe("a poor fit names its cause", () => {
  test("a magnetic sample", async () => {
    const experiment = experimentOf(sections, { eps: 6, mu: "1.1-0.05j" }, frequencies);
    expect(await warningsOf(experiment)).toMatch(
      /^The likely cause of error is a magnetic sample\. Use --solve eps,mu\. That gives ε = (6|5\.99\d|6\.00\d) .* μ = (1\.1|1\.099|1\.101) /,
    );
  });
  test("a wrong length", async () => {
    const cell = await cellOf([air(10.02), ring(7.96), air(10.02)]);
    expect(await warningsOf({ ...(await plain), cell })).toMatch(
      /^The likely cause of error is a wrong length of the sample\. Measure it\. The data suggest --length (8|7\.999|8\.001) /,
    );
  });
  test("a gap left out", async () => {
    const experiment = await experimentOf([air(10), ring(8, 0.05), air(10)], { eps: 20 }, frequencies);
    expect(await warningsOf({ ...experiment, cell: await cellOf(sections) })).toMatch(
      /^The likely cause of error is an air gap/,
    );
  });
  test("a holder of the wrong length, and nothing else", async () => {
    const cell = await cellOf([air(10), ring(8), air(10.1)]);
    expect(await warningsOf({ ...(await plain), cell })).toMatch(
      /^The likely cause of error is a wrong length of the holder.*--holder (28|27\.999|28\.001)\. (?!.*also fit)/,
    );
  });
  test("a wrong length that moves the planes too, which passes for a magnetic sample", async () => {
    const cell = await cellOf([air(10), ring(8.16), air(10)]);
    expect(await warningsOf({ ...(await plain), cell })).toMatch(
      /^The likely cause of error is a wrong length of the sample that also/,
    );
  });
  test("data in 50 Ω that are taken for 75 Ω", async () => {
    expect(await warningsOf(plain, { reference: 75 })).toMatch(
      /^The likely cause of error is a wrong reference impedance/,
    );
  });
  test("a wrong length, before the model that it spoils", async () => {
    const made = await experimentOf([air(10), ring(2), air(10)], { eps: "12-1j", mu: "2-0.5j" }, frequencies);
    const cell = await cellOf([air(10), ring(2.04), air(9.96)]);
    expect(await warningsOf({ ...made, cell }, { solve: ["eps", "mu"], model: "constant" })).toMatch(
      /^The likely cause of error is a wrong length/,
    );
  });
  test("a position that was not adjusted", async () => {
    const warnings = await warningsOf(
      { ...(await plain), cell: await cellOf([air(10.5), ring(8), air(9.5)]) },
      { adjust: [] },
    );
    expect(warnings).toMatch(/^The likely cause of error is a sample that is not where/);
    expect(warnings).toMatch(/--offset (10|9\.999|10\.001)\. /);
  });
  test("a model that does not suit the sample", async () => {
    const experiment = experimentOf(sections, { eps: "4+1/(1+j*f/5e9)" }, frequencies);
    expect(await warningsOf(experiment, { model: "constant" })).toMatch(
      /^The likely cause of error is a dispersion model/,
    );
  });
});

describe("a gap at both faces that the cell lacks", () => {
  const gapped = async () => ({
    ...(await experimentOf([air(10), ring(8, 0.03, 0.03), air(10)], { eps: "4-0.01j" }, frequencies)),
    cell: await cellOf(sections),
  });
  test("is not taken up by the bore alone without a warning", async () => {
    const options = { model: "constant", adjust: ["bore"] };
    expect(await warningsOf(gapped(), options)).toMatch(/gap at the bore.*none at the diameter/);
    const cell = await cellOf([air(10), { ...ring(8), diameters: [3.04, "7 ± 0.05"] }, air(10)]);
    expect(await warningsOf({ ...(await gapped()), cell }, options)).toBe("");
  });
  test("is not taken up by the length without a warning", async () => {
    const { warnings } = await fit(await gapped(), { adjust: ["position", "length"] });
    expect(warnings).toContainEqual(expect.stringMatching(/longer than stated.*air gap/));
    expect((await fit(await plain, { adjust: ["position", "length"], filled: true })).warnings).toEqual([]);
  });
});

test("a model of ε and μ cannot confirm the length, and one of ε alone can", async () => {
  const notesOf = async (solve) => (await fit(await plain, { solve, model: "constant", filled: true })).notes;
  expect(await notesOf(["eps", "mu"])).toContainEqual(expect.stringContaining("cannot confirm the length"));
  expect((await notesOf(["eps"])).join()).not.toMatch(/cannot confirm/);
});

test("understated noise widens the uncertainties, and says so", async () => {
  const experiment = await plain;
  const result = await fit(experiment, { noise: 1e-4 });
  expect(result.noise.widened).toBeCloseTo(5, 0);
  expect(result.warnings).toEqual([expect.stringMatching(/times the stated noise.*widened.*understated/)]);
  expect(largest(scores(result, experiment.truth))).toBeLessThan(4);
});

test("negative loss is reported, not clipped", async () => {
  const result = await fit(await experimentOf(sections, { eps: "6+0.01j" }, frequencies));
  expect(result.warnings).toContainEqual(expect.stringMatching(/loss of eps is negative/));
  expect(result.points.at(-1).eps_s.im).toBeCloseTo(0.01, 2);
  expect(flagged(result, "negative-loss").length).toBeGreaterThan(30);
});

test("data with gain are called not passive", async () => {
  expect(await warningsOf(spoilt((s) => scale(s, 1.03)))).toMatch(/not passive at 45 points/);
});

test("unequal transmissions are called not reciprocal", async () => {
  expect(await warningsOf(spoilt((s, name) => (name === "s12" ? mul(s, polar(1, 0.05)) : s)))).toMatch(
    /not reciprocal/,
  );
});

test.each([
  ["eps", plain],
  ["eps,mu", experimentOf([air(), ring(3), air()], { eps: "6-1j", mu: "2-0.5j" }, frequencies)],
  ["eps", experimentOf([air(), ring(3)], { eps: "6-1j" }, frequencies, { termination: "short" })],
])("conjugated data are recognised when solving for %s", async (solve, made) => {
  const { warnings } = await fit(await spoilt(conj, made), { solve: solve.split(",") });
  expect(warnings[0]).toMatch(/conjugated/);
});

test("one glitch is flagged, and spoils neither its neighbours nor the position", async () => {
  const experiment = await spoilt((s, name, i) => (i === 20 ? mul(s, polar(0.7, name.length + Number(name[1]))) : s));
  const result = await fit(experiment);
  expect(flagged(result, "poor-fit")).toEqual([frequencies[20]]);
  expect(largest(scores(result, experiment.truth, result.points.toSpliced(20, 1)))).toBeLessThan(4);
  expect(result.noise.value).toBeCloseTo(5e-4, 4);
  expect(Math.abs(result.geometry.position.value)).toBeLessThan(1e-6);
});

test("TE11 in the sample is a flag, and in a port a warning", async () => {
  const result = await fit(await experimentOf(sections, { eps: 4 }, linear(8e9, 21e9, 14)));
  expect(flagged(result, "te11-in-sample")[0]).toBe(10e9);
  expect(flagged(result, "te11-in-port")).toEqual([20e9, 21e9]);
  expect(result.warnings).toEqual([expect.stringMatching(/TE11 at 2 points from 20 GHz to 21 GHz/)]);
  expect((te11Cutoff(1.52e-3, 3.5e-3) * C0) / (2e9 * Math.PI)).toBeCloseTo(19.4, 2);
});

test("where the unknowns use up the data, the result says so and gives the sensitivities", async () => {
  const experiment = await plain;
  const [both, alone] = [
    await fit(experiment, { solve: ["eps", "mu"], filled: true }),
    await fit(experiment, { filled: true }),
  ];
  expect(both.notes).toContainEqual(expect.stringContaining("cannot confirm the geometry"));
  expect(alone.notes.join()).not.toMatch(/cannot confirm/);
  // The static formula: a share p of air in series lowers ε by (ε − 1)·p.
  expect(alone.measurements[0].sensitivity.gap.eps / ((5 * 0.01) / 1.52 / Math.log(7 / 3.04))).toBeCloseTo(1, 2);
  const longer = await fit(
    { ...experiment, cell: await cellOf([air(10), ring(8.01), air(9.99)]) },
    { adjust: [], band: [6e9, 6e9] },
  );
  const stated = await fit(experiment, { adjust: [], band: [6e9, 6e9] });
  const [from, to] = [stated, longer].map(({ points }) => points[0].eps_s);
  expect(
    stated.measurements[0].sensitivity.length.eps / (Math.hypot(to.re - from.re, to.im - from.im) / 6),
  ).toBeCloseTo(1, 1);
});
