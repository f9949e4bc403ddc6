import { describe, expect, test } from "vitest";
import { offsetOf, portCount, ringOf } from "../../src/cell/cell.js";
import { formatCell } from "../../src/cell/format.js";
import { guideAt } from "../../src/cell/guide.js";
import { parseCell } from "../../src/cell/parse.js";
import { cellWarnings } from "../../src/cell/warnings.js";

const line = { diameters: [3.04, 7], layers: ["air"] };
const ring = { diameters: [3.04, 3.09, 6.97, 7], layers: ["air", "sample", "air"], length: 6 };
const guide = { width: 22.86, heights: [0, 10.16], layers: ["air"] };
const materials = { oil: { eps: 2.2 }, glass: { eps: 5 } };
const withRing = (change) => parseCell({ materials, sections: [line, { ...ring, ...change }, line] });

describe("eccentricity", () => {
  test.each([
    [{}, 0],
    [{ eccentricity: 0 }, 0],
    [{ eccentricity: "10 ± 2 um" }, 10e-6],
    [{ eccentricity: 0.015 }, 15e-6],
    [{ eccentricity: "Resting" }, 15e-6],
    [{ eccentricity: "resting", layers: ["oil", "sample", "oil"] }, 15e-6],
    [{ eccentricity: "resting", diameters: [3.04, 6.9, 7], layers: ["sample", "air"] }, 0],
    [{ eccentricity: "resting", diameters: [0, 6.9, 7], layers: ["sample", "air"] }, 50e-6],
  ])("%j puts the ring %f m off the axis, and is written back", async (change, offset) => {
    const cell = await withRing(change);
    expect(offsetOf(cell.sections[1])).toBeCloseTo(offset, 15);
    expect(await parseCell(formatCell(cell))).toEqual(cell);
  });

  test("a ring is the one solid body between the gaps", () => {
    const radii = [1, 2, 4, 7, 11];
    const of = (...layers) => ringOf({ radii, layers });
    expect(of("air", "glass", "sample", "vacuum")).toEqual({ inner: 1, outer: 3, innerGap: 1, outerGap: 4 });
    expect(of("sample", "glass", "air", "air")).toEqual({ inner: 0, outer: 2, innerGap: 0, outerGap: 7 });
    expect(of("air", "sample", "air", "glass")).toBeUndefined();
    expect(of("glass", "sample", "sample", "glass")).toBeUndefined();
    expect(of("air", "air", "air", "air")).toBeUndefined();
  });

  test.each([
    [{ eccentricity: 0.016 }, /section 2, eccentricity: .*radial gap of 0.015 mm at the outer conductor/],
    [{ eccentricity: -0.01 }, /0 or more/],
    [{ eccentricity: "centred" }, /0 for a centred ring/],
    [{ eccentricity: 0.06, diameters: [3.04, 6.9, 7], layers: ["sample", "air"] }, /gap of 0.05 mm at the outer/],
    [{ eccentricity: "resting", diameters: [3.04, 7], layers: ["sample"] }, /no loose ring/],
  ])("%j is refused", (change, message) => expect(withRing(change)).rejects.toThrow(message));
});

describe("slabs", () => {
  test("the last is a half-space", async () => {
    const cell = await parseCell({ sections: [line, { slab: "air", length: "10 ± 2 um" }, { slab: "sample" }] });
    expect([cell.termination, portCount(cell), cell.sections.length]).toEqual(["open", 1, 1]);
    expect(cell.slabs).toEqual([
      { material: "air", length: 1e-5, lengthUncertainty: 2e-6 },
      { material: "sample", length: Infinity },
    ]);
    expect(await parseCell(formatCell(cell))).toEqual(cell);
  });

  test("a short backs the last with metal", async () => {
    const cell = await parseCell({ termination: "short", sections: [line, { slab: "sample", length: 2 }] });
    expect([cell.termination, cell.slabs]).toEqual(["open", [{ material: "sample", length: 2e-3 }]]);
    expect(await parseCell(formatCell(cell))).toEqual(cell);
  });

  test("gain in one is warned of", async () => {
    const cell = await parseCell({ materials: { sample: { eps: "4+1j" } }, sections: [line, { slab: "sample" }] });
    expect(cellWarnings(cell, [1e9])).toEqual([expect.stringMatching(/gain/)]);
  });

  test.each([
    [[{ slab: "air" }, line], /section 1: A slab cannot come first/],
    [[line, { slab: "air", length: 1 }, line], /section 3: It follows a slab/],
    [[line, { slab: "air", length: 1 }], /section 2, length: The last slab is a half-space/],
    [[line, { slab: "air" }, { slab: "air" }], /section 2: It has no "length"/],
    [[line, line, { slab: "air" }], /section 2: It has no "length"/],
    [[line, { slab: "air", length: -1 }, { slab: "air" }], /negative/],
    [[line, { slab: "air", diameters: [0, 7] }], /section 2, diameters: A slab has only/],
    [[line, { slab: "tea" }], /section 2, slab: The material "tea" is not defined/],
    [[guide, { slab: "air" }], /only a coaxial line/],
  ])("%j is refused", (sections, message) => expect(parseCell({ sections })).rejects.toThrow(message));
});

describe("rectangular sections", () => {
  test("heights stand in the place of radii", async () => {
    const sheet = { ...guide, heights: [0, "10.06 ± 0.01", 10.16], layers: ["glass", "air"], length: 2 };
    const cell = await parseCell({ materials, excitation: "te10", sections: [guide, sheet, guide] });
    expect(cell.sections[1]).toMatchObject({
      radii: [0, 10.06e-3, 10.16e-3],
      radiusUncertainties: [undefined, 1e-5, undefined],
    });
    expect([portCount(cell), guideAt(cell, cell.sections[1], 1e10).width]).toEqual([2, 22.86e-3]);
    expect(await parseCell(formatCell(cell))).toEqual(cell);
  });

  test.each([
    [{ sections: [guide, line] }, /section 2: Round and rectangular/],
    [{ sections: [guide, { ...guide, width: 20 }] }, /section 2, width: It differs/],
    [{ sections: [{ ...guide, width: undefined }] }, /has "width" and "heights"/],
    [{ sections: [{ ...guide, width: 0 }] }, /above 0/],
    [{ sections: [{ ...guide, heights: [10.16, 0] }] }, /from the floor up/],
    [{ sections: [{ ...guide, eccentricity: 0 }] }, /no ring/],
    [{ sections: [{ ...guide, width: 0.02286, heights: [0, 0.01016] }] }, /unit: m/],
    [{ sections: [guide], excitation: "TE11" }, /fed with TE10/],
    [{ sections: [line], excitation: "TE10" }, /mode of a rectangular guide/],
  ])("%j is refused", (file, message) => expect(parseCell(file)).rejects.toThrow(message));
});
