import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { addNoise } from "../../src/measurement/noise.js";
import { formatMeasurement } from "../../src/measurement/write.js";
import { read, SWEEP, TWO_PORT } from "./sample.js";

describe("written files", () => {
  const part = fc.double({ min: -1, max: 1, noNaN: true }).map((value) => value + 0);
  const value = fc.record({ re: part, im: part }, { noNullPrototype: true });
  const sweep = (names) =>
    fc.uniqueArray(
      fc.record(
        {
          frequency: fc.double({ min: 1, max: 1e12, noNaN: true }),
          ...Object.fromEntries(names.map((name) => [name, value])),
        },
        { noNullPrototype: true },
      ),
      { selector: (point) => point.frequency, minLength: 1 },
    );

  it.each([
    ["a.s1p", ["s11"]],
    ["a.S2P", TWO_PORT],
    ["a.ts", ["s11"]],
    ["a.ts", TWO_PORT],
    ["a.csv", ["s11"]],
    ["a.csv", TWO_PORT],
  ])("read back to the last bit: %s of %j", (name, parameters) => {
    fc.assert(
      fc.property(
        sweep(parameters),
        fc.double({ min: 1, max: 500, noNaN: true }),
        fc.array(fc.string()),
        (points, reference, comments) => {
          const measurement = read(formatMeasurement(name, points, { reference, comments }), {}, name);
          expect(measurement.points).toEqual(points.toSorted((a, b) => a.frequency - b.frequency));
          expect(measurement.references).toEqual([reference, reference]);
        },
      ),
      { numRuns: 40 },
    );
  });

  it.each(["a.s2p", "a.csv"])("keep the exact zeros of a matched line: %s", (name) => {
    const points = SWEEP.map((point) => ({ ...point, s11: { re: 0, im: 0 }, s22: { re: 0, im: 0 } }));
    expect(read(formatMeasurement(name, points)).points).toEqual(points);
  });

  it("have S21 before S12, as Touchstone 1 requires", () => {
    const [s11, s21, s12, s22] = [1, 3, 5, 7].map((re) => ({ re, im: re + 1 }));
    expect(formatMeasurement("a.s2p", [{ frequency: 1e9, s11, s12, s21, s22 }], { comments: ["µ\nb"] })).toBe(
      "!?\n!b\n# Hz S RI R 50\n1000000000 1 2 3 4 5 6 7 8\n",
    );
  });

  it("end, as CSV, in the END and empty line that scikit-rf counts on", () => {
    expect(formatMeasurement("a.csv", SWEEP)).toMatch(
      /\nBEGIN CH1_DATA\nFreq\(Hz\),S11\(REAL\),S11\(IMAG\),[^]*\d\nEND\n\n$/,
    );
  });

  it.each([",", ";", "\t"])("have no cell that a spreadsheet would run, when split at %j", (delimiter) => {
    const comments = ["=1+1", "a,=SUM(A1)", 'b;"@x",,+y\t=z\r-1', "c,,;, =d"];
    const head = formatMeasurement("a.csv", SWEEP, { comments }).split("BEGIN")[0];
    expect(
      Papa.parse(head, { delimiter })
        .data.flat()
        .filter((cell) => /^[\s"]*[-=+@]/.test(cell)),
    ).toEqual([]);
  });

  it("are refused under a name of another format, or with a value that is no number", () => {
    expect(() => formatMeasurement("a.s1p", SWEEP)).toThrow("must end in .s2p, .ts or .csv");
    expect(() => formatMeasurement("a.s2p", [{ ...SWEEP[0], s21: { re: NaN, im: 0 } }])).toThrow(
      "S21 has no value at 500 MHz",
    );
  });
});

describe("noise", () => {
  it("depends on the seed alone", () => {
    expect(addNoise(SWEEP, 0.01, 1)).toEqual(addNoise(SWEEP, 0.01, 1));
    expect(addNoise(SWEEP, 0.01, 1)).not.toEqual(addNoise(SWEEP, 0.01, 2));
    expect(addNoise(SWEEP, 0, 1)).toEqual(SWEEP);
  });

  it("is normal, with the stated deviation in each part, and uncorrelated", () => {
    const count = 20_000;
    const zero = { re: 0, im: 0 };
    const points = addNoise(Array(count).fill({ frequency: 1, s11: zero, s21: zero }), 0.5, 7);
    const mean = (of) => points.reduce((sum, point) => sum + of(point), 0) / count;
    // Each bound is four standard errors.
    const bound = 4 / Math.sqrt(count);
    expect(Math.abs(mean(({ s11 }) => 2 * s11.re))).toBeLessThan(bound);
    expect(Math.abs(mean(({ s11 }) => (2 * s11.re) ** 2) - 1)).toBeLessThan(bound * Math.SQRT2);
    expect(Math.abs(mean(({ s21 }) => (2 * s21.im) ** 2) - 1)).toBeLessThan(bound * Math.SQRT2);
    expect(Math.abs(mean(({ s11 }) => (2 * s11.im) ** 4) - 3)).toBeLessThan(bound * Math.sqrt(96));
    expect(Math.abs(mean(({ s11 }) => 4 * s11.re * s11.im))).toBeLessThan(bound);
    expect(Math.abs(mean(({ s11, s21 }) => 4 * s11.re * s21.re))).toBeLessThan(bound);
  });
});
