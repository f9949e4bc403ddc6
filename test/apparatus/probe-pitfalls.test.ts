// Simulated probe measurements that are right and hard, and others whose standards are at fault.
import { describe, expect, test } from "vitest";
import { probeCell } from "../../src/cell/probe.js";
import { fit } from "../../src/inversion/fit.js";
import { abs, complex, distance } from "../../src/numerics/complex.js";
import { median } from "../../src/numerics/statistics.js";
import { flagged } from "../inversion/honesty.js";
import { projectPath } from "../reference-tables.js";
import { measurementIn } from "../simulated-cases.js";

/** With default settings. Diameters are in mm, and `files` names each standard's. */
function fitFolder(folder: string, [inner, outer, filling = 2.05]: number[], { files, ...options } = {}) {
  const read = (name: string) => measurementIn(projectPath(`fixtures/probe/${folder}/${name}.s1p`));
  const standards = Object.entries(files ?? { short: "short", air: "air", water: "water" }).map(([name, file]) => ({
    name,
    measurement: read(file),
  }));
  const cell = probeCell({ inner: inner / 1e3, outer: outer / 1e3, filling });
  return fit({ measurement: read("sample"), cell, standards }, { filled: true, temperature: 25, ...options });
}

const errorAt = ({ points }, frequency: number, truth) =>
  distance(points.find((point) => point.frequency === frequency).eps_s, truth) / abs(truth);

describe("a false root at negative ε′ is neither the result nor its rival", () => {
  test("for air, measured again", async () => {
    const { points, verdict } = await fitFolder("air-again", [0.51, 1.68]);
    expect(median(points.map(({ eps_s }) => eps_s.re))).toBeCloseTo(1, 1);
    expect(verdict).not.toBe("unusable");
  });

  test("for ethanol on a large probe, with an echo from the beaker", async () => {
    const result = await fitFolder("beaker-echo", [6, 20]);
    expect(errorAt(result, 480e6, complex(17.235, -7.941))).toBeLessThan(0.1);
    expect(flagged(result, "ambiguous-branch")).toEqual([]);
    expect(result.verdict).toBe("caveats");
  });
});

test("a solid whose loss is lost in the bench's errors is not blamed on the standards", async () => {
  const { points, findings, verdict } = await fitFolder("low-loss-solid", [1.27, 4.1]);
  expect(Math.abs(median(points.map(({ eps_s }) => eps_s.re)) - 2.1)).toBeLessThan(0.2);
  expect(findings.map(({ code }) => code).join()).not.toMatch(/mistake/);
  expect(verdict).not.toBe("unusable");
});

test("the low end of a clean sweep is no outlier, and the size that costs most at its top is named", async () => {
  const result = await fitFolder("clean-low-end", [6, 21]);
  expect(flagged(result, "poor-fit")).toEqual([]);
  expect(errorAt(result, 50e6, complex(23.951, -0.973))).toBeLessThan(0.02);
  expect(result.points[0].eps_s.u_re).toBeLessThan(0.3);
  const lower = await fitFolder("clean-low-end", [6, 21], { band: [0, 0.8e9] });
  expect(lower.warnings).toEqual([expect.stringMatching(/effective size.* at the top of the band/)]);
});

test("a short that makes no contact is named, with no value and no option to follow", async () => {
  const { findings, verdict } = await fitFolder("no-contact", [3, 7, 1]);
  expect(findings[0]).toMatchObject({ code: "mistake-no-contact", text: expect.not.stringMatching(/gives ε/) });
  expect(findings[0].remedy).toBeUndefined();
  expect(verdict).toBe("unusable");
});

test("standards that no single mistake mends give a result that is not to be used", async () => {
  const files = { short: "air", air: "water", water: "short" };
  const { findings, verdict } = await fitFolder("low-loss-solid", [1.27, 4.1], { files });
  expect(findings[0].code).toBe("impossible-standards");
  expect(verdict).toBe("unusable");
});

test("a fourth standard that cannot fix the size is used all the same", async () => {
  const files = { air: "air", water: "water", methanol: "methanol", "saline-0.1M": "saline" };
  const result = await fitFolder("three-liquids", [0.51, 1.68], { files, adjust: ["aperture"] });
  expect(errorAt(result, 2e9, complex(57.29, -6.034))).toBeLessThan(0.03);
  expect(result.notes).toContain("The data do not fix the aperture, so it was taken as stated.");
  expect(result.standards).toHaveLength(4);
});
