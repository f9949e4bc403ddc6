// Adapters, and error boxes that are stated, unknown, or not mentioned at all.
import { describe, expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { add, distance, scale } from "../../src/numerics/complex.js";
import { median, shareOf } from "../../src/numerics/statistics.js";
import { cableBox, residualBox, termsOfSize } from "../inversion/analyser.js";
import { drawsOf } from "../inversion/draws.js";
import { budgeted, expectHonest, expectNearBound, flagged, typicalU } from "../inversion/honesty.js";
import { holderOf, holding, measure } from "../inversion/laboratory.js";
import { randomCase } from "../inversion/random-case.js";
import { errorsInU, linear, measurementOf, relativeU } from "../inversion/synthetic.js";
import { simulatedCase } from "../simulated-cases.js";

const place = { length: 8, offset: 12, holder: 50 };
const [cell, sample, sweep] = [holderOf(place), { eps: "4.3-0.08j" }, linear(2e9, 12e9, 41)];
const boxesOf = (box, size: number, draws = drawsOf(1)) => [box(draws, size), box(draws, size)];

test.each(["known-adapters", "residual-error", "uncalibrated-moved", "uncalibrated-magnetic"])(
  "finite-element data are at the noise limit: %s",
  async (name) => {
    const { experiments, truth } = await simulatedCase(name, "calibration");
    const options = { solve: truth.solve.split(","), noise: truth.noise, calibration: truth.calibration ?? undefined };
    expectNearBound(await fit(experiments, options), truth);
  },
);

describe("adapters", async () => {
  const boxes = boxesOf(cableBox, 0.1);
  const experiment = await measure(cell, sample, sweep, { boxes });
  const tabled = (frequencies: number[], ports = boxes) =>
    ports.map((box, port) =>
      measurementOf(
        frequencies.map((frequency) => ({ frequency, ...box(frequency) })),
        `adapter-${port + 1}.s2p`,
      ),
    );

  test("may be known at other frequencies, between which their phase turns by 20°", async () => {
    const result = await fit({ ...experiment, adapters: tabled(linear(1.9e9, 12.5e9, 67)) });
    expectHonest(result, experiment.truth, 0.001);
    expect(result.warnings).toEqual([]);
  });

  test("may be at one port only", async () => {
    const oneSided = await measure(cell, sample, sweep, { boxes: boxes.slice(0, 1) });
    expectHonest(await fit({ ...oneSided, adapters: tabled(sweep).slice(0, 1) }), oneSided.truth, 0.001);
  });

  test("are not extrapolated, and the remedy works", async () => {
    const short = { ...experiment, adapters: tabled(linear(1e9, 10e9, 91)) };
    await expect(fit(short)).rejects.toThrow(/adapter-1.s2p covers 1 GHz to 10 GHz.*not extrapolated.*--band/);
    expectHonest(await fit(short, { band: [2e9, 10e9] }), experiment.truth, 0.001);
  });

  test("that are given in the wrong order do not pass for right ones", async () => {
    expect((await fit({ ...experiment, adapters: tabled(sweep).reverse() })).verdict).toBe("unusable");
  });

  test("must be two-ports", async () => {
    const onePort = measurementOf(sweep.map((frequency) => ({ frequency, s11: boxes[0](frequency).s11 })));
    await expect(fit({ ...experiment, adapters: [onePort] })).rejects.toThrow(/holds only s11/);
  });
});

describe("a stated calibration", async () => {
  const boxes = boxesOf(residualBox, 0.003);
  const experiment = await measure(cell, sample, sweep, { boxes, noise: 2e-4 });
  const calibration = termsOfSize(0.003);

  test("is in the budget, and the empty holder lowers both error and uncertainty", async () => {
    const empty = (await measure(cell, { eps: 1 }, sweep, { boxes, noise: 2e-4, seed: 2 })).measurement;
    const [alone, both] = [
      await fit(experiment, { calibration }),
      await fit({ ...experiment, empty }, { calibration }),
    ];
    expectHonest(alone, experiment.truth, 0.003);
    expectHonest(both, experiment.truth, 0.001);
    expect(typicalU(both)).toBeLessThan(typicalU(alone) / 2);
    expect(budgeted(alone, "calibration")).toBeGreaterThan(budgeted(alone, "noise"));
    expect([...alone.warnings, ...both.warnings]).toEqual([]);
    const misses = both.calibration.terms.map((at) => distance(at.directivity[0], boxes[0](at.frequency).s11));
    expect(median(misses)).toBeLessThan(0.001);
  });

  test("may be a grade, and a worse one costs more", async () => {
    const quiet = await measure(cell, sample, sweep, { noise: 2e-4 });
    const [good, poor] = [await fit(quiet, { calibration: "trl" }), await fit(quiet, { calibration: "SOLT" })];
    expect(typicalU(poor) / typicalU(good)).toBeGreaterThan(3);
    expectHonest(poor, quiet.truth, 0.01);
  });

  test.each([
    ["best", /"best" is not known/],
    ["directivity=0.002,match=0.004", /needs its tracking/],
    ["directivity=50,match=40,tracking=0.02", /not decibels/],
  ])("of %s is refused", (text, message) => expect(fit(experiment, { calibration: text })).rejects.toThrow(message));
});

describe("with no calibration", async () => {
  const boxes = boxesOf(cableBox, 0.1);
  const seen = (each, material, seed: number) => measure(each, material, sweep, { boxes, seed });
  const experiment = await seen(cell, sample, 1);
  const empty = (await seen(cell, { eps: 1 }, 2)).measurement;
  const none = { calibration: "none" };

  test("the sample alone is refused", () => expect(fit(experiment, none)).rejects.toThrow(/the empty holder/));

  test("the empty holder is enough for ε, and the moved sample helps", async () => {
    const moved = await seen(holderOf({ ...place, offset: 17 }), sample, 3);
    const once = await fit({ ...experiment, empty }, none);
    const twice = await fit(
      [experiment, moved].map((each) => ({ ...each, empty })),
      none,
    );
    expectHonest(once, experiment.truth, 0.003);
    expectHonest(twice, experiment.truth, 0.001);
    expect(typicalU(twice)).toBeLessThan(typicalU(once));
    expect(twice.warnings).toEqual([]);
  });

  test("the empty holder is not enough for ε and μ", () =>
    expect(fit({ ...experiment, empty }, { ...none, solve: ["eps", "mu"] })).rejects.toThrow(/second place/));

  test("a thin sample and the empty holder give no plausible nonsense", async () => {
    const thin = await seen(holderOf({ ...place, length: 0.3 }), sample, 4);
    const result = await fit({ ...thin, empty }, none);
    const unflagged = result.points.filter(({ flags }) => flags.length === 0);
    expect(flagged(result, "weak").length).toBeGreaterThan(sweep.length / 2);
    expect(errorsInU(result, thin.truth, unflagged).filter((error) => error > 5)).toEqual([]);
    expect(result.verdict).not.toBe("sound");
  });

  test("three standards of the cell file calibrate a shorted cell", async () => {
    const shorted = holderOf({ length: 3, offset: 10, short: true });
    const known = { ptfe: { eps: 2.05 }, ferrite: { eps: "12-2j", mu: "2-1j" }, air: { eps: 1 } };
    const [materials, standards] = [new Map(shorted.materials), []];
    for (const [name, material] of Object.entries(known)) {
      materials.set(name, (await holding(shorted, material)).materials.get("sample"));
      standards.push({ name, measurement: (await seen(shorted, material, 5 + standards.length)).measurement });
    }
    const unknown = { ...(await seen(shorted, sample, 9)), cell: { ...shorted, materials } };
    const result = await fit({ ...unknown, standards }, { band: [6e9, 12e9] });
    expectHonest(result, unknown.truth, 0.01);
    expect(result.calibration.basis).toBe("none");
    await expect(fit({ ...unknown, standards: standards.slice(1) })).rejects.toThrow(/three standards/);
  });
});

describe("when nothing is said of the calibration", () => {
  test.each([
    ["all four S-parameters", {}, 0.003],
    ["a constant", { model: "constant" }, 0.001],
    ["one reflection", { use: ["s11"] }, 0.01],
    ["one direction, for ε and μ", { use: ["s11", "s21"], solve: ["eps", "mu"] }, 0.03],
  ])("the uncertainty of %s holds its ripple, over six benches", async (_, options, widest) => {
    const [errors, widths] = [[], []];
    for (let index = 0; index < 6; index++) {
      const { experiment } = await randomCase("ripple", 1, index);
      const result = await fit(experiment, options);
      errors.push(...errorsInU(result, experiment.truth));
      widths.push(relativeU(result, experiment.truth));
      expect(budgeted(result, "calibration")).toBeGreaterThan(0);
    }
    expect(shareOf(errors, (error) => error <= 2.5)).toBeGreaterThan(0.9);
    expect(median(errors)).toBeGreaterThan(0.2);
    expect(median(widths)).toBeLessThan(widest);
  });

  test.each([{}, { model: "constant" }, { use: ["s11"] }, { use: ["s11", "s21"], solve: ["eps", "mu"], noise: 5e-4 }])(
    "noise alone is not taken for one, with %o",
    async (options) => {
      const experiment = await measure(holderOf({ ...place, length: 4 }), sample, linear(2e9, 12e9, 101));
      const result = await fit(experiment, options);
      expectHonest(result, experiment.truth, 0.002);
      expect([result.calibration, budgeted(result, "calibration"), result.warnings]).toEqual([
        undefined,
        undefined,
        [],
      ]);
    },
  );

  const rippled = (frequencies: number[], seed = 1, each = cell) =>
    measure(each, sample, frequencies, { boxes: boxesOf(residualBox, 0.003), seed });

  test("one reflection over a few periods of the ripple holds it", async () => {
    const experiment = await rippled(linear(1e9, 3e9, 101));
    expectHonest(await fit(experiment, { use: ["s11"] }), experiment.truth, 0.02);
  });

  test("repeats of one trace, which agree with each other, do not hide it", async () => {
    const repeats = await Promise.all([1, 2, 3, 4].map((seed) => rippled(linear(1e9, 12e9, 101), seed)));
    expectHonest(await fit(repeats, { use: ["s11"] }), repeats[0].truth, 0.02);
  });

  test("its ripple is not taken for understated noise", async () => {
    const result = await fit(await rippled(linear(1e9, 12e9, 101)), { use: ["s11"], noise: 5e-4 });
    expect(result.warnings).toEqual([]);
  });

  test("its error at low frequency is not taken for a mistake", async () => {
    const experiment = await rippled(linear(1e7, 3e8, 101), 1, holderOf({ length: 100 }));
    expect((await fit(experiment)).warnings).toEqual([]);
  });

  test("a sweep too narrow to show ripple an ordinary bench is assumed, and says so", async () => {
    const narrow = await measure(cell, sample, linear(5e9, 5.005e9, 21), { boxes: boxesOf(residualBox, 0.003) });
    const result = await fit(narrow, { use: ["s11"] });
    expect(result.calibration.basis).toBe("assumed");
    expect(result.notes.join()).toMatch(/an ordinary bench's is assumed/);
    expectHonest(result, narrow.truth, 0.02);
  });

  test.each([
    [{}, true],
    [{}, undefined],
    [{ use: ["s11"] }, true],
    [{ use: ["s11"] }, undefined],
    [{ model: "constant" }, undefined],
  ])(
    "a smoothed trace does not pass for a quiet one, with %o, and the file saying so: %s",
    async (options, smoothed) => {
      const experiment = await measure(holderOf({ length: 4 }), sample, linear(4e9, 8e9, 409), { noise: 3e-3 });
      const { points } = experiment.measurement;
      const averaged = (row: number, trace: string) =>
        scale(
          points
            .slice(row, row + 9)
            .map((point) => point[trace])
            .reduce(add),
          1 / 9,
        );
      const rows = points.slice(4, -4).map(({ frequency }, row) => ({
        frequency,
        ...Object.fromEntries(["s11", "s21", "s12", "s22"].map((trace) => [trace, averaged(row, trace)])),
      }));
      const result = await fit({ ...experiment, measurement: { ...measurementOf(rows), smoothed } }, options);
      expectHonest(result, experiment.truth, 0.01);
    },
  );
});
