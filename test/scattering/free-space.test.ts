import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { C0 } from "../../src/cell/constants.js";
import { formatCell } from "../../src/cell/format.js";
import { freeSpaceCell } from "../../src/cell/free-space.js";
import { COMPONENTS, VACUUM } from "../../src/cell/material.js";
import { parseCell } from "../../src/cell/parse.js";
import { abs, abs2, add, complex, distance, polar, scale, sub } from "../../src/numerics/complex.js";
import { simulate } from "../../src/scattering/simulate.js";
import { createSolver } from "../../src/scattering/solver.js";

const F = 30e9;
const WAVELENGTH = (1e3 * C0) / F;
const sOf = async (file: object) => simulate(await parseCell(file), [F]).points[0];
const sheet = (sample: object, length: number, more = {}) => ({
  materials: { sample },
  sections: [{ slab: "sample", length }],
  ...more,
});

describe("slabs in free space", () => {
  it("reflect nothing at Brewster's angle, which a uniaxial sheet has at sin²θ = ε_z(ε_s − 1)/(ε_s·ε_z − 1)", async () => {
    const angle = (Math.asin(Math.sqrt((3 * 4) / (5 * 3 - 1))) * 180) / Math.PI;
    const at = (polarisation: string) => sOf(sheet({ eps_s: 5, eps_z: 3 }, 1.3, { angle, polarisation }));
    expect(abs((await at("tm")).s11)).toBeLessThan(1e-12);
    expect(abs((await at("te")).s11)).toBeGreaterThan(0.9);
  });

  it("have Fresnel's reflection where nothing returns from the back", async () => {
    const { s11 } = await sOf(sheet({ eps: "4-1e-5j" }, 5e6, { angle: 60, polarisation: "TE" }));
    expect(distance(s11, complex((0.5 - Math.sqrt(3.25)) / (0.5 + Math.sqrt(3.25))))).toBeLessThan(1e-5);
  });

  it("absorb all as a Salisbury screen, and pass all as a half-wave window", async () => {
    const film = { sigma: 1 / (376.730313 * 1e-9) };
    const sections = [
      { slab: "film", length: "1 nm" },
      { slab: "air", length: WAVELENGTH / 4 },
    ];
    const screen = await sOf({ termination: "short", materials: { film }, sections });
    expect(abs(screen.s11)).toBeLessThan(1e-5);
    expect(screen.s21).toBeUndefined();
    expect(distance((await sOf(sheet({ eps: 2, mu: 4.5 }, WAVELENGTH / 6))).s21!, complex(-1))).toBeLessThan(1e-9);
  });

  it("keep power without loss, are dual in ε and μ, and survive their cell file", async () => {
    const value = fc.double({ min: 1, max: 20, noNaN: true });
    const property = fc.asyncProperty(value, value, value, fc.integer({ min: 1, max: 85 }), async (a, b, c, angle) => {
      const stack = (polarisation: string, [x, y]: string[]) => ({
        ...{ angle, polarisation, materials: { one: { [`${x}_s`]: a, [`${x}_z`]: b }, two: { [y]: c } } },
        sections: [
          { slab: "one", length: 2 },
          { slab: "two", length: 0.7 },
        ],
      });
      const [tm, te] = [await sOf(stack("tm", ["eps", "mu"])), await sOf(stack("te", ["mu", "eps"]))];
      expect(abs2(tm.s11) + abs2(tm.s21!)).toBeCloseTo(1, 10);
      expect(distance(tm.s21!, te.s21!) + abs(add(tm.s22!, te.s22!))).toBeLessThan(1e-10);
      const cell = await parseCell(stack("tm", ["eps", "mu"]));
      expect(await parseCell(formatCell(cell))).toEqual(cell);
    });
    await fc.assert(property, { numRuns: 20 });
  });

  it("have the derivatives of a thin film of vacuum", () => {
    const [length, angle, k] = [1e-7, 40, (2 * Math.PI * F) / C0];
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((angle * Math.PI) / 180));
    const solver = createSolver(freeSpaceCell({ length, angle, polarisation: "tm" }), {}, []);
    const { byComponent, byLength } = solver.solve(
      { frequency: F, sample: VACUUM },
      { components: COMPONENTS, lengths: true },
    );
    const wanted = { eps_s: cos, eps_z: (sin * sin) / cos, mu_s: 1 / cos, mu_z: 0 };
    for (const name of COMPONENTS)
      expect(distance(scale(byComponent[name]!.s21, 2 / (k * length)), complex(0, -wanted[name]))).toBeLessThan(1e-3);
    expect(abs(sub(byLength[0].s21, polar(k * cos, -Math.PI / 2 - k * cos * length)))).toBeLessThan(1e-6 * k);
  });

  it("refuse what they cannot be", async () => {
    await expect(parseCell(sheet({}, 1, { angle: 45 }))).rejects.toThrow(/polarisation matters/);
    await expect(parseCell(sheet({}, 1, { angle: 90, polarisation: "te" }))).rejects.toThrow(/under 90/);
    await expect(parseCell({ sections: [{ slab: "air" }] })).rejects.toThrow(/no "length"/);
    await expect(parseCell({ angle: 3, sections: [{ radii: [1, 2], layers: ["air"] }] })).rejects.toThrow(/free space/);
  });
});
