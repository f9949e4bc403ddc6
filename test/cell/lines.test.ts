import { expect, test } from "vitest";
import { STANDARD_LINES, lineCell } from "../../src/cell/lines.js";
import { parseCell } from "../../src/cell/parse.js";

test.each(Object.entries(STANDARD_LINES))("%s is a 50 Ω line", (_, { inner, outer }) => {
  expect(Math.abs(59.9585 * Math.log(outer / inner) - 50)).toBeLessThan(0.1);
});

test("a gapped ring is the cell that a file describes", async () => {
  const length = { value: 6e-3, u: 5e-6 };
  const cell = lineCell({ line: "7 MM", length, offset: 20e-3, holder: 50e-3, bore: 3.09e-3, diameter: 6.97e-3 });
  const sections = [
    { diameters: [3.04, 7], layers: ["air"], length: 20 },
    { diameters: [3.04, 3.09, 6.97, 7], layers: ["air", "sample", "air"], length: "6 ± 0.005" },
    { diameters: [3.04, 7], layers: ["air"], length: 24 },
  ];
  expect(cell).toEqual(await parseCell({ sections }));
});

test("a sample that touches both conductors has no gap, and by default ends at plane 2", () => {
  const { sections } = lineCell({ line: "n", length: 0.1e-3, offset: 0.2e-3, bore: 3.04 / 1000, diameter: 7 / 1000 });
  expect(sections.map(({ layers, length }) => [layers, length])).toEqual([
    [["air"], 0.2e-3],
    [["sample"], 0.1e-3],
    [["air"], 0],
  ]);
});

test("a sample may start just before plane 1, with no holder given", () => {
  const { sections } = lineCell({ line: "7mm", length: 2e-3, offset: -0.1e-3 });
  expect(sections.map(({ length }) => length)).toEqual([-0.1e-3, 2e-3, 0]);
});

test.each([
  [{ holder: 1.9e-3, offset: -0.1e-3 }, /holder of 1.9 mm is shorter than the sample's length, 2 mm/],
  [{ line: "8mm" }, /not known. Use one of 14mm, 7mm/],
  [{ length: 0 }, /above 0/],
  [{ length: NaN }, /above 0/],
  [{ holder: 1e-3 }, /holder of 1 mm is shorter/],
  [{ holder: 5e-3, offset: 4e-3 }, /holder of 5 mm is shorter/],
  [{ offset: -3e-3 }, /offset is -3 mm/],
  [{ bore: 3e-3 }, /smaller than the centre conductor/],
  [{ diameter: 7.1e-3 }, /larger than the line's/],
  [{ bore: 5e-3, diameter: 4e-3 }, /under the diameter/],
])("%j is refused", (change, message) => {
  expect(() => lineCell({ line: "7mm", length: 2e-3, ...change })).toThrow(message);
});
