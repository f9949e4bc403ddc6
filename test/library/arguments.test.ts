import fc from "fast-check";
import { expect, test } from "vitest";
import * as library from "../../src/index.js";
import { filledLine, touchstone } from "../cli/samples.js";

const { InputError, derive, fit, lineCell, parseCell, parseResult, plan, probeCell, readMeasurement, simulate } =
  library;

const text = await touchstone(4, { eps: "4-0.04j" }, 9);
const file = { name: "a.s2p", data: text };
const measurement = readMeasurement([file]);
const cell = await parseCell(filledLine(4, { eps: 4 }));
const result = await fit({ measurement, cell });
const fitWith = (options) => fit({ measurement, cell }, options);

const thrownBy = async (call) => {
  try {
    await call();
  } catch (error) {
    return error;
  }
};

test.each([
  [() => lineCell({ line: "7mm", length: 2e-3, innerDiameter: 3.1e-3 }), /no "innerDiameter" in lineCell.*bore/],
  [() => lineCell({ line: "7mm", lenght: 2e-3 }), /Did you mean "length"/],
  [() => lineCell({ line: "7mm", length: 2 }), /length takes a length in metres.*2e-3.*given 2\./],
  [() => lineCell({ line: "7mm", length: { value: 2e-3, u: 0.01 } }), /length takes/],
  [() => lineCell({ line: "7mm", length: { value: 2e-3, U: 1e-6 } }), /length takes/],
  [() => lineCell({ line: "7mm", length: "2mm" }), /given "2mm"/],
  [() => probeCell({ inner: 0.51, outer: 1.68, filling: 2.05 }), /inner takes a length in metres/],
  [() => readMeasurement(["a.s2p"]), /opens no path/],
  [() => readMeasurement([file], { port: [1] }), /Did you mean "ports"/],
  [() => simulate(cell, [1, 2]), /write 2 GHz as 2e9/],
  [() => simulate(parseCell(filledLine(4)), [1e9]), /promise: await it/],
  [() => plan(cell, [1e9], { standard: ["air"] }), /Did you mean "standards"/],
  [() => derive(result, { thicknesses: [2] }), /write 2 mm as 2e-3/],
  [() => derive(result, { mixture: { rule: "looyenga", fraction: 60 } }), /60 % as 0\.6/],
  [() => fit({ measurement, cell, emtpy: measurement }), /Did you mean "empty"/],
  [() => fit({ measurement: file, cell }), /measurement takes a measurement from readMeasurement/],
  [() => fitWith({ modle: "debye" }), /Did you mean "model"/],
  [() => fitWith({ adjust: ["width"] }), /adjust takes a list of any of position/],
  [() => fitWith({ adjust: "length" }), /adjust takes a list/],
  [() => fitWith({ reference: "TRL" }), /reference takes a number of ohms, or "line"/],
  [() => fitWith({ use: ["s11", "S21"] }), /use takes a list of any of s11/],
  [() => fitWith({ band: [5e9, 1e9] }), /band takes the lowest and then the highest/],
  [() => fitWith({ band: [2, 8] }), /band takes .* in Hz/],
  [() => fitWith({ band: [NaN, 1e9] }), /band takes/],
  [() => fitWith({ temperature: 298 }), /°C, from -50 to 200/],
  [() => fitWith({ calibration: { directivty: 1e-3 } }), /calibration takes/],
  [() => fitWith({ model: 5 }), /model takes a name/],
  [() => fitWith(null), /must be an object/],
])("misuse %# is named", async (call, message) => {
  const error = await thrownBy(call);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("an ArrayBuffer serves wherever bytes do", async () => {
  const buffer = (content) => new TextEncoder().encode(content).buffer;
  expect(readMeasurement([{ name: "a.s2p", data: buffer(text) }])).toEqual(measurement);
  expect(await parseCell(buffer(filledLine(4, { eps: 4 })))).toEqual(cell);
  expect(parseResult(buffer(JSON.stringify(result))).points).toHaveLength(9);
});

const RIGHT = {
  lineCell: [{ line: "7mm", length: 2e-3, bore: 3.1e-3 }],
  probeCell: [{ inner: 5e-4, outer: 2e-3, filling: 2 }],
  freeSpaceCell: [{ length: 2e-3, angle: 0 }],
  splitCylinderCell: [{ diameter: 0.038, halfLength: 0.025, length: 1e-3 }],
  parseCell: [filledLine(4), "cell"],
  readMeasurement: [[file], { ports: [1, 2] }],
  loadMeasurement: [[file], { columns: "auto" }],
  readMaterial: [{ name: "a.json", data: JSON.stringify(result) }],
  withMaterial: [cell, "sample", { eps: { re: 2, im: 0 } }],
  fit: [
    { measurement, cell, standards: [], adapters: [] },
    { solve: ["eps"], band: [1e9, 4e9] },
  ],
  plan: [cell, [1e9], { noise: 1e-3 }],
  simulate: [cell, [1e9], { accuracy: 1e-3 }],
  listModes: [cell, 1e9, { count: 1 }],
  modeFields: [cell, 1e9, { count: 1, samples: 10 }],
  parseResult: [JSON.stringify(result), "a"],
  derive: [result, { thicknesses: [1e-3], mixture: { rule: "looyenga", fraction: 0.5 } }],
  fitPoles: [result, { poles: 0 }],
  exportResult: [result, "table", "a"],
  designStack: [[result, result], { thicknesses: [1e-3] }],
  checkLimits: [result, ["usable"]],
  trend: [
    [
      { x: 1, result },
      { x: 2, result },
    ],
    "T (K)",
    { law: "line", of: ["eps_real"], at: 2e9 },
  ],
  plotSeries: [[{ x: 1, result }], "T", { colour: false, at: 2e9 }],
  plotResults: [[result], { labels: ["a"] }],
};

test("every function refuses a wrong argument, or a wrong part of one, with an InputError", async () => {
  expect(Object.keys(RIGHT).sort()).toEqual(
    Object.keys(library)
      .filter((name) => name !== "InputError")
      .sort(),
  );
  const junk = fc.constantFrom(undefined, null, NaN, -1, 0, true, "", "x", [], [null], [[]], {}, { a: 1 }, () => 1, 1n);
  const misused = fc.tuple(fc.constantFrom(...Object.keys(RIGHT)), fc.nat(), fc.option(fc.nat(), { freq: 2 }), junk);
  await fc.assert(
    fc.asyncProperty(misused, async ([name, place, part, wrong]) => {
      const args = [...RIGHT[name]];
      const i = place % args.length;
      // Cells and results are the library's own, and are passed on whole.
      const keys = typeof args[i] === "object" && ![cell, result].includes(args[i]) ? Object.keys(args[i]) : [];
      if (part === null || keys.length === 0) args[i] = wrong;
      else args[i] = Object.assign(Array.isArray(args[i]) ? [] : {}, args[i], { [keys[part % keys.length]]: wrong });
      const error = await thrownBy(() => library[name](...args));
      if (error) expect(error).toBeInstanceOf(InputError);
    }),
    { numRuns: 1000 },
  );
});

test("a plan takes the expected ε and μ as the command does", () => {
  const ring = lineCell({ line: "7mm", length: 2e-3 });
  const sample = { eps: { re: 4, im: 0 }, mu: { re: 2, im: -0.5 } };
  expect(plan(ring, [1e9], { eps: 4, mu: sample.mu })).toEqual(
    plan(library.withMaterial(ring, "sample", sample), [1e9]),
  );
  expect(plan(cell, [1e9], { eps: 9 }).points[0].eps_s.re).toBe(9);
  expect(() => plan(ring, [1e9])).toThrow(/Give (--)?eps/);
  expect(() => plan(ring, [1e9], { eps: "4" as never })).toThrow(/eps takes a number or a complex/);
});
