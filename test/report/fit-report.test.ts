import { describe, expect, test } from "vitest";
import { batchOverview } from "../../src/report/batch-overview.js";
import { materialCharts } from "../../src/report/charts/material.js";
import { residualCharts } from "../../src/report/charts/measurement.js";
import { fitReport } from "../../src/report/fit-report.js";
import { plainLabel } from "../../src/report/markup.js";
import { summarise } from "../../src/report/summary.js";
import { fitText } from "../../src/report/text/fit.js";
import { fitted, readable } from "./fitted.js";

const uniaxial = await fitted("sapphire-disc");
const modelled = await fitted("alumina-gap", { model: "constant", compare: true, adjust: ["position", "length"] }, 10);
const joint = await fitted("full-tensor", { accuracy: 1e-2 }, 8);

const headings = (html) => [...html.matchAll(/<h[23]>(.*?)</g)].map(([, text]) => text);
const labels = (chart) => chart.series.map(({ label }) => plainLabel(label));

describe("charts", () => {
  test("show s and z together, loss as positive, and nothing that was not solved for", () => {
    const [real, loss, tangent, ...rest] = materialCharts(uniaxial.result);
    const { eps_z } = uniaxial.result.points[3];
    expect(labels(real)).toEqual(["ε′s", "ε′z"]);
    expect([real, loss, tangent].map(({ series }) => series[1].y[3])).toEqual([
      eps_z.re,
      -eps_z.im,
      -eps_z.im / eps_z.re,
    ]);
    expect([real, loss].map(({ series }) => series[1].u[3])).toEqual([eps_z.u_re, eps_z.u_im]);
    expect(rest).toEqual([]);
    expect(labels(materialCharts(modelled.result)[0])).toEqual(["ε′"]);
  });

  test("put about 95 % of a good fit's residuals under the noise limit", () => {
    const [limit, ...traces] = residualCharts(modelled.result.measurements[0], "")[0].series;
    const under = traces.flatMap(({ y }) => y.map((size, i) => size < limit.y[i]));
    expect(under.filter(Boolean).length / under.length).toBeGreaterThan(0.88);
    expect(limit.y[0] / 5e-4).toBeCloseTo(2.45, 0);
  });
});

describe("a report", () => {
  test("has the parts that its fit has, and what is needed to repeat it", () => {
    const html = fitReport(modelled.result, { ...modelled.origin, command: "coaxfit fit x.csv" });
    const optional = ["Dispersion model", "Classic methods"];
    expect(headings(html)).toEqual(expect.arrayContaining([...optional, "Adjusted geometry", "Uncertainty budget"]));
    for (const fact of ["coaxfit 1.2.3", "ab".repeat(32), "coaxfit fit x.csv", "model: constant", "3.09, 6.97"]) {
      expect(html).toContain(fact);
    }
    expect(headings(fitReport(uniaxial.result, uniaxial.origin)).filter((one) => optional.includes(one))).toEqual([]);
  });

  test("puts warnings before the plots, and says what was not measured", () => {
    const html = fitReport({ ...uniaxial.result, warnings: ["Mind the gap."] }, uniaxial.origin);
    expect(html.slice(0, html.indexOf("<figure"))).toMatch(/Mind the gap\.[^]*μ<sub>s<\/sub> = 1.*not measured/);
  });

  test("of a joint fit shows each measurement and cell under its own name", () => {
    const html = fitReport(joint.result, joint.origin);
    expect(headings(html)).toEqual(expect.arrayContaining(["Measurement 3 and fit", "Cell 3"]));
    const names = [...html.matchAll(/ (?:id|data-name)="(.*?)"/g)].map(([, name]) => name);
    expect(new Set(names).size).toBe(names.length);
  });

  test("copes with a single point that did not converge", () => {
    const point = { ...uniaxial.result.points[0], eps_s: { re: NaN, im: NaN }, flags: ["not-converged"] };
    const html = fitReport({ ...uniaxial.result, points: [point] }, uniaxial.origin);
    expect(html).toContain("the fit did not converge here (1 of 1 points)");
    expect(html.slice(0, html.indexOf("<script>")).match(/.{20}(NaN|Infinity|undefined)/)?.[0]).toBeUndefined();
  });
});

test("a batch's overview overlays its samples, links to them and names those that failed", () => {
  const entries = Array.from({ length: 22 }, (_, i) => ({
    ...summarise({ file: `s${i}` }, modelled.result),
    href: `a #${i}/report.html`,
    ...modelled,
  }));
  const html = batchOverview([...entries, { file: "<i>bad", warnings: [], error: "It is empty." }], "1.2.3");
  expect(headings(html)).toEqual(expect.arrayContaining(["Samples 1 to 21", "Samples 22 to 22"]));
  expect(html).toContain('<a href="a%20%237/report.html">s7</a>');
  expect(html).toContain("&lt;i&gt;bad</b> was not fitted. It is empty.");
  expect(batchOverview([{ file: "bad", warnings: [], error: "It is empty." }], "1.2.3")).toContain("It is empty.");
});

test("a sensitivity above a half is not given as a number", () => {
  const [eps] = modelled.result.solved;
  const sensitivity = { length: { [eps]: 0.4 }, gap: { [eps]: 1.1 } };
  const result = { ...modelled.result, measurements: [{ ...modelled.result.measurements[0], sensitivity }] };
  expect(readable(fitText(result, modelled.origin.cells))).toMatch(/more length 40\s% 10 µm more gap more than half/);
  expect(readable(fitReport(result, modelled.origin))).toMatch(/more length 40(\.0)?\s% 10 µm more gap more than half/);
});
