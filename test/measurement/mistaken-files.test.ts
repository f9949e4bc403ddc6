import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readMeasurement } from "../../src/measurement/read.js";
import { cellOf } from "../../src/workflow/cells.js";

const read = (data) => readMeasurement([{ name: "file", data }]);
const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i).join(" ")).join("\n");
const noise = (i) => 0.002 * Math.sin(1000 * i * i);

test.each([
  [readFileSync("measurements/sapphire-disc/cell.yaml"), /this is a cell file. Give it to --cell/],
  ['{ "unit": "mm", "sections": [{ "layers": ["air"] }] }', /this is a cell file/],
  ['{"version":1,"warnings":[],"solved":["eps"]}', /this is a result/],
  ["frequency_hz,eps_real,u_eps_real,eps_loss\n1e9,2.1,0.1,0.01\n2e9,2.1,0.1,0.01", /holds permittivity/],
  [`# Hz S RI R 50\n${rows(5, (i) => [i * 0.01, 0.3, 0.4])}`, /from 0 to 0.04, so it seems .* swept over time/],
  [`# Hz S RI R 50\n${rows(5, (i) => [(i - 2) * 1e-9, 0.3, 0.4])}`, /sweep over time/],
])("what is no sweep over frequency is named (%#)", (data, message) => expect(() => read(data)).toThrow(message));

test("a sweep over time is named where the file gives it frequencies", () => {
  const sweep = (row) => read(`# GHz S RI R 50\n${rows(40, row)}`).warnings.join();
  expect(sweep(() => [2, 0.3, 0.4])).toMatch(/sweep over time/);
  expect(sweep((i) => [1 + i / 10, 0.3 + noise(i), 0.4 + noise(i + 50)])).toMatch(/sweep over time/);
  // A resistive sheet, and a trace that does move.
  expect(sweep((i) => [1 + i / 10, -0.3 + noise(i), noise(i + 50)])).toBe("");
  expect(sweep((i) => [1 + i / 10, 0.3 + noise(i), 0.4 + i / 2000])).toBe("");
});

test("a reverse direction that repeats the forward one is named", () => {
  const sweep = (s22) =>
    read(`# GHz S RI R 50\n${rows(4, (i) => [1 + i, 0.1, i / 9, 0.8, -i / 7, 0.8, -i / 7, s22, i / 9])}`);
  expect(sweep(0.1).notes).toEqual([expect.stringMatching(/S22 equals S11 and S12 equals S21 .* is a copy/)]);
  expect(sweep(0.11).notes).toBeUndefined();
});

test("a probe in air, at 0 dB and nearly 0°, is not taken for real and imaginary parts", () => {
  const { warnings, points } = read(`# GHz S DB R 50\n${rows(30, (i) => [1 + i, 10 * noise(i), -i / 50])}`);
  expect(warnings).toEqual([]);
  expect(points[29].s11.re).toBeCloseTo(1, 2);
});

test("a header's cutoff gives the guide", async () => {
  const header = (cutoff) =>
    read(
      `Sample thickness = 3.5e-003 meters\nSample holder Fco = ${cutoff} GHz\nfrequency s11r s11i\n9e9 0.1 0.2\n10e9 0.2 0.3`,
    );
  expect(await cellOf({}, undefined, header(6.557))).toMatchObject({ kind: "rectangular", width: 22.86e-3 });
  await expect(cellOf({}, undefined, header(6.9))).rejects.toThrow(/Describe the cell/);
});
