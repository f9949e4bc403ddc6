import fc from "fast-check";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { render } from "../../src/cli/figures/figure-renderer.js";
import { derive } from "../../src/derived/derive.js";
import { complex } from "../../src/numerics/complex.js";
import { derivedReport } from "../../src/report/derived-report.js";
import { layerFigures } from "../../src/report/paper/derived.js";
import { plotResults } from "../../src/report/paper/results.js";
import { ABSORBER, flagged, linear, logarithmic, resultOf } from "../derived/results.js";

const absorber = resultOf(linear(1e9, 18e9, 69), ABSORBER);
const ptfe = resultOf(linear(1e9, 18e9, 69), { eps: () => complex(2.05, -5e-4) });
const words = ({ svg }) => [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, text]) => text.replace(/<.*?>/g, ""));

test("a figure is a column wide with 8-point letters, and shows what was solved for", () => {
  const figure = plotResults([absorber, ptfe], { labels: ["A & <b>", "PTFE"] });
  const [, units, size] = /width="85mm"[^]*?viewBox="0 0 ([\d.]+)[^]*?font-size="(\d+)"/.exec(figure.svg);
  expect((size / units) * (85 / 25.4) * 72).toBeCloseTo(8, 3);
  expect(words(figure)).toEqual(expect.arrayContaining(["A &amp; &lt;b&gt;", "PTFE", "±2u", "ε′", "μ″", "(d)"]));
  expect(words(figure).filter((word) => /PTFE|Frequency/.test(word))).toHaveLength(2);
  expect(
    words(figure).filter((word) => word.startsWith("A &amp;")),
    "the one with μ is named once too",
  ).toHaveLength(1);
  expect(words(plotResults([ptfe]))).not.toContain("μ′");
  expect(() => plotResults([ptfe], { show: ["mu-real"] })).toThrow("was not solved for");
});

test("each of twelve results has a marker of its own, whatever the colours", () => {
  const { svg } = plotResults(Array(12).fill(ptfe));
  const keys = [...svg.matchAll(/d="M10 0(m[^"]*)" fill="(#\w+)"/g)].map(
    ([, shape, fill]) => shape + (fill === "#fff"),
  );
  expect(new Set(keys).size).toBe(12);
  expect(() => plotResults(Array(13).fill(ptfe))).toThrow("1 to 12");
});

test("flagged points, and a result that is not to be used, are marked in every figure", () => {
  const bad = { ...flagged(absorber, "poor-fit", (_, i) => i > 60), verdict: "unusable" };
  const figures = [plotResults([ptfe, bad]), plotResults([bad]), ...layerFigures(bad, derive(bad)).values()];
  expect(figures).toHaveLength(7);
  for (const figure of figures)
    for (const mark of ["flagged", "not to be used"]) expect(words(figure).join()).toContain(mark);
  expect(words(plotResults([absorber])).join()).not.toMatch(/not to be used|flagged/);
  expect(derivedReport(bad, derive(bad), "<x>")).toMatch(/&lt;x&gt;[^]*not to be used[^]*No thickness is named/);
});

test("a conductor's loss is drawn by decades unless the user says otherwise", () => {
  const salty = resultOf(logarithmic(1e6, 1e10, 41), { eps: (f) => complex(78, -2e10 / f) });
  expect(words(plotResults([salty]))).toEqual(expect.arrayContaining(["100", "1000", "0.001"]));
  expect(words(plotResults([salty], { log: [] }))).toContain("20000");
});

test("the map's −10 dB contour lies where the closed form puts it", () => {
  const matched = resultOf(linear(2e9, 18e9, 81), { eps: () => complex(3, -1), mu: () => complex(3, -1) });
  const { svg } = layerFigures(matched, derive(matched, { thicknesses: [1e-3, 5e-3] })).get("reflection-map");
  const [left, top, width, height] = /<rect x="(.*?)" y="(.*?)" width="(.*?)" height="(.*?)"/
    .exec(svg)
    .slice(1)
    .map(Number);
  const corners = /d="M([^"]*)z" fill="#9cc5e0"/
    .exec(svg)[1]
    .split("L")
    .map((pair) => pair.split(" ").map(Number));
  const inner = corners
    .map(([x, y]) => [(x - left) / width, 1 - (y - top) / height])
    .filter(([x, y]) => x < 0.98 && y < 0.98);
  expect(inner.length).toBeGreaterThan(50);
  for (const [x, y] of inner) {
    const decibels = (2 * 8.68589 * 2 * Math.PI * (2e9 + 16e9 * x) * (1e-3 + 4e-3 * y)) / 299792458;
    expect(decibels).toBeCloseTo(10, 1);
  }
});

test("a PNG states 600 dots an inch, and a PDF has the figure's size and its font", async () => {
  const figure = plotResults([ptfe], { labels: ["Тефлон 蓝"] });
  const { content, warnings } = await render(figure, "png");
  const png = Buffer.from(content);
  expect(png.readUInt32BE(16)).toBe(Math.round((85 / 25.4) * 600));
  expect([png.toString("latin1", 37, 41), png.readUInt32BE(41) * 0.0254]).toEqual(["pHYs", expect.closeTo(600, 1)]);
  expect(png.readUInt32BE(50)).toBe(crc32(png.subarray(37, 50)));
  expect(warnings).toEqual([expect.stringContaining('lacks "蓝"')]);
  const pdf = Buffer.from((await render(figure, "pdf")).content).toString("latin1");
  expect(pdf).toMatch(/^%PDF[^]*\/MediaBox \[0 0 240\.9/);
  expect(pdf).toMatch(/Arimo[^]*FontFile2/);
});

test("wild values are drawn in every format", async () => {
  const part = fc.oneof(fc.double(), fc.double({ min: -9, max: 9 }));
  const values = fc.array(fc.record({ re: part, im: part }), { minLength: 1, maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(values, fc.constantFrom(1e-3, 1e30), async (list, share) => {
      const result = resultOf(linear(1e9, 1e9 * list.length, list.length), {
        eps: (f) => list[Math.round(f / 1e9) - 1],
        share,
      });
      const figure = plotResults([result, ptfe], { width: 0.06 });
      for (const { svg } of [figure, ...layerFigures(result, derive(result)).values()])
        expect(svg).not.toMatch(/NaN|Infinity|undefined/);
      for (const format of ["png", "pdf"]) expect((await render(figure, format)).content.length).toBeGreaterThan(3000);
    }),
    { numRuns: 2 },
  );
});
