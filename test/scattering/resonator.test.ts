import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { ResonatorCell } from "../../src/cell/cell.js";
import { C0, MU0 } from "../../src/cell/constants.js";
import { formatCell } from "../../src/cell/format.js";
import { parseCell } from "../../src/cell/parse.js";
import { neighbourhood } from "../../src/scattering/resonator/neighbours.js";
import { simulate } from "../../src/scattering/simulate.js";
import { referenceNames, referenceTable } from "../reference-tables.js";

const closed = async (file: object) => (await parseCell({ termination: "closed", ...file })) as ResonatorCell;
const cylinder = (length: number, diameter = 40, material = "air") => ({
  diameters: [0, diameter],
  layers: [material],
  length,
});

/** Zeros of Jₘ, and of Jₘ′, for m from 0 (Abramowitz and Stegun, table 9.5). */
const ZEROS = {
  TM: [[2.404826, 5.520078], [3.831706, 7.015587], [5.135622], [6.380162]],
  TE: [[3.831706, 7.015587], [1.841184, 5.331443], [3.054237, 6.706133], [4.201189], [5.317553], [6.415616]],
};

/** The modes of a filled cylinder below a frequency, for dimensions in metres. */
const cylinderModes = (radius: number, length: number, eps: number, top: number) =>
  Object.entries(ZEROS)
    .flatMap(([type, orders]) =>
      orders.flatMap((zeros, m) =>
        zeros.flatMap((x, n) =>
          Array.from({ length: 10 }, (_, p) => ({
            name: `${type}${m}${n + 1}${p}`,
            frequency: (C0 / (2 * Math.PI * Math.sqrt(eps))) * Math.hypot(x / radius, (p * Math.PI) / length),
          })).slice(type === "TE" ? 1 : 0),
        ),
      ),
    )
    .filter(({ frequency }) => frequency < top);

describe("a resonator", () => {
  const NAMES = {
    puck: ["TE011"],
    "re-entrant": ["TEM000"],
    "rod-in-tube": ["TM010"],
    "sheet-on-floor": ["TM010"],
    "split-cylinder": ["TE011", "TE013"],
  };

  it.each(referenceNames("cavity"))("agrees with the finite elements of %s", async (name) => {
    const { cell, resonances } = await referenceTable(name);
    resonances.forEach((wanted, i) => {
      const found = simulate(cell, [0.99 * wanted.frequency, 1.01 * wanted.frequency]).resonances!;
      expect(found.map((each) => each.name)).toEqual([NAMES[name.slice("cavity/".length)][i]]);
      expect(Math.abs(found[0].frequency / wanted.frequency - 1)).toBeLessThan(2e-6 + wanted.error);
      expect(Math.abs(found[0].q! / wanted.q - 1)).toBeLessThan(5e-4);
      expect(found[0].error).toBeLessThan(1e-5);
    });
    expect(await parseCell(formatCell(cell))).toEqual(cell);
  });

  it("misses no mode of a filled cylinder, of any order, wherever it is cut into sections", async () => {
    const draws = [
      fc.integer({ min: 15, max: 45 }),
      fc.integer({ min: 1, max: 4 }),
      fc.integer({ min: 1, max: 9 }),
    ] as const;
    const property = fc.asyncProperty(...draws, async (length, fifths, eps) => {
      const sections = [fifths, 5 - fifths].map((share) => cylinder((share * length) / 5, 40, "sample"));
      const cell = await closed({ excitation: "TE01", materials: { sample: { eps } }, sections });
      const top = 14.1e9 / Math.sqrt(eps);
      const wanted = cylinderModes(0.02, length / 1e3, eps, top);
      const found = [
        ...simulate(cell, [1e8, top]).resonances!,
        ...neighbourhood(cell, { frequency: top })(top / 5, top).map(({ name, frequency }) => ({
          name: name(),
          frequency,
        })),
      ];
      expect(found.map(({ name }) => name).sort()).toEqual(wanted.map(({ name }) => name).sort());
      for (const { name, frequency } of found) {
        const exact = wanted.find((each) => each.name === name)!.frequency;
        expect(Math.abs(frequency / exact - 1)).toBeLessThan(name.startsWith("TE0") ? 2e-6 : 2e-3);
      }
    });
    await fc.assert(property, { numRuns: 4 });
  });

  it("counts the hybrid modes of a dense rod, whose guide has backward and complex waves, alike in any two sections", async () => {
    const rod = (length: number) => ({ diameters: [0, 16, 24], layers: ["sample", "air"], length });
    const [whole, cut] = await Promise.all(
      [[30], [11, 19]].map(async (lengths) => {
        const cell = await closed({
          excitation: "TE11",
          materials: { sample: { eps: 37 } },
          sections: lengths.map(rod),
        });
        return simulate(cell, [1e9, 4.5e9]).resonances!;
      }),
    );
    expect(whole.length).toBeGreaterThan(4);
    expect(cut.map(({ frequency }, i) => Math.abs(frequency / whole[i].frequency - 1) < 2e-6)).toEqual(
      whole.map(() => true),
    );
  });

  it("has the Q of a coaxial line between two shorts, and falls by f/2Q with the metal's reactance", async () => {
    const [a, b, length, conductivity] = [3e-3, 10e-3, 0.1, 5.8e7];
    const cell = await closed({ wall: { conductivity }, sections: [{ radii: [3, 10], layers: ["air"], length: 100 }] });
    const [{ name, frequency, q }] = simulate(cell, [1e6, 2e9]).resonances!;
    const depth = 1 / Math.sqrt(Math.PI * frequency * MU0 * conductivity);
    const exact = 2 / depth / ((1 / a + 1 / b) / Math.log(b / a) + 4 / length);
    expect(name).toBe("TEM001");
    expect(q! / exact).toBeCloseTo(1, 3);
    expect(frequency / (C0 / (2 * length)) / (1 - 1 / (2 * exact))).toBeCloseTo(1, 6);
  });

  it("follows a resonance to a Q of 2", async () => {
    const cell = await closed({
      excitation: "TM01",
      materials: { sample: { eps: "20-10j" } },
      sections: [cylinder(4, 40, "sample"), cylinder(3, 40, "sample")],
    });
    const [{ frequency, q }, ...others] = simulate(cell, [1e9, 1.2e9]).resonances!;
    const half = Math.atan2(10, 20) / 2;
    expect(others).toEqual([]);
    expect(frequency / ((2.404826 * C0 * Math.cos(half)) / (2 * Math.PI * 0.02 * 500 ** 0.25))).toBeCloseTo(1, 5);
    expect(q).toBeCloseTo(1 / (2 * Math.tan(half)), 5);
  });

  it("refuses what it cannot be", async () => {
    await expect(closed({ sections: [{ diameters: [0, 9], layers: ["air"] }] })).rejects.toThrow(/no "length"/);
    await expect(closed({ sections: [cylinder(0), cylinder(1)] })).rejects.toThrow(/length above 0/);
    await expect(closed({ sections: [cylinder(1), { slab: "air" }] })).rejects.toThrow(/no slabs/);
    const cell = await closed({ sections: [cylinder(50)] });
    expect(() => simulate(cell, [1e9])).toThrow(/lower and a higher frequency/);
    expect(() => simulate(cell, [1e9, 1e13])).toThrow(/limit/);
  });
});
