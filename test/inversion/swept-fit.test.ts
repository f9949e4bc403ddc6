// Fits that take their model from a rational sweep: as right as one that solves every point, from far fewer solutions.
import { afterEach, expect, test, vi } from "vitest";
import { Model } from "../../src/apparatus/model.js";
import { prepareData } from "../../src/inversion/data/datasets.js";
import { fit } from "../../src/inversion/fit.js";
import { defineUnknowns } from "../../src/inversion/material/unknowns.js";
import { coarseForward } from "../../src/inversion/problem/observability.js";
import { pose } from "../../src/inversion/problem/problem.js";
import { abs, distance } from "../../src/numerics/complex.js";
import { largest } from "../../src/numerics/statistics.js";
import { ModeMatching } from "../../src/scattering/mode-matching.js";
import { air, disc, experimentOf, linear, ring, scores } from "./synthetic.js";

afterEach(() => vi.restoreAllMocks());

const gapped = (length: number) => [air(10), { ...ring(length, 0.025, 0.015), eccentricity: 0 }, air(15)];

async function counted(experiment, options) {
  const solve = vi.spyOn(ModeMatching.prototype, "solve");
  const result = await fit(experiment, options);
  const solutions = solve.mock.calls.length;
  solve.mockRestore();
  return { result, solutions };
}

/** The fit, which must agree with one that solves each point to a small share of its uncertainty. */
async function comparedWithSolved(experiment, options) {
  const swept = await counted(experiment, options);
  vi.spyOn(Model.prototype, "sweeps").mockReturnValue(false);
  const { result, solutions } = await counted(experiment, options);
  expect(solutions).toBeGreaterThan(result.points.length);
  const pairs = result.points.map(({ eps_s }, i) => [eps_s, swept.result.points[i].eps_s]);
  expect(largest(pairs.map(([a, b]) => distance(a, b) / a.u_re))).toBeLessThan(0.2);
  expect(largest(pairs.map(([a, b]) => Math.abs(b.u_re / a.u_re - 1)))).toBeLessThan(0.1);
  expect(largest(scores(swept.result, experiment.truth))).toBeLessThan(5);
  return swept;
}

test.each([
  ["point by point", {}],
  ["under a model, with the dimensions adjusted", { model: "constant", adjust: ["length", "bore", "diameter"] }],
])("a dense ring with sharp resonances is fitted %s from fewer solutions than points", async (_, options) => {
  const experiment = await experimentOf(gapped(3), { eps: "38-0.004j" }, linear(0.5e9, 18e9, 801));
  const { solutions } = await comparedWithSolved(experiment, options);
  expect(solutions).toBeLessThan(400);
});

test("a narrow line of the material, which the smooth start does not have, is not smoothed away", async () => {
  const eps = "6-0.01j+0.004/(1-(f/9.3e9)^2+j*0.01*f/9.3e9)";
  const experiment = await experimentOf(gapped(4), { eps }, linear(1e9, 12e9, 441));
  const { result, solutions } = await comparedWithSolved(experiment, {});
  expect(solutions).toBeLessThan(441);
  expect(largest(result.points.map(({ eps_s }) => -eps_s.im))).toBeCloseTo(0.41, 1);
});

test("a derivative that is differenced is not lost in the error of an interpolated response", async () => {
  const sections = gapped(4).with(0, { ...air(10), diameters: [3.04, "7 ± 0.002"] });
  const experiment = await experimentOf(sections, { eps: "9.8-0.01j" }, linear(1e9, 12e9, 101));
  const problem = pose({
    ...prepareData([experiment], {}),
    unknowns: defineUnknowns([experiment.cell]),
    resolution: {},
  });
  const { id } = problem.parameters.find(({ prior }) => prior.u);
  const [swept, direct] = [0, 1].map(() => coarseForward(problem).models[0]);
  const states = experiment.measurement.points.map(({ frequency }) => ({
    frequency,
    sample: experiment.truth(frequency),
  }));
  const derivatives = {};
  swept.solveAhead(states, derivatives);
  const i = states.findIndex((state) => swept.solve(state, derivatives).interpolationError);
  const [blurred, right] = [swept, direct].map(
    (model) => model.slope(id)(model.solve(states[i], derivatives), experiment.measurement.points[i]).s11,
  );
  expect(distance(right, blurred) / abs(right)).toBeLessThan(0.01);
});

test("three constants of one disc need no search beyond a branch that convinces", async () => {
  const sample = { eps_s: "9.4-0.001j", eps_z: "11.6-0.001j" };
  const experiment = await experimentOf([air(10), disc(2), air(10)], sample, linear(1e9, 18e9, 69));
  const { result, solutions } = await counted(experiment, { solve: ["eps_s", "eps_z", "mu"], model: "constant" });
  expect(largest(scores(result, experiment.truth))).toBeLessThan(4);
  expect(solutions).toBeLessThan(1500);
});
