// One random case of each mistake that no other test has. Those of even index are fitted with default settings.
import { expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { complex } from "../../src/numerics/complex.js";
import { flagged } from "./honesty.js";
import { holderOf, measure } from "./laboratory.js";
import { remedied } from "./planted-mistakes.js";
import { isNamed, randomCase } from "./random-case.js";
import { errorsInU, linear, relativeU } from "./synthetic.js";

async function named(mistake: string, index: number, seed = 1) {
  const made = await randomCase(mistake, seed, index);
  const result = await fit(made.experiment, made.options);
  expect(isNamed(mistake, result), result.warnings[0]).toBe(true);
  return { made, result };
}

test.each([
  ["length-in-metres", 1],
  ["length-in-inches", 1],
  ["length-in-cm", 1],
  ["washers", 0],
  ["cables-with-empty", 1],
  ["sign-in-ripple", 1],
  ["short-for-air", 1],
  ["short-for-water", 0],
  ["air-for-water", 0],
])("%s is named, and its remedy gives the sample", async (mistake, index) => {
  const { made, result } = await named(mistake, index);
  expect(result.verdict).toBe("unusable");
  const { experiment, options } = remedied(made, result.findings[0].remedy);
  const mended = await fit(experiment, options);
  expect(mended.verdict).not.toBe("unusable");
  expect(Math.max(...errorsInU(mended, experiment.truth))).toBeLessThan(5);
  expect(relativeU(mended, experiment.truth)).toBeLessThan(0.05);
});

test.each([
  ["bare-empty", 2],
  ["smoothing-in-db", 3],
  ["no-contact", 0],
  ["eps-as-s11", 0],
  ["probe-conjugated", 3],
])("%s is named, and no option is offered for it", async (mistake, index) => {
  const { result } = await named(mistake, index);
  expect(result.verdict).not.toBe("sound");
  expect(result.findings[0].remedy).toBeUndefined();
});

test.each([
  ["no-contact", 303, 1],
  ["no-contact", 505, 2],
  ["length-in-cm", 505, 4],
  ["rounded-frequencies", 505, 0],
])("%s %i:%i is named, and not what it looks like", (mistake, seed, index) => named(mistake, index, seed));

test("a half-wave resonance of ε and μ amid ripple makes no outlier", async () => {
  const { result } = await named("needless-mu", 1);
  expect(flagged(result, "poor-fit")).toEqual([]);
});

test("a result that is no material is not to be used, unless the user expects it", async () => {
  const cell = holderOf({ length: 0.1, offset: 10, holder: 30 });
  const experiment = await measure(cell, { eps: "-2374-20j", mu: "831-90j" }, linear(1e9, 3e9, 21));
  const { verdict, findings } = await fit(experiment, { solve: ["eps", "mu"] });
  expect([verdict, findings[0].code]).toEqual(["unusable", "no-material"]);
  const materials = new Map([...cell.materials, ["sample", { eps: complex(-2000), mu: complex(800) }]]);
  const expected = await fit({ ...experiment, cell: { ...cell, materials } }, { solve: ["eps", "mu"] });
  expect(expected.verdict).not.toBe("unusable");
});

test("a result whose every point is flagged as not to be used is not to be used", async () => {
  // The empty 7 mm line carries TE11 from 19.4 GHz.
  const experiment = await measure(holderOf({ length: 2 }), { eps: "2-0.1j" }, linear(18e9, 24e9, 25));
  expect((await fit(experiment)).verdict).toBe("caveats");
  const { verdict, findings } = await fit(experiment, { band: [20e9, 24e9] });
  expect([verdict, findings[0].code]).toEqual(["unusable", "te11-in-port"]);
});
