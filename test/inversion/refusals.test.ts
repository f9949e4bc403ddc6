import { expect, test } from "vitest";
import { InputError } from "../../src/input/error.js";
import { fit } from "../../src/inversion/fit.js";
import { plan } from "../../src/inversion/plan.js";
import { air, cellOf, disc, experimentOf, linear, ring } from "./synthetic.js";

const frequencies = linear(1e9, 8e9, 15);
const filled = experimentOf([air(10), ring(5), air(10)], { eps: "4-0.1j" }, frequencies);
const shorted = experimentOf([air(10), ring(5)], { eps: "4-0.1j" }, frequencies, { termination: "short" });
const gapped = experimentOf([air(10), ring(3, 0.03), air(10)], { eps: "4-0.1j" }, frequencies);
const withDisc = experimentOf([air(10), disc(2), air(10)], { eps: 4 }, frequencies.slice(0, 3));

test.each([
  [filled, { solve: ["eps_s", "eps_z"] }, /cannot see eps_z.*radial gap, a step, a disc/],
  [gapped, { solve: ["eps", "mu_z"] }, /cannot see mu_z.*TE01 or TE11/],
  [gapped, { solve: ["eps_s", "eps_z", "mu_s"] }, /fix 2 complex values.*--joint.*--model/],
  [shorted, { solve: ["eps", "mu"] }, /fix 1 complex value,.*--joint.*--model/],
  [filled, { solve: ["eps", "mu"], use: ["s11", "s22"] }, /more unknowns than the data can fix/],
  [filled, { solve: ["eps", "eps_z"] }, /eps, which is isotropic, and eps_z/],
  [filled, { solve: ["epsilon"] }, /Cannot solve for "epsilon"/],
  [filled, { solve: ["mu"] }, /eps_s is neither solved nor given/],
  [filled, { solve: ["eps", "mu"], adjust: ["position", "length"] }, /cannot separate position and length/],
  [filled, { use: ["s21"], adjust: ["position"] }, /cannot separate position/],
  [filled, { band: [1e9, 1.6e9], adjust: ["bore", "diameter"] }, /cannot separate bore and diameter/],
  [shorted, { adjust: ["position"] }, /against the short/],
  [withDisc, { adjust: ["bore"] }, /a disc/],
  [filled, { band: [9e9, 1e10] }, /no frequency from 9 GHz to 10 GHz/],
  [shorted, { use: ["s21"] }, /only s11/],
  [shorted, { band: [1e9, 1e9], model: "debye" }, /3 real parameters and only 2/],
  [filled, { noise: -1 }, /--noise is -1/],
  [filled, { reference: 0 }, /positive number/],
])("refusal %# names its cause", async (experiment, options, message) => {
  const error = await fit(await experiment, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("a cell needs a sample, and not in a port", async () => {
  const { measurement } = await filled;
  await expect(fit({ measurement, cell: await cellOf([air(1), air(2)]) })).rejects.toThrow(/nothing to solve for/);
  await expect(fit({ measurement, cell: await cellOf([air(1), ring(2)]) })).rejects.toThrow(/lies in a port/);
});

test("too many points are refused before any is fitted", async () => {
  const { cell, measurement } = await filled;
  const points = linear(1e9, 8e9, 120_001).map((frequency) => ({ ...measurement.points[0], frequency }));
  await expect(fit({ cell, measurement: { ...measurement, points } })).rejects.toThrow(/limit of 120000.*--band/);
});

test("a plan needs the expected sample, and refuses what a fit would", async () => {
  const { cell } = await filled;
  expect(() => plan(cell, [1e9])).toThrow(/values that you expect/);
  const known = await cellOf([air(), ring(5), air()], { materials: { sample: { eps: 4 } } });
  expect(() => plan(known, [1e9], { solve: ["eps_s", "eps_z"] })).toThrow(/cannot see eps_z/);
});

test("a joint fit refuses the same data twice, under any name", async () => {
  const experiment = await filled;
  const copy = { ...structuredClone(experiment.measurement), files: ["copy.s2p"] };
  await expect(fit([experiment, await gapped, { ...experiment, measurement: copy }])).rejects.toThrow(
    /simulated\.s2p and copy\.s2p hold the same data/,
  );
});

test("the cells of a joint fit may differ in their starting values, and not in fixed ones", async () => {
  const stating = async (length, sample) => {
    const sections = [air(10), ring(length), air(10)];
    const { measurement } = await experimentOf(sections, { eps: 4, mu: 2 }, frequencies, { seed: length });
    return { measurement, cell: await cellOf(sections, { materials: { sample } }) };
  };
  const second = await stating(5, { eps: 5, mu: 2 });
  await expect(fit([await stating(3, { eps: 3 }), second])).rejects.toThrow(/different values of mu_s/);
  expect((await fit([await stating(3, { eps: 3, mu: 2 }), second])).points[7].eps_s.re).toBeCloseTo(4, 2);
});
