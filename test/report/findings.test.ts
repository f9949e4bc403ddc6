// What the terminal and the report make of a calibration, a model, an off-centre ring and a plan.
import { describe, expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { plan } from "../../src/inversion/plan.js";
import { ONE, ZERO, complex } from "../../src/numerics/complex.js";
import { errorTermCharts } from "../../src/report/charts/calibration.js";
import { fitReport } from "../../src/report/fit-report.js";
import { fitText } from "../../src/report/text/fit.js";
import { planText } from "../../src/report/text/plan.js";
import { linear } from "../derived/results.js";
import { holderOf, holding, measure, probeStandards, water } from "../inversion/laboratory.js";
import { probeCell } from "../../src/cell/probe.js";
import { fitted, readable } from "./fitted.js";

const { result, origin } = await fitted("absorber-gap", {}, 8);
/** The terminal's text and the report's, each on one line. */
const both = (one, cells = origin.cells) => [fitText(one, cells), fitReport(one, { ...origin, cells })].map(readable);

test("a parameter that the data do not fix is called undetermined, and has no value", () => {
  const parameters = [
    { unknown: "eps", name: "infinity", unit: "", value: 16.85, u: 0.2 },
    { unknown: "eps", name: "tau", unit: "s", value: 7.77e-9, u: 4.9e-9, undetermined: true },
  ];
  const correlation = [
    [1, 0],
    [0, 1],
  ];
  const model = { name: "debye", parameters, correlation, chiSquare: 90, degreesOfFreedom: 100 };
  for (const text of [...both({ ...result, model }), planText({ ...result, model }, origin.cells)]) {
    expect(text).toMatch(/infinity +16\.85 ± 0\.20/);
    expect(text).toMatch(/tau +undetermined/);
    expect(text).not.toMatch(/7\.8 ± 4\.9/);
  }
});

describe("a calibration", () => {
  test("is given with its basis, its cost against the noise's, and its advice once", () => {
    const line = (source, re) => ({ source, u: { eps: { re, im: re }, mu: { re: re / 10, im: re / 10 } } });
    const advice = { text: "Measure the empty holder too.", factor: 2 };
    const calibrated = {
      ...result,
      notes: [advice.text],
      budget: [line("noise", 0.012), line("calibration", 0.34)],
      calibration: { basis: "ripple", sizes: { directivity: 0.002, match: 0.004, tracking: 0.002 }, advice },
    };
    for (const text of both(calibrated)) {
      expect(text).toContain("judged from the ripple");
      expect(text).toContain(
        "0.34 to the uncertainty of ε′ (the noise adds 0.012), and 0.034 to the uncertainty of μ′",
      );
      expect(text.split(advice.text)).toHaveLength(2);
      expect(text).toMatch(/calibration (3\.4e-1|0\.34) .* noise (1\.2e-2|0\.012) /);
    }
    expect(both(calibrated)[1]).toMatch(/Directivity 0\.0020 −54 .* Tracking 0\.0020 0\.017 /);
    expect(both({ ...calibrated, verdict: "unusable" }).join()).not.toContain("judged from");
  });

  test("with standards shows their misfits, and plots the error box that was in the way", async () => {
    const cell = probeCell({ inner: 0.6e-3, outer: 1.6e-3, filling: complex(2.1) });
    const frequencies = linear(2e9, 10e9, 9);
    const box = () => ({ s11: complex(0.1), s22: complex(0, 0.0316), s21: complex(0.5), s12: ONE });
    const bench = { boxes: [box, () => ({ s11: ZERO, s22: ZERO, s21: ONE, s12: ONE })], noise: 1e-5 };
    const { measurement } = await measure(cell, { eps: "20-5j" }, frequencies, bench);
    const standards = await probeStandards(cell, { air: { eps: 1 }, water: water(25) }, frequencies, bench);
    const probed = await fit({ cell, measurement, standards }, { temperature: 25, reference: "line" });

    const charts = errorTermCharts(probed.calibration, probed.calibration.terms);
    const decibels = [-20, -30, -6].map((value) => expect.closeTo(value, 0));
    expect(charts.slice(0, 3).map(({ series }) => series[0].y[4])).toEqual(decibels);
    const [terminal, report] = both(probed, [cell]);
    for (const text of [terminal, report]) expect(text).toMatch(/short, air and water\) are just enough/);
    expect(report).toMatch(/standards [\d.]+ .*reference liquids.*The fitted error terms/);
    // An exact fit's residuals are rounding errors, which would look like an excellent fit.
    expect(terminal + report).not.toMatch(/Size of the residuals|by \S+e-1\d/);

    const misfits = probed.standards.map((one, i) => ({ ...one, rms: (i + 1) * 1e-3 }));
    for (const text of both({ ...probed, standards: misfits }, [cell]))
      expect(text).toMatch(/short 0\.0010 .*air 0\.0020 .*water 0\.0030/);
  });
});

test("a ring's resonances are named, and marked where they lie on the charts", () => {
  const { points } = result;
  const resonances = [points[2].frequency, points[6].frequency];
  const offCentre = {
    ...result,
    geometry: { eccentricity: { value: 2e-5, u: 1e-6 } },
    measurements: [{ ...result.measurements[0], resonances }],
  };
  for (const text of both(offCentre)) {
    expect(text).toContain("resonates at 5 GHz and 13 GHz");
    expect(text).toMatch(/offset from the axis (is )?\(20\.0 ± 1\.0\) µm/);
  }
  const html = fitReport(offCentre, origin);
  for (const name of ["eps-real", "s-magnitude", "residuals"]) {
    const figure = html.slice(html.indexOf(`data-name="${name}"`));
    const { left, right, x } = JSON.parse(/data-frame="(.*?)"/.exec(figure)[1].replaceAll("&quot;", '"'));
    const places = /d="M([\d.]+) 0V\d+M([\d.]+) 0V\d+"[^>]*dasharray/.exec(figure).slice(1).map(Number);
    const marked = places.map((place) => x.domain[0] + ((place - left) / (right - left)) * (x.domain[1] - x.domain[0]));
    expect(marked.map((frequency) => frequency / 1e9)).toEqual([expect.closeTo(5, 1), expect.closeTo(13, 1)]);
  }
  expect(fitReport(result, origin)).not.toContain("ring resonance");
});

test("a plan gives its model, its geometry, its budget and its notes", async () => {
  const cell = await holding(holderOf({ length: 4, offset: 5, holder: 20 }), { eps: "4-0.1j" });
  const planned = plan(cell, linear(2e9, 9e9, 8), {
    model: "constant",
    adjust: ["position", "length"],
    separate: true,
  });
  const text = readable(planText(planned, [cell]));
  expect(text).toMatch(/Value ε: \w+ 4\.0+ ± 0\.00\d+/);
  expect(text).toMatch(/The sample's length \(4\.0+ ± 0\.00\d+\) mm/);
  expect(text).toMatch(/adjusted geometry 0\.00\d+/);
  expect(planned.notes).not.toEqual([]);
  for (const note of planned.notes) expect(text).toContain(`Note ${note}`);
});
