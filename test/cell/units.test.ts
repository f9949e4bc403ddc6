import { describe, expect, test } from "vitest";
import { parseBand, parseComplex, parseFrequencies, parseLength, parseReference } from "../../src/cell/units.js";

describe("lengths", () => {
  test.each([
    [3.04, 3.04e-3, undefined],
    ["3040 um", 3.04e-3, undefined],
    ["25µm", 25e-6, undefined],
    ["25 μm", 25e-6, undefined],
    ["25 Microns", 25e-6, undefined],
    ["0.118 in", 2.9972e-3, undefined],
    ['0.5"', 12.7e-3, undefined],
    ["10 mils", 254e-6, undefined],
    ["1.5E-3 M", 1.5e-3, undefined],
    ["−0.23", -0.23e-3, undefined],
    ["6 ± 0", 6e-3, 0],
    ["6 ± 0.005", 6e-3, 5e-6],
    ["6+-0.005", 6e-3, 5e-6],
    ["6 mm +/- 5 um", 6e-3, 5e-6],
    ["25 ± 2 um", 25e-6, 2e-6],
    ["1 in ± 0.001", 25.4e-3, 25.4e-6],
    ["(1 ± 0.001) in", 25.4e-3, 25.4e-6],
  ])("%s", (text, value, u) => expect(parseLength(text)).toEqual({ value, u }));

  test.each([
    ["2,5", /decimal point/],
    ["2 furlongs", /not a unit of length/],
    ["6 ± 5 um", /ambiguous/],
    ["6 ± -1", /negative/],
    ["6 ±", /not a length/],
    ["", /not a length/],
    ["1e999", /not a length/],
    ["0x10", /not a length/],
  ])("%j is refused", (text, message) => expect(() => parseLength(text)).toThrow(message));
});

describe("frequencies", () => {
  test("a list keeps its order", () => {
    expect(parseFrequencies("2.5GHz, 1e9,300 khz,8.2ghz,10M")).toEqual([2.5e9, 1e9, 3e5, 8.2e9, 1e7]);
  });

  test.each(["1GHz 2.5GHz", " 1 GHz  2.5 GHz ", "1e9 2.5e9", "1e9; 2.5e9"])("the list %j", (text) => {
    expect(parseFrequencies(text)).toEqual([1e9, 2.5e9]);
  });

  test("a band with no unit, or more than one, gets its remedy", () => {
    expect(() => parseBand("2:16")).toThrow(/would mean Hz.* 2GHz:16GHz/);
    expect(() => parseBand("2GHz:4GHz,8GHz:9GHz")).toThrow(/more than one band/);
    expect(parseBand("2Hz:16Hz")).toEqual([2, 16]);
  });

  test("a sweep includes both ends", () => {
    expect(parseFrequencies("1GHz:2GHz:5")).toEqual([1e9, 1.25e9, 1.5e9, 1.75e9, 2e9]);
    expect(parseFrequencies("1GHz:1GHz:1")).toEqual([1e9]);
    expect(parseBand("0:2GHz")).toEqual([0, 2e9]);
  });

  test.each([
    ["1:18GHz:11", /would mean Hz/],
    ["1,2.5GHz", /would mean Hz/],
    ["2 450 MHz", /would mean Hz/],
    ["2GHz:1GHz:5", /lower frequency first/],
    ["1GHz:2GHz", /start:stop:count/],
    ["1GHz:2GHz:2.5", /start:stop:count/],
    ["1GHz:2GHz:1", /at least 2 points/],
    ["0:2GHz:3", /0 Hz/],
    ["-1GHz", /above 0/],
    ["1GHz,", /not a frequency/],
    ["1 rpm", /not a unit of frequency/],
    ["1GHz:2GHz:1e12", /limit/],
  ])("%j is refused", (text, message) => expect(() => parseFrequencies(text)).toThrow(message));
});

test.each([
  ["3.8", 3.8, 0],
  ["3.8-0.02j", 3.8, -0.02],
  ["3.8 − 0.02i", 3.8, -0.02],
  ["3.8 - j0.02", 3.8, -0.02],
  ["3.8-j*2E-2", 3.8, -0.02],
  ["(-1.5-2J)", -1.5, -2],
  ["1e-3+1e+2*i", 1e-3, 100],
  ["-25j", 0, -25],
  ["2-j", 2, -1],
])("the complex number %s", (text, re, im) => expect(parseComplex(text)).toEqual({ re, im }));

test.each(["", "-", "2+3", "2 3j", "2+f", "(1)-(2j)"])("%j is no complex number", (text) => {
  expect(parseComplex(text)).toBeUndefined();
});

test("a reference is the line or an impedance", () => {
  expect(["Line", "75 ohm", "50Ω", 50].map(parseReference)).toEqual(["line", 75, 50, 50]);
  for (const bad of ["0", "-50", "", "fifty"]) expect(() => parseReference(bad)).toThrow(/not a reference/);
});
