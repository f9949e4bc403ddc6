import fc from "fast-check";
import { expect, test } from "vitest";
import { lineCell } from "../../src/cell/lines.js";
import { parseCell } from "../../src/cell/parse.js";
import { resized } from "../../src/cell/resize.js";

const mm = (value: number) => ({ value: Number((value / 1000).toPrecision(12)) });
const shapeOf = ({ sections }) =>
  sections.map(({ radii, layers, length }) => [...radii, length].map((x) => x.toFixed(9)).concat(layers));

test("a resized cell is the one that the same options describe", () => {
  const ring = fc.record({
    length: fc.integer({ min: 1, max: 20 }).map(mm),
    bore: fc.constantFrom(3.04, 3.1, 4).map(mm),
    diameter: fc.constantFrom(7, 6.9, 6).map(mm),
    offset: fc.integer({ min: 0, max: 20 }).map(mm),
    holder: fc.integer({ min: 41, max: 60 }).map(mm),
  });
  fc.assert(
    fc.property(
      ring,
      ring,
      fc.subarray(["length", "bore", "diameter", "offset", "holder"]),
      fc.boolean(),
      (old, next, names, short) => {
        const changes = Object.fromEntries(names.map((name) => [name, next[name]]));
        const [given, wanted] = [old, { ...old, ...changes }].map((each) => lineCell({ line: "7mm", short, ...each }));
        expect(shapeOf(resized(given, changes))).toEqual(shapeOf(wanted));
      },
    ),
  );
});

test.each([
  ["planes at the faces stay there", { length: 2e-3 }, { length: 3e-3 }],
  [
    "a sample stays on its short",
    { length: 2e-3, offset: 8e-3, short: true },
    { length: 3e-3, offset: 7e-3, short: true },
  ],
])("%s", (_, before, after) => {
  const [given, wanted] = [before, after].map((each) => lineCell({ line: "WR90", ...each }));
  expect(shapeOf(resized(given, { length: mm(3) }))).toEqual(shapeOf(wanted));
});

test("a block's height and a tolerance are taken over", () => {
  const { sections } = resized(lineCell({ line: "WR90", length: 2e-3 }), {
    height: mm(10),
    length: { value: 3e-3, u: 1e-6 },
  });
  expect(sections[1]).toMatchObject({ radii: [0, 0.01, 0.01016], layers: ["sample", "air"], lengthUncertainty: 1e-6 });
});

test("what does not suit the cell is refused by name", async () => {
  const line = lineCell({ line: "7mm", length: 2e-3, offset: 1e-3, holder: 5e-3 });
  const probe = await parseCell("sections: [{ diameters: [0.6, 1.6], layers: [air] }, { slab: sample }]");
  expect(() => resized(line, { length: mm(5) })).toThrow(/--length .* 1 mm out of its holder/);
  expect(() => resized(line, { bore: mm(3) })).toThrow(/--bore .* reach into/);
  expect(() => resized(line, { height: mm(3) })).toThrow(/--height .* round/);
  expect(() => resized(probe, { length: mm(3) })).toThrow(/half-space/);
});
