// The files in fixtures/binary hold made-up or simulated data, and were written by SciPy and openpyxl.
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { InputError } from "../../src/input/error.js";
import { loadMeasurement, readMeasurement } from "../../src/measurement/read.js";
import { distance } from "../../src/numerics/complex.js";
import { workbook } from "../workbook.js";

const fixture = (name) => readFileSync(`fixtures/binary/${name}`);
const load = (data, options?) => loadMeasurement([{ name: "file", data }], options);

test("a workbook in dB and a MATLAB file of complex vectors give the same sweep", async () => {
  const [book, arrays] = [await load(fixture("block.xlsx")), await load(fixture("block.mat"))];
  expect([book.format, arrays.format, ...book.warnings, ...arrays.warnings]).toEqual(["Excel workbook", "MATLAB"]);
  expect(arrays.points).toHaveLength(22);
  expect(distance(arrays.points[0].s11, { re: -0.50680745, im: -0.32655674 })).toBeLessThan(1e-8);
  book.points.forEach((point, i) => {
    expect(point.frequency).toBe(arrays.points[i].frequency);
    for (const name of ["s11", "s21"]) expect(distance(point[name], arrays.points[i][name])).toBeLessThan(1e-12);
  });
  expect(() => readMeasurement([{ name: "block.mat", data: fixture("block.mat") }])).toThrow(/loadMeasurement/);
});

test.each([
  ["structure.mat", 75],
  ["points-first.mat", 50],
])("the S matrices of %s are read port by port", async (name, reference) => {
  const measurement = await load(fixture(name));
  expect(measurement).toMatchObject({ reference, warnings: [], parameters: ["s11", "s21", "s12", "s22"] });
  const { frequency, s21, s12 } = measurement.points[2];
  expect(frequency).toBe(3e9);
  expect(distance(s21, { re: 0.212, im: -0.24 }) + distance(s12, { re: 0.122, im: -0.3 })).toBeLessThan(1e-7);
});

test("a plain matrix needs its columns named", async () => {
  await expect(load(fixture("matrix.mat"))).rejects.toThrow(/--columns frequency,s11.re,s11.im/);
  const { points } = await load(fixture("matrix.mat"), { columns: "frequency,s11.re,s11.im" });
  expect(points[0]).toEqual({ frequency: 1e9, s11: { re: 0.11, im: -0.06 } });
});

const trace = (value) => [[], ["", "Freq (GHz)", "Real", "Imag"], ...[1, 2, 3].map((f) => ["", f, value, f / 10])];

test("the sheets that hold S-parameters are parts of one measurement, and the others are named", async () => {
  const results = [["f", "eps"], ...[1, 2, 3, 4, 5, 6].map((f) => [f, 2.1])];
  const { points, notes, warnings } = await load(workbook({ Results: results, S11: trace(0.2), S21: trace(0.7) }));
  expect(points[1]).toEqual({ frequency: 2e9, s11: { re: 0.2, im: 0.2 }, s21: { re: 0.7, im: 0.2 } });
  expect([warnings, notes[0]]).toEqual([[], 'file: nothing is read from "Results".']);
  await expect(load(workbook({ "S11 a": trace(0.2), "S11 b": trace(0.7) }))).rejects.toThrow(
    /sheet "S11 b" hold different/,
  );
});

test("a Touchstone file that was pasted into a sheet is still one", async () => {
  const { points } = await load(workbook({ Sheet1: [["# GHz S RI R 50"], [1, 0.1, 0.2], [2, 0.3, 0.4]] }));
  expect(points[1]).toEqual({ frequency: 2e9, s11: { re: 0.3, im: 0.4 } });
});

test("what would unpack past a limit is refused", async () => {
  await expect(load(workbook({ a: '<row r="900000"><c r="XFD900000"><v>1</v></c></row>' }))).rejects.toThrow(
    /limit of 5 million cells/,
  );
  // The archive's directory says how large each part is, and no more than that is unpacked.
  const book = Buffer.from(zipSync({ "xl/workbook.xml": [new Uint8Array(9), { level: 0 }] }));
  book.writeUInt32LE(2e8, book.indexOf("PK\x01\x02") + 24);
  await expect(load(book)).rejects.toThrow(/limit of 100 MB/);
  const zeros = deflateSync(Buffer.alloc(130e6), { level: 1 });
  const tag = Buffer.from(Uint32Array.of(15, zeros.length).buffer);
  await expect(load(Buffer.concat([fixture("block.mat"), tag, zeros]))).rejects.toThrow(/limit of 128 MB/);
});

test("other archives and levels are named", async () => {
  await expect(load(zipSync({ "a.s2p": new Uint8Array(3) }))).rejects.toThrow(/ZIP archive but no Excel workbook/);
  await expect(load(Buffer.from("MATLAB 7.3 MAT-file".padEnd(512)))).rejects.toThrow(/Save it again with -v7/);
  await expect(load(fixture("block.mat").subarray(0, 500))).rejects.toThrow(/damaged MATLAB file \(it is cut short/);
});

test("a damaged file gives a measurement or a refusal, never a crash", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom("block.mat", "structure.mat", "points-first.mat", "block.xlsx"),
      fc.nat(),
      fc.nat(255),
      async (name, at, byte) => {
        const data = fixture(name);
        data[at % data.length] = byte;
        await load(data).catch((error) => expect(error).toBeInstanceOf(InputError));
      },
    ),
    { numRuns: 300 },
  ));
