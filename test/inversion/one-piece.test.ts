// What several measurements share is not better known for being used several times.
import { describe, expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { expectHonest, typicalU } from "./honesty.js";
import { holderOf, measure } from "./laboratory.js";
import { linear, scores } from "./synthetic.js";

const sample = { eps: "6-0.1j" };

describe("a ring of 6.02 mm, stated as 6 ± 0.02, in four places", async () => {
  const placed = (length, i: number) => holderOf({ length, offset: 5 + 3 * i, holder: 46 + [length].flat()[0] });
  const experiments = await Promise.all(
    [0, 1, 2, 3].map(async (i) => ({
      ...(await measure(placed(6.02, i), sample, linear(2e9, 6e9, 21), { noise: 1e-4, seed: i + 1 })),
      cell: { ...placed([6, 0.02], i), holderIsStated: undefined },
    })),
  );
  const options = { solve: ["eps", "mu"] };

  test("has one length, whose tolerance does not average down", async () => {
    const [once, often] = [await fit(experiments[0], options), await fit(experiments, options)];
    expect(typicalU(often) / typicalU(once)).toBeGreaterThan(0.9);
    expectHonest(often, experiments[0].truth, 0.006);
    expect(often.warnings).toEqual([]);
  });

  test("has four, which do, if the pieces are said to be separate", async () => {
    const [one, four] = [await fit(experiments, options), await fit(experiments, { ...options, separate: true })];
    expect(typicalU(four) / typicalU(one)).toBeCloseTo(0.5, 1);
  });

  test("gets the same adjusted length in every cell", async () => {
    const inHolder = experiments.map((each, i) => ({
      ...each,
      cell: holderOf({ length: 6, offset: 5 + 3 * i, holder: 52.02 }),
    }));
    const result = await fit(inHolder, { adjust: ["position", "length"] });
    const { geometry } = result;
    expectHonest(result, experiments[0].truth, 2e-4);
    expect(Math.abs(geometry[0].length.value - 6.02e-3)).toBeLessThan(1e-6);
    expect(new Set(geometry.map(({ length }) => length.value)).size).toBe(1);
  });
});

const sweep = (material, seed: number, length = 5) =>
  measure(holderOf({ length, offset: 20, holder: 45 }), material, linear(2e9, 12e9, 41), { seed });
const constant = { model: "constant", noise: 5e-4 };

test("one empty measurement counts once, however many sweeps it serves", async () => {
  const sweeps = await Promise.all([1, 2, 3, 4].map((seed) => sweep(sample, seed)));
  const empties = await Promise.all([11, 12, 13, 14].map(async (seed) => (await sweep({ eps: 1 }, seed)).measurement));
  const joint = (emptyOf) =>
    fit(
      sweeps.map((each, i) => ({ ...each, empty: emptyOf(i) })),
      constant,
    );
  const once = await fit({ ...sweeps[0], empty: empties[0] }, constant);
  const [shared, own] = [await joint(() => empties[0]), await joint((i) => empties[i])];
  expect(typicalU(once) / typicalU(own)).toBeCloseTo(2, 1);
  expect(typicalU(once) / typicalU(shared)).toBeLessThan(1.84);
  expect(typicalU(once) / typicalU(shared)).toBeGreaterThan(1.2);
  // The same file, read anew for each sweep, is still one measurement.
  expect(typicalU(await joint(() => structuredClone(empties[0])))).toBe(typicalU(shared));
  expectHonest(shared, sweeps[0].truth, 1e-4);
  expect(shared.warnings).toEqual([]);
});

test.each([{}, constant])(
  "a length that is out by its tolerance is fitted, and is no poor fit, with %o",
  async (options) => {
    const experiment = await sweep(sample, 1);
    const result = await fit(
      { ...experiment, cell: holderOf({ length: [5.02, 0.02], offset: 20, holder: 45 }) },
      options,
    );
    expect(result.warnings).toEqual([]);
    expect(result.calibration).toBeUndefined();
    expect(Math.max(...scores(result, experiment.truth, result.points.slice(10)))).toBeLessThan(3.5);
    expect(Math.abs(result.geometry.length.value - 5e-3)).toBeLessThan(3 * result.geometry.length.u);
    expect(result.geometry.length.u).toBeLessThan(2e-6);
  },
);

test("a length that is out by ten tolerances is named", async () => {
  const cell = holderOf({ length: [5.2, 0.02], offset: 20, holder: 45 });
  expect((await fit({ ...(await sweep(sample, 1)), cell }, constant)).warnings[0]).toMatch(
    /^The fitted length is 0\.(199|2)\d* mm from the stated one/,
  );
});
