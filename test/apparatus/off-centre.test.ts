// Rings that lie off the axis, against finite-element data, and samples that are said or taken to touch the metal.
import { describe, expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { median } from "../../src/numerics/statistics.js";
import { budgeted, expectHonest, expectNearBound, typicalU } from "../inversion/honesty.js";
import { holderOf, measure } from "../inversion/laboratory.js";
import { linear } from "../inversion/synthetic.js";
import { simulatedCase } from "../simulated-cases.js";

/** The fit of every `step`th point of a fixture. */
async function fitRing(name: string, step: number, eccentricity?: number | "resting") {
  const { experiments, truth } = await simulatedCase(name, "off-centre");
  const [{ cell, measurement }] = experiments;
  const experiment = {
    cell: { ...cell, sections: cell.sections.with(1, { ...cell.sections[1], eccentricity }) },
    measurement: { ...measurement, points: measurement.points.filter((_, i) => i % step === 0) },
  };
  return { truth, result: await fit(experiment, { solve: truth.solve.split(","), noise: truth.noise }) };
}

const RINGS = [
  ["alumina-resting", 4, "resting"],
  ["high-k-partly", 3, 12e-6],
  ["absorber-resting", 3, "resting"],
];

test.each(RINGS)("told where it lies, %s is at the noise limit", async (name, step, eccentricity) => {
  const { result, truth } = await fitRing(name, step, eccentricity);
  expectNearBound(result, truth);
  expect(result.warnings).toEqual([]);
  expect(budgeted(result, "off-centre")).toBeUndefined();
});

test.each(RINGS.slice(0, 2))("not told, the sweep of ε alone shows where %s lies", async (name, step) => {
  const { result, truth } = await fitRing(name, step);
  expectNearBound(result, truth, { error: 2, u: 3 });
  expect(Math.abs(result.geometry.eccentricity.value - truth.eccentricity)).toBeLessThan(1.5e-6);
  expect(result.geometry.eccentricity.u).toBeLessThan(1.5e-6);
  expect(result.measurements[0].resonances.length).toBeGreaterThan(0);
  expect(result.warnings).toEqual([]);
});

test("not told, with μ too, the place shows in a peak that no smooth material has", async () => {
  const { result, truth } = await fitRing("absorber-resting", 3);
  expectNearBound(result, truth, { error: 3, u: 5 });
  expect(Math.abs(result.geometry.eccentricity.value - truth.eccentricity)).toBeLessThan(1.5e-6);
});

test("below that peak, the uncertainty holds the offset and a note says how to remove it", async () => {
  const ring = { length: 2, offset: 20, holder: 50, bore: 3.1, diameter: 6.94 };
  const experiment = await measure(
    holderOf({ ...ring, eccentricity: "resting" }),
    { eps: "15-1j", mu: "2-0.7j" },
    linear(0.5e9, 2e9, 31),
  );
  const result = await fit({ ...experiment, cell: holderOf(ring) }, { solve: ["eps", "mu"] });
  expectHonest(result, experiment.truth, 0.04);
  expect(budgeted(result, "off-centre")).toBeGreaterThan(5 * budgeted(result, "noise"));
  expect(result.geometry.eccentricity).toBeUndefined();
  expect(result.notes.join()).toMatch(/cannot tell whether the ring is centred.*--eccentricity/);
});

test("a ring that the data show to be centred loses nothing by not being told", async () => {
  const ring = { length: 6, offset: 20, holder: 50, bore: 3.09, diameter: 6.97 };
  const experiment = await measure(holderOf(ring), { eps: "9.8-0.002j" }, linear(5e8, 18e9, 51));
  const [untold, told] = [
    await fit(experiment),
    await fit({ ...experiment, cell: holderOf({ ...ring, eccentricity: 0 }) }),
  ];
  expectHonest(untold, experiment.truth, 5e-4);
  expect(typicalU(untold) / typicalU(told)).toBeLessThan(1.2);
  expect(untold.geometry.eccentricity.value).toBeLessThan(2e-6);
});

describe("a resting alumina ring", async () => {
  const ring = { length: 6, offset: 20, holder: 50, bore: 3.09, diameter: 6.97 };
  const experiment = await measure(
    holderOf({ ...ring, eccentricity: "resting" }),
    { eps: "9.8-0.002j" },
    linear(1e9, 18e9, 101),
  );

  test("that is said to be centred has that named as the mistake", async () => {
    const { warnings } = await fit({ ...experiment, cell: holderOf({ ...ring, eccentricity: 0 }) });
    expect(warnings[0]).toMatch(/--eccentricity/);
  });

  test("that is seen by one trace has its resonances blamed on nothing else", async () => {
    const result = await fit({ ...experiment, cell: holderOf(ring) }, { use: ["s21"] });
    expectHonest(result, experiment.truth, 0.01);
    expect(result.warnings.filter((warning) => !/off the axis|off-centre|--eccentricity/.test(warning))).toEqual([]);
  });
});

describe("PTFE with gaps of 30 µm that the user forgets", async () => {
  const tight = { length: 10, offset: 10, holder: 40 };
  const gapped = await measure(holderOf({ ...tight, bore: 3.1, diameter: 6.94 }), { eps: 2.05 }, linear(1e9, 8e9, 21));
  const forgotten = { ...gapped, cell: holderOf(tight) };
  const unsaid = { ...forgotten, cell: { ...forgotten.cell, exact: undefined } };

  test("has what they may cost in its uncertainty, and a warning that says what to state", async () => {
    const result = await fit(unsaid);
    expect(2.05 / median(result.points.map(({ eps_s }) => eps_s.re))).toBeGreaterThan(1.03);
    expectHonest(result, gapped.truth, 0.04);
    expect(result.warnings.join()).toMatch(/air gap.*--bore and --diameter/);
  });

  test("has no such line if it is said to be filled", async () => {
    expect(budgeted(await fit(unsaid, { filled: true }), "air gap")).toBeUndefined();
  });

  test("has no eccentricity to adjust", async () => {
    await expect(fit(forgotten, { adjust: ["eccentricity"] })).rejects.toThrow(/not a ring with a gap/);
  });
});
