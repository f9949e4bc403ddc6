// Error boxes and adapters: simulate, correct, and recover.
import fc from "fast-check";
import { expect, test } from "vitest";
import { adapterOf } from "../../src/apparatus/stages/adapters.js";
import { behind, roughTerms, termsOf, through } from "../../src/apparatus/stages/error-boxes.js";
import { interpolated } from "../../src/apparatus/stages/interpolation.js";
import { combineNetworks } from "../../src/apparatus/stages/network.js";
import { PARAMETERS } from "../../src/measurement/measurement.js";
import { readMeasurement } from "../../src/measurement/read.js";
import { ZERO, add, complex, distance, polar, scale, sub } from "../../src/numerics/complex.js";
import { cableBox, delay, seenThrough } from "../inversion/analyser.js";
import { drawsOf } from "../inversion/draws.js";
import { linear, measurementOf } from "../inversion/synthetic.js";
import { telegrapher } from "../inversion/telegrapher.js";

const between = (min: number, max: number) => fc.noBias(fc.nat(1e6)).map((n) => min + ((max - min) * n) / 1e6);
const wave = (least: number, most: number) =>
  fc.tuple(between(least, most), between(0, 2 * Math.PI)).map(([size, angle]) => polar(size, angle));

/** Neither matched nor reciprocal. */
const networks = fc.record({ s11: wave(0, 0.6), s21: wave(0.3, 1), s12: wave(0.3, 1), s22: wave(0, 0.6) });
const boxPairs = fc.tuple(networks, networks);

const shown = (s, boxes) => seenThrough([s], ...boxes.map((box) => () => box))[0];

function expectSame(got, wanted, tolerance = 1e-10, traces = PARAMETERS) {
  expect(Math.max(...traces.map((trace) => distance(got[trace], wanted[trace])))).toBeLessThan(tolerance);
}

const forAll = (title: string, ...parts) => test(title, () => fc.assert(fc.property(...parts), { numRuns: 50 }));

forAll("boxes show what the signal-flow graph does, and are taken off again", networks, boxPairs, (s, boxes) => {
  expectSame(through(termsOf(boxes), s).s, shown(s, boxes));
  expectSame(behind(termsOf(boxes), shown(s, boxes)), s);
});

forAll("the derivatives by S and by each term match differences", networks, networks, boxPairs, (s, change, boxes) => {
  const [terms, step] = [termsOf(boxes), 1e-6];
  const slope = (at) => combineNetworks(at(step), at(-step), (a, b) => scale(sub(a, b), 0.5 / step));
  const { derivative, byTerm } = through(terms, s);
  const moved = (h: number) => combineNetworks(s, change, (a, b) => add(a, scale(b, h)));
  expectSame(
    derivative(change),
    slope((h) => shown(moved(h), boxes)),
    1e-6,
  );
  byTerm().forEach((column, k) =>
    expectSame(
      column,
      slope((h) => through(terms.with(k, add(terms[k], complex(h))), s).s),
      1e-6,
    ),
  );
});

forAll(
  "three known two-ports fix the boxes with no start, so that a fourth is recovered",
  fc.tuple(networks, networks, networks),
  networks,
  boxPairs,
  (standards, s, boxes) => {
    const terms = roughTerms(standards.map((each) => ({ s: each, measured: shown(each, boxes) })));
    expectSame(behind(terms, shown(s, boxes)), s, 1e-7);
  },
);

forAll("a short, an open and a load fix one port", wave(0, 1), boxPairs, (reflection, boxes) => {
  const onePort = (s11) => ({ s11, s21: ZERO, s12: ZERO, s22: ZERO });
  const read = (s11) => ({ s11: shown({ s11 }, boxes).s11 });
  const known = [-1, 1, 0].map((re) => ({ s: onePort(complex(re)), measured: read(complex(re)) }));
  expectSame(behind(roughTerms(known), onePort(read(reflection).s11)), { s11: reflection }, 1e-7, ["s11"]);
  expectSame(through(roughTerms(known, 1), onePort(reflection)).s, read(reflection), 1e-7, ["s11"]);
});

forAll("one box alone has the derivatives that it has beside another", wave(0, 1), boxPairs, (s11, boxes) => {
  const s = { s11, s21: ZERO, s12: ZERO, s22: ZERO };
  const [alone, both] = [boxes.slice(0, 1), boxes].map((each) => through(termsOf(each), s));
  expectSame(alone.derivative(s), both.derivative(s), 1e-10, ["s11"]);
  expect(alone.byTerm()).toHaveLength(4);
  alone.byTerm().forEach((column, k) => expectSame(column, both.byTerm()[k], 1e-10, ["s11"]));
});

const band = [1e9, 11e9];
const table = (box, count: number) =>
  measurementOf(linear(...band, count).map((frequency) => ({ frequency, ...box(frequency) })));

// The steps are 100 MHz, in which 2.2 m of air turn the phase by 0.73 of a turn.
forAll(
  "a line is interpolated exactly, up to three quarters of a turn a step",
  between(0, 2.2),
  between(...band),
  (metres, f) => expectSame(interpolated(table(delay(metres), 101), band)(f), delay(metres)(f), 1e-9),
);

forAll("a mismatched adapter is interpolated below an analyser's noise", fc.nat(), between(...band), (seed, f) => {
  const box = cableBox(drawsOf(seed), 0.1);
  expectSame(adapterOf(table(box, 101), band, 50)(f), box(f), 1e-4);
});

forAll(
  "an adapter that was saved in another impedance is referred to the data's",
  between(25, 100),
  between(1, 6),
  (ohms, eps) => {
    const bead = [{ length: 0.005, eps: complex(eps, -0.01) }, { length: 0.01 }];
    const saved = { ...table((f) => telegrapher(f, bead, { ohms }), 11), references: [ohms, ohms] };
    expectSame(adapterOf(saved, band, 50)(4e9), telegrapher(4e9, bead));
  },
);

test.each([[[0.99e9, 11e9]], [[1e9, 11.01e9]]])("an adapter is not extrapolated to %j", (wider) => {
  expect(() => adapterOf(table(delay(0.1), 11), wider, 50)).toThrow(/not extrapolated/);
});

/** A cable of 2 ns with an echo from each side. */
const longAdapter = (f: number) => {
  const wave = (size: number, seconds: number) => polar(size, -2 * Math.PI * f * seconds);
  return { s11: wave(0.03, 1.4e-9), s21: wave(0.97, 2e-9), s12: wave(0.97, 2e-9), s22: wave(-0.02, 3.2e-9) };
};

// At 33 points the echo in S22 turns once a step, so it looks constant, and leaving points out would show nothing.
test.each([17, 21, 25, 33])("an adapter of 2 ns at %d points is refused between them, and used at them", (count) => {
  const at = adapterOf(table(longAdapter, count), band, 50);
  expect(() => at(4.1e9)).toThrow(/too coarse for its delay.*sample's own frequencies/);
  expectSame(at(6e9), longAdapter(6e9));
});

test("an echo that turns by more than three quarters a step is placed by the adapter's transit", () => {
  const late = (f: number) => ({ ...longAdapter(f), s22: polar(0.02, -2 * Math.PI * f * 3.9e-9) });
  expectSame(adapterOf(table(late, 51), band, 50)(4.1e9), late(4.1e9));
});

test("a matched line that turns more than once a step is told by its phase at 0 Hz", () =>
  expectSame(adapterOf(table(delay(0.6), 18), band, 50)(4.1e9), delay(0.6)(4.1e9)));

forAll("an adapter is interpolated well or refused", fc.nat(), between(0.02, 1.2), fc.nat(90), (seed, metres, more) => {
  const box = cableBox(drawsOf(seed), metres);
  const at = adapterOf(table(box, 11 + more), band, 50);
  try {
    expectSame(at(6.123e9), box(6.123e9), 3e-3);
  } catch (error) {
    expect(error.message).toMatch(/too coarse for its delay/);
    const turnsPerStep = ((metres / 3e8) * (band[1] - band[0])) / (10 + more);
    expect(turnsPerStep).toBeGreaterThan(0.1);
  }
});

test("a standard whose points miss a resonance is refused", () => {
  const resonant = (f: number) => ({ s11: polar(1, -2 * Math.atan((f - 6.2e9) / 2e8)) });
  expect(() => interpolated(table(resonant, 21), band)(6.2e9)).toThrow(/too coarse/);
  expectSame(interpolated(table(resonant, 401), band)(6.21e9), resonant(6.21e9), 1e-4, ["s11"]);
});

test("the refusal of an adapter whose reflections are zeros gives the comment that makes it ideal", () => {
  const rows = [1, 6, 11].map((ghz) => `${ghz} 0 0 1 ${-10 * ghz} 1 ${-10 * ghz} 0 0`).join("\n");
  const load = (comment: string) =>
    adapterOf(readMeasurement([{ name: "line.s2p", data: `${comment}\n# GHz S MA R 50\n${rows}\n` }]), band, 50);
  const comment = "! Exact values, not placeholders: S11 S22";
  expect(() => load("")).toThrow(`ideally matched, say so with the comment line "${comment}"`);
  const s21 = polar(1, -Math.PI / 4);
  expectSame(load(comment)(4.5e9), { s11: ZERO, s21, s12: s21, s22: ZERO });
});
