// What users leave unsaid: the uncertainty holds it, the budget has its line, and data that show it have it fitted.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { plan } from "../../src/inversion/plan.js";
import { largest, median, shareOf } from "../../src/numerics/statistics.js";
import { referSimulation, simulate } from "../../src/scattering/simulate.js";
import { delay, residualBox, seenThrough } from "./analyser.js";
import { drawsOf } from "./draws.js";
import { budgeted, expectHonest, typicalU } from "./honesty.js";
import { holderOf, holding, measure, recorded } from "./laboratory.js";
import { randomCase } from "./random-case.js";
import { air, cellOf, errorsInU, linear, relativeU, ring } from "./synthetic.js";
import { WORKSHOPS, unsaid } from "./workshops.js";

const sweep = linear(1e9, 12e9, 41);
const place = { length: 6, offset: 20, holder: 50 };
const codesOf = ({ findings }) => findings.filter(({ harm }) => harm !== "note").map(({ code }) => code);
const metal = (conductivity: number) => ({ walls: { inner: { conductivity }, outer: { conductivity } } });

test.each(Object.keys(WORKSHOPS))("a default fit is true and usable: %s", async (kind) => {
  const { experiment, options } = await randomCase(kind, 1, 0);
  const result = await fit(experiment, options);
  const errors = errorsInU(result, experiment.truth);
  expect(result.verdict).not.toBe("unusable");
  expect(shareOf(errors, (error) => error <= 2.5)).toBeGreaterThan(0.9);
  expect(median(errors)).toBeGreaterThan(0.05);
});

test.each([
  ["the sharp resonance of a gap in a guide", "guide-unsaid", 101, 3],
  ["a broad one", "guide-unsaid", 101, 19],
  ["three of like strength", "guide-unsaid", 303, 7, 0.08],
  ["one that would feign knowledge of the gap", "guide-unsaid", 405, 35],
  ["one that pushes the values along", "guide-measured", 404, 10],
  ["the same in a lossy sample", "guide-measured", 406, 92],
  ["the same after a step of the length", "guide-measured", 406, 42],
  ["a point that a ring's resonance pins", "gaps-measured", 505, 44, 0.05, 5],
  ["the second order of a probe's size", "probe-liquid", 101, 6],
])("the uncertainty of every point holds %s", async (_, kind, seed, index, widest = 0.05, worst = 4) => {
  const { experiment, options } = await randomCase(kind, seed, index);
  const result = await fit(experiment, options);
  expect(largest(errorsInU(result, experiment.truth))).toBeLessThan(worst);
  expect(relativeU(result, experiment.truth)).toBeLessThan(widest);
});

describe("a ring whose gaps are not stated, solved for ε and μ", () => {
  const planned = async (eps: number, dimensions = {}, options = {}) =>
    plan(
      await holding(
        { ...unsaid(holderOf({ ...place, length: 1, ...dimensions })), wallIsStated: true },
        { eps, mu: 2 },
      ),
      [1e9],
      { solve: ["eps", "mu"], ...options },
    );
  /** The static formula: the share of the line that a gap of 20 µm takes at each face. Two half-normal gaps add in their means. */
  const [inner, outer] = [1.52, 3.5].map((radius) => 0.02 / radius / Math.log(7 / 3.04));
  const share = Math.sqrt(inner ** 2 + outer ** 2 + (4 / Math.PI) * inner * outer);

  test("has the static formula's effect of 20 µm in its budget", async () => {
    expect(budgeted(await planned(1.5), "air gap") / (1.5 * 0.5 * share)).toBeCloseTo(1, 1);
  });

  test("has more than the linear effect where ε is high", async () => {
    const linearShare = 14 * share;
    expect(budgeted(await planned(15), "air gap") / 15).toBeCloseTo(linearShare / (1 - 2 * linearShare), 1);
  });

  test("gives only a lower bound where a gap could hide any ε", async () => {
    const result = await planned(60);
    expect(typicalU(result)).toBeGreaterThan(1000);
    expect(result.warnings.join()).toMatch(/only a lower bound/);
  });

  test("has a warning that says what to state, and what u would then be", async () => {
    const [{ figures, text }] = (await planned(10)).findings.filter(({ code }) => code === "ruling-doubt");
    expect(text).toMatch(/air gap.*--bore and --diameter.*--filled/);
    const [{ eps_s }] = (await planned(10, {}, { filled: true })).points;
    expect(figures.rest / (Math.hypot(eps_s.u_re, eps_s.u_im) / 10)).toBeCloseTo(1, 1);
  });

  test("has only a line in the budget once they are typed, and not even that with ± 0", async () => {
    const typed = await planned(10, { bore: 3.08, diameter: 6.96, eccentricity: 0 });
    expect(codesOf(typed)).not.toContain("ruling-doubt");
    expect(budgeted(typed, "tolerance of bore")).toBeGreaterThan(0.2);
    expect(budgeted(await planned(10, { bore: [3.04, 0], diameter: [7, 0] }), "air gap")).toBeUndefined();
  });

  test("has no doubt but the noise if all is exact", async () => {
    const { budget } = await planned(10, {}, { exact: true });
    expect(budget.map(({ source }) => source)).toEqual(["noise", "adjusted geometry", "model error"]);
  });

  test("a tolerance on a bore that touches the conductor opens a gap there", async () => {
    const result = await planned(1.5, { bore: [3.04, 0.04] }, { exact: true });
    expect(budgeted(result, "tolerance of bore") / (1.5 * 0.5 * inner)).toBeCloseTo(1, 1);
  });
});

describe("what the data show is fitted, reported and named", () => {
  test("a gap", async () => {
    const made = await measure(
      holderOf({ ...place, line: "WR90", height: 10.1 }),
      { eps: "8-0.1j" },
      linear(8.2e9, 12.4e9, 61),
      { noise: 1e-4 },
    );
    const result = await fit({ ...made, cell: unsaid(holderOf({ ...place, line: "WR90" })) });
    expect(Math.abs(result.geometry.height.value - 10.1e-3)).toBeLessThan(3e-6);
    expect(result.warnings[0]).toMatch(/show an air gap/);
    expectHonest(result, made.truth, 0.005);
  });

  test("the metal's loss, which would be 25 times that of PTFE in a long holder", async () => {
    const long = { length: 10, offset: 45, holder: 100 };
    const made = await measure({ ...holderOf(long), ...metal(1e7) }, { eps: "2.05-0.0004j" }, sweep, { noise: 1e-4 });
    const result = await fit({ ...made, cell: unsaid(holderOf(long)) }, { filled: true });
    expect(median(result.points.map(({ eps_s }) => -eps_s.im))).toBeCloseTo(0.0004, 3);
    expect(result.warnings[0]).toMatch(/loss of the metal walls/);
    expectHonest(result, made.truth, 0.002);
  });

  test("a length", async () => {
    const made = await measure(holderOf({ ...place, length: 6.03 }), { eps: "6-0.1j" }, sweep, { noise: 1e-4 });
    const result = await fit({ ...made, cell: unsaid(holderOf(place)) }, { filled: true });
    expect(result.geometry.length.value * 1e3).toBeCloseTo(6.03, 2);
    expect(result.warnings).toEqual([]);
    expectHonest(result, made.truth, 0.001);
  });
});

describe("each source of the budget is needed", () => {
  /** The largest error in uncertainties: with them all, and without one source. */
  function withAndWithout(result, truth, source: string) {
    const share = Math.sqrt(1 - (budgeted(result, source) / typicalU(result)) ** 2);
    const worst = median(errorsInU(result, truth).filter((_, i) => i % 4 === 0));
    return [worst, worst / share];
  }

  test("a cable that moves between the empty holder and the sample", async () => {
    const [cell, both] = [holderOf({ ...place, length: [3, 0] }), { eps: "6-0.1j", mu: "2-0.5j" }];
    const made = await measure(cell, both, sweep);
    const measurement = recorded(seenThrough(made.exact, delay(4e-5), delay(4e-5)), { noise: 1e-4 });
    const empty = (await measure(cell, { eps: 1 }, sweep, { noise: 1e-4, seed: 2 })).measurement;
    const result = await fit({ measurement, empty, cell: unsaid(cell) }, { filled: true, solve: ["eps", "mu"] });
    const [all, without] = withAndWithout(result, made.truth, "cable movement");
    expect(all).toBeLessThan(2);
    expect(without).toBeGreaterThan(5);
  });

  test("a cable whose drift is stated", async () => {
    const made = await measure(holderOf({ ...place, length: 3 }), { eps: "6-0.1j" }, [10e9], { noise: 1e-6 });
    const cost = async (cableDrift?: number) =>
      (await fit(made, { use: ["s21"], noise: 1e-6, exact: true, cableDrift })).budget.find(
        ({ source }) => source === "cable movement",
      )?.u.eps;
    // Two cables turn S21 by √2 times the drift, and ε follows as it does when the data are turned by so much.
    const turn = delay(((0.02 / 360 / 1e9) * 299792458) / Math.SQRT2);
    const turned = recorded(seenThrough(made.exact, turn, turn), { noise: 1e-9 });
    const { eps_s } = (await fit({ ...made, measurement: turned }, { use: ["s21"], noise: 1e-6 })).points[0];
    expect((await cost(0.02)).re / Math.abs(eps_s.re - 6)).toBeCloseTo(1, 1);
    expect(await cost(0)).toBeUndefined();
  });

  test("a substrate's ε", async () => {
    const sections = [air(20), ring(0.05), { ...air(1.6), layers: ["board"] }, air(20)];
    const on = (eps: string) => cellOf(sections, { materials: { board: { eps } } });
    const made = await measure(await on("4.4-0.08j"), { eps: "20-2j" }, sweep, { noise: 1e-4 });
    const result = await fit({ ...made, cell: await on("4.356-0.08j ± 1%") }, { use: ["s21"] });
    expect(budgeted(result, "tolerance of material board")).toBeCloseTo((0.04356 * 1.6) / 0.05, 0);
    expectHonest(result, made.truth, 0.1);
  });

  test("the model's own error", async () => {
    const made = await measure(
      holderOf({ ...place, disc: true, length: 2 }),
      { eps: "9-0.01j" },
      linear(2e9, 12e9, 5),
      { noise: 1e-7, accuracy: 1e-6 },
    );
    const result = await fit(made, { accuracy: 3e-3, noise: 1e-7, use: ["s21"] });
    expect(largest(result.points.map(({ eps_s }) => Math.abs(eps_s.re - 9)))).toBeGreaterThan(
      100 * budgeted(result, "noise"),
    );
    expectHonest(result, made.truth, 0.01);
  });

  test("a resonance that moves as the ring leaves the axis", async () => {
    const dimensions = { ...place, length: 2, bore: 3.12, diameter: 6.92 };
    const sample = { eps: "12-0.3j", mu: "2-0.1j" };
    const made = await measure(holderOf({ ...dimensions, eccentricity: "resting" }), sample, linear(4e9, 12e9, 81), {
      noise: 1e-4,
      accuracy: 1e-4,
    });
    const result = await fit({ ...made, cell: holderOf(dimensions) }, { solve: ["eps", "mu"] });
    const near = result.points.filter(({ frequency }) => frequency > 9e9 && frequency < 10.5e9);
    expect(shareOf(errorsInU(result, made.truth, near), (error) => error < 2.5)).toBeGreaterThan(0.8);
    expect(typicalU(result)).toBeLessThan(0.7);
  });
});

describe("a dispersion model is not taken on trust", () => {
  const boxes = [residualBox(drawsOf(1), 0.002), residualBox(drawsOf(2), 0.002)];
  const cell = holderOf({ ...place, length: 10 });

  test("a constant holds a laminate's slope in its uncertainty", async () => {
    const made = await measure(cell, { eps: "4.3*(j*f/5e9)^(-0.02)" }, linear(1e9, 12e9, 101), { boxes });
    const result = await fit(made, { model: "constant" });
    expectHonest(result, made.truth, 0.02);
    expect(budgeted(result, "dispersion model")).toBeGreaterThan(10 * budgeted(result, "calibration"));
    expect(result.verdict).not.toBe("sound");
  });

  test("a conductivity that is left out is named, and τ is honest", async () => {
    const made = await measure(cell, { eps: "3.2+4/(1+j*f/2.5e9)", sigma: 0.01 }, linear(1e8, 8e9, 101), { boxes });
    const { findings, model } = await fit(made, { model: "debye" });
    const tau = model.parameters.find(({ name }) => name === "tau");
    expect(Math.abs(tau.value - 1 / (2 * Math.PI * 2.5e9)) / tau.u).toBeLessThan(2.5);
    expect(tau.u / tau.value).toBeLessThan(0.05);
    expect(findings[0].remedy).toEqual({ model: "debye+conductivity" });
  });

  test("auto is several times as exact as single frequencies", async () => {
    const made = await measure(cell, { eps: "3+5/(1+(j*f/4e9)^0.8)" }, linear(5e8, 12e9, 101), { boxes });
    const [chosen, plain] = [await fit(made, { model: "auto" }), await fit(made)];
    expect(chosen.model.name).toBe("cole-cole");
    expectHonest(chosen, made.truth, typicalU(plain) / 5 / 2);
  });

  test("auto measures a gap without the material's law", async () => {
    const ringed = (bore: number) => holderOf({ ...place, bore, diameter: 6.96, eccentricity: 0 });
    const made = await measure(ringed(3.1), { eps: "12+8/(1+j*f/6e9)" }, linear(1e9, 16e9, 61), { noise: 1e-4 });
    const result = await fit({ ...made, cell: ringed(3.07) }, { model: "auto", adjust: ["position", "bore"] });
    expect(Math.abs(result.geometry.bore.value - 3.1e-3)).toBeLessThan(1.5e-6);
    expectHonest(result, made.truth, 0.005);
  });

  test("an electrode is named where a conducting sample's ε′ climbs, and its model then gives the sample", async () => {
    const own = "(78-j*0.5/(2*pi*f*8.8541878e-12))";
    const frequencies = linear(6, 9, 61).map((power) => 10 ** power);
    const seen = (eps: string) => measure(holderOf({ length: 2 }), { eps }, frequencies, { noise: 1e-5 });
    const made = await seen(`${own}/(1+${own}*2e-6*(j*f/1e6)^0.2)`);
    const { remedy } = (await fit(made)).findings.find(({ code }) => code === "electrode");
    const { parameters } = (await fit(made, { model: "conductivity+electrode" })).model;
    expect(remedy.model).toMatch(/electrode/);
    expect(parameters.find(({ name }) => name === "sigma").value).toBeCloseTo(0.5, 3);
    expect(codesOf(await fit(await seen(own)))).not.toContain("electrode");
  });
});

test("a joint fit does not depend on the order, and agrees with its single fits", async () => {
  const walls = fc.constantFrom({}, metal(5.8e7), metal(1.4e6));
  const part = fc.record({ walls, length: fc.constantFrom(10, 15, 20), reference: fc.constantFrom("line", 50, 75) });
  await fc.assert(
    fc.asyncProperty(part, part, async (...parts) => {
      const frequencies = linear(1e9, 12e9, 15);
      const experiments = await Promise.all(
        parts.map(async ({ walls, length, reference }, i) => {
          const cell = await holding(
            { ...holderOf({ ...place, length }), ...walls, reference },
            { eps: "2.05-0.0006j" },
          );
          const modal = simulate(cell, frequencies);
          const { points } = reference === "line" ? modal : referSimulation(cell, modal, reference);
          return { cell, measurement: recorded(points, { noise: 1e-4, seed: i + 1 }) };
        }),
      );
      const [forth, back, ...singles] = await Promise.all(
        [experiments, experiments.toReversed(), ...experiments].map(
          async (each) => (await fit(each, { model: "constant", noise: 1e-4 })).points[0].eps_s,
        ),
      );
      expect(Math.hypot(forth.re - back.re, forth.im - back.im)).toBeLessThan(forth.u_re / 10);
      for (const { re, im, u_re } of singles) expect(Math.hypot(forth.re - re, forth.im - im)).toBeLessThan(4 * u_re);
      expect(Math.hypot(forth.re - 2.05, forth.im + 0.0006)).toBeLessThan(1e-4);
    }),
    { numRuns: 8 },
  );
});

test("two cells that share an empty holder and state its metal differently are refused", async () => {
  const empty = (await measure(holderOf(place), { eps: 1 }, sweep)).measurement;
  const experiments = await Promise.all(
    [5.8e7, 1e7].map(async (each, i) => ({
      ...(await measure({ ...holderOf(place), ...metal(each) }, { eps: 3 }, sweep, { seed: i + 2 })),
      empty,
    })),
  );
  await expect(fit(experiments)).rejects.toThrow(/share one wall, but state it differently/);
});

test("washers are two sections of the cell", async () => {
  const washer = { ...air(1.7), layers: ["ptfe"] };
  const drawn = await cellOf([air(5), washer, ring(20), washer, air(21.6)], { materials: { ptfe: { eps: 2.05 } } });
  const made = await measure(drawn, { eps: "3.2-0.05j" }, sweep);
  const cell = holderOf({ length: 20, offset: 5, holder: 50, washers: { length: 1.7e-3, eps: 2.05 } });
  expectHonest(await fit({ ...made, cell }), made.truth, 0.001);
});
