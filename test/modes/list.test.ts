import { describe, expect, test } from "vitest";
import { parseCell } from "../../src/cell/parse.js";
import { InputError } from "../../src/input/error.js";
import { FIELD_COMPONENTS, modeFields } from "../../src/modes/fields.js";
import { listModes } from "../../src/modes/list.js";
import { abs, distance, div } from "../../src/numerics/complex.js";
import { referenceNames, referenceTable } from "../reference-tables.js";

const cellOf = (radii, layers = ["air"], rest = {}) =>
  parseCell({ version: 1, unit: "mm", sections: [{ radii, layers }], ...rest });
const rodOf = (rod) => cellOf([0, 5, 10], ["rod", "air"], { materials: { rod } });
const names = (listing) => listing.modes.map((mode) => mode.name).join(" ");
const [line, pipe, rod] = await Promise.all([cellOf([1.52, 3.5]), cellOf([0, 10]), rodOf({ eps: 4 })]);

test.each(referenceNames("modes"))("%s: kz matches finite elements, with no mode missed or added", async (name) => {
  const { cell, sets } = await referenceTable(name);
  for (const { frequency, order, family, kz } of sets) {
    const { modes } = listModes(cell, frequency, { order, family: order === 0 ? family : undefined, count: 12 });
    const left = modes.map((mode) => mode.kz);
    for (const right of kz.slice(0, 10)) {
      left.sort((a, b) => distance(a, right) - distance(b, right));
      expect(distance(left.shift(), right) / abs(right)).toBeLessThan(1e-8);
    }
    expect(modes.slice(0, 9).filter((mode) => left.includes(mode.kz))).toEqual([]);
  }
});

describe("cutoffs", () => {
  test.each([
    ["junction-1", 2, { TM01: 35.435 }],
    ["junction-2", 1, { TM01: 46.87 }],
    ["junction-2", 2, { TM01: 42.106 }],
    ["junction-3", 2, { TM01: 26.373 }],
    ["junction-5", 1, { TM01: 38.769 }],
    ["junction-5", 2, { TM01: 31.934 }],
    ["junction-6", 1, { TM01: 36.096 }],
    ["junction-7", 2, { TM01: 30.544 }],
    ["junction-8", 1, { TM02: 94.3 }],
    ["junction-9", 2, { TM02: 43.805 }],
    ["junction-10", 2, { TM02: 36.592 }],
    ["junction-11", 1, { TM01: 22.949 }],
    ["junction-11", 2, { TM01: 19.124 }],
    ["junction-12", 1, { TM01: 14.371, TM02: 32.987 }],
    ["junction-12", 2, { TM01: 11.976, TM02: 27.489, TM03: 43.095 }],
    ["structure-2", 2, { TM01: 14.47, TM02: 31.831 }],
    ["structure-3", 2, { TM01: 9.106, TM02: 24.338, TM03: 37.306 }],
  ])("of the thesis's %s, section %d", async (name, section, gigahertz) => {
    const { cell } = await referenceTable(`thesis/${name}`);
    const { modes } = listModes(cell, 10e9, { section, family: "TM", count: 3 });
    for (const [wanted, cutoff] of Object.entries(gigahertz)) {
      expect(modes.find((mode) => mode.name === wanted).cutoff / 1e9).toBeCloseTo(cutoff, 2);
    }
  });

  test("TE11 of the 7 mm line starts at 19.40 GHz", () => {
    const [first] = listModes(line, 1e9, { order: 1 }).modes;
    expect(first).toMatchObject({ name: "TE11", family: "TE" });
    expect(first.cutoff / 1e9).toBeCloseTo(19.4, 2);
  });

  test.each([0, 1, 2])("at its cutoff, each mode of order %d has kz = 0", async (order) => {
    const cell = await rodOf({ eps_s: 3, eps_z: 4, mu_s: 1.2, mu_z: 1.5 });
    for (const { name, cutoff } of listModes(cell, 1e9, { order, count: 5 }).modes) {
      const there = listModes(cell, cutoff, { order, count: 7 }).modes.find((mode) => mode.name === name);
      expect(abs(there.kz), name).toBeLessThan(0.05);
    }
  });

  test("are left out, with a warning, where μ′ is negative", async () => {
    const { modes, warnings } = listModes(await rodOf({ eps: 4, mu: "-2-0.1j" }), 5e9, { order: 1, count: 3 });
    expect(modes.map((mode) => mode.cutoff)).toEqual([null, null, null]);
    expect(warnings).toEqual([expect.stringMatching(/Cutoffs are left out/)]);
  });

  test("carry a warning where a material is a formula", async () => {
    expect(listModes(await rodOf({ eps: "4+f/1e10" }), 5e9).warnings).toEqual([expect.stringMatching(/formula/)]);
  });
});

test("modes have their usual names", async () => {
  expect(names(listModes(line, 1e9, { count: 4 }))).toBe("TEM TM01 TE01 TM02");
  expect(names(listModes(pipe, 1e9, { count: 3 }))).toBe("TM01 TE01 TM02");
  expect(names(listModes(pipe, 1e9, { order: 1, count: 4 }))).toBe("TE11 TM11 TE12 TM12");
  expect(names(listModes(pipe, 1e9, { order: 12, family: "TM", count: 2 }))).toBe("TM12,1 TM12,2");
  expect(names(listModes(rod, 1e9, { order: 1, count: 3 }))).toBe("HE11 EH11 HE12");
  const copper = await cellOf([0, 10], ["air"], { wall: { conductivity: 5.8e7 } });
  expect(listModes(copper, 30e9, { order: 1, count: 2 }).modes).toMatchObject([
    { name: "TE11", family: "TE" },
    { name: "TM11", family: "TM" },
  ]);
  const coated = await cellOf([1, 2, 3], ["coat", "air"], { materials: { coat: { eps: 2 } } });
  expect(listModes(coated, 1e9).modes[0]).toMatchObject({ name: "quasi-TEM", family: "TM", cutoff: 0 });
  const magnetic = await cellOf([1, 3], ["air"], { wall: "magnetic" });
  expect(names(listModes(magnetic, 1e9, { count: 3 }))).toBe("TEM TE01 TM01");
});

test("a family picks the HE or EH modes of a layered guide, and says so", () => {
  const listing = listModes(rod, 10e9, { order: 1, family: "TM", count: 3 });
  expect(names(listing)).toBe("EH11 EH12 EH13");
  expect(listing.warnings).toEqual([expect.stringMatching(/only hybrid modes/)]);
});

test("a decay keeps exactly the modes that lose no more than that", () => {
  const all = listModes(rod, 20e9, { count: 60 }).modes;
  const { modes } = listModes(rod, 20e9, { decay: { decibels: 40, distance: 1e-3 } });
  expect(modes.length).toBeGreaterThan(20);
  expect(names({ modes })).toBe(names({ modes: all.filter((mode) => mode.attenuation * 1e-3 <= 40) }));
  expect(modes.at(-1).attenuation).toBeCloseTo(-8.685889638 * modes.at(-1).kz.im, 3);
});

test("a sweep gives what each frequency gives alone", () => {
  const { points, modes } = listModes(rod, [1e9, 9e9, 40e9, 2e9], { order: 1, count: 6 });
  expect(modes).toEqual(points[0].modes);
  for (const point of points) {
    listModes(rod, point.frequency, { order: 1, count: 6 }).modes.forEach((mode, i) => {
      expect(point.modes[i].name).toBe(mode.name);
      expect(distance(point.modes[i].kz, mode.kz) / abs(mode.kz)).toBeLessThan(1e-11);
    });
  }
});

test.each([
  ["a lossless rod with complex and backward modes", { eps: 38 }, 1],
  ["a rod with a narrow resonance", { eps: "5 + 0.01/(1 - (f/6.1e9)^2 + 0.01j*f/6.1e9)" }, 0],
])("a long sweep of %s is interpolated to what each frequency gives alone", async (_, material, order) => {
  const cell = await rodOf(material);
  const falling = Array.from({ length: 301 }, (_, i) => 8e9 - i * 25e6);
  for (const point of listModes(cell, falling, { order, count: 3 }).points.filter((_, i) => i % 4 === 0)) {
    listModes(cell, point.frequency, { order, count: 3 }).modes.forEach(({ name, kz, cutoff, attenuation }, i) => {
      expect(point.modes[i]).toMatchObject({
        name,
        cutoff: expect.closeTo(cutoff, -1),
        ...(attenuation === 0 && { attenuation }),
      });
      expect(distance(point.modes[i].kz, kz) / abs(kz)).toBeLessThan(1e-8);
    });
  }
});

test("fields come at both sides of an interface, where E_ρ jumps by the ratio of ε", () => {
  const { radii, modes } = modeFields(rod, 10e9, { order: 1, count: 2, samples: 20 });
  const inside = radii.indexOf(0.005);
  expect([radii[0], radii[inside + 1], radii.at(-1)]).toEqual([0, 0.005, 0.01]);
  for (const { fields } of modes) {
    for (const name of FIELD_COMPONENTS) expect(fields[name].map(abs).filter(Number.isFinite)).toHaveLength(20);
    expect(div(fields.e_rho[inside + 1], fields.e_rho[inside]).re).toBeCloseTo(4, 9);
  }
});

test.each([
  [1e9, { section: 2 }, /section must be 1, not 2/],
  [1e9, { order: 1.5 }, /order must be a whole number from 0 to 20/],
  [1e9, { count: 501 }, /from 1 to 500/],
  [1e9, { family: "HE" }, /TM or TE/],
  [1e9, { count: 3, decay: { decibels: 1, distance: 1 } }, /not both/],
  [1e9, { decay: { decibels: 1, distance: 0 } }, /positive/],
  [1e9, { decay: { decibels: 100, distance: 1e-9 } }, /More than 500 modes/],
  [NaN, {}, /at least 1 Hz/],
  [[], {}, /at least one frequency/],
  [Array(20_000).fill(1e9), {}, /over the limit/],
])("bad request %# is refused", (frequencies, options, message) => {
  const attempt = () => listModes(line, frequencies, options);
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

test("too many field values are refused", () => {
  expect(() => modeFields(line, 1e9, { count: 100, samples: 10_000 })).toThrow(/over the limit/);
});

test("lossy modes that change places get a warning", async () => {
  const cell = await cellOf([1.52, 1.7, 3.5], ["air", "wet"], { materials: { wet: { eps: 10, sigma: 20 } } });
  expect(listModes(cell, 17.5e9).warnings).toEqual([]);
  expect(listModes(cell, 18e9).warnings).toEqual([expect.stringMatching(/less damped/)]);
});
