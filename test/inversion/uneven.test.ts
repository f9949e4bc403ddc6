import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseCell } from "../../src/cell/parse.js";
import { fit } from "../../src/inversion/fit.js";
import { plan } from "../../src/inversion/plan.js";
import { readMeasurement } from "../../src/measurement/read.js";
import { abs, distance } from "../../src/numerics/complex.js";
import { largest } from "../../src/numerics/statistics.js";
import { fitText } from "../../src/report/text/fit.js";
import { projectPath } from "../reference-tables.js";
import { budgeted, expectHonest } from "./honesty.js";
import { holderOf, holding, measure } from "./laboratory.js";
import { randomCase } from "./random-case.js";
import { linear } from "./synthetic.js";

const ABSORBER = { eps: "10-1j", mu: "2-0.6j" };
const BOTH = { solve: ["eps", "mu"] };
const codes = ({ findings }) => findings.map(({ code }) => code);
const withUnevenness = (cell, unevenness) => ({
  ...cell,
  sections: cell.sections.with(1, { ...cell.sections[1], unevenness }),
});

/** A sample that touches the metal, with the ordinary doubts, and whose unevenness the cell does not state. */
async function unstated(unevenness, sample, dimensions = {}, sweep = linear(1e9, 12e9, 61)) {
  const cell = { ...holderOf({ length: 3, offset: 10, holder: 30, ...dimensions }), exact: undefined, filled: true };
  return { ...(await measure(withUnevenness(cell, unevenness), sample, sweep, { accuracy: 1e-4 })), cell };
}

describe("a sample that is denser at one end", () => {
  it.each([
    ["a line", {}, undefined],
    ["a guide", { line: "WR90" }, linear(8.2e9, 12.4e9, 41)],
  ])("gives its mean material in %s", async (_, dimensions, sweep) => {
    const experiment = await unstated({ along: -0.15 }, ABSORBER, dimensions, sweep);
    const result = await fit(experiment, BOTH);
    expectHonest(result, experiment.truth, 0.03);
    expect(result.unevenness).toEqual({ along: { value: expect.closeTo(-0.15, 1.7), u: expect.closeTo(0, 1.7) } });
    expect(result.warnings[0]).toMatch(/denser than its mean at the face toward port 1/);
  });

  it("passes for another material from one port, which the uncertainty allows for and a plan foresees", async () => {
    const experiment = await unstated({ along: 0.08 }, ABSORBER, {}, linear(1e9, 4e9, 41));
    const options = { ...BOTH, use: ["s11", "s21"] };
    const result = await fit(experiment, options);
    expectHonest(result, experiment.truth, 0.06);
    const forecast = plan(await holding(experiment.cell, ABSORBER), linear(1e9, 4e9, 41), { ...options, noise: 5e-4 });
    expect(budgeted(result, "unevenness")).toBeGreaterThan(0.01);
    expect(budgeted(forecast, "unevenness") / budgeted(result, "unevenness")).toBeCloseTo(1, 0.3);
  });
});

describe("a ring that is denser on one side", () => {
  it.each(["absorber", "dielectric"])("does not give its peak to the simulated %s", async (name) => {
    const read = (file) => readFileSync(projectPath(`fixtures/uneven/${name}/${file}`));
    const { points, around, solve } = JSON.parse(String(read("truth.json")));
    const cell = { ...(await parseCell(read("cell.json"))), filled: true };
    const measurement = readMeasurement([{ name: "measurement.csv", data: read("measurement.csv") }]);
    const result = await fit({ cell, measurement }, { solve: solve.split(",") });
    const errors = (values) => largest(values.map((eps, i) => distance(eps, points[i].eps) / abs(points[i].eps)));
    expect(errors(result.points.map(({ eps_s }) => eps_s))).toBeLessThan(0.01);
    expect(errors(result.classic[0].points.map(({ eps }) => eps))).toBeGreaterThan(0.03);
    expect(result.unevenness.around.value).toBeCloseTo(around, 2);
    expect(result.warnings[0]).toMatch(/the ring's and not the material's/);
    expect(fitText(result, [cell])).toMatch(/Around the axis +0\.(1|099)/);
  });

  it.each([
    [
      "from one port, where no residual shows it",
      { eps: "12-1.2j", mu: "1.3-0.07j" },
      2.6,
      { ...BOTH, use: ["s11", "s21"] },
    ],
    ["in a thin dielectric, whose ε takes up the resonance", { eps: "13-0.3j" }, 2.5, {}],
    ["under a dispersion model", { eps: "13-1j" }, 4, { model: "constant" }],
    ["before the data choose a model", { eps: "20-3j", mu: "2-1j" }, 2.5, { ...BOTH, model: "auto" }],
  ])("is found %s", async (_, sample, length, options) => {
    const experiment = await unstated({ around: 0.2 }, sample, { length });
    const result = await fit(experiment, options);
    expectHonest(result, experiment.truth, 0.04);
    expect(result.unevenness.around.value).toBeCloseTo(0.2, 1.7);
    expect(result.model?.name ?? "").not.toContain("lorentz");
  });

  it("is not looked for where all is exact, nor where the cell states it", async () => {
    const experiment = await unstated({ around: 0.15 }, ABSORBER);
    const exact = await fit(experiment, { ...BOTH, exact: true });
    expect([exact.unevenness, budgeted(exact, "unevenness")]).toEqual([undefined, undefined]);
    const stated = await fit(
      { ...experiment, cell: withUnevenness(experiment.cell, { along: 0, around: 0.15 }) },
      BOTH,
    );
    expect([stated.unevenness, budgeted(stated, "unevenness")]).toEqual([undefined, undefined]);
    expectHonest(stated, experiment.truth, 0.03);
  });
});

it("a material's own resonance stays, though the ring's would lie near it", async () => {
  const sample = { eps: "15-0.3j+0.2/(1-(f/7.2e9)^2+0.08j*f/7.2e9)", mu: "1.4-0.3j" };
  const experiment = await unstated({}, sample, { length: 2 }, linear(1e9, 12e9, 101));
  const result = await fit(experiment, BOTH);
  expectHonest(result, experiment.truth, 0.03);
  expect(result.unevenness).toBeUndefined();
  expect(codes(result)).not.toContain("peak-in-doubt");
});

it("a peak that could be either's stays, with a warning and an uncertainty that covers both", async () => {
  const { experiment, options } = await randomCase("resonant-ring", 7, 11);
  const result = await fit(experiment, options);
  expectHonest(result, experiment.truth, 0.04);
  expect(result.unevenness).toBeUndefined();
  expect(result.warnings.join()).toMatch(
    /cannot tell whether it is the ring's or the material's.*ring of another length/,
  );
});

it("the place of a resting ring of low loss is found through its sharp resonances", async () => {
  const gaps = { length: 4, offset: 15, holder: 40, bore: 3.1, diameter: 6.95 };
  const experiment = await measure(
    holderOf({ ...gaps, eccentricity: "resting" }),
    { eps: "25-0.005j" },
    linear(0.5e9, 12e9, 81),
    { accuracy: 1e-3 },
  );
  const result = await fit({ ...experiment, cell: holderOf(gaps) });
  expectHonest(result, experiment.truth, 0.005);
  expect(result.geometry.eccentricity.value * 1e6).toBeCloseTo(25, 0);
});
