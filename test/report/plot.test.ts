import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hertz } from "../../src/input/wording.js";
import { markup, plainLabel } from "../../src/report/markup.js";
import { formatEstimate } from "../../src/report/numbers.js";
import { plotFile } from "../../src/report/plot-file.js";
import { rulerFor } from "../../src/report/plot/axis.js";
import { frequencyAxis } from "../../src/report/plot/chart.js";
import { drawChart } from "../../src/report/plot/draw.js";
import { figure } from "../../src/report/plot/figure.js";
import { yRange } from "../../src/report/plot/range.js";

function chartOf(y, more = {}) {
  const x = y.map((_, i) => 1e8 * (i + 1));
  const series = [{ label: "a", x, y, mark: "line", colour: "#123456", ...more }];
  return {
    name: "c",
    title: "C",
    x: frequencyAxis(x),
    y: { label: "y", robust: true, scales: ["linear", "log"] },
    series,
  };
}
const ripple = (count) => Array.from({ length: count }, (_, i) => 2.5 + 0.01 * Math.sin(i));
const curveOf = (chart) =>
  /<path d="([^"]*)" fill="none" stroke="#123456"/.exec(drawChart(chart).svg.text.split("clip-path")[1])[1];

describe("text", () => {
  test.each([
    [9.80123, 0.00314, "", "9.8012 ± 0.0031"],
    [9.80123, 0.0996, "", "9.80 ± 0.10"],
    [-2.3e-4, 1.2e-6, "m", "(−230.0 ± 1.2) µm"],
    [5.01e-11, 1.23e-12, "s", "(50.1 ± 1.2) ps"],
    [4.2e-6, 3e-7, "", "(4.20 ± 0.30) × 10^−6"],
    [-1e-9, 0.02, "", "0.000 ± 0.020"],
    [2.5, undefined, "", "2.5000"],
    [NaN, 1, "", "–"],
  ])("%d with an uncertainty of %d", (value, u, unit, expected) => {
    expect(plainLabel(formatEstimate(value, u, unit))).toBe(expected);
  });

  test("quantities take engineering prefixes", () => {
    expect([3e5, 1e9, 999e6].map((value) => hertz(value, 6))).toEqual(["300 kHz", "1 GHz", "999 MHz"]);
  });

  test("whatever goes into markup stays text", () => {
    expect(markup`<p>${`<b a="1">&'\u0000😀`}${[markup`<i>`, false, 0]}`.text).toBe(
      "<p>&lt;b a=&quot;1&quot;&gt;&amp;&#39;\ufffd😀<i>0",
    );
  });
});

describe("axes", () => {
  const labels = (ruler) =>
    [ruler.title, ...ruler.ticks.flatMap(({ label }) => (label ? [label] : []))].map(plainLabel);

  test("carry their unit's prefix, or a power of ten", () => {
    const axis = { label: "f", unit: "Hz" };
    expect(labels(rulerFor(axis, "linear", [1e7, 5e8], 0))).toEqual([
      "f (MHz)",
      "0",
      "100",
      "200",
      "300",
      "400",
      "500",
    ]);
    expect(labels(rulerFor(axis, "log", [3e5, 8e9], 0))).toEqual(["f (GHz)", "0.001", "0.01", "0.1", "1"]);
    expect(labels(rulerFor({ label: "t" }, "linear", [-2e-3, 4e-3], 0)).slice(0, 3)).toEqual([
      "t (×10^−3)",
      "−2",
      "−1",
    ]);
  });

  test("a logarithmic sweep starts on a logarithmic axis", () => {
    expect(frequencyAxis([1e6, 1e7, 1e8, 1e9, 1e10]).scales[0]).toBe("log");
    expect(frequencyAxis([1e6, 1e9, 2e9, 3e9]).scales[0]).toBe("linear");
  });

  test("wild points at low frequency are marked, and do not set the scale", () => {
    const chart = chartOf([80, -30, 9, ...ripple(200)], { u: Array(203).fill(0.001) });
    expect(yRange(chart, "linear")).toEqual([expect.closeTo(2.488, 3), expect.closeTo(2.512, 3)]);
    expect(drawChart(chart).svg.text).toContain("off scale");
  });

  test("a level line, such as the noise, stays on a logarithmic scale", () => {
    for (const level of [0.00122387, 0.003, 7e-4, 9.8]) {
      const chart = chartOf(ripple(50));
      chart.series.push({ ...chart.series[0], y: Array(50).fill(level) });
      expect(yRange(chart, "log")).toContain(level);
    }
  });

  test("a narrow resonance that stands out of its uncertainty stays on the scale", () => {
    const chart = chartOf(ripple(200).with(120, 40), { u: Array(200).fill(0.01) });
    expect(yRange(chart, "linear")[1]).toBeGreaterThan(40);
    expect(drawChart(chart).svg.text).not.toContain("off scale");
  });
});

describe("curves", () => {
  test("break at a missing point and at a wrap of phase", () => {
    expect(curveOf(chartOf([1, 2, NaN, 3, 4])).match(/M/g)).toHaveLength(2);
    expect(curveOf(chartOf([-100, -170, 170, 100], { period: 360 })).match(/M/g)).toHaveLength(2);
  });

  test("of 100,000 points stay small and keep a single spike", () => {
    const chart = { ...chartOf(ripple(100_000).with(54_321, 3)), y: { label: "y" } };
    const heights = [...curveOf(chart).matchAll(/,([\d.]+)/g)].map(([, y]) => Number(y));
    expect(heights.filter((y) => y < 100)).toHaveLength(1);
    expect(figure(chart).text.length).toBeLessThan(100_000);
  });

  test("are drawn from any numbers at all", () => {
    const values = fc.array(fc.oneof(fc.double(), fc.constantFrom(0, 1, NaN, Infinity)), {
      minLength: 1,
      maxLength: 30,
    });
    fc.assert(
      fc.property(values, (y) => {
        expect(
          figure(chartOf(y, { u: y.map(Math.abs).reverse() })).text.match(/.{20}(NaN|Infinity|undefined)/)?.[0],
        ).toBeUndefined();
      }),
      { numRuns: 40 },
    );
  });
});

test("a file of plots takes its format from its name", () => {
  const charts = [chartOf(ripple(5))];
  expect(plotFile("a.SVG", "T", charts)).toMatch(/^<svg xmlns/);
  expect(plotFile("a.html", "T", charts)).toMatch(/^<!doctype html>[^]*Save SVG/);
  expect(() => plotFile("a.png", "T", charts)).toThrow(/\.svg or \.html/);
});
