import { expect, test } from "vitest";
import { lineCell } from "../../src/cell/lines.js";
import { fitEmptyLine } from "../../src/inversion/empty-line.js";
import { fit } from "../../src/inversion/fit.js";
import { median } from "../../src/numerics/statistics.js";
import { addNoise } from "../../src/measurement/noise.js";
import { ONE, complex, distance } from "../../src/numerics/complex.js";
import { fitReport } from "../../src/report/fit-report.js";
import { telegrapher } from "./telegrapher.js";

const cell = lineCell({ line: "7mm", length: 0.01, offset: 0.02, holder: 0.1, bore: 3.1e-3 });

function measured(pieces, { start = 1e8, ...options } = {}) {
  const clean = Array.from({ length: 101 }, (_, i) => start + i * 1e8).map((frequency) => {
    return { frequency, ...telegrapher(frequency, pieces, options) };
  });
  return { files: ["empty.s2p"], parameters: Object.keys(clean[0]).slice(1), points: addNoise(clean, 2e-4, 1) };
}

function expectWithin({ value, u }, truth, share) {
  expect(Math.abs(value - truth)).toBeLessThan(4 * u);
  expect(u / truth).toBeLessThan(share);
}

test.each([
  [0.10004, 1e8],
  [0.25, 7e9],
])("a holder of %d m, swept from %d Hz, gives its length and walls", (length, start) => {
  const fitted = fitEmptyLine(cell, measured([{ length }], { conductivity: 1.5e7, start }), [50, 50]);
  expectWithin(fitted.empty.length, length, 1e-5);
  expectWithin(fitted.empty.conductivity, 1.5e7, 0.01);
  expect(distance(fitted.empty.air, ONE)).toBeLessThan(1e-4);
  expect(fitted.empty.rms / (2e-4 * Math.SQRT2)).toBeCloseTo(1, 1);
  expect(fitted.warnings).toEqual([]);
  expect(fitted.cell.walls.inner).toEqual({ conductivity: fitted.empty.conductivity.value });
  expect(fitted.cell.sections.slice(0, 2)).toEqual(cell.sections.slice(0, 2));
  expect(fitted.cell.sections[2].length).toBeCloseTo(length - 0.03, 5);
});

test("a shorted holder keeps its sample's length", () => {
  const shorted = { ...cell, sections: cell.sections.slice(0, 2), termination: "short" };
  const fitted = fitEmptyLine(shorted, measured([{ length: 0.0302 }], { conductivity: 1e7, shorted: true }), [50, 50]);
  expectWithin(fitted.empty.length, 0.0302, 1e-4);
  expectWithin(fitted.empty.conductivity, 1e7, 0.02);
  expect(fitted.cell.sections[1].length).toBe(0.01);
});

test("loss that does not show leaves the cell's walls alone", () => {
  const fitted = fitEmptyLine(cell, measured([{ length: 0.1 }]), [50, 50]);
  expect(fitted.empty.conductivity).toBeUndefined();
  expect(fitted.cell.walls).toEqual(cell.walls);
});

test("too little loss is a warning", () => {
  expect(fitEmptyLine(cell, measured([{ length: 0.1 }], { conductivity: 5e8 }), [50, 50]).warnings[0]).toMatch(
    /silver/,
  );
});

test("a holder that was not empty is refused or warned of, and one without transmission is refused", () => {
  const holding = (eps) => measured([{ length: 0.02 }, { length: 0.01, eps: complex(eps) }, { length: 0.07 }]);
  expect(() => fitEmptyLine(cell, holding(2.05), [50, 50])).toThrow(/empty\.s2p.*does not fit an empty line/);
  expect(fitEmptyLine(cell, holding(1.15), [50, 50]).warnings[0]).toMatch(/fits poorly/);
  expect(() => fitEmptyLine(cell, { ...holding(1), parameters: ["s11"] }, "line")).toThrow(/needs S21/);
});

test("a conjugated holder is refused, and one that was the analyser's through is not", () => {
  expect(() => fitEmptyLine(cell, measured([{ length: -0.1 }]), [50, 50])).toThrow(/100 mm long.*conjugated/);
  expect(fitEmptyLine(cell, measured([{ length: 0 }]), [50, 50]).empty.length.value).toBeCloseTo(0, 6);
});

test("a fit with the empty holder returns PTFE's own loss, and reports the holder", async () => {
  const stated = lineCell({ line: "7mm", length: 0.05, offset: 0.02, holder: 0.1 });
  const sweep = (eps) => {
    const pieces = [{ length: 0.02 }, { length: 0.05, eps }, { length: 0.0302 }];
    return { ...measured(pieces, { conductivity: 1e7 }), warnings: [], format: "CSV", references: [50, 50] };
  };
  const result = await fit({ cell: stated, measurement: sweep(complex(2.05, -4e-4)), empty: sweep(ONE) });
  expect(median(result.points.map(({ eps_s }) => eps_s.re))).toBeCloseTo(2.05, 3);
  expect(median(result.points.map(({ eps_s }) => -eps_s.im))).toBeCloseTo(4e-4, 4);
  expect(result.budget.find(({ source }) => source === "tolerance of wall conductivity").u.eps.im).toBeGreaterThan(0);
  expect(fitReport(result, { version: "1", cells: [stated], inputs: [] })).toMatch(
    /The empty holder[^]*\(100\.(2|199)\d+ ± [^]* MS\/m/,
  );
});
