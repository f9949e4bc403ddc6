// Simulated files with ordinary mistakes, and awkward exports, fitted as their user would first try.
import { expect, test } from "vitest";
import { InputError } from "../../src/input/error.js";
import { fit } from "../../src/inversion/fit.js";
import { abs, complex, distance } from "../../src/numerics/complex.js";
import { median } from "../../src/numerics/statistics.js";
import { projectPath } from "../reference-tables.js";
import { measurementIn, simulatedCase } from "../simulated-cases.js";
import { typicalU } from "./honesty.js";
import { holderOf } from "./laboratory.js";

const read = (file: string) => measurementIn(projectPath(`fixtures/awkward/${file}`));

/** The data refer to the impedance that the file states. */
const fitAnew = (file: string, dimensions, { empty, ...options } = {}) =>
  fit(
    { measurement: read(file), cell: { ...holderOf(dimensions), reference: undefined }, empty: empty && read(empty) },
    options,
  );

const fitted = new Map();
/** A diagnosis takes seconds, so tests that ask the same question share its result. */
function fitFile(file: string, dimensions, options = {}) {
  const key = JSON.stringify([file, dimensions, options]);
  if (!fitted.has(key)) fitted.set(key, fitAnew(file, dimensions, options));
  return fitted.get(key);
}

const bare = { length: 6 };
const placed = { length: 6, offset: 10, holder: 50 };
const both = { solve: ["eps", "mu"] };
const EPS = complex(4, -0.1);

function expectRight(result) {
  expect(median(result.points.map(({ eps_s }) => distance(eps_s, EPS) / abs(EPS)))).toBeLessThan(0.005);
  expect(typicalU(result)).toBeLessThan(0.02);
}

/** The first sentence of the first warning. */
const opening = ({ warnings }) => warnings[0]?.split(/\. (?=[A-Z])/)[0];

test.each([
  ["planes that are already at the sample", "extended.s2p", { length: 6, holder: 50 }, {}, /already at the sample/],
  ["a holder that is left out", "ring.s2p", { length: 6, offset: 10 }, both, /holder.* 50 mm apart/],
  ["metres for millimetres", "extended.s2p", { length: 0.006 }, both, /lengths in metres/],
  ["an open and a short that were exchanged", "swapped.s2p", bare, both, /reflection of the wrong sign/],
  ["a transmission of the wrong sign", "inverted.s2p", bare, {}, /transmission of the wrong sign/],
  ["a thru whose length was left out", "thru.s2p", placed, {}, /thru has a delay/],
  ["a short that is left out", "shorted.s1p", { length: 6, offset: 10 }, {}, /a short behind the sample/],
  ["a rectangular guide's data", "guide.s2p", bare, both, /rectangular waveguide, WR90/],
])("the first warning names %s, and the ε that the remedy gives", async (_, file, dimensions, options, cause) => {
  const result = await fitFile(file, dimensions, options);
  expect(opening(result)).toMatch(cause);
  expect(Number(/gives ε = ([\d.]+)/.exec(result.warnings[0])[1])).toBeCloseTo(EPS.re, 1);
  expect(result.verdict).toBe("unusable");
});

test.each([
  ["a sample outside its holder", "outside.s2p", { length: 6, holder: 50 }, {}, /outside its holder/],
  ["cables in the data", "cables.s2p", placed, { empty: "cables-empty.s2p" }, /^Cables/],
  ["the metal's loss", "steel.s2p", { length: 100 }, {}, /loss of the metal walls/],
  ["a header with another length", "header.txt", { length: 7 }, both, /header|length/],
])("the first warning names %s", async (_, file, dimensions, options, cause) => {
  const result = await fitFile(file, dimensions, options);
  expect(result.warnings[0].slice(0, 200)).toMatch(cause);
  expect(result.verdict).not.toBe("sound");
});

test("a transmission's sign is named amid ripple of 0.05", async () => {
  const { findings } = await fitFile("negated.s2p", { line: "WR28", length: 32, offset: 60, holder: 100 });
  expect(findings[0].remedy).toEqual({ negate: "s21,s12" });
});

test("a header that contradicts the cell is quoted", async () => {
  expect((await fitFile("header.txt", { length: 7 }, both)).warnings.join()).toMatch(/header.*states --length 6/);
});

test.each([
  ["swapped.s2p", bare, { ...both, negate: ["s11", "s22"] }, /--negate s11,s22/],
  ["inverted.s2p", bare, { negate: ["s21", "s12"] }, /--negate s21,s12/],
])("the remedy for %s gives a sound result", async (file, dimensions, { negate, ...options }, remedy) => {
  expect((await fitFile(file, dimensions, options)).warnings[0]).toMatch(remedy);
  const result = await fitFile(file, dimensions, { ...options, negate });
  expectRight(result);
  expect(result.verdict).toBe("sound");
});

test("the thru's length that the warning offers gives a sound result", async () => {
  const [, mm] = /--thru ([\d.]+\d)/.exec((await fitFile("thru.s2p", placed)).warnings[0]);
  const result = await fitFile("thru.s2p", placed, { thru: mm / 1e3 });
  expectRight(result);
  expect(result.verdict).toBe("sound");
});

test.each([
  ["three corrupt rows", "glitch.s2p", {}, /poor at .*4 GHz/],
  ["hertz with no option line", "no-options.s2p", {}, /option line/],
  ["a reverse direction that is a copy", "mirrored.s2p", both, /identical|same|copy/],
  ["frequencies that a spreadsheet rounded", "rounded.csv", both, /rounded/],
])("%s: the result is right, and says what was wrong", async (_, file, options, warning) => {
  const result = await fitFile(file, placed, options);
  expectRight(result);
  expect(result.warnings[0]).toMatch(warning);
  expect(result.verdict).toBe("caveats");
});

test.each([
  ["port-impedance.s2p", bare, both],
  ["bare-r.s2p", bare, both],
  ["port-z0.csv", bare, both],
  ["port-z-db.cti", bare, both],
  ["raw-first.cti", bare, {}],
  ["wrapped.csv", bare, {}],
  ["data-frame.csv", placed, {}],
  ["ring.s2p", placed, { model: "a-1.*j*b" }],
])("%s is fitted rightly", async (file, dimensions, options) => expectRight(await fitFile(file, dimensions, options)));

test("j2 in a formula is not taken for a parameter", async () => {
  const outcome = await fitFile("ring.s2p", placed, { model: "a+b/(1+j2*pi*f*tau)" }).catch((error) => error);
  expect(outcome).toBeInstanceOf(InputError);
  expect(outcome.message).toMatch(/j2/);
});

test("the branch is right past a resonance, with no start", async () => {
  const { points } = await fitFile("resonant.s2p", { length: 3 }, { ...both, reference: "line" });
  const last = points.at(-1).eps_s;
  expect(distance(last, complex(1.26379673, -0.04077433))).toBeLessThan(0.02);
  expect(last.u_re).toBeLessThan(0.02);
});

test.each([
  ["gaps that are left out", "absorber-gap", { length: 2, offset: 5, holder: 15 }, both, /gap/],
  [
    "a gap taken for length",
    "alumina-gap",
    { length: 6, offset: 20, holder: 50 },
    { adjust: ["position", "length"] },
    /gap/,
  ],
  ["a holder left out beside gaps", "alumina-gap", { length: 6, offset: 20, bore: 3.09, diameter: 6.97 }, {}, /holder/],
])("on finite-element data, the first warning names %s", async (_, name, dimensions, options, cause) => {
  const [{ measurement }] = (await simulatedCase(name)).experiments;
  expect(opening(await fit({ measurement, cell: holderOf(dimensions) }, options))).toMatch(cause);
});
