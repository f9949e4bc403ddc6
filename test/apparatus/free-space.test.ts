import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { withoutEchoes } from "../../src/apparatus/free-space/echoes.js";
import {
  fit,
  freeSpaceCell,
  lineCell,
  parseCell,
  plan,
  readMeasurement,
  simulate,
  withMaterial,
} from "../../src/index.js";
import type { Cell, Measurement } from "../../src/index.js";
import { addNoise } from "../../src/measurement/noise.js";
import { abs, add, complex, distance, mul, polar } from "../../src/numerics/complex.js";
import { largest, median, shareOf } from "../../src/numerics/statistics.js";
import { fitReport } from "../../src/report/fit-report.js";
import { projectPath } from "../reference-tables.js";
import { sharedPath } from "../shared-data.js";

const read = (name: string, path = projectPath(`measurements/sheet-horns/${name}.s2p`)) =>
  readMeasurement([{ name, data: readFileSync(path) }]);
const EPS = complex(4.2, -0.06);
const cell = freeSpaceCell({ length: 3e-3 });
const raw = { measurement: read("simulated"), empty: read("empty"), cell };
const standards = [{ name: "short", measurement: read("plate") }];
const errorsOf = ({ points }, truth = EPS, name = "eps_s"): number[] =>
  points.map((point) => distance(point[name], truth) / abs(truth));
const steps = (from: number, to: number, count: number) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

const measured = (truth: Cell, frequencies: number[]): Measurement => ({
  ...{ version: 1, warnings: [], files: ["simulated"], format: "simulated", reference: 50, references: [50, 50] },
  parameters: truth.termination === "short" ? ["s11"] : ["s11", "s21", "s12", "s22"],
  points: addNoise(simulate(truth, frequencies).points, 5e-4, 1),
});

describe("a fit of a sheet in free space", () => {
  it("calibrates raw horns by the empty aperture and a plate, up to the band's edges", async () => {
    const result = await fit({ ...raw, standards }, { plate: 2e-3 });
    expect(result.verdict).toBe("sound");
    expect(largest(errorsOf(result))).toBeLessThan(0.005);
    expect(fitReport(result, { version: "0", cells: [cell], inputs: [] })).toContain("Time response");
    await expect(fit({ ...raw, standards })).rejects.toThrow(/--plate/);
    const swapped = { ...raw, empty: read("plate"), standards: [{ name: "short", measurement: raw.empty }] };
    await expect(fit(swapped, { plate: 2e-3 })).rejects.toThrow(/not swapped/);
  });

  it("takes the echoes out of S21 alone, and covers what is left", async () => {
    const result = await fit(raw, { use: ["s21"], exact: true });
    expect(largest(errorsOf(result))).toBeLessThan(0.006);
    expect(
      shareOf(result.points, ({ eps_s }) => Math.abs(eps_s.re - EPS.re) < 2.5 * eps_s.u_re! && eps_s.u_re! < 0.02),
    ).toBeGreaterThan(0.95);
    expect(result.measurements[0].echoes!.every(({ delay }) => delay > 2e-9)).toBe(true);
  });

  it("gives ε and μ from raw horns", async () => {
    const result = await fit({ ...raw, standards }, { plate: 2e-3, solve: ["eps", "mu"] });
    expect(median(errorsOf(result))).toBeLessThan(0.01);
    expect(median(errorsOf(result, complex(1), "mu_s"))).toBeLessThan(0.01);
  });

  it("gives ε_z from a second angle, and refuses it at one", async () => {
    const oblique = {
      measurement: read("oblique"),
      cell: freeSpaceCell({ length: 3e-3, angle: 50, polarisation: "tm" }),
    };
    const normal = { measurement: read("normal"), cell };
    const result = await fit([normal, oblique], { solve: ["eps_s", "eps_z"] });
    expect(median(errorsOf(result, complex(3.7, -0.05), "eps_z"))).toBeLessThan(0.003);
    await expect(fit(normal, { solve: ["eps_s", "eps_z"] })).rejects.toThrow(/cannot see eps_z/);
  });

  it("finds the branch of a sheet that is 28 wavelengths thick", async () => {
    const [thick, eps] = [freeSpaceCell({ length: 0.04 }), complex(5.3, -0.02)];
    const measurement = measured(withMaterial(thick, "sample", { eps }), steps(75e9, 110e9, 201));
    const result = await fit({ measurement, cell: thick }, { use: ["s21"] });
    expect(result.verdict).toBe("sound");
    expect(largest(errorsOf(result, eps))).toBeLessThan(0.001);
  });

  it("finds a coating on a known substrate on metal, which stands 0.15 mm from its plane", async () => {
    const stack = (...first: object[]) => ({
      termination: "short",
      sections: [...first, { slab: "sample", length: 1.5 }, { slab: "glass", length: 1 }],
    });
    const glass = { eps: "6.4-0.1j" };
    const truth = await parseCell({
      ...stack({ slab: "air", length: 0.15 }),
      materials: { glass, sample: { eps: "9-2j" } },
    });
    const experiment = {
      measurement: measured(truth, steps(18e9, 40e9, 101)),
      cell: await parseCell({ ...stack(), materials: { glass } }),
    };
    const result = await fit(experiment, { model: "constant" });
    expect(errorsOf(result, complex(9, -2))[0]).toBeLessThan(0.002);
    expect(result.geometry).toMatchObject({ position: { value: expect.closeTo(0.15e-3, 5) } });
  });

  it("names the other polarisation, and refuses raw data as calibrated ones", async () => {
    const truth = withMaterial(freeSpaceCell({ length: 3e-3, angle: 45, polarisation: "tm" }), "sample", { eps: EPS });
    const experiment = {
      measurement: measured(truth, steps(26e9, 40e9, 71)),
      cell: freeSpaceCell({ length: 3e-3, angle: 45, polarisation: "te" }),
    };
    expect((await fit(experiment)).findings[0].remedy).toEqual({ polarisation: "tm" });
    await expect(fit({ ...raw, empty: undefined })).rejects.toThrow(/not calibrated.*--empty/);
  });

  it("is foreseen by a plan", async () => {
    const fitted = await fit(raw, { use: ["s21"] });
    const planned = plan(withMaterial(cell, "sample", { eps: EPS }), [33e9], { empty: true, use: ["s21"] });
    expect(planned.points[0].eps_s.u_re! / fitted.points[140].eps_s.u_re!).toBeCloseTo(1, 0);
  });
});

describe("echoes", () => {
  const frequencies = steps(18e9, 40e9, 401);
  const own = measured(
    withMaterial(freeSpaceCell({ length: 8e-3 }), "sample", { eps: complex(10) }),
    frequencies,
  ).points.map(({ s21 }) => s21!);

  it("are taken out as well at the band's edges as in its middle", () => {
    const echoed = own.map((s, i) => add(s, mul(s, polar(0.05, -2 * Math.PI * frequencies[i] * 4e-9))));
    const { values } = withoutEchoes(frequencies, echoed, 0.21e-9);
    expect(largest(values.map((value, i) => distance(value, own[i])))).toBeLessThan(1.5e-3);
  });

  it("are not seen in the sheet's own bounces", () =>
    expect(withoutEchoes(frequencies, own, 0.21e-9).echoes).toEqual([]));
});

it("does not blame a magnetic sample for a printed line", async () => {
  const line = lineCell({ line: "7mm", length: 0.03, offset: 0.012, holder: 0.054 });
  const index = complex(1.82, -0.018);
  const measurement = measured(withMaterial(line, "sample", { eps: index, mu: index }), steps(0.1e9, 10e9, 101));
  const { warnings } = await fit({ measurement, cell: line }, { reference: "line" });
  expect(warnings[0]).toMatch(/printed line/);
  expect(warnings.join()).not.toMatch(/magnetic/);
});

const folder = sharedPath("measured/free-space");

it.skipIf(!folder).each([
  ["Acrylic_19052022_1", 2.779],
  ["Concrete_19052022_2_3", 4.742],
])("fits the real %s by the trace that it advises", async (name, eps) => {
  const measurement = read(name, `${folder}/${name}.s2p`);
  const experiment = { measurement, cell: freeSpaceCell({ length: measurement.holder!.thickness! }) };
  expect((await fit(experiment)).findings[0].remedy).toEqual({ use: "s21" });
  const { points } = await fit(experiment, { use: ["s21"] });
  expect(median(points.map(({ eps_s }) => eps_s.re))).toBeCloseTo(eps, 2);
});
