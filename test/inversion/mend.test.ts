import { expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { largest } from "../../src/numerics/statistics.js";
import { air, experimentOf, linear, ring, scores } from "./synthetic.js";

const both = { solve: ["eps", "mu"] };
const through = (length: number) => [air(10), ring(length), air(15)];
const logarithmic = (from: number, to: number, count: number) =>
  linear(Math.log(from), Math.log(to), count).map(Math.exp);

test("a stretch on the wrong branch below a resonance of μ is mended", async () => {
  const sample = { eps: "17.9-0.324j", mu: "1+1.27/(1-(f/2.73e9)^2+j*f/10.2e9)" };
  const experiment = await experimentOf(through(1.92), sample, linear(1.21e8, 18e9, 51));
  expect(Math.max(...scores(await fit(experiment, both), experiment.truth))).toBeLessThan(5);
});

test("the branch is found again beyond a resonance that lets nothing through", async () => {
  const sample = { eps: "10.8+0.629/(1-(f/2.56e9)^2+j*f/295e9)", mu: "1+94.8/(1+j*f/169e6)" };
  const experiment = await experimentOf(through(14.9), sample, logarithmic(1e8, 5e9, 85));
  const result = await fit(experiment, both);
  const beyond = result.points.filter(({ frequency }) => frequency > 2.7e9);
  expect(Math.max(...scores(result, experiment.truth, beyond))).toBeLessThan(5);
});

test.each([
  [8.45, "14.5+1.41/(1-(f/2.52e9)^2+j*f/272e9)", logarithmic(4.7e5, 12e9, 51)],
  [6.19, "19.5+2.33/(1-(f/7.71e9)^2+j*f/66.7e9)", linear(2.27e9, 18e9, 51)],
])(
  "in reflection from %f mm, points beyond a sharp resonance are right or flagged",
  async (length, eps, frequencies) => {
    const experiment = await experimentOf(through(length), { eps }, frequencies);
    const result = await fit(experiment, { use: ["s11"] });
    const trusted = result.points.filter(({ flags }) => !flags.includes("ambiguous-branch"));
    expect(trusted.length).toBeGreaterThan(15);
    expect(Math.max(...scores(result, experiment.truth, trusted, { widest: 0.007 }))).toBeLessThan(5);
  },
);

test("a dense sample that resonates at every point of the grid does not pass for a lossy one", async () => {
  const sample = { eps: "5.94+33.6/(1+j*f/3.36e9)", sigma: 0.06 };
  const experiment = await experimentOf([air(10), ring(16.7)], sample, linear(1.26e9, 18e9, 21), {
    termination: "short",
  });
  expect(Math.max(...scores(await fit(experiment), experiment.truth))).toBeLessThan(5);
});

test("a sharp resonance that reflection and transmission confirm raises no doubt", async () => {
  const sample = { eps: "26.7+2.95/(1-(f/10.2e9)^2+j*f/93e9)" };
  const experiment = await experimentOf(through(5.75), sample, logarithmic(5e6, 18e9, 51));
  expect((await fit(experiment)).warnings).toEqual([]);
});

test("a stretch that runs into the right branch with no jump is fitted again from there", async () => {
  const guide = (heights, layers, length) => ({ width: 22.86, heights, layers, length });
  const sections = [
    guide([0, 10.16], ["air"], 20),
    guide([0, 10.06, 10.16], ["sample", "air"], 6.83),
    guide([0, 10.16], ["air"], 25),
  ];
  const experiment = await experimentOf(sections, { eps: "16.17-0.0127j" }, linear(8.2e9, 12.4e9, 401), {
    noise: 1e-4,
  });
  const result = await fit(experiment);
  expect(result.verdict).toBe("sound");
  expect(largest(scores(result, experiment.truth))).toBeLessThan(5);
});
