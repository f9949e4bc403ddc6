import { expect, test } from "vitest";
import { lineCell } from "../../src/cell/lines.js";
import { fit } from "../../src/inversion/fit.js";
import { addNoise } from "../../src/measurement/noise.js";
import { ONE, complex, distance } from "../../src/numerics/complex.js";
import { median } from "../../src/numerics/statistics.js";
import { fitReport } from "../../src/report/fit-report.js";
import { measurementOf } from "./synthetic.js";
import { telegrapher } from "./telegrapher.js";

const cell = lineCell({ line: "7mm", length: 0.01, offset: 0.02, holder: 0.1 });

function measured(pieces, { start = 1e8, ...options } = {}) {
  const clean = Array.from({ length: 101 }, (_, i) => start + i * 1e8).map((frequency) => {
    return { frequency, ...telegrapher(frequency, pieces, options) };
  });
  return measurementOf(addNoise(clean, 2e-4, pieces.length), pieces.length > 1 ? "sample.s2p" : "empty.s2p");
}

/** A fit of 10 mm of PTFE, 20 mm into a holder of this length, with a measurement of the holder alone. */
async function fitWithEmpty(length, options = {}, { empty = measured([{ length }], options), stated = cell } = {}) {
  const pieces = [{ length: 0.02 }, { length: 0.01, eps: complex(2.05, -4e-4) }, { length: length - 0.03 }];
  const result = await fit({ cell: stated, measurement: measured(pieces, options), empty }, { filled: true });
  return { ...result, empty: result.measurements[0].empty };
}

function expectWithin({ value, u }, truth, share) {
  expect(Math.abs(value - truth)).toBeLessThan(4 * u);
  expect(u / truth).toBeLessThan(share);
}

test.each([
  [0.10004, 1e8],
  [0.25, 7e9],
])("a holder of %d m, swept from %d Hz, gives its length and walls", async (length, start) => {
  const stated = lineCell({ line: "7mm", length: 0.01, offset: 0.02 });
  const { empty, warnings, notes, points } = await fitWithEmpty(length, { conductivity: 1.5e7, start }, { stated });
  expectWithin(empty.length, length, 1e-5);
  expectWithin(empty.conductivity, 1.5e7, 0.01);
  expect(distance(empty.air, ONE)).toBeLessThan(1e-4);
  expect(empty.rms / (2e-4 * Math.SQRT2)).toBeCloseTo(1, 1);
  expect(warnings).toEqual([]);
  expect(notes).toContainEqual(expect.stringMatching(/empty holder is .* used in place of the stated 30 mm/));
  expect(median(points.map(({ eps_s }) => eps_s.re))).toBeCloseTo(2.05, 3);
});

test("a shorted holder keeps its sample's length", async () => {
  const stated = lineCell({ line: "7mm", length: 0.01, offset: 0.02, short: true });
  const options = { conductivity: 1e7, shorted: true };
  const measurement = measured([{ length: 0.0202 }, { length: 0.01, eps: complex(2.05) }], options);
  const { measurements, points } = await fit({
    cell: stated,
    measurement,
    empty: measured([{ length: 0.0302 }], options),
  });
  expectWithin(measurements[0].empty.length, 0.0302, 1e-4);
  expectWithin(measurements[0].empty.conductivity, 1e7, 0.02);
  expect(median(points.map(({ eps_s }) => eps_s.re))).toBeCloseTo(2.05, 3);
});

test("loss that does not show leaves the cell's walls alone", async () => {
  const { empty, warnings } = await fitWithEmpty(0.1);
  expect([empty.conductivity, warnings]).toEqual([undefined, []]);
});

test("too little loss is a warning", async () => {
  expect((await fitWithEmpty(0.1, { conductivity: 5e8 })).warnings[0]).toMatch(/silver/);
});

test("what the empty holder overrides is said, and cables in the data make the result unusable", async () => {
  const wall = { conductivity: 5.8e7 };
  const copper = await fitWithEmpty(
    0.1,
    { conductivity: 1e7 },
    { stated: { ...cell, walls: { inner: wall, outer: wall } } },
  );
  expect(copper.warnings).toEqual([expect.stringMatching(/walls 1.0e\+7 S\/m.*stated 5.8e\+7/)]);
  expect((await fitWithEmpty(0.103)).warnings).toEqual([expect.stringMatching(/103\S* mm long.*stated 100 mm/)]);
  expect(await fitWithEmpty(0.6)).toMatchObject({ verdict: "unusable", warnings: [expect.stringMatching(/^Cables/)] });
});

test("a holder that was not empty is not to be used or is warned of, and one without transmission is refused", async () => {
  const holding = (eps) => ({
    ...measured([{ length: 0.02 }, { length: 0.01, eps: complex(eps) }, { length: 0.07 }]),
    files: ["empty.s2p"],
  });
  const using = (empty) => fitWithEmpty(0.1, {}, { empty });
  const filled = await using(holding(2.5));
  expect(filled.verdict).toBe("unusable");
  expect(filled.warnings[0]).toMatch(/empty\.s2p.*fits poorly.*Check that it was empty/);
  expect((await using(holding(1.15))).warnings).toContainEqual(expect.stringMatching(/fits poorly/));
  await expect(using({ ...holding(1), parameters: ["s11"] })).rejects.toThrow(/needs S21/);
});

test("a conjugated holder is refused, and one that was the analyser's through is not", async () => {
  await expect(fitWithEmpty(0.1, {}, { empty: measured([{ length: -0.1 }]) })).rejects.toThrow(
    /100 mm long.*conjugated/,
  );
  expect((await fitWithEmpty(0)).empty.length.value).toBeCloseTo(0, 6);
});

test("a fit with the empty holder returns PTFE's own loss, and reports the holder", async () => {
  const stated = lineCell({ line: "7mm", length: 0.05, offset: 0.02, holder: 0.1 });
  const sweep = (eps) => {
    const pieces = [{ length: 0.02 }, { length: 0.05, eps }, { length: 0.0302 }];
    return measured(pieces.toSpliced(0, 0, ...(eps === ONE ? [{ length: 0 }] : [])), { conductivity: 1e7 });
  };
  const result = await fit({ cell: stated, measurement: sweep(complex(2.05, -4e-4)), empty: sweep(ONE) });
  expect(median(result.points.map(({ eps_s }) => eps_s.re))).toBeCloseTo(2.05, 3);
  expect(median(result.points.map(({ eps_s }) => -eps_s.im))).toBeCloseTo(4e-4, 4);
  expect(result.budget.find(({ source }) => source === "tolerance of wall conductivity").u.eps.im).toBeGreaterThan(0);
  expect(fitReport(result, { version: "1", cells: [stated], inputs: [] })).toMatch(
    /The empty holder[^]*\(100\.(2|199)\d+ ± [^]* MS\/m/,
  );
});
