// Faults of a real bench that leave little or no residual. Each must be inside the uncertainty, or be named.
import { describe, expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { add, complex, polar } from "../../src/numerics/complex.js";
import { largest, median } from "../../src/numerics/statistics.js";
import { cableBox, delay, residualBox, seenThrough, termsOfSize } from "./analyser.js";
import { drawsOf } from "./draws.js";
import { expectHonest, flagged, typicalU } from "./honesty.js";
import { holderOf, measure, recorded } from "./laboratory.js";
import { randomCase } from "./random-case.js";
import { errorsInU, linear, measurementOf, scores } from "./synthetic.js";

const place = { length: 8, offset: 12, holder: 50 };
const [cell, sample, sweep] = [holderOf(place), { eps: "4.3-0.08j" }, linear(1e9, 12e9, 101)];
const boxesOf = (box, size?: number, draws = drawsOf(1)) => [box(draws, size), box(draws, size)];
const ripple = boxesOf(residualBox, 0.003);

describe("a calibration's error that leaves no residual is in the uncertainty", () => {
  test("when four repeats of one trace share it", async () => {
    const repeats = await Promise.all(
      [1, 2, 3, 4].map((seed) => measure(cell, sample, sweep, { boxes: ripple, seed })),
    );
    expectHonest(await fit(repeats, { use: ["s11"] }), repeats[0].truth, 0.02);
  });

  test("when its echo is too short to ripple", async () => {
    const box = (f: number) => ({ ...delay(0)(f), s11: polar(0.004, 1 - 2 * Math.PI * f * 5e-11) });
    const experiment = await measure(cell, sample, sweep, { boxes: [box, delay(0)], noise: 2e-4 });
    const sections = cell.sections.with(1, { ...cell.sections[1], unevenness: { along: 0, around: 0 } });
    const result = await fit(
      { ...experiment, cell: { ...cell, sections, exact: undefined } },
      { use: ["s11"], filled: true },
    );
    expectHonest(result, experiment.truth, 0.015);
    expect(result.calibration.basis).toBe("assumed");
  });

  test("when a cable has grown by 35 µm, under a model", async () => {
    const experiment = await measure(cell, sample, sweep, { boxes: boxesOf(residualBox, 0.001), noise: 2e-4 });
    const measurement = measurementOf(seenThrough(experiment.measurement.points, delay(0), delay(35e-6)));
    const result = await fit({ ...experiment, measurement }, { model: "constant" });
    const isNamed = /length of the holder/.test(result.warnings.join());
    expect(isNamed || largest(scores(result, experiment.truth)) < 3).toBe(true);
  });
});

test("a calibration that is stated ten times too good is contradicted, and the uncertainty widened", async () => {
  const experiment = await measure(cell, sample, sweep, { boxes: ripple, noise: 2e-4 });
  const result = await fit(experiment, { calibration: termsOfSize(0.0003), noise: 2e-4 });
  expect(result.warnings.join()).toMatch(/times as large as stated/);
  expectHonest(result, experiment.truth, 0.01);
});

describe("with no calibration", () => {
  const boxes = boxesOf(cableBox);
  const few = linear(2e9, 12e9, 41);
  /** The sample at 12 mm and at `second`, which is stated as 17 mm, with the empty holder. */
  async function moved(material, second = 17) {
    const empty = (await measure(cell, { eps: 1 }, few, { boxes, seed: 2 })).measurement;
    const pair = await Promise.all(
      [12, second].map((offset, i) => measure(holderOf({ ...place, offset }), material, few, { boxes, seed: 3 + i })),
    );
    const experiments = pair.map((each, i) => ({ ...each, empty, cell: holderOf({ ...place, offset: [12, 17][i] }) }));
    return fit(experiments, { calibration: "none", solve: ["eps", "mu"] });
  }

  test("ε and μ that could be exchanged get a warning, and others a note", async () => {
    expect((await moved({ eps: "3-0.1j", mu: "5-2j" })).warnings.join()).toMatch(/ε and μ exchanged/);
    const { warnings, notes, points } = await moved({ eps: "6-0.1j", mu: "1.5-0.2j" });
    expect(warnings).toEqual([]);
    expect(notes.join()).toMatch(/ε and μ exchanged/);
    expect(median(points.map(({ eps_s }) => eps_s.re))).toBeCloseTo(6, 1);
  });

  test("a move that is 0.2 mm other than stated is named", async () => {
    const { verdict, warnings } = await moved({ eps: "6-0.1j", mu: "1.5-0.2j" }, 17.2);
    expect(verdict).toBe("unusable");
    expect(warnings[0]).toMatch(/not where the cell puts it.*--offset 17\.(19|2)/);
  });
});

test("one reflection does not pass to another branch where the two nearly touch", async () => {
  const { experiment, options } = await randomCase("lossy-reflection", 2, 1);
  expectHonest(await fit(experiment, options), experiment.truth, 0.02);
});

test("a ring that rests where it is stated to be centred is named", async () => {
  const ring = { length: 6, offset: 20, holder: 50, bore: 3.09, diameter: 6.97 };
  const resting = holderOf({ ...ring, eccentricity: "resting" });
  const experiment = await measure(resting, { eps: "9.8-0.002j" }, linear(7e9, 14e9, 43), { accuracy: 1e-3 });
  const { warnings } = await fit({ ...experiment, cell: holderOf({ ...ring, eccentricity: 0 }) });
  expect(warnings[0]).toMatch(/rests on a conductor|lies off the axis/);
});

test("a sweep of 9,001 points is as right at each as a short one, and a corrupt row anywhere in it is flagged", async () => {
  const frequencies = linear(1e9, 12e9, 9001);
  const experiment = await measure(cell, sample, frequencies);
  const corrupt = [4000, 4001, 4002];
  const points = experiment.measurement.points.map((point, i) =>
    corrupt.includes(i) ? { ...point, s21: add(point.s21, complex(0.1)) } : point,
  );
  const result = await fit({ cell, measurement: measurementOf(points) });
  const short = await fit({ cell, measurement: recorded(experiment.exact.filter((_, i) => i % 90 === 0)) });
  expect(result.points.map(({ frequency }) => frequency)).toEqual(frequencies);
  expect(result.measurements[0].points).toHaveLength(9001);
  expect(flagged(result, "poor-fit")).toEqual(corrupt.map((i) => frequencies[i]));
  expect(typicalU(result) / typicalU(short)).toBeCloseTo(1, 0.7);
  const errors = errorsInU(result, experiment.truth);
  expect(largest(errors)).toBeLessThan(5.5);
  // The median modulus of a normal error.
  expect(median(errors)).toBeCloseTo(0.674, 1);
});
