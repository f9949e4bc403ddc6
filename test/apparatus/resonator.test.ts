import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  fit,
  loadMeasurement,
  parseCell,
  plan,
  readMeasurement,
  simulate,
  splitCylinderCell,
  withMaterial,
} from "../../src/index.js";
import type { Cell, Measurement } from "../../src/index.js";
import { addNoise } from "../../src/measurement/noise.js";
import { complex, div, sub } from "../../src/numerics/complex.js";
import { fitReport } from "../../src/report/fit-report.js";
import { projectPath, referenceTable } from "../reference-tables.js";
import { sharedPath } from "../shared-data.js";

const file = (name: string) => ({ name, data: readFileSync(projectPath(`measurements/laminate-resonators/${name}`)) });
const read = (name: string) => readMeasurement([file(name)]);
const typed = (text: string) => readMeasurement([{ name: text, data: text }]);
const cylinder = (length: number, diameter = 0.0381, halfLength = 0.025) =>
  splitCylinderCell({ diameter, halfLength, length });
const plated = (length: number, conductivity = 3e7): Cell => ({
  ...splitCylinderCell({ diameter: 0.0381, halfLength: 0.025, length: { value: length, u: 2e-6 } }),
  ...{ walls: { inner: { conductivity }, outer: { conductivity } }, wallIsStated: true },
});
const codesOf = ({ findings }) => findings.filter(({ harm }) => harm !== "note").map(({ code }) => code);
const steps = (from: number, to: number, count: number) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
const measured = (points, name = "simulated"): Measurement => ({
  ...{ version: 1, warnings: [], files: [name], format: "simulated", reference: 50, references: [50, 50] },
  parameters: points[0].s11 ? ["s11", "s21", "s12", "s22"] : ["s21"],
  points,
});

describe("a fit of resonators", () => {
  it("gives both components of a simulated laminate, with the empty ones' diameter and metal", async () => {
    const experiments = [
      { measurement: read("simulated.csv"), empty: read("empty.csv"), cell: await parseCell(file("cell.yaml").data) },
      {
        measurement: read("pillbox.csv"),
        empty: read("pillbox-empty.csv"),
        cell: await parseCell(file("pillbox.yaml").data),
      },
    ];
    const result = await fit(experiments, { solve: ["eps_s", "eps_z"], model: "constant" });
    const [{ eps_s, eps_z }] = result.points;
    expect(result.verdict).toBe("sound");
    expect([eps_s.re, eps_z.re]).toEqual([expect.closeTo(3.72, 3), expect.closeTo(3.48, 3)]);
    expect([eps_s.im, eps_z.im]).toEqual([expect.closeTo(-0.01, 4), expect.closeTo(-0.009, 3)]);
    expect(result.measurements.map(({ resonator }) => resonator!.peaks[0].mode)).toEqual(["TE011", "TM010"]);
    const [first, second] = result.measurements.map(({ resonator }) => resonator!.empty!.conductivity!.value);
    expect(first / second).toBeCloseTo(1, 2);
    const sources = result.budget.filter(({ u }) => u.eps_s!.re + u.eps_s!.im > 1e-6).map(({ source }) => source);
    expect(sources).toEqual(
      expect.arrayContaining(["tolerance of length", "noise", "drift of the resonator", "metal between closings"]),
    );
    const report = fitReport(result, { version: "0", cells: experiments.map(({ cell }) => cell), inputs: [] });
    for (const part of ["The circle of TE011", "The circle of TM010", "Lines: equal Eφ", "Lines: equal Hφ"])
      expect(report).toContain(part);
  });

  it.each([
    ["puck", "eps_s"],
    ["re-entrant", "eps_z"],
    ["rod-in-tube", "eps_z"],
  ] as const)("recovers the sample of the finite elements' %s from its f and Q", async (name, component) => {
    const { cell, cellFile, resonances } = await referenceTable(`cavity/${name}`);
    const { sample, ...materials } = cellFile.materials;
    const truth = cell.materials.get("sample")!;
    const unknown = await parseCell({
      ...cellFile,
      materials: { ...materials, ...(sample.eps_s && { sample: { eps_s: sample.eps_s } }) },
    });
    const measurement = typed(`${resonances[0].frequency}Hz,Q=${resonances[0].q}+-0.1`);
    const { points, verdict } = await fit(
      { measurement, cell: unknown },
      { exact: true, solve: [sample.eps_s ? "eps_z" : "eps"] },
    );
    const wanted = (truth.eps ?? truth.eps_z) as { re: number; im: number };
    expect(verdict).toBe("sound");
    expect(points[0][component].re / wanted.re).toBeCloseTo(1, 4);
    expect(Math.abs(points[0][component].im / wanted.im - 1)).toBeLessThan(0.02);
  });

  it("gives a point for each mode of a wide trace that sees the sheet", async () => {
    const { cell } = await referenceTable("cavity/split-cylinder");
    const { points } = simulate(cell, steps(8.6e9, 12.2e9, 10001));
    const measurement = measured(addNoise(points, 1e-4, 1).map(({ frequency, s21 }) => ({ frequency, s21 })));
    const result = await fit({ measurement, cell: { ...cylinder(0.65e-3), walls: cell.walls } });
    expect(result.measurements[0].resonator!.peaks.map(({ mode }) => mode)).toEqual(["TE011", undefined, "TE013"]);
    for (const { eps_s } of result.points)
      expect([eps_s.re, eps_s.im]).toEqual([expect.closeTo(9.2, 2), expect.closeTo(-0.0055, 3)]);
  });

  it("does not choose between two higher modes, until a rough value does", async () => {
    const [measurement, cell] = [typed("12.074920GHz,Q=7747"), cylinder(0.65e-3)];
    const open = await fit({ measurement, cell });
    expect([open.verdict, codesOf(open)[0]]).toEqual(["unusable", "ambiguous-mode"]);
    const told = await fit({ measurement, cell: withMaterial(cell, "sample", { eps: complex(10) }) });
    expect(codesOf(told)).not.toContain("ambiguous-mode");
    expect(told.points[0].eps_s.re).toBeCloseTo(9.2, 1);
  });

  it("covers the metal's loss where nothing gives it, and says so", async () => {
    const result = await fit({ measurement: typed("8.700562GHz,Q=3397"), cell: cylinder(0.65e-3) });
    const { im, u_im } = result.points[0].eps_s;
    expect(codesOf(result)).toEqual(["metal-unknown"]);
    expect(Math.abs(im + 0.0055)).toBeLessThan(1.2 * u_im!);
    expect(u_im).toBeLessThan(0.003);
  });

  it.each([3e7, 300])("blames no calibration for a Q above that of a metal of %f S/m", async (conductivity) => {
    const { warnings } = await fit({ measurement: typed("8.412GHz,Q=106800"), cell: plated(1.27e-3, conductivity) });
    expect(warnings.join()).toMatch(/Q is higher than.*wall.*empty/);
    expect(warnings.join()).not.toMatch(/calibration|adjust|reference/);
  });

  it("joins a sweep under a model, and lends it the loss", async () => {
    const line = { diameters: [3.04, 7], layers: ["air"], length: 5 };
    const sections = [line, { diameters: [0, 7], layers: ["sample"], length: 0.65 }, line];
    const truth = await parseCell({ materials: { sample: { eps_s: "9.2-0.0055j", eps_z: 11 } }, sections });
    const sweep = measured(addNoise(simulate(truth, steps(1e9, 9e9, 21)).points, 1e-3, 1));
    const { cell } = await referenceTable("cavity/split-cylinder");
    const experiments = [
      { measurement: sweep, cell: await parseCell({ sections }), reference: "line" as const },
      { measurement: typed("8.700562433GHz,Q=3397.4+-3"), cell: { ...cylinder(0.65e-3), walls: cell.walls } },
    ];
    const { eps_s, eps_z } = (await fit(experiments, { solve: ["eps_s", "eps_z"], model: "constant", exact: true }))
      .points[0];
    expect([eps_s.re, eps_s.im, eps_z.re]).toEqual([
      expect.closeTo(9.2, 3),
      expect.closeTo(-0.0055, 4),
      expect.closeTo(11, 1),
    ]);
    expect(eps_s.u_im).toBeLessThan(2e-5);
  });

  it("reads magnitude alone only when it is asked to", async () => {
    const rows = read("simulated.csv").points.map(
      ({ frequency, s21 }) => `${frequency},${20 * Math.log10(Math.hypot(s21!.re, s21!.im))}`,
    );
    const files = [{ name: "level.csv", data: ["Freq(Hz),S21(DB)", ...rows].join("\n") }];
    expect(() => readMeasurement(files)).toThrow(/no phase/);
    const measurement = readMeasurement(files, { allowMagnitude: true });
    const { eps_s } = (await fit({ measurement, empty: read("empty.csv"), cell: cylinder(0.762e-3) })).points[0];
    expect([eps_s.re, eps_s.im]).toEqual([expect.closeTo(3.72, 3), expect.closeTo(-0.01, 4)]);
  });

  it("refuses what one resonator cannot see, and a wrong empty one", async () => {
    const experiment = { measurement: read("simulated.csv"), cell: cylinder(0.762e-3) };
    await expect(fit(experiment, { solve: ["eps_s", "eps_z"] })).rejects.toThrow(/cannot see eps_z/);
    await expect(fit(experiment, { solve: ["eps", "mu"] })).rejects.toThrow(/more unknowns/);
    await expect(fit({ ...experiment, empty: read("pillbox.csv") })).rejects.toThrow(/no peak within 3 %/);
    await expect(fit(experiment, { band: [9.53e9, 9.54e9] })).rejects.toThrow(/some at 9.5584 GHz/);
  });

  it("is foreseen by a plan", async () => {
    const cell = withMaterial(cylinder(0.762e-3, 0.038132), "sample", { eps: complex(3.72, -0.01) });
    const planned = plan(cell, [9e9, 10e9], { empty: true });
    const fitted = await fit({ measurement: read("simulated.csv"), empty: read("empty.csv"), cell });
    expect(planned.points[0].frequency / fitted.points[0].frequency).toBeCloseTo(1, 4);
    expect(planned.points[0].eps_s.u_re! / fitted.points[0].eps_s.u_re!).toBeCloseTo(1, 2);
    expect(planned.notes.join()).toMatch(/Expect TE011 at 9.558.*TM110 at 9.5/);
  });
});

describe("a resonator behind lossy cables", () => {
  const [loss, cell] = [0.012, plated(1.27e-3)];
  const modes = simulate(withMaterial(cell, "sample", { eps: complex(6.15, -loss) }), [8e9, 12e9]).resonances!;
  /** Peaks whose circles at the resonator have this diameter, through two cables that lose so many dB together. */
  function seen(diameter: number, decibels: number, traces: string[], peaks = modes.slice(0, 1)): Measurement {
    const through = 10 ** (-decibels / 20);
    const points = peaks.flatMap(({ frequency: centre, q }) =>
      steps(-6, 6, 401).map((x) => {
        const circle = div(complex(diameter * through), complex(1, 2 * x * (1 - diameter)));
        const reflection = sub(circle, complex(through));
        return { frequency: centre * (1 + x / q!), s11: reflection, s21: circle, s12: circle, s22: reflection };
      }),
    );
    return { ...measured(addNoise(points, 1e-3 * diameter * through, 1)), parameters: traces as never };
  }

  it.each<[number, number, string[], number, string[]]>([
    [0.1, 10, ["s21"], 0.06, ["strong-coupling"]],
    [0.1, 0, ["s21"], 0.17, ["strong-coupling"]],
    [0.1, 10, ["s11", "s21"], 0.04, ["strong-coupling"]],
    [0.1, 30, ["s11", "s21", "s22"], 0.007, []],
    [0.004, 30, ["s11", "s21", "s22"], 0.003, []],
    [0.003, 10, ["s21"], 0.003, []],
  ])("has a true loss with a circle of %f and %f dB, from %j", async (diameter, decibels, traces, widest, codes) => {
    const result = await fit({ measurement: seen(diameter, decibels, traces), cell });
    const [{ im, u_im }, { q }] = [result.points[0].eps_s, result.measurements[0].resonator!.peaks[0]];
    expect(Math.abs(im + loss)).toBeLessThan(2 * u_im!);
    expect(Math.abs(q.value - modes[0].q!)).toBeLessThan(2 * q.u);
    expect(u_im! / loss).toBeLessThan(widest);
    expect(codesOf(result)).toEqual(codes);
  });

  it("has a line in the budget that says how weak the coupling should be", async () => {
    const { budget, points } = await fit({ measurement: seen(0.1, 10, ["s21"]), cell });
    const [coupling, noise] = ["coupling", "noise"].map((name) => budget.find(({ source }) => source === name)!);
    expect(coupling.u.eps!.im / points[0].eps_s.u_im!).toBeCloseTo(1, 1);
    expect(noise.u.eps!.im).toBeLessThan(0.05 * coupling.u.eps!.im);
    expect(coupling.remedy!.text).toMatch(/below −50 dB/);
  });

  it("does not average the cables' loss away over several modes", async () => {
    const result = await fit({ measurement: seen(0.1, 10, ["s21"], modes), cell }, { model: "constant" });
    const { im, u_im } = result.points[0].eps_s;
    expect([result.points.length, codesOf(result)]).toEqual([2, ["strong-coupling"]]);
    expect(Math.abs(im + loss)).toBeLessThan(2 * u_im!);
    expect(u_im! / loss).toBeLessThan(0.07);
  });
});

const folder = sharedPath("measured/split-cylinder");

describe.skipIf(!folder)("a real split cylinder", () => {
  const load = (name: string) => loadMeasurement([{ name, data: readFileSync(`${folder}/${name}.mat`) }]);
  const fitted = async (name: string, mm: number, band?: [number, number]) =>
    fit(
      { measurement: await load(name), empty: await load("empty"), cell: cylinder(mm / 1e3, 0.03815, 0.025023) },
      { band },
    );

  it.each<[string, number, number, number, [number, number]?]>([
    ["alumina", 0.647, 9.1522, 6.02e-4],
    ["ptfe", 1.499, 2.064, 2.1e-4, [9.64e9, 9.69e9]],
    ["ro3010", 0.639, 11.58, 1.14e-3, [8.305e9, 8.345e9]],
  ])("gives the published values of %s", async (name, mm, eps, tangent, band) => {
    const { points, verdict } = await fitted(name, mm, band);
    const { re, im } = points[0].eps_s;
    expect(verdict).toBe("sound");
    expect(Math.abs(re / eps - 1)).toBeLessThan(0.0015);
    expect(Math.abs(-im / re - tangent)).toBeLessThan(5e-5 + 0.1 * tangent);
  });

  it("prefers the right peak to a taller one, which is TM012, and does not vouch for that", async () => {
    const result = await fitted("ro3010", 0.639);
    expect(result.points[0].eps_s.re).toBeCloseTo(11.58, 2);
    expect(codesOf(result)).toEqual(["ambiguous-mode"]);
    expect(codesOf(await fitted("ro3010", 0.639, [8.35e9, 8.39e9]))).toEqual(["mode-beside"]);
  });
});
