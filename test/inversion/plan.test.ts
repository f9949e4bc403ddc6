// A plan predicts the uncertainty of the fit that has the same options.
import { expect, test } from "vitest";
import { probeCell } from "../../src/cell/probe.js";
import { fit } from "../../src/inversion/fit.js";
import { plan } from "../../src/inversion/plan.js";
import { cableBox, residualBox, termsOfSize } from "./analyser.js";
import { drawsOf } from "./draws.js";
import { budgeted, expectHonest, typicalU } from "./honesty.js";
import { holderOf, holding, measure, probeStandards, water } from "./laboratory.js";
import { linear } from "./synthetic.js";

const noise = 5e-4;
const sweep = linear(2e9, 12e9, 31);
const place = { length: 6, offset: 15, holder: 40 };
const gaps = { bore: 3.1, diameter: 6.94 };
const [plain, absorber] = [{ eps: "4-0.1j" }, { eps: "12-0.5j", mu: "2-0.8j" }];
const calibration = termsOfSize(0.002);

/** Under a model the uncertainty goes as the root of the ripple's bandwidth, which only the fit can measure. */
function expectAgreement(planned, fitted) {
  const slack = fitted.model && fitted.calibration ? 0.25 : 0.15;
  expect(typicalU(planned) / typicalU(fitted)).toBeGreaterThan(1 - slack);
  expect(typicalU(planned) / typicalU(fitted)).toBeLessThan(1 + slack);
}

test.each([
  ["the default options", place, plain, {}, 0.001],
  ["one reflection", place, plain, { use: ["s11"] }, 0.002],
  [
    "one direction, for ε and μ",
    { ...place, length: 2 },
    absorber,
    { use: ["s11", "s21"], solve: ["eps", "mu"] },
    0.003,
  ],
  ["a constant", place, plain, { model: "constant" }, 1e-4],
  ["a Debye model", place, { eps: "3+5/(1+j*f/5e9)" }, { model: "debye" }, 3e-4],
  ["an adjusted length and holder", place, plain, { adjust: ["position", "length", "holder"] }, 0.002],
  ["a tolerance", { ...place, length: [6, 0.02] }, plain, {}, 0.005],
  ["a stated calibration", place, plain, { calibration }, 0.003],
  ["a stated calibration and a constant", place, plain, { calibration, model: "constant" }, 0.001],
  ["a stated calibration and the empty holder", place, plain, { calibration, empty: true }, 0.002],
  ["a ring that may rest", { ...place, ...gaps, length: 2 }, absorber, { solve: ["eps", "mu"] }, 0.04],
])("with %s", async (_, dimensions, sample, { empty, ...options }, widest) => {
  const cell = holderOf(dimensions);
  const draws = drawsOf(1);
  const boxes = options.calibration && [residualBox(draws, 0.002), residualBox(draws, 0.002)];
  const experiment = await measure(cell, sample, sweep, { boxes });
  const unfilled = empty && (await measure(cell, { eps: 1 }, sweep, { boxes, seed: 2 })).measurement;
  const fitted = await fit({ ...experiment, empty: unfilled }, { ...options, noise });
  expectHonest(fitted, experiment.truth, widest);
  expectAgreement(plan(await holding(cell, sample), sweep, { ...options, empty, noise }), fitted);
});

test("with a probe and three standards", async () => {
  const [cell, sample] = [
    { ...probeCell({ inner: 0.6e-3, outer: 2e-3, filling: 2.1 }), exact: true },
    { eps: "20-8j" },
  ];
  const bench = { boxes: [cableBox(drawsOf(1))] };
  const standards = await probeStandards(cell, { air: { eps: 1 }, water: water(25) }, sweep, bench);
  const experiment = { ...(await measure(cell, sample, sweep, bench)), standards };
  const options = { temperature: 25, noise };
  const fitted = await fit(experiment, options);
  const planned = plan(await holding(cell, sample), sweep, { ...options, standards: ["short", "air", "water"] });
  expectHonest(fitted, experiment.truth, 0.006);
  expect(budgeted(planned, "standards") / budgeted(fitted, "standards")).toBeCloseTo(1, 1);
  // The plan cannot know that the cable takes a third of the signal.
  expect(budgeted(planned, "noise") / budgeted(fitted, "noise")).toBeGreaterThan(0.5);
  expect(budgeted(planned, "noise") / budgeted(fitted, "noise")).toBeLessThan(1);
});
