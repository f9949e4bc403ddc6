// Every option of a fit combines with every other: the result is right, or a refusal or a warning says why not.
import { expect, test } from "vitest";
import { InputError } from "../../src/input/error.js";
import { fit } from "../../src/inversion/fit.js";
import { neg } from "../../src/numerics/complex.js";
import { largest } from "../../src/numerics/statistics.js";
import { delay, seenThrough } from "./analyser.js";
import { holderOf, measure, recorded, water } from "./laboratory.js";
import { errorsInU, linear, measurementOf, relativeU } from "./synthetic.js";

const sweep = linear(2e9, 8e9, 13);
const place = { length: 5, offset: 8, holder: 30 };
const sample = { eps: "4-0.1j" };

/** `fit` holds the options, and the other keys what the bench must be like for them to be true. */
const OPTIONS = {
  solve: { fit: { solve: ["eps", "mu"] } },
  model: { fit: { model: "constant" } },
  "adjust length": { fit: { adjust: ["position", "length"] } },
  "adjust holder": { fit: { adjust: ["holder"] } },
  "adjust nothing": { fit: { adjust: [] } },
  filled: { fit: { filled: true } },
  separate: { fit: { separate: true } },
  noise: { fit: { noise: 5e-4 } },
  reference: { fit: { reference: 50.0085 } },
  calibration: { fit: { calibration: "trl" } },
  "no calibration": { fit: { calibration: "none" }, empty: true },
  thru: { fit: { thru: 4e-3 } },
  negate: { fit: { negate: ["s11", "s22"] } },
  band: { fit: { band: [3e9, 8e9] } },
  bands: {
    fit: {
      bands: [
        [2e9, 4e9],
        [5e9, 8e9],
      ],
    },
  },
  "use s11": { fit: { use: ["s11"] } },
  "use s21": { fit: { use: ["s21"] } },
  compare: { fit: { compare: true } },
  accuracy: { fit: { accuracy: 1e-5 } },
  modes: { fit: { modes: 8 } },
  empty: { empty: true },
  standards: { fit: { temperature: 25 }, standards: { air: { eps: 1 }, water: water(25) } },
  adapters: { adapters: [delay(0.02, 0.05), delay(0.03, 0.05)] },
  joint: { offsets: [8, 13] },
  short: { dimensions: { short: true, holder: undefined } },
  tolerance: { dimensions: { length: [5, 0.01] } },
  gaps: { dimensions: { bore: 3.08, diameter: 6.96, eccentricity: 0 } },
};

/** The pairs that contradict each other, or leave more unknowns than data. */
const IMPOSSIBLE = {
  solve: ["adjust length", "no calibration", "use s11", "use s21", "short"],
  "adjust length": ["no calibration", "use s11", "use s21", "standards", "short"],
  "adjust holder": ["no calibration", "use s11", "use s21", "standards", "short"],
  filled: ["gaps"],
  "no calibration": ["use s11", "use s21", "short"],
  "use s11": ["standards"],
  "use s21": ["standards", "short"],
  standards: ["short"],
};

/** Experiments for which the options are true. */
async function experimentsFor({
  fit: { thru = 0, negate = [] },
  empty,
  standards = {},
  adapters,
  offsets = [8],
  dimensions,
}) {
  let seed = 0;
  const saved = (exact) => {
    const seen = adapters ? seenThrough(exact, ...adapters) : exact;
    const advanced = seenThrough(seen, delay(-thru));
    const points = seen.map((point, row) => {
      const shown = point.s21 ? { ...point, s21: advanced[row].s21, s12: advanced[row].s12 } : point;
      return { ...shown, ...Object.fromEntries(negate.filter((s) => shown[s]).map((s) => [s, neg(shown[s])])) };
    });
    return recorded(points, { seed: ++seed });
  };
  const cells = offsets.map((offset) => holderOf({ ...place, offset, ...dimensions }));
  // A liquid fills the gaps.
  const full = holderOf({ ...place, ...dimensions, bore: undefined, diameter: undefined });
  const known = async (material) => saved((await measure(full, material, sweep)).exact);
  const shared = {
    empty: empty && (await known({ eps: 1 })),
    standards: await Promise.all(
      Object.entries(standards).map(async ([name, material]) => ({ name, measurement: await known(material) })),
    ),
    adapters: adapters
      ?.slice(0, dimensions?.short ? 1 : 2)
      .map((box) => measurementOf(sweep.map((frequency) => ({ frequency, ...box(frequency) })))),
  };
  return Promise.all(
    cells.map(async (cell) => {
      const { exact, truth } = await measure(cell, sample, sweep);
      return { cell, truth, measurement: saved(exact), ...shared };
    }),
  );
}

function nonFinite(value, path = "result"): string[] {
  if (typeof value === "number") return Number.isFinite(value) ? [] : [path];
  if (typeof value === "string") return /NaN|undefined|Infinity|\[object/.test(value) ? [value] : [];
  return Object.entries(value ?? {}).flatMap(([key, each]) => nonFinite(each, `${path}.${key}`));
}

/** What is wrong with the outcome of two options, if anything. */
async function faultOf(a, b, isImpossible: boolean) {
  const both = { ...a, ...b, fit: { ...a.fit, ...b.fit }, dimensions: { ...a.dimensions, ...b.dimensions } };
  const experiments = await experimentsFor(both);
  const result = await fit(experiments, both.fit).catch((error) => error);
  if (result instanceof InputError) return isImpossible ? nonFinite(result.message)[0] : result.message;
  if (result instanceof Error) return result.stack;
  if (isImpossible) return /weakly seen/.test(result.warnings[0]) ? undefined : `not refused: ${result.warnings[0]}`;
  const [{ truth }] = experiments;
  const [worst, u] = [largest(errorsInU(result, truth)), relativeU(result, truth)];
  return nonFinite(result)[0] ?? result.warnings[0] ?? (worst < 5 && u < 0.02 ? undefined : `${worst} u, u = ${u}`);
}

const names = Object.keys(OPTIONS);

test.each(names.slice(0, -1))("%s combines with every later option", async (name) => {
  const faults = [];
  for (const other of names.slice(names.indexOf(name) + 1)) {
    const fault = await faultOf(OPTIONS[name], OPTIONS[other], IMPOSSIBLE[name]?.includes(other));
    if (fault) faults.push(`${other}: ${fault}`);
  }
  expect(faults.join("\n")).toBe("");
});

test("a thickness is refused for a holder", async () => {
  await expect(fit(await experimentsFor(OPTIONS.filled), { thickness: 5e-3 })).rejects.toThrow(/for a probe/);
});
