import { expect, test } from "vitest";
import { lineCell } from "../../src/cell/lines.js";
import { parseCell } from "../../src/cell/parse.js";
import { fitReport } from "../../src/report/fit-report.js";
import { headlinePoint } from "../../src/report/headline.js";
import { summarise } from "../../src/report/summary.js";
import { batchText } from "../../src/report/text/batch.js";
import { fitText } from "../../src/report/text/fit.js";
import { fitted, readable } from "./fitted.js";

const { result, origin } = await fitted("absorber-gap", { compare: true });
const reportText = (one, more = {}) => readable(fitReport(one, { ...origin, ...more }));

test.each([[undefined], [[12.2e9]]])("the report's headline is the terminal's, at %s Hz", (at) => {
  const [, frequency, value] = /At (\S+ GHz) +ε′ = ([\d.]+)/.exec(fitText(result, origin.cells, at));
  expect(reportText(result, { at })).toContain(`At ${frequency} ε′ = ${value} ±`);
  const point = result.points.find((one) => one.frequency === 1e9 * parseFloat(frequency));
  expect(Number(value)).toBeCloseTo(point.eps_s.re, 1);
  if (at) expect(batchText([summarise({ file: "a" }, result, at)])).toMatch(new RegExp(`a +sound +12 GHz +${value}`));
});

test("a headline says when it is flagged or not to be used", () => {
  const points = result.points.map((point, i) => (i > 5 ? { ...point, flags: ["ambiguous-branch"] } : point));
  expect(fitText({ ...result, points }, origin.cells)).not.toContain("not to be used");
  const caveat = "(not to be used; flagged ambiguous-branch)";
  expect(fitText({ ...result, points }, origin.cells, [18e9])).toContain(caveat);
  expect(reportText({ ...result, points }, { at: [18e9] })).toContain(`At 18 GHz ${caveat}`);
  expect(fitReport({ ...result, points }, { ...origin, at: [18e9] })).not.toContain("<strong>");
  expect(batchText([summarise({ file: "a" }, { ...result, points }, [18e9])])).toMatch(/18 GHz +- +- +-/);
});

test("the magnetic loss tangent and the classic methods show in both", () => {
  const terminal = fitText(result, origin.cells);
  expect(terminal).toContain("tan δμ = ");
  expect(reportText(result)).toContain("Magnetic loss tangent");
  const [, difference] = /NRW(?: +[\d.]+){4} +(\d+ %)/.exec(terminal);
  expect(reportText(result)).toMatch(new RegExp(`NRW( [\\d.]+){4} ${difference}`));
});

test("a probe's or a guide's result gives the conductivity beside ε″", async () => {
  const cells = [await parseCell("sections: [{ diameters: [0.6, 1.6], layers: [air] }, { slab: sample }]")];
  const eps = { re: 70, im: -17.975, u_re: 0.5, u_im: 0.18, u_tan_delta: 0.003 };
  const salty = { ...result, points: [{ ...result.points[0], frequency: 1e9, eps_s: eps }] };
  expect(fitText(salty, cells)).toMatch(/half-space of sample[^]*ε″ +σ \(S\/m\)[^]*17\.98\(18\) +1\.000\(10\)/);
  expect(reportText(salty, { cells })).toMatch(/σ = 1\.000 ± 0\.010 S\/m[^]*Conductivity σ/);
  expect(fitText(salty, [lineCell({ line: "WR90", length: 2e-3 })])).toContain("σ = 1.000(10) S/m");
  expect(fitText(salty, origin.cells)).not.toContain("S/m");
});

test.each([
  [1.2, 18.8, 221, 10],
  [0.5, 3, 251, 2],
  [26.5, 40, 136, 30],
  [5.85, 8.2, 236, 7],
  [3.95, 4.85, 91, 4.4],
])(
  "the headline of %s to %s GHz is at a round frequency, whatever harmless flags there are",
  (from, to, count, round) => {
    const points = Array.from({ length: count }, (_, i) => ({
      ...result.points[0],
      frequency: 1e9 * (from + ((to - from) * i) / (count - 1)),
      flags: i > 10 ? ["te11-in-sample"] : [],
    }));
    expect(headlinePoint({ points }).frequency / 1e9).toBeCloseTo(round, 6);
  },
);

test("the report says what rules the uncertainty, after the values and before the plots", () => {
  expect(reportText(result)).toMatch(/At 10 GHz[^]*What rules the uncertainty The variance of ε′ is from [^]*Material/);
});
