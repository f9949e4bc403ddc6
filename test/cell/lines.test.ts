import { expect, test } from "vitest";
import { formatCell } from "../../src/cell/format.js";
import { STANDARD_LINES, lineCell } from "../../src/cell/lines.js";
import { parseCell } from "../../src/cell/parse.js";
import { probeCell } from "../../src/cell/probe.js";
import { STANDARD_GUIDES } from "../../src/cell/standard-guides.js";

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
  expect(cell).toEqual({ ...(await parseCell({ sections })), holderIsStated: true });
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
  [{ line: "WR91" }, /not known. Use one of WR975, WR770/],
  [{ height: 1e-3 }, /height suits a rectangular guide/],
  [{ line: "WR90", bore: 1e-3 }, /rectangular guide, so its sample has no bore/],
  [{ line: "WR90", eccentricity: "resting" }, /no eccentricity/],
  [{ line: "WR90", height: 22.8e-3 }, /more than the guide's, 10.16 mm/],
  [{ line: "WR90", height: 0 }, /above 0/],
  [{ eccentricity: "resting" }, /no loose ring/],
  [{ bore: 3.1e-3, diameter: 6.9e-3, eccentricity: 40e-6 }, /radial gap of 0.03 mm at the centre conductor/],
  [{ short: true, offset: 1e-3, holder: 2.9e-3 }, /holder of 2.9 mm is shorter/],
])("%j is refused", (change, message) => {
  expect(() => lineCell({ line: "7mm", length: 2e-3, ...change })).toThrow(message);
});

test.each(Object.entries(STANDARD_GUIDES))("%s is as wide as its name, and has one mode in its band", (name, guide) => {
  expect(Math.abs(guide.width / 0.254e-3 - Number(name.slice(2)))).toBeLessThan(0.5);
  const cutoff = (side) => 299792458 / 2 / side;
  expect(guide.band[0]).toBeGreaterThan(1.15 * cutoff(guide.width));
  expect(guide.band[1]).toBeLessThan(Math.min(2 * cutoff(guide.width), cutoff(guide.height)));
  expect(guide.band[1] / guide.band[0]).toBeGreaterThan(1.4);
});

test.each(["WR-90", "wr90", "WR 90", "R100", "wg16"])(
  "a block in %s is the cell that a file describes",
  async (line) => {
    const empty = { width: 22.86, heights: [0, 10.16], layers: ["air"] };
    const block = { width: 22.86, heights: [0, 10.06, 10.16], layers: ["sample", "air"], length: 2 };
    expect(lineCell({ line, length: 2e-3, height: 10.06e-3 })).toEqual(
      await parseCell({ sections: [empty, block, empty] }),
    );
  },
);

test("a short lies at the holder's end, by default right behind the sample", async () => {
  const ring = { line: "7mm", length: 2e-3, offset: 5e-3, bore: 3.1e-3, diameter: 6.9e-3, short: true };
  const air = { diameters: [3.04, 7], layers: ["air"], length: 5 };
  const sections = [
    air,
    { diameters: [3.04, 3.1, 6.9, 7], layers: ["air", "sample", "air"], length: 2, eccentricity: 0.03 },
  ];
  expect(lineCell({ ...ring, eccentricity: 30e-6 })).toEqual(await parseCell({ termination: "short", sections }));
  expect(lineCell({ ...ring, holder: 10e-3 }).sections.map(({ length }) => length)).toEqual([5e-3, 2e-3, 3e-3]);
});

test("a sample that fills the line may be called centred", () => {
  expect(lineCell({ line: "7mm", length: 2e-3, eccentricity: 0 })).toEqual(lineCell({ line: "7mm", length: 2e-3 }));
});

test("a probe is the cell that a file describes", async () => {
  const sections = [{ diameters: [0.6, 1.6], layers: ["filling"] }, { slab: "sample" }];
  const probe = { inner: 0.6e-3, outer: 1.6e-3, filling: 2.1 };
  expect(probeCell(probe)).toEqual(await parseCell({ materials: { filling: { eps: 2.1 } }, sections }));
  expect(() => probeCell({ ...probe, inner: 2e-3 })).toThrow(/2 mm and 1.6 mm. Give the centre conductor's first/);
  expect(() => probeCell({ ...probe, filling: 0.5 })).toThrow(/1 or more/);
});

test("± 0, exact, filled and a perfect wall are statements, which a cell keeps when it is written out", async () => {
  const air = { diameters: [3.04, 7], layers: ["air"] };
  const sections = [air, { diameters: [3.04, "7 +- 0"], layers: ["sample"], length: "6 ± 0" }, air];
  const cell = await parseCell({ exact: true, filled: true, wall: "electric", sections });
  expect(cell).toMatchObject({ exact: true, filled: true, wallIsStated: true });
  expect(cell.sections.map(({ lengthUncertainty }) => lengthUncertainty)).toEqual([undefined, 0, undefined]);
  expect(cell.sections[1].radiusUncertainties).toEqual([undefined, 0]);
  expect(await parseCell(formatCell(cell))).toEqual(cell);
  const quick = lineCell({ line: "7mm", length: { value: 6e-3, u: 0 }, diameter: { value: 7e-3, u: 0 } });
  expect(quick).toEqual(await parseCell({ sections }));
  expect(quick.wallIsStated).toBeUndefined();
});
