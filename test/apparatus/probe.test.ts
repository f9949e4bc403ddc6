import { describe, expect, test } from "vitest";
import { probeCell } from "../../src/cell/probe.js";
import { fit } from "../../src/inversion/fit.js";
import { largest, median } from "../../src/numerics/statistics.js";
import { cableBox } from "../inversion/analyser.js";
import { drawsOf } from "../inversion/draws.js";
import { budgeted, expectHonest, flagged } from "../inversion/honesty.js";
import { measure, probeStandards, water } from "../inversion/laboratory.js";
import { linear } from "../inversion/synthetic.js";
import { methanolCase, methanolErrors } from "../measured-cases.js";
import { sharedPath } from "../shared-data.js";

/** Diameters in mm. */
const probeOf = (inner: number, outer: number) => ({
  ...probeCell({ inner: inner / 1e3, outer: outer / 1e3, filling: 2.1 }),
  exact: true,
});

const probe = probeOf(0.9, 3);
const bench = { boxes: [cableBox(drawsOf(1))], noise: 2e-4 };
const room = { temperature: 25 };
const liquid = { eps: "4+30/(1+j*f/4e9)" };
/** Gregory and Clarke's Debye model at 25 °C, which holds to 5 GHz. */
const methanol = { eps: "5.563+27.097/(1+j*f/3.141e9)" };

async function calibrated(sample, { sweep = linear(1e9, 10e9, 21), cell = probe, further = {}, celsius = 25 } = {}) {
  const standards = await probeStandards(cell, { air: { eps: 1 }, water: water(celsius), ...further }, sweep, bench);
  return { ...(await measure(cell, sample, sweep, bench)), standards };
}

test.each([
  ["a foam", { eps: 1.1 }, 0.03],
  ["a liquid", liquid, 0.006],
  ["a ceramic", { eps: "100-1j" }, 0.006],
])("a short, air and water calibrate the probe for %s, with no start", async (_, sample, widest) => {
  const experiment = await calibrated(sample);
  const result = await fit(experiment, room);
  expectHonest(result, experiment.truth, widest);
  expect(result.warnings).toEqual([]);
  expect(result.standards.map(({ name }) => name)).toEqual(["short", "air", "water"]);
});

test("salt water at low frequency, where ε″ is in the thousands, needs no start", async () => {
  const sweep = linear(7, 9.5, 26).map((power) => 10 ** power);
  const experiment = await calibrated({ eps: "5+68/(1+j*f/19e9)", sigma: 5 }, { sweep });
  const result = await fit(experiment, room);
  expect(result.points[0].eps_s.im).toBeLessThan(-5000);
  expectHonest(result, experiment.truth, 0.01);
  expect(result.warnings).toEqual([]);
  const { model } = await fit(experiment, { ...room, model: "debye+conductivity" });
  const sigma = model.parameters.find(({ name }) => name === "sigma");
  expect(Math.abs(sigma.value - 5)).toBeLessThan(3 * sigma.u);
  expect(sigma.u).toBeLessThan(0.05);
});

test("water that is half a degree warmer than stated is within what the budget has for the standards", async () => {
  const experiment = await calibrated(liquid, { celsius: 25.5 });
  const result = await fit(experiment, room);
  expect(budgeted(result, "standards")).toBeGreaterThan(budgeted(result, "noise"));
  expectHonest(result, experiment.truth, 0.006);
});

describe("a probe that is a fifth smaller than stated", async () => {
  const experiment = await calibrated({ eps: "10-3j" }, { sweep: linear(1e9, 5e9, 21), further: { methanol } });
  const misstated = { ...experiment, cell: probeOf(1.125, 3.75) };
  const options = { ...room, adjust: ["aperture"] };

  test("cannot be sized with three standards", () =>
    expect(fit({ ...misstated, standards: experiment.standards.slice(0, 3) }, options)).rejects.toThrow(
      /three standards are used up.*Add a fourth/,
    ));

  test("is sized by a fourth", async () => {
    const result = await fit(misstated, options);
    const { value, u } = result.geometry.aperture;
    expect(Math.abs(value - 3e-3)).toBeLessThan(Math.min(3 * u, 5e-5));
    expect(u).toBeLessThan(3e-4);
    expectHonest(result, experiment.truth, 0.01);
  });

  test("shows as a misfit of four standards, if it is not sized", async () => {
    const misfit = async (each) =>
      largest((await fit(each, { ...room, band: [4.4e9, 5e9] })).standards.map(({ rms }) => rms));
    expect(await misfit(experiment)).toBeLessThan(2 * bench.noise);
    expect(await misfit(misstated)).toBeGreaterThan(3 * bench.noise);
  });
});

test("frequencies at which the probe's line carries TE11 are flagged", async () => {
  // The 7 mm air line's cutoff is 19.40 GHz, so this filling's is 13.39 GHz.
  const result = await fit(await calibrated(liquid, { cell: probeOf(3.04, 7), sweep: linear(9e9, 15e9, 7) }), room);
  expect(flagged(result, "te11-in-port")).toEqual([14e9, 15e9]);
  expect(result.warnings.join()).toMatch(/higher mode, TE11, above 13\.[34]\d* GHz/);
});

test("a sample is warned of if it is thinner than the field reaches, and only then", async () => {
  const experiment = await calibrated(liquid);
  expect((await fit(experiment, { ...room, thickness: 1e-3 })).warnings[0]).toMatch(/field reaches.*only 1 mm thick/);
  expect((await fit(experiment, { ...room, thickness: 0.1 })).warnings).toEqual([]);
});

test("a dense sweep whose standards are exchanged is fitted roughly, and keeps all its points", async () => {
  const sweep = linear(1e9, 10e9, 501);
  const { standards, ...experiment } = await calibrated(liquid, { sweep });
  const exchanged = standards.map((each, i) => ({ ...each, name: ["short", "water", "air"][i] }));
  const { verdict, findings, points } = await fit({ ...experiment, standards: exchanged }, room);
  expect([verdict, findings[0].code]).toEqual(["unusable", "mistake-exchanged-standards"]);
  expect(points.map(({ frequency }) => frequency)).toEqual(sweep);
});

test("a sheet on metal that the cell describes is fitted as one", async () => {
  const sheet = { ...probe, slabs: [{ material: "sample", length: 0.5e-3 }] };
  const { standards } = await calibrated(liquid);
  const experiment = await measure(sheet, { eps: "4.4-0.08j" }, linear(1e9, 10e9, 21), bench);
  expectHonest(await fit({ ...experiment, standards }, room), experiment.truth, 0.01);
});

describe("a reference liquid", async () => {
  const experiment = await calibrated(liquid);
  const named = (name: string) => ({
    ...experiment,
    standards: experiment.standards.with(2, { ...experiment.standards[2], name }),
  });

  test("is flagged above the frequencies of its source", async () => {
    const result = await fit(named("dmso"), room);
    expect(result.warnings.join()).toMatch(/dmso is known only up to 5 GHz/);
    expect(flagged(result, "outside-standard")).toEqual(linear(1e9, 10e9, 21).filter((f) => f > 5e9));
  });

  test("is warned of outside its temperatures", async () => {
    expect((await fit(experiment, { temperature: 70 })).warnings.join()).toMatch(/known only from -4 to 60 °C/);
  });

  test("must be known, have a temperature, and be one of three standards", async () => {
    await expect(fit(named("milk"), room)).rejects.toThrow(/"milk" is not known. Use short, air, water/);
    await expect(fit(experiment)).rejects.toThrow(/--temperature/);
    await expect(fit({ ...experiment, standards: experiment.standards.slice(1) }, room)).rejects.toThrow(
      /three standards/,
    );
  });

  test("that was exchanged with air gives no sound result", async () => {
    const [short, air, wet] = experiment.standards;
    const standards = [short, { ...air, name: "water" }, { ...wet, name: "air" }];
    expect((await fit({ ...experiment, standards }, room)).verdict).not.toBe("sound");
  });
});

const measured = sharedPath("measured");

test.skipIf(!measured).each([
  ["probe-high", 0.016, 0.065],
  ["probe-low", 0.02, 0.05],
])("real methanol on %s agrees with the published spectrum", async (name, usual, worst) => {
  const { points, verdict } = await fit(...methanolCase(measured, name));
  const errors = methanolErrors(points);
  expect(points).toHaveLength(201);
  expect(median(errors)).toBeLessThan(usual);
  expect(largest(errors)).toBeLessThan(worst);
  expect(verdict).not.toBe("unusable");
});
